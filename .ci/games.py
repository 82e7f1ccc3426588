#!/usr/bin/env python3
"""usage: games.py S2S FOLDER. Solves the games of a folder and compares with its expected.tsv."""

import csv
import json
import pathlib
import subprocess
import sys


def main(binary: str, folder: pathlib.Path) -> None:
    rows = list(csv.DictReader((folder / "expected.tsv").read_text().splitlines(), delimiter="\t"))
    for row in rows:
        solution = json.loads(subprocess.check_output([binary, "game", "solve", "--json", folder / row["file"]]))
        even, odd = solution["even"], solution["odd"]
        found = len(even) + len(odd), len(even), "even" if 0 in even else "odd"
        expected = int(row["vertices"]), int(row["won by even"]), row["winner of vertex 0"]
        if found != expected:
            sys.exit(f"{row['file']}: found {found}, expected {expected}")
    print(f"{len(rows)} games match")


if __name__ == "__main__":
    main(sys.argv[1], pathlib.Path(sys.argv[2]))
