#!/usr/bin/env python3
"""Measures s2s, and prints Markdown tables.

sections:
  ws2s, ws1s   s2s beside MONA: wall time, CPU time and peak memory of each file
  stand-in     `s2s mona` beside MONA: guarded files, recursive types, and printed automata
  s2s          the S2S corpus, against the textbook engine
  research     theorems from the literature, beside an earlier build if --baseline names one
  temporal     fixed points, temporal logics and synthesis, in the same way
  hoa          inclusions of automata in HOA, beside Spot if this Python has it (`spottl` on PyPI)
  scale        the families that grow with n, against the textbook engine
  baseline     the other corpora, beside the build that --baseline names
  certificates writing and checking them, against a plain run
  techniques   each technique switched off in turn
  batch        one job against two, and 1,000 goals against 10,000
  browser      the standard theories in the playground, if it has been built, beside the program
  game         parity games with a million vertices, under each algorithm
  hard-games   parity games built to defeat solvers, under each algorithm

Needs a release build and GNU time. All sections but `batch`, `browser` and `game` also need the folder that --shared
names, with the corpora in corpus/s2s, corpus/ws2s/applied and so on, and tools/generate.py; those beside MONA need
`mona`. The exit status is 1 if s2s gives a wrong verdict or crashes.

The tables in docs/performance.md use the defaults, except for `--timeout 2 --repeat 1 certificates` and
`--timeout 1 --repeat 1 --size 8 techniques`. To judge a change: `--baseline OTHER_BUILD research baseline`.
"""

import argparse
import os
import platform
import re
import shutil
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

sys.dont_write_bytecode = True
import beside_mona  # noqa: E402
import beside_spot  # noqa: E402
import corpora  # noqa: E402
import in_browser  # noqa: E402
import parity_games  # noqa: E402
from measure import MEMORY, ROOT, Bench  # noqa: E402

SECTIONS: dict[str, Callable[[Bench], None]] = {
    "ws2s": lambda bench: beside_mona.corpus(bench, "ws2s"),
    "ws1s": lambda bench: beside_mona.corpus(bench, "ws1s"),
    "stand-in": beside_mona.stand_in,
    "s2s": corpora.s2s_corpus,
    "research": lambda bench: corpora.hard_corpus(bench, "research"),
    "temporal": lambda bench: corpora.hard_corpus(bench, "temporal"),
    "hoa": beside_spot.inclusions,
    "baseline": corpora.against_baseline,
    "scale": corpora.scale,
    "certificates": corpora.certificates,
    "techniques": corpora.techniques,
    "batch": corpora.batch,
    "browser": in_browser.theories,
    "game": parity_games.large,
    "hard-games": parity_games.hard,
}


def processor() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return model[1] if model else platform.machine()


def main() -> None:
    path = lambda text: Path(text).resolve()
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help="default: all")
    parser.add_argument("--binary", type=path, default=ROOT / "target/release/s2s")
    parser.add_argument("--baseline", type=path, help="an earlier build of s2s to compare with")
    parser.add_argument(
        "--shared", type=path, default=ROOT.parent / "shared", help="holds corpus/ and tools/generate.py"
    )
    parser.add_argument("--time", default=shutil.which("gtime") or shutil.which("time"), help="GNU time")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for each file")
    parser.add_argument("--repeat", type=int, default=3, help="runs of each file that takes under a second")
    parser.add_argument("--only", default="", metavar="REGEX", help="only the files whose path matches")
    parser.add_argument(
        "--technique", action="append", metavar="NAME", help="switch off only this one; may be repeated"
    )
    parser.add_argument("--size", type=int, default=20, help="the largest n of a growing family")
    parser.add_argument("--vertices", type=int, default=1_000_000)
    parser.add_argument("--all", action="store_true", help="list the quick files too")
    args = parser.parse_args()
    if unknown := [section for section in args.sections if section not in SECTIONS]:
        parser.error(f"no section {unknown[0]}; choose from {', '.join(SECTIONS)}")
    if not args.binary.exists():
        parser.error(f"{args.binary} is missing; run `cargo build --release`")
    if not args.time:
        parser.error("GNU time is missing; Debian's package is `time`")

    print(f"{processor()}, {os.cpu_count()} cores; {args.timeout:g} s and {MEMORY >> 30} GiB a file.")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(args, scratch)
        for section in args.sections or SECTIONS:
            SECTIONS[section](bench)
    if bench.faults:
        sys.exit("\nWrong or crashed:\n" + "\n".join(bench.faults))


if __name__ == "__main__":
    main()
