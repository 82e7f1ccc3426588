#!/usr/bin/env python3
"""Tests MONA's three-valued reading on infinite sets, which MONA itself cannot decide.

The oracle follows the table in docs/mona.md. It turns a formula into two classical ones, which say that it is true and
that it is false. Where neither holds, it has no value.
"""

import sys
import typing

sys.dont_write_bytecode = True
import harness
from sentences import (
    NODE,
    SET,
    Atom,
    Connective,
    Not,
    Quantifier,
    Restrict,
    Sentences,
    call,
    closure,
    conjunction,
    definition,
)


class Reading(typing.NamedTuple):
    true: str
    false: str

    def negated(self):
        return Reading(self.false, self.true)


def connect(left, operator, right):
    """A connective has a value only if both operands have one."""
    value = {
        "&": lambda a, b: a and b,
        "|": lambda a, b: a or b,
        "=>": lambda a, b: b or not a,
        "<=>": lambda a, b: a == b,
    }[operator]
    cases = {True: [], False: []}
    for a, left_case in ((True, left.true), (False, left.false)):
        for b, right_case in ((True, right.true), (False, right.false)):
            cases[value(a, b)].append(f"({left_case} & {right_case})")
    return Reading(f"({' | '.join(cases[True])})", f"({' | '.join(cases[False])})")


class Translation:
    """Each reading becomes a pair of predicates over the scope, so that the text does not grow exponentially."""

    def __init__(self):
        self.definitions = []
        # For each variable with a `where`, the classical formula that says it is true. Inside its own restriction a
        # variable has no entry yet.
        self.restrictions = {}

    def define(self, scope, body):
        name = f"p{len(self.definitions)}"
        self.definitions.append(definition(name, scope, body))
        return str(call(name, scope))

    def restrict(self, scope, where):
        """Records the restriction of the last variable of the scope."""
        if where:
            self.restrictions[scope[-1]] = self.read(where, scope).true

    def restrictions_of(self, variables):
        return [self.restrictions[variable] for variable in variables if variable in self.restrictions]

    def read(self, formula, scope):
        reading = self.read_outermost(formula, scope)
        return Reading(self.define(scope, reading.true), self.define(scope, reading.false))

    def read_outermost(self, formula, scope):
        match formula:
            case Atom():
                defined = self.restrictions_of(formula.variables)
                return Reading(conjunction([*defined, formula]), conjunction([*defined, Not(formula)]))
            case Not():
                return self.read(formula.operand, scope).negated()
            case Restrict():
                return Reading(self.read(formula.operand, scope).true, "false")
            case Connective():
                return connect(self.read(formula.left, scope), formula.operator, self.read(formula.right, scope))
            case Quantifier():
                return self.read_quantifier(formula.without_bound(), scope)

    def read_quantifier(self, quantifier, scope):
        inner = [*scope, quantifier.variable]
        self.restrict(inner, quantifier.where)
        body = self.read(quantifier.body, inner)
        if quantifier.universal:
            body = body.negated()
        some_true, some_false = (f"({closure('ex', [quantifier.variable], case)})" for case in body)
        exists = Reading(some_true, f"(~{some_true} & {some_false})")
        return exists.negated() if quantifier.universal else exists


def make_case(rng):
    directions = rng.choice([1, 2])
    header = f"s{directions}s;\n"
    sentences = Sentences(rng, directions, restricted=0.6, finiteness=rng.choice([0.3, 1, 3]))
    translation, program, free, assertions = Translation(), header, [], []
    for _ in range(rng.choice([0, 0, 1, 1, 2])):
        variable = sentences.fresh(rng.choice([NODE, SET, SET]))
        free.append(variable)
        where = sentences.restriction(free) if sentences.chance(0.6) else None
        translation.restrict(free, where)
        program += f"var{variable.sort} {variable}{f' where {where}' if where else ''};\n"
    if free and sentences.chance(0.25):
        assertion = sentences.formula(free, rng.randrange(2))
        assertions.append(translation.read(assertion, free).true)
        program += f"assert {assertion};\n"
    goal = sentences.formula(free, rng.randrange(4))
    reading = translation.read(goal, free)
    assumed = [*translation.restrictions_of(free), *assertions]
    return harness.Case(
        files={"main.mona": f"{program}{goal};\n"},
        command=["check", "main.mona"],
        preamble=header + "".join(translation.definitions),
        sentences=[closure("ex", free, conjunction([*assumed, case])) for case in reading],
        expected=harness.verdict,
    )


if __name__ == "__main__":
    harness.main(__doc__, make_case)
