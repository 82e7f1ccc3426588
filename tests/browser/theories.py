#!/usr/bin/env python3
"""Verifies every standard theory in the playground, and holds its verdicts against those of the program.

    tests/browser/theories.py SITE S2S

It prints a line of JSON for each theory, with the seconds that the solver took for its `goals`, and that the `page`
took from the click to the last verdict. The benchmark reads those.
"""

import json
import pathlib
import subprocess
import sys

sys.dont_write_bytecode = True
from visitor import visiting

THEORIES = pathlib.Path(__file__).resolve().parents[2] / "theories"

# Adds up the times in the workers' replies, also those of turns that were too short.
LISTENER = """window.Worker = class extends Worker {
    constructor(url) {
        super(url);
        this.addEventListener("message", ({ data }) => { window.solving += data.value?.seconds ?? 0; });
    }
}"""

OPEN = """new Promise((resolve) => {
    const results = document.querySelector("#results"), start = performance.now();
    window.solving = 0;
    document.querySelector(`[data-sample="theory/NAME"]`).click();
    new MutationObserver((_, observer) => {
        if (results.ariaBusy === "true") return;
        observer.disconnect();
        resolve({ goals: window.solving, page: (performance.now() - start) / 1000 });
    }).observe(results, { attributeFilter: ["aria-busy"] });
})"""


def main(site, s2s):
    with visiting(site) as visitor:
        visitor.call("Page.addScriptToEvaluateOnNewDocument", source=LISTENER)
        visitor.visit()
        # So that a busy machine fails no test.
        visitor.evaluate('document.querySelector("#time-limit").value = "60"')
        for file in sorted(THEORIES.glob("*.s2s")):
            opened = OPEN.replace("NAME", file.stem)
            times = visitor.call("Runtime.evaluate", expression=opened, awaitPromise=True, returnByValue=True)
            lines = subprocess.run([s2s, "check", "--json", file], check=True, capture_output=True).stdout.splitlines()
            expected = [f"✓ {json.loads(line)['verdict']}" for line in lines]
            assert visitor.texts("#goals .badge") == expected, (file.stem, visitor.texts("#goals summary"))
            print(json.dumps({"theory": file.stem, "claims": len(expected), **times["result"]["value"]}), flush=True)
        assert not visitor.problems, visitor.problems


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
