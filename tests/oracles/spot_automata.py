#!/usr/bin/env python3
"""Tests the reading and writing of HOA against Spot, on random automata with random Emerson-Lei conditions.

A case has two automata, `a` and `b`. Spot says whether `a` is empty, whether it is included in `b`, and whether what
`s2s compile --format hoa` prints for `a` has the right language. Cases are small, and the shortest that fail are
printed. Needs Spot's Python module, which PyPI has as `spottl`.
"""

import collections
import dataclasses
import functools
import multiprocessing
import pathlib
import random
import subprocess
import sys
import tempfile

sys.dont_write_bytecode = True
import harness
import spot
from harness import REFUSED, UNKNOWN, options

GOALS = "goals.s2s"
# An exit status of s2s.
LIMIT_REACHED = 3
SPOT_SECONDS = 2


def combination(rng, atom, depth, signs=("",)):
    """A Boolean combination of atoms, in which brackets are often left to the precedence of `&` over `|`."""
    if depth == 0 or rng.random() < 0.2:
        return rng.choice(signs) + atom()
    text = f" {rng.choice('&|')} ".join(combination(rng, atom, depth - 1, signs) for _ in range(2))
    return text if rng.random() < 0.3 else f"{rng.choice(signs)}({text})"


class Automaton:
    """A random automaton. It is nondeterministic or universal, since Spot cannot decide those that are both."""

    def __init__(self, rng, propositions):
        self.rng, self.propositions = rng, propositions
        self.states, self.sets = rng.randint(1, 4), rng.randint(1, 4)
        self.is_universal = rng.random() < 0.15
        self.marked = rng.choice([{"states"}, {"edges"}, {"states", "edges"}])
        self.atoms, self.aliases = [str(number) for number in range(propositions)], []
        for number in range(rng.choice([0, 0, 1, 2])):
            self.aliases.append(f"Alias: @g{number} {self.label()}\n")
            self.atoms.append(f"@g{number}")
        self.starts = [self.some_states(rng.choice([1, 1, 1, 2])) for _ in range(rng.choice([1, 1, 2]))]
        # Spot 2.13 crashes on reading `t | Fin(!0)`, so a condition has constants or complemented sets, but not both.
        self.has_constants = rng.random() < 0.3
        self.condition = combination(rng, self.recurrence, rng.randint(0, 3))
        is_implicit = self.is_universal or rng.random() < 0.2
        self.body = "".join(self.state(number, is_implicit) for number in self.some_states(self.states))

    def some_states(self, most):
        return self.rng.sample(range(self.states), min(most, self.states))

    def recurrence(self):
        if self.has_constants and self.rng.random() < 0.2:
            return self.rng.choice("tf")
        sign = "!" if not self.has_constants and self.rng.random() < 0.2 else ""
        return f"{self.rng.choice(['Inf', 'Fin'])}({sign}{self.rng.randrange(self.sets)})"

    def label(self):
        atom = lambda: self.rng.choice("tf" if self.rng.random() < 0.05 else self.atoms)
        return combination(self.rng, atom, self.rng.choice([0, 0, 1, 2]), ("", "!"))

    def marks(self, place):
        marks = [str(number) for number in range(self.sets) if place in self.marked and self.rng.random() < 0.35]
        return f" {{{' '.join(marks)}}}" if marks else ""

    def edge(self, label=""):
        targets = self.some_states(self.rng.randint(1, 2) if self.is_universal else 1)
        return f"{label}{'&'.join(map(str, targets))}{self.marks('edges')}\n"

    def state(self, number, is_implicit):
        if is_implicit:
            edges = [self.edge() for _ in range(2**self.propositions)]
        else:
            edges = [self.edge(f"[{self.label()}] ") for _ in range(self.rng.choice([0, 2, 2, 3, 3, 4]))]
        return f"State: {number}{self.marks('states')}\n{''.join(edges)}"

    def text(self, starts):
        names = "".join(f' "P{number}"' for number in range(self.propositions))
        lines = "".join(f"Start: {'&'.join(map(str, start))}\n" for start in starts)
        return (
            f"HOA: v1\nStates: {self.states}\n{lines}AP: {self.propositions}{names}\n{''.join(self.aliases)}"
            f"Acceptance: {self.sets} {self.condition}\n--BODY--\n{self.body}--END--\n"
        )

    def in_spot(self):
        """A nondeterministic automaton for the language, put together from one for each start state."""

        def from_state(state):
            automaton = spot.cleanup_acceptance(spot.automaton(self.text([[state]])))
            # Spot 2.13 can complement an automaton with the condition `f` to an empty one.
            if automaton.acc().is_f():
                return spot.translate("0")
            return automaton if automaton.is_existential() else spot.complement(spot.dualize(automaton))

        conjunctions = (functools.reduce(spot.product, map(from_state, start)) for start in self.starts)
        return functools.reduce(spot.product_or, conjunctions)


@dataclasses.dataclass
class Case:
    a: Automaton
    b: Automaton
    # How `a` is printed.
    kind: str
    is_complemented: bool

    def files(self):
        sets = ", ".join(f"P{number}" for number in range(self.a.propositions))
        goals = (
            f's1s;\nautomaton a({sets}) from "a.hoa";\nautomaton b({sets}) from "b.hoa";\n'
            f"example nonempty: ex2 {sets}: a({sets});\nexample included: all2 {sets}: a({sets}) => b({sets});\n"
        )
        return {"a.hoa": self.a.text(self.a.starts), "b.hoa": self.b.text(self.b.starts), GOALS: goals}

    def command(self):
        flags = ["--complement"] if self.is_complemented else []
        return ["compile", GOALS, "--goal", "a", "--format", "hoa", "--kind", self.kind, *flags]

    def __str__(self):
        return "".join(f"# {name}\n{text}" for name, text in self.files().items())


def make_case(rng):
    propositions = rng.randint(1, 2)
    a, b = Automaton(rng, propositions), Automaton(rng, propositions)
    return Case(a, b, rng.choice(["parity", "buchi", "dpa", "alternating"]), rng.random() < 0.3)


def ask_spot(question):
    """The answer to a question, unless Spot refuses, crashes or is slow. It has no time limit, so it gets a process."""

    def answer():
        try:
            sender.send(question())
        except RuntimeError:
            sender.send(UNKNOWN)

    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=answer)
    process.start()
    result = receiver.recv() if receiver.poll(SPOT_SECONDS) else UNKNOWN
    process.kill()
    process.join()
    return result


def truth(holds):
    return "valid" if holds else "unsatisfiable"


def printed(args, folder, case):
    """How the automaton that s2s prints compares with the one that it should be."""
    command = [args.binary, *case.command(), "--timeout", str(args.timeout)]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if result.returncode == LIMIT_REACHED:
        return UNKNOWN
    if result.returncode != 0:
        return f"failed: {result.stderr}"
    try:
        ours = spot.automaton(result.stdout)
    except SyntaxError as error:
        return f"failed: Spot does not read it: {error}"
    if case.kind != "alternating" and not ours.is_existential():
        return "alternating"
    if case.kind == "buchi" and not ours.acc().is_buchi():
        return "not Büchi"
    ours.prop_universal(spot.trival_maybe())
    if case.kind == "dpa" and not spot.is_deterministic(ours):
        return "not deterministic"

    def relation():
        theirs = spot.complement(case.a.in_spot()) if case.is_complemented else case.a.in_spot()
        return "equivalent" if spot.are_equivalent(spot.remove_alternation(ours), theirs) else "different"

    return ask_spot(relation)


def outcomes(args, folder, case, verdicts):
    """For each question of a case: its name, the answer of s2s, and the expected one."""
    nonempty, included = verdicts or [REFUSED] * 2
    yield "nonempty", nonempty, ask_spot(lambda: truth(not case.a.in_spot().is_empty()))
    yield "included", included, ask_spot(lambda: truth(spot.contains(case.b.in_spot(), case.a.in_spot())))
    yield "printed", printed(args, folder, case), "equivalent"


def arguments():
    parser = options(__doc__, count=300)
    parser.add_argument("--flags", default="", help="more flags for `check`, as in --flags='--lower-thresholds 0'")
    return parser.parse_args()


def main():
    args = arguments()
    tallies, reports = collections.defaultdict(collections.Counter), []
    for seed in range(args.seed, args.seed + args.count):
        case = make_case(random.Random(seed))
        with tempfile.TemporaryDirectory() as folder:
            for name, text in case.files().items():
                pathlib.Path(folder, name).write_text(text)
            verdicts = harness.check(args, folder, [GOALS], args.flags)[GOALS]
            for question, got, expected in outcomes(args, folder, case, verdicts):
                judgement = harness.judge(got, expected)
                tallies[question][judgement] += 1
                if judgement == "wrong":
                    asked = f"s2s {' '.join(case.command())}" if question == "printed" else f"the goal `{question}`"
                    reports.append(f"# seed {seed}: {asked}\n# got: {got}; expected: {expected}\n{case}")
    for report in sorted(reports, key=len)[: args.show]:
        print(report)
    for question, tally in tallies.items():
        print(f"{question}: " + ", ".join(f"{count} {judgement}" for judgement, count in sorted(tally.items())))
    sys.exit(1 if any(tally["wrong"] or tally[UNKNOWN] > args.count / 10 for tally in tallies.values()) else 0)


if __name__ == "__main__":
    main()
