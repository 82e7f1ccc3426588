#!/usr/bin/env python3
"""Uses the pages of `s2s explain` in a headless Chromium, as a reader would.

    tests/browser/pages.py S2S [FILE]...

It has goals of its own, and takes more from the files.
"""

import itertools
import pathlib
import random
import re
import subprocess
import sys
import tempfile

sys.dont_write_bytecode = True
from chromium import Chromium

HOSTILE = "</script><script>alert(1)</script> <!-- 'single' &amp; & {{script}}"
OFTEN = "pred often(var2 A) = all1 x: ex1 y: x < y & y in A;\n"

# The name of the file, its text, and more arguments.
GOALS = [
    ("induction.s2s", "all2 X: root in X & (all1 x: x in X => x.0 in X & x.1 in X) => (all1 x: x in X);", []),
    ("dense.s2s", OFTEN + "ex2 X: often(X) & often(~X);", []),
    ("textbook.s2s", OFTEN + "all2 X: often(X) => root in X;", ["--engine", "textbook"]),
    ("safra.s2s", "var2 A; ex2 X: X sub A & root in (nu Z: mu Y: (X & <>Z) | <>Y);", []),
    ("finite.s2s", "ws2s; var2 X, Y; ex1 x: x in X & x.01 in Y;", []),
    ("words.s2s", "s1s; ex2 X: 0 in X & all1 x: x in X <=> x + 1 notin X;", []),
    ("five.s2s", "s5s; var1 x; var2 X; x.4 in X & ~finite(X);", []),
    ("<b>\"&'.s2s", f'# {HOSTILE} "double"\nverify "{HOSTILE}" ex2 X\', Y$: root in X\' & root.1 in Y$;', []),
]

CLOSED = "pred closed(var2 X) = all1 x in X: x.0 in X & x.1 in X;\n"

# For each engine: a header, a true sentence with an example, a false one with a counter-example, and a theorem.
ON_ALL_SETS = [
    "s2s;",
    "ex2 A, B: root in A & (all1 x: (x.0 in A <=> x notin A) & (x.1 in B <=> x in A));",
    "use paths; all2 A: ~finite(A) => (ex2 P: path(P) & often(P, A));",
    CLOSED + "all2 A: root in A & closed(A) => (all1 x: x in A);",
]
ON_FINITE_SETS = [
    "ws2s;",
    "ex2 A, B: root.01 in A & (all1 x in A: x.1 in B & x notin B);",
    "all2 A, B: root.1 in B & (all1 x in B: x.0 in A) => A sub B;",
    "all2 A: root in A => (ex1 x in A: x.0 notin A);",
]
SENTENCES = {
    "auto": ON_ALL_SETS,
    "parity": ON_ALL_SETS,
    "textbook": ON_ALL_SETS,
    "weak": ON_FINITE_SETS,
    "finite": ON_FINITE_SETS,
}

# The path and the label of each node of the growing tree that has a letter.
GROWN = """[...document.querySelectorAll("#growth [data-label]")].map(({dataset}) => [dataset.path, dataset.label])"""

VISIBLE_STEPS = '[...document.querySelectorAll("article")].filter(step => !step.hidden).map(step => "#" + step.id)'

# Labels that overlap or stick out of their picture or their box, and whatever is wider than its place.
FLAWS = """(() => {
    const flaws = [], box = (part) => part.getBoundingClientRect();
    const within = (a, b) =>
        a.left >= b.left - 1 && a.right <= b.right + 1 && a.top >= b.top - 1 && a.bottom <= b.bottom + 1;
    const apart = (a, b) =>
        a.right <= b.left + 1 || b.right <= a.left + 1 || a.bottom <= b.top + 1 || b.bottom <= a.top + 1;
    for (const picture of document.querySelectorAll("svg")) {
        const labels = [...picture.querySelectorAll("text")].map((text) => [text, box(text)]), frame = box(picture);
        labels.forEach(([text, own], index) => {
            const outline = text.parentNode.querySelector(".box");
            if (!within(own, outline ? box(outline) : frame)) flaws.push(`${text.textContent} sticks out`);
            for (const [other, theirs] of labels.slice(0, index)) {
                if (!apart(own, theirs)) flaws.push(`${text.textContent} overlaps ${other.textContent}`);
            }
        });
    }
    for (const part of document.querySelectorAll("html, article, [role=tree]")) {
        if (part.scrollWidth > part.clientWidth + 1) flaws.push(`${part.id || part.tagName} is too wide`);
    }
    return flaws;
})()"""


def choose(browser):
    """Chooses subformulas with the mouse and with the keyboard."""
    assert len(browser.evaluate(VISIBLE_STEPS)) == 1
    while browser.evaluate('!!document.querySelector("[aria-expanded=false]")'):
        browser.click("[aria-expanded=false]")
    steps = browser.evaluate('[...document.querySelectorAll("[role=treeitem]")].map(item => item.hash)')
    browser.click("[role=treeitem]:last-child")
    assert browser.evaluate(VISIBLE_STEPS) == steps[-1:]
    assert browser.evaluate(f'document.querySelector("{steps[-1]} > figure svg").checkVisibility()')
    for key, index in [
        ("Home", 0),
        ("ArrowDown", 1),
        ("ArrowLeft", 0),
        ("ArrowRight", 1),
        ("End", -1),
        ("ArrowUp", -2),
    ]:
        browser.press(key)
        assert browser.evaluate(VISIBLE_STEPS) == [steps[index]], key
        assert browser.evaluate("document.activeElement.hash") == steps[index], key


def play(browser, rng):
    """Plays to the end with the buttons, on the board and by keyboard. The reader must lose every time."""
    winner = (
        "Automaton" if "Automaton wins from the start" in browser.evaluate("document.body.innerText") else "Pathfinder"
    )
    assert winner not in browser.evaluate('byId("role").textContent')
    for manner in ["buttons", "board", "keyboard"]:
        if not browser.evaluate('byId("restart").disabled'):
            browser.click("#restart")
        made = 0
        while count := browser.evaluate('byId("moves").children.length'):
            index, made = rng.randrange(count), made + 1
            nodes = browser.evaluate('[...document.querySelectorAll("#board .option")].map(node => node.dataset.node)')
            if manner == "keyboard":
                for key in ["Tab"] * index + ["Enter"]:
                    browser.press(key)
            elif manner == "board" and nodes:
                browser.click(f'#board [data-node="{rng.choice(nodes)}"] .shape')
            else:
                browser.click(f"#moves button:nth-child({index + 1})")
            assert browser.evaluate('byId("history").innerText').count("You:") == made, manner
        status = browser.evaluate('byId("status").textContent')
        assert status.endswith(f"{winner} wins."), status
        assert "cycle" not in status or "highest priority" in status, status
    if made:
        browser.click("#undo")
        assert browser.evaluate('byId("history").innerText').count("You:") == made - 1


def compare_with_witness(browser, s2s, header):
    """Plays to the end several times, and asks s2s whether the tree that has grown is the witness on the page."""
    witness = browser.evaluate('document.querySelector("#witness pre").textContent')
    values = re.findall(r"^(\w+) = ([^;]*);", witness, re.MULTILINE)
    for number, turns in enumerate([[0], [1], [0, 1], [1, 0]]):
        if number:
            browser.click("#restart")
        turns = itertools.cycle(turns)
        while count := browser.evaluate('byId("moves").children.length'):
            browser.click(f"#moves button:nth-child({next(turns) % count + 1})")
        assert browser.evaluate('byId("status").textContent').endswith("Automaton wins.")
    grown = browser.evaluate(GROWN)
    assert len(grown) >= 3 and any(label for _, label in grown), grown
    facts = [
        f"{'root.' + path if path else 'root'} {'in' if name in label.split(', ') else 'notin'} {value}"
        for path, label in grown
        for name, value in values
    ]
    subprocess.run(
        [s2s, "check", "--quiet", "-e", f"{header} theorem same: {' & '.join(facts)};"],
        check=True,
        stdout=subprocess.DEVNULL,
    )


def compare_with_moves(browser, rng):
    """Plays a theorem to its end as Automaton. The tree has the letters that were picked, along Pathfinder's path."""
    picked = []
    while count := browser.evaluate('byId("moves").children.length'):
        button = f"#moves button:nth-child({rng.randrange(count) + 1})"
        picked.append(browser.evaluate(f'document.querySelector("{button}").textContent').split(":")[0])
        browser.click(button)
    assert picked and browser.evaluate('byId("status").textContent').endswith("Pathfinder wins.")
    turns = re.findall(r"Pathfinder: (left|right)", browser.evaluate('byId("history").innerText'))
    path = "".join("0" if turn == "left" else "1" for turn in turns)
    expected = [[path[:level], letter.removesuffix(" letter")] for level, letter in enumerate(picked)]
    assert sorted(browser.evaluate(GROWN)) == expected


def move_the_board(browser):
    """On a phone the board keeps a legible size. It can be dragged, zoomed, and made to fit."""
    frame = 'document.querySelector("#board .frame")'
    scale = f"(svg => svg.getBoundingClientRect().width / svg.viewBox.baseVal.width)({frame}.firstChild)"
    browser.resize(390, 844)
    browser.settle()
    assert browser.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert browser.evaluate(scale) > 0.84 and browser.evaluate(f"{frame}.scrollWidth > {frame}.clientWidth")
    browser.click('#board [aria-label="Zoom in"]')
    assert browser.evaluate(scale) > 1.1
    before = browser.evaluate(f"{frame}.scrollLeft")
    browser.drag("#board .frame", -40, 0)
    assert abs(browser.evaluate(f"{frame}.scrollLeft") - before - 40) < 2
    browser.click('#board [aria-label="Fit the whole picture"]')
    assert browser.evaluate(
        f"{frame}.scrollWidth <= {frame}.clientWidth && {frame}.scrollHeight <= {frame}.clientHeight"
    )
    browser.resize(1280, 800)


def look(browser):
    """Looks at every step and every picture, in light, in the dark and in print."""
    browser.click("#all")
    browser.evaluate('document.querySelectorAll("details").forEach(aside => aside.open = true)')
    for media, scheme, is_white in [("screen", "light", True), ("screen", "dark", False), ("print", "dark", True)]:
        browser.emulate(media, scheme)
        assert (browser.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(255, 255, 255)") == is_white
    for media in ["print", "screen"]:
        browser.emulate(media)
        flaws = browser.evaluate(FLAWS)
        assert not flaws, (media, flaws)


def main(s2s, *files):
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        scratch, rng = pathlib.Path(scratch), random.Random(1)
        for name, text, _ in GOALS:
            (scratch / name).write_text(text)
        goals = [(scratch / name, more) for name, _, more in GOALS] + [(pathlib.Path(file), []) for file in files]
        with Chromium(scratch / "profile") as browser:
            for number, (file, more) in enumerate(goals):
                page = scratch / f"{number}.html"
                print(file.name, flush=True)
                subprocess.run([s2s, "explain", file, "-o", page, *more], check=True)
                browser.open(page)
                choose(browser)
                play(browser, rng)
                look(browser)
                if HOSTILE in file.read_text():
                    assert f"{file.name}: {HOSTILE}" in browser.evaluate('document.querySelector("h1").innerText')
                    assert browser.evaluate('document.querySelector("blockquote").innerText') == f'{HOSTILE} "double"'
                    assert browser.evaluate("document.scripts.length") == 2
                assert not browser.problems, browser.problems
            for engine, (header, true, false, theorem) in SENTENCES.items():
                print(f"games under the engine {engine}", flush=True)
                for sentence in [true, theorem, false]:
                    page = scratch / "game.html"
                    subprocess.run(
                        [s2s, "explain", "-e", header + sentence, "--engine", engine, "-o", page], check=True
                    )
                    browser.open(page)
                    if sentence == theorem:
                        compare_with_moves(browser, rng)
                    else:
                        compare_with_witness(browser, s2s, header)
                if engine == "auto":
                    move_the_board(browser)
            assert not browser.problems, browser.problems


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(*sys.argv[1:])
