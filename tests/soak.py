#!/usr/bin/env python3
"""Decides seeded random formulas with every engine, with each technique off, and negated, and shrinks a disagreement.

    python3 tests/soak.py target/release/s2s --count 100000

Exit status 1 if two verdicts differ, if the program fails, or if too few formulas were decided.
"""
import argparse
import collections
import functools
import json
import pathlib
import random
import re
import subprocess
import sys
import tempfile

sys.dont_write_bytecode = True
sys.path.insert(0, str(pathlib.Path(__file__).parent / "mona"))
from programs import BOOLEAN, NODE, SET, STATEMENT, listed, smaller, text

BATCH = 100
# The sort of a statement that shrinking must keep.
KEPT = -1
NEGATED = "negated"
OPPOSITE = {"valid": "unsatisfiable", "unsatisfiable": "valid"}


class Generator:
    """Programs in the form of mona/programs.py, with all the atoms and terms of the classical dialect."""

    def __init__(self, rng, depth, wide_share):
        self.rng, self.depth, self.wide_share, self.count = rng, depth, wide_share, 0
        self.directions = rng.choice([1, 1, 2, 2, 2, 2, 3])
        self.weak = rng.random() < 0.3
        # The chance that a set quantifier is a weak one.
        self.restricted = 0 if self.weak else rng.choice([0, 0, 0.3, 1])
        self.automaton = rng.random() < 0.15

    def fresh(self, sort):
        self.count += 1
        return f"{'pxX'[sort]}{self.count}"

    def pick(self, scope, sort):
        """A variable of the sort, more likely an inner one."""
        names = [name for own, name in scope if own == sort]
        return self.rng.choices(names, range(1, len(names) + 1))[0] if names else None

    def direction(self):
        return str(self.rng.randrange(self.directions))

    def node(self, scope):
        term = (NODE, self.rng.random() < 0.92 and self.pick(scope, NODE) or "root")
        while self.rng.random() < 0.25:
            term = (NODE, "(", term, self.rng.choice(["^"] + 4 * ["." + self.direction()]), ")")
        return term

    def pattern(self, depth):
        if depth == 0:
            return self.rng.choice([".", self.direction(), self.direction()])
        left, right = self.pattern(depth - 1), self.pattern(self.rng.randrange(depth))
        return self.rng.choice([f"({left}|{right})", left + right, f"({left})*", f"({left})*{right}", f"({left})+"])

    def modal(self, scope, bound, depth):
        """A set in which the variables `bound` of fixed points are positive."""
        kind = self.rng.randrange(8) if depth else None
        inner = lambda: self.modal(scope, bound, depth - 1)
        if kind is None:
            return (SET, self.rng.choice(bound)) if self.rng.random() < 0.6 else self.set(scope, self.rng.randrange(2))
        if kind < 3:
            return (SET, "(", self.rng.choice(["<>", "[]", f"<{self.direction()}>"]), inner(), ")")
        return (SET, "(", inner(), self.rng.choice([" & ", " | "]), inner(), ")") if kind < 7 else self.fixpoint(scope, bound, depth)

    def fixpoint(self, scope, bound, depth):
        name = self.fresh(SET)
        return (SET, f"({self.rng.choice(['mu', 'nu'])} {name}: ", self.modal(scope, bound + [name], depth - 1), ")")

    def set(self, scope, depth=2):
        inner, name = lambda: self.set(scope, depth - 1), self.pick(scope, SET)
        if name and (depth == 0 or self.rng.random() < 0.65):
            return (SET, name)
        forms = [
            lambda: ("{", *listed([self.node(scope) for _ in range(self.rng.randint(1, 2))]), "}"),
            lambda: ("{", self.node(scope), ", ..., ", self.node(scope), "}"),
            lambda: (f"/{self.pattern(self.rng.randint(1, 2))}/",),
            lambda: (self.rng.choice(["empty", "full"]),),
        ]
        forms += (depth > 0) * [
            *3 * [lambda: (inner(), self.rng.choice([" union ", " inter ", " \\ "]), inner())],
            lambda: (self.rng.choice(["~", "<>", "[]", f"<{self.direction()}>"]), inner()),
            lambda: (inner(), self.rng.choice(["^", "." + self.direction()])),
            lambda: (self.fixpoint(scope, [], self.rng.randint(2, 4)),),
        ]
        return (SET, "(", *self.rng.choice(forms)(), ")")

    def atom(self, scope):
        nodes, sets = (3 if self.pick(scope, sort) else 1 for sort in (NODE, SET))
        forms = [
            (nodes * sets * 2, lambda: (self.node(scope), self.rng.choice([" in ", " notin "]), self.set(scope))),
            (nodes * nodes, lambda: (self.node(scope), self.rng.choice([" = ", " ~= ", " < ", " <= "]), self.node(scope))),
            (sets, lambda: (self.set(scope), self.rng.choice([" sub ", " sub ", " = "]), self.set(scope))),
            (sets, lambda: (self.rng.choice(["finite(", "finite(", "empty(", "singleton("]), self.set(scope), ")")),
            (6 * bool(self.pick(scope, BOOLEAN)), lambda: (self.pick(scope, BOOLEAN),)),
            (6 * self.automaton, lambda: ("a(", self.set(scope), ", ", self.set(scope), ")")),
        ]
        return (BOOLEAN, "(", *self.rng.choices([form for _, form in forms], [weight for weight, _ in forms])[0](), ")")

    def pattern_of_use(self, scope):
        """What theorems say about sets and random atoms seldom do: closure, density, chains."""
        x, y, X, Y = self.fresh(NODE), self.fresh(NODE), self.set(scope, 1), self.set(scope, 1)
        member = lambda node, set: (BOOLEAN, f"({node} in ", set, ")")
        conclusion = self.rng.choice([
            member(f"{x}.{self.direction()}", Y),
            member(x, (SET, "(<>", X, ")")),
            (BOOLEAN, f"(ex1 {y}: {x} < {y} & ", member(y, Y), ")"),
            (BOOLEAN, f"(ex1 {y}: {x} < {y} & ", member(y, X), ")"),
            (BOOLEAN, f"(all1 {y}: {y} <= {x} => ", member(y, Y), ")"),
            (BOOLEAN, f"(all1 {y}: ", member(y, X), f" => {x} <= {y} | {y} <= {x})"),
        ])
        return (BOOLEAN, f"(all1 {x}: ", member(x, X), " => ", conclusion, ")")

    def formula(self, scope, depth):
        roll = self.rng.random()
        if depth == 0:
            return self.pattern_of_use(scope) if roll < 0.3 and self.pick(scope, SET) else self.atom(scope)
        if roll < 0.08:
            return (BOOLEAN, "(~", self.formula(scope, depth), ")")
        if roll < 0.5 and scope:
            operator = self.rng.choice([" & ", " & ", " | ", " => ", " => ", " <=> "])
            sides = [self.formula(scope, depth - 1), self.formula(scope, self.rng.randrange(depth))]
            self.rng.shuffle(sides)
            return (BOOLEAN, "(", sides[0], operator, sides[1], ")")
        sort = self.rng.choice([BOOLEAN] + 6 * [NODE] + 7 * [SET])
        name, universal = self.fresh(sort), self.rng.random() < 0.5
        where = f" where finite({name})" if sort == SET and self.rng.random() < self.restricted else ""
        scope = scope + [(sort, name)]
        guard = (self.formula(scope, 0), " => " if universal else " & ") if self.rng.random() < 0.6 else ()
        return (BOOLEAN, f"({'all' if universal else 'ex'}{sort} {name}{where}: ", *guard, self.formula(scope, depth - 1), ")")

    def declared_automaton(self):
        states = [f"q{number}" for number in range(self.rng.randint(1, 3))]
        some = lambda: "{" + ", ".join(self.rng.sample(states, self.rng.randint(1, len(states)))) + "}"
        move = lambda: f"{self.direction()}:{self.rng.choice(states)}"
        accept = self.rng.choice([
            "parity max even: " + ", ".join(f"{state} = {self.rng.randrange(4)}" for state in states),
            *(f"{kind} {some()}" for kind in ("buchi", "cobuchi")),
            *(f"{kind} ({some()}, {some()}), ({some()}, {some()})" for kind in ("rabin", "streett")),
            f"muller {some()}, {some()}",
        ])
        guards = self.rng.choice([("A", "~A"), ("A", "~B"), ("A <=> B", "A | B")])
        rules = [f"{state}: {guard} -> {move()} {self.rng.choice('&|')} {move()};" for state in states for guard in guards]
        return (STATEMENT, f"automaton a(A, B) {{ accept {accept}; start q0; {' '.join(rules)} }}")

    def wide(self, scope):
        """Many small conjuncts, each about a few neighbouring variables, which the search takes apart."""
        starts = [self.rng.randrange(len(scope) - 2) for _ in range(len(scope))]
        parts = [self.formula(scope[start : start + 3], self.rng.randrange(3)) for start in starts]
        # Alone, so many random conjuncts would nearly always contradict each other.
        parts = [(BOOLEAN, "(", part, " | ", self.atom(scope[start : start + 3]), ")") for part, start in zip(parts, starts)]
        return functools.reduce(lambda left, right: (BOOLEAN, "(", left, " & ", right, ")"), parts)

    def program(self):
        wide = self.rng.random() < self.wide_share
        sorts = self.rng.choices([BOOLEAN] + 3 * [NODE] + 5 * [SET], k=self.rng.randint(12, 18) if wide else self.rng.randrange(4))
        scope = [(sort, self.fresh(sort)) for sort in sorts]
        return [
            (KEPT, f"{'w' * self.weak}s{self.directions}s"),
            *[self.declared_automaton()] * self.automaton,
            *[(STATEMENT, f"var{sort} {name}") for sort, name in scope],
            (KEPT, self.wide(scope) if wide else self.formula(scope, self.rng.randint(2, self.depth))),
        ]


def techniques(binary):
    message = subprocess.run([binary, "check", "--disable", "?"], capture_output=True, text=True).stderr
    return re.search(r"possible values: (.*)\]", message)[1].split(", ")


def verdicts(args, programs, flags):
    """For each program its verdict; None at a limit or if the engine refuses; or what went wrong."""
    if flags == NEGATED:
        negated = [program[:-1] + [(KEPT, "~", program[-1])] for program in programs]
        return [OPPOSITE.get(verdict, verdict) for verdict in verdicts(args, negated, "")]
    with tempfile.TemporaryDirectory() as folder:
        files = [f"{number}.s2s" for number in range(len(programs))]
        for file, program in zip(files, programs):
            pathlib.Path(folder, file).write_text(text(program))
        command = [args.binary, "check", "--json", "--jobs", str(args.jobs), "--timeout", str(args.timeout), *flags.split(), *files]
        run = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if run.returncode not in range(5) and len(programs) > 1:
        half = len(programs) // 2
        return verdicts(args, programs[:half], flags) + verdicts(args, programs[half:], flags)
    goals = {goal["file"]: goal for goal in map(json.loads, run.stdout.splitlines())}

    def verdict(goal):
        if goal is None:
            return "failed: rejected" if 0 <= run.returncode <= 4 else "failed: died"
        if "internal error" in goal.get("reason", ""):
            return "failed: " + goal["reason"]
        return goal["verdict"] if goal.get("verdict") not in ("unknown", None) else None

    return [verdict(goals.get(file)) for file in files]


def faulty(found):
    known = {verdict for verdict in found if verdict}
    return len(known) > 1 or any(verdict.startswith("failed") for verdict in known)


def shrink(args, program, found):
    """The smallest program on which a run for each of the verdicts still gives a fault."""
    runs = {verdict: flags for flags, verdict in reversed(found.items()) if verdict}
    if "failed: rejected" in runs:
        return program
    while candidates := list(smaller(program)):
        rows = zip(*(verdicts(args, candidates, flags) for flags in runs.values()))
        kept = [candidate for candidate, row in zip(candidates, rows) if faulty(row) and "failed: rejected" not in row]
        if not kept:
            break
        program = min(kept, key=lambda candidate: len(text(candidate)))
    return program


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary", type=lambda path: str(pathlib.Path(path).resolve()))
    parser.add_argument("--count", type=int, default=1000, help="how many formulas")
    parser.add_argument("--seed", type=int, default=0, help="that of the first formula; the next has the next")
    parser.add_argument("--depth", type=int, default=4, help="the deepest nesting of connectives and quantifiers")
    parser.add_argument("--wide", type=float, default=0.03, help="the share of formulas with a dozen free variables")
    parser.add_argument("--timeout", type=float, default=0.3, help="seconds for one formula in one run")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--switches", type=int, help="techniques to switch off singly for each batch (default: all)")
    args = parser.parse_args()
    names, tally, decided = techniques(args.binary), collections.Counter(), collections.Counter()
    undecided = []
    for first in range(args.seed, args.seed + args.count, BATCH):
        seeds, rng = range(first, min(first + BATCH, args.seed + args.count)), random.Random(first)
        programs = [Generator(random.Random(seed), args.depth, args.wide).program() for seed in seeds]
        runs = ["", NEGATED, *(f"--engine {engine}" for engine in ("textbook", "parity", "weak", "finite"))]
        switches = [f"--disable {name}" for name in rng.sample(names, args.switches or len(names))]
        mixed = f"--engine {rng.choice(['auto', 'parity'])} --disable {','.join(rng.sample(names, len(names) // 2))}"
        table = {flags: verdicts(args, programs, flags) for flags in [*runs, *switches, mixed]}
        decided.update({flags or "auto": sum(map(bool, table[flags])) for flags in runs})
        for index, (seed, program) in enumerate(zip(seeds, programs)):
            found = {flags: column[index] for flags, column in table.items()}
            tally["faulty" if faulty(found.values()) else found[""] or "unknown"] += 1
            undecided += [seed] * (found[""] is None)
            if faulty(found.values()):
                program = shrink(args, program, found)
                print(f"# seed {seed}\n{text(program)}", end="")
                for flags in {verdict: flags for flags, verdict in reversed(found.items()) if verdict}.values():
                    print(f"# {flags or 'no flags'}: {verdicts(args, [program], flags)[0]}", flush=True)
    if undecided:
        print("undecided, by seed:", *undecided[:20])
    print(", ".join(f"{count} {verdict}" for verdict, count in sorted(tally.items())))
    print("decided:", ", ".join(f"{count} {flags}" for flags, count in decided.items()))
    sys.exit(1 if tally["faulty"] or tally["unknown"] > args.count / 10 else 0)


if __name__ == "__main__":
    main()
