"""The section that runs the standard theories in the playground, beside the program."""

import gzip
import json
import statistics
import subprocess
import sys

from measure import ROOT, Bench, Command
from tables import table

SITE = ROOT / "web" / "dist"
# With the script that the tests use, which also checks every verdict.
VISITOR = ROOT / "tests" / "browser" / "theories.py"


def native_seconds(bench: Bench, theory: str) -> float:
    """The time for the goals on one core, as a browser has, without starting the program and reading the file."""
    run = bench.measure(bench.check(ROOT / "theories" / f"{theory}.s2s", "--jobs", "1"), 10 * bench.args.timeout)
    return sum(float(json.loads(line)["seconds"]) for line in run.output.splitlines())


def theories(bench: Bench) -> None:
    if not SITE.exists():
        print("\nThe browser is skipped: `npm --prefix web run build` has not made the site.")
        return
    command: Command = [sys.executable, VISITOR, SITE, bench.args.binary]
    visits = [subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout for _ in range(bench.args.repeat)]
    seconds: dict[str, list[float]] = {}
    for lines in zip(*(visit.splitlines() for visit in visits)):
        runs = [json.loads(line) for line in lines]
        in_browser = [statistics.median(run[key] for run in runs) for key in ("goals", "page")]
        seconds[runs[0]["theory"]] = [native_seconds(bench, runs[0]["theory"]), *in_browser]
    seconds[f"all {len(seconds)}"] = [sum(column) for column in zip(*seconds.values())]
    rows = [
        [name, f"{native:.3f}", f"{goals:.3f}", f"{goals / native:.2f}", f"{page:.3f}"]
        for name, (native, goals, page) in seconds.items()
    ]
    header = ["theory", "program s", "browser s", "ratio", "s from the click to the last verdict"]
    table("The standard theories in Chromium", header, rows)
    download = sum(len(gzip.compress(file.read_bytes(), 6)) for file in SITE.iterdir())
    print(f"\nThe whole site takes {download / 1e6:.2f} MB with gzip.")
