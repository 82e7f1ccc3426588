#!/usr/bin/env python3
"""Compares the verdicts of s2s and MONA on seeded random programs, and shrinks a program on which they differ.

MONA's optimiser changes some of its own verdicts. Where `mona` and `mona -o0` disagree, either verdict is accepted, and
the summary says how often s2s sides with each. MONA also lets one call of a predicate change another, so before a
difference counts, it is asked again with a copy of the predicate for each call.
Exit status 1 if a verdict differs, or if too few were compared.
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
from parts import smaller, text
from programs import Generator
from stored import AUTOMATA

BATCH = 100


def write(file, program):
    """Writes the program for s2s, and beside it for MONA."""
    file.write_text(text(program))
    file.with_suffix(".expanded").write_text(text(program, for_mona=True))


def with_own_copies(source):
    """The program with a copy of a predicate for each call, declared after the original."""
    lines = source.splitlines()
    declared = {match[1]: line for line in lines if (match := re.match(r"pred (\w+)\(", line))}
    copies = collections.defaultdict(list)

    def call_copy(call):
        if call[1] not in declared:
            return call[0]
        keyword_and_name = f"pred {call[1]}"
        rest = re.sub(r"(\w+)\(", call_copy, declared[call[1]].removeprefix(keyword_and_name))
        name = f"{call[1]}_{len(copies[call[1]])}"
        copies[call[1]].append(f"pred {name}{rest}")
        return f"{name}("

    lines = [line if line in declared.values() else re.sub(r"(\w+)\(", call_copy, line) for line in lines]
    for name, line in declared.items():
        lines[lines.index(line)] = "\n".join([line, *copies[name]])
    return "\n".join(lines)


def mona(file, *flags):
    """The verdict of each goal by its name, or None if MONA rejects the file or takes too long."""
    try:
        command = ["mona", "-q", *flags, file.with_suffix(".expanded").name]
        run = subprocess.run(command, cwd=file.parent, capture_output=True, text=True, timeout=3)
    except subprocess.TimeoutExpired:
        return None
    if run.returncode:
        return None
    main, *others = re.split(r"^Formula (\w+):$", run.stdout, flags=re.M)
    verdict = lambda report: next((v for v in ("valid", "unsatisfiable") if f"Formula is {v}" in report), "satisfiable")
    return {None: verdict(main), **{name: verdict(report) for name, report in zip(others[::2], others[1::2])}}


def ours(args, files):
    """For each file, the verdict of each goal by its name."""
    if args.normalize:
        texts = [subprocess.run([args.binary, "normalize", file], capture_output=True).stdout for file in files]
        files = [file.with_suffix(".s2s") for file in files]
        for file, normal in zip(files, texts):
            file.write_bytes(normal)
    command = [args.binary, "check", "--json", "--timeout", "3", *args.flags.split(), *files]
    verdicts = collections.defaultdict(dict)
    for line in subprocess.run(command, capture_output=True, text=True).stdout.splitlines():
        goal = json.loads(line)
        verdicts[goal["file"]][goal.get("name")] = goal.get("verdict")
    return [verdicts[str(file)] for file in files]


def judge(file, got):
    """How the verdicts of s2s stand to MONA's."""
    want = mona(file)
    if want is None:
        return "skipped"
    if got == want:
        return "same"
    plain = mona(file, "-o0")
    if plain is None or "unknown" in got.values():
        return "skipped"
    if all(got.get(name) in (want[name], plain[name]) for name in want):
        return "like -o0"
    unshared = file.with_name("unshared.expanded")
    unshared.write_text(with_own_copies(file.with_suffix(".expanded").read_text()))
    return "like unshared calls" if got in (mona(unshared), mona(unshared, "-o0")) else "different"


def shrink(args, program, file, judgement):
    def reproduces(candidate):
        write(file, candidate)
        return mona(file) is not None and judge(file, ours(args, [file])[0]) == judgement

    while candidate := next(filter(reproduces, smaller(program)), None):
        program = candidate
    write(file, program)
    return f"{text(program)}# s2s: {ours(args, [file])[0]}\n# mona: {mona(file)}\n# mona -o0: {mona(file, '-o0')}\n"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", default="target/release/s2s")
    parser.add_argument("--flags", default="", help="more flags for s2s, as in --flags='--engine weak'")
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=0, help="the seed of the first program; each next one adds 1")
    parser.add_argument("--show", type=int, default=5, help="how many differences to shrink and print")
    parser.add_argument("--strict", action="store_true", help="also print the programs where s2s sides with -o0")
    parser.add_argument("--normalize", action="store_true", help="let s2s decide what `s2s normalize` prints")
    args = parser.parse_args()
    tally, shown = collections.Counter(), 0
    with tempfile.TemporaryDirectory() as scratch:
        for automaton in AUTOMATA:
            automaton.write(pathlib.Path(scratch))
        for first in range(args.seed, args.seed + args.count, BATCH):
            seeds = range(first, min(first + BATCH, args.seed + args.count))
            programs = [Generator(random.Random(seed), AUTOMATA).program() for seed in seeds]
            files = [pathlib.Path(scratch, f"{seed}.mona") for seed in seeds]
            for file, program in zip(files, programs):
                write(file, program)
            for seed, program, file, got in zip(seeds, programs, files, ours(args, files)):
                judgement = judge(file, got)
                tally[judgement] += 1
                if shown < args.show and (judgement == "different" or args.strict and judgement == "like -o0"):
                    shown += 1
                    print(f"# seed {seed}\n{shrink(args, program, file, judgement)}", flush=True)
    judgements = ("same", "like -o0", "like unshared calls", "different", "skipped")
    print(", ".join(f"{tally[judgement]} {judgement}" for judgement in judgements))
    sys.exit(tally["different"] > 0 or tally["skipped"] > args.count / 5)


if __name__ == "__main__":
    main()
