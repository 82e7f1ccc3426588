#!/usr/bin/env python3
"""Decides seeded random formulas in many ways that must agree, and shrinks a disagreement.

The ways are: every engine, each technique off, lowered thresholds, and the negated formula.

    python3 tests/soak.py target/release/s2s --count 3000
    python3 tests/soak.py target/release/s2s --count 100000 --light

Exit status 1 if two verdicts differ, if the program fails, or if too few formulas were decided.
"""

import argparse
import collections
import json
import pathlib
import random
import re
import subprocess
import sys
import tempfile

sys.dont_write_bytecode = True
from formulas import KEPT, Generator
from mona.parts import smaller, text

BATCH = 100
NEGATED = "negated"
OPPOSITE = {"valid": "unsatisfiable", "unsatisfiable": "valid"}


def techniques(binary):
    message = subprocess.run([binary, "check", "--disable", "?"], capture_output=True, text=True).stderr
    return re.search(r"possible values: (.*)\]", message)[1].split(", ")


def choose_runs(args, names, rng):
    """The flags of each run for one batch. The first run has none."""
    engines = [f"--engine {engine}" for engine in ("textbook", "parity", "weak", "finite")]
    switches = [f"--disable {name}" for name in rng.sample(names, args.switches or len(names))]
    engine = lambda: f"--engine {rng.choice(['auto', 'parity'])}"
    half_off = f"{engine()} --disable {','.join(rng.sample(names, len(names) // 2))}"
    all_lowest = f"{engine()} --lower-thresholds 0"
    some_lowered = f"{engine()} --lower-thresholds {rng.randrange(1, 1 << 32)}"
    if not args.light:
        return ["", NEGATED, *engines, *switches, half_off, all_lowest, some_lowered]
    lowered = all_lowest if rng.random() < 0.25 else some_lowered
    return ["", lowered, rng.choice([NEGATED, rng.choice(engines), switches[0], half_off])]


def kind_of_run(flags):
    """The name under which the summary counts a run."""
    if "--lower-thresholds" in flags:
        return "lowered thresholds"
    if "--disable" in flags:
        return "techniques off"
    return flags or "auto"


def verdicts(args, programs, flags):
    """For each program its verdict; None at a limit or if the engine refuses; or what went wrong."""
    if flags == NEGATED:
        negated = [program[:-1] + [(KEPT, "~", program[-1])] for program in programs]
        return [OPPOSITE.get(verdict, verdict) for verdict in verdicts(args, negated, "")]
    with tempfile.TemporaryDirectory() as folder:
        files = [f"{number}.s2s" for number in range(len(programs))]
        for file, program in zip(files, programs):
            pathlib.Path(folder, file).write_text(text(program))
        command = [
            args.binary,
            "check",
            "--json",
            "--jobs",
            str(args.jobs),
            "--timeout",
            str(args.timeout),
            *flags.split(),
            *files,
        ]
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
    parser.add_argument(
        "--light", action="store_true", help="three runs for each batch: plain, with lowered thresholds, and one other"
    )
    args = parser.parse_args()
    names = techniques(args.binary)
    tally, tried, decided = collections.Counter(), collections.Counter(), collections.Counter()
    undecided = []
    for first in range(args.seed, args.seed + args.count, BATCH):
        seeds, rng = range(first, min(first + BATCH, args.seed + args.count)), random.Random(first)
        programs = [Generator(random.Random(seed), args.depth, args.wide).program() for seed in seeds]
        table = {flags: verdicts(args, programs, flags) for flags in choose_runs(args, names, rng)}
        for flags, column in table.items():
            tried[kind_of_run(flags)] += len(column)
            decided[kind_of_run(flags)] += sum(map(bool, column))
        for index, (seed, program) in enumerate(zip(seeds, programs)):
            found = {flags: column[index] for flags, column in table.items()}
            tally["faulty" if faulty(found.values()) else found[""] or "unknown"] += 1
            if found[""] is None:
                undecided.append(seed)
            if faulty(found.values()):
                program = shrink(args, program, found)
                print(f"# seed {seed}\n{text(program)}", end="")
                for flags in {verdict: flags for flags, verdict in reversed(found.items()) if verdict}.values():
                    print(f"# {flags or 'no flags'}: {verdicts(args, [program], flags)[0]}", flush=True)
    if undecided:
        print("undecided, by seed:", *undecided[:20])
    print(", ".join(f"{count} {verdict}" for verdict, count in sorted(tally.items())))
    print("decided:", ", ".join(f"{decided[kind]} of {tried[kind]} {kind}" for kind in tried))
    sys.exit(1 if tally["faulty"] or tally["unknown"] > args.count / 10 else 0)


if __name__ == "__main__":
    main()
