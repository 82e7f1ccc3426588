#!/usr/bin/env python3
"""Tests every pair of header and dialect across `include`.

A file with a header keeps the range of that header in either dialect, and no default restriction of the including
file reaches into it. A file without one is read as if it stood where it is included. The oracle is the same program as
one classical file over all sets, in which each quantifier states its range.

Every range here has a member, whatever the other variables are. So a formula always has a value in MONA's reading, and
it is the classical one.
"""

import dataclasses
import sys

sys.dont_write_bytecode = True
import harness
from sentences import (
    NODE,
    SET,
    Atom,
    Connective,
    Not,
    Quantifier,
    Sentences,
    Variable,
    call,
    closure,
    conjunction,
    definition,
)

# For each number of directions, the headers for all sets, for finite sets, and for the subsets of a finite structure.
HEADERS = {1: ["s1s", "ws1s", "m2l-str"], 2: ["s2s", "ws2s", "m2l-tree"]}
DIALECTS = ["mona", "s2s"]
# The oracle's name for `$`.
POSITIONS = Variable(SET, "Positions")
IS_STRUCTURE = Atom("finite({0}) & ~empty({0}) & (all1 x, y: x <= y & y in {0} => x in {0})", (POSITIONS,))


def is_m2l(header):
    return header.startswith("m2l")


@dataclasses.dataclass
class Range:
    """What the variables of one file range over."""

    header: str
    # For a sort, the pattern of its default restriction.
    defaults: dict

    def conditions(self, variable):
        conditions = []
        if is_m2l(self.header):
            conditions.append(variable.within(POSITIONS))
        if self.header.startswith("w") and variable.sort == SET:
            conditions.append(Atom("finite({})", (variable,)))
        if variable.sort in self.defaults:
            conditions.append(Atom(self.defaults[variable.sort], (variable,)))
        return conditions

    def stated_in(self, formula):
        match formula:
            case Atom() if formula.pattern.startswith("p("):
                return call("p", [POSITIONS, *formula.variables])
            case Atom():
                return formula
            case Not():
                return Not(self.stated_in(formula.operand))
            case Connective():
                return Connective(self.stated_in(formula.left), formula.operator, self.stated_in(formula.right))
            case Quantifier():
                quantifier = dataclasses.replace(formula, body=self.stated_in(formula.body)).without_bound()
                return quantifier.guarded_by(conjunction(self.conditions(formula.variable)))


def telling_sentence(sentences):
    """A sentence whose truth depends on the range of its quantifiers, as that of a random one seldom does."""
    x, y, X = sentences.fresh(NODE), sentences.fresh(NODE), sentences.fresh(SET)
    return sentences.rng.choice(
        [
            Quantifier(True, x, Quantifier(False, y, Atom("{} < {}", (x, y)))),
            Quantifier(False, X, Quantifier(True, x, x.within(X))),
            Quantifier(False, X, Atom("~finite({})", (X,))),
            Quantifier(False, x, Atom(f"{{}} <= {sentences.root()}", (x,))),
            Quantifier(False, X, Atom(f"{sentences.root()} in {{}}", (X,))),
        ]
    )


def formula(sentences, scope):
    random = sentences.formula(scope, sentences.rng.randrange(3))
    roll = sentences.rng.random()
    if roll < 0.2:
        return telling_sentence(sentences)
    return Connective(telling_sentence(sentences), "<=>", random) if roll < 0.5 else random


def make_case(rng):
    directions = rng.choice([1, 2])
    sentences = Sentences(rng, directions)
    main_file, included_file = f"main.{rng.choice(DIALECTS)}", f"included.{rng.choice(DIALECTS)}"

    outer = Range(rng.choice(HEADERS[directions]), defaults={})
    main = f"{outer.header};\n"
    if is_m2l(outer.header):
        # The dialects differ on whether the structure may be empty.
        main += "assert ~empty($);\n"
    else:
        for sort, pattern in ((NODE, f"{sentences.root()} < {{}}"), (SET, f"{sentences.root()} notin {{}}")):
            if sentences.chance(0.3):
                outer.defaults[sort] = pattern
                main += f"defaultwhere{sort}(v) = {pattern.format('v')};\n"

    # Only an `m2l` file may include another.
    headers = [header for header in HEADERS[directions] if is_m2l(outer.header) or not is_m2l(header)]
    own_header = rng.choice([*headers, None])
    inner = Range(own_header, defaults={}) if own_header else outer
    parameters = [sentences.fresh(rng.choice([NODE, SET])) for _ in range(rng.randrange(3))]
    body = formula(sentences, parameters)
    included = (f"{own_header};\n" if own_header else "") + definition("p", parameters, body)

    # The goal calls the predicate on free and on quantified variables, and has quantifiers of its own after it.
    arguments = [sentences.fresh(parameter.sort) for parameter in parameters]
    free = arguments[: rng.randint(0, len(arguments))]
    goal = call("p", arguments)
    if sentences.chance(0.5):
        goal = Connective(goal, rng.choice(["&", "|", "<=>"]), formula(sentences, arguments))
    for variable in arguments[len(free) :]:
        goal = Quantifier(sentences.chance(0.5), variable, goal)
    main += f'include "{included_file}";\n'
    main += "".join(f"var{variable.sort} {variable};\n" for variable in free) + f"{goal};\n"

    assumed = [condition for variable in free for condition in outer.conditions(variable)]
    free, assumed = [POSITIONS, *free], [IS_STRUCTURE, *assumed]
    # The oracle has no free variable, so there the predicate takes the structure as a parameter.
    flat_goal = outer.stated_in(goal)
    flat_definition = definition("p", [POSITIONS, *parameters], inner.stated_in(body))
    return harness.Case(
        files={main_file: main, included_file: included},
        command=["check", main_file],
        preamble=f"s{directions}s;\n{flat_definition}",
        sentences=[closure("ex", free, conjunction([*assumed, case])) for case in (flat_goal, Not(flat_goal))],
        expected=harness.verdict,
    )


if __name__ == "__main__":
    harness.main(__doc__, make_case)
