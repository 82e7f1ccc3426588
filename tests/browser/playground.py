#!/usr/bin/env python3
"""Uses the playground in a headless Chromium, as a student would.

    tests/browser/playground.py SITE [SCENE]...

SITE is the folder that the build has made. Without the names of scenes, it goes through all of them.
"""

import gzip
import json
import pathlib
import sys

sys.dont_write_bytecode = True
from visitor import CONTROL, visiting

MOST_BYTES = 2_000_000
MARKUP = "</script><img src=x onerror=alert(1)><b>&amp;"
# A link as the first release wrote it. Every later one must read it.
OLD_LINK = "#v1=K8lIzS9KzVXIPjoxLzPdSuFRR8OHuROXKmiASRsFEKVnoGkNAA"
OLD_TEXT = "theorem kőnig: ∀𝑥 (𝑥 < 𝑥.0);"


def endless():
    """A sentence that no engine finishes: its smallest witness counts to 2^40."""
    bits = [f"B{number}" for number in range(40)]
    each = lambda some, test: "".join(f" & {test} {bit}" for bit in some)
    steps = [f" & (x.0 in {bit} <=> (x in {bit} <=> ~(true{each(bits[:n], 'x in')})))" for n, bit in enumerate(bits)]
    counts = f"(all1 x: x < e => x.0 <= e{''.join(steps)})"
    return f"ex2 {', '.join(bits)}: ex1 e: {counts}{each(bits, 'root notin')}{each(bits, 'e in')}"


def verdicts(visitor):
    visitor.wait_for_results()
    return visitor.texts("#goals .badge")


def a_theorem_is_typed_broken_and_played(visitor):
    visitor.click("#new-text")
    visitor.type(r"theorem induction: \forall X (X(root) \land \forall x (X(x) \to X(x.0) & X(x.1)) \to X = full);")
    assert visitor.written() == "theorem induction: ∀ X (X(root) ∧ ∀ x (X(x) → X(x.0) & X(x.1)) → X = full);"
    assert verdicts(visitor) == visitor.texts(".cm-line .badge") == ["✓ valid"]
    assert visitor.texts(".code-keyword")[:2] == ["theorem", "∀"]

    for _ in "full);":
        visitor.stroke("Backspace")
    visitor.type("ful);")
    visitor.wait_for("#faults", "unknown name ful")
    assert visitor.texts(".cm-lintRange-error") == ["ful"] and verdicts(visitor) == []
    visitor.click("#faults .fix")
    assert verdicts(visitor) == ["✓ valid"]

    visitor.paste(visitor.written().replace(" & X(x.1)", ""))
    assert verdicts(visitor) == visitor.texts(".cm-line .badge") == ["✗ unsatisfiable"]
    assert visitor.texts(".witness h3") == ["counter-example"] and visitor.texts(".witness pre")[0].startswith("X = ")
    visitor.wait('document.querySelector(".witness img").naturalWidth > 0')

    visitor.click(".explain")
    with visitor.in_frame():
        visitor.wait('document.querySelector("#moves button") !== null')
        moves = 0
        while visitor.texts("#moves button"):
            visitor.evaluate('document.querySelector("#moves button").click()')
            moves += 1
            assert moves < 1000
        assert moves > 0 and "Automaton wins" in visitor.texts("#status")[0]
        assert visitor.evaluate("window.origin") == "null"
    visitor.escape()
    visitor.wait('!document.querySelector("dialog").open')


def a_hard_goal_is_stopped_and_the_text_stays(visitor):
    limit = lambda value: visitor.evaluate(f"""{{
        const list = document.querySelector("#time-limit");
        list.value = "{value}";
        list.dispatchEvent(new Event("change"));
    }}""")
    limit("none")
    easy = "theorem easy: true;"
    visitor.paste(f"theorem hard: {endless()};\n{easy}")
    visitor.wait_for("#goals li:nth-child(2) summary", "easy✓ valid")
    visitor.wait_for("#progress:not([hidden])", "hard")
    visitor.click("#run")
    assert verdicts(visitor) == ["stopped", "✓ valid"] and visitor.written().endswith(easy)
    limit("2")
    assert verdicts(visitor) == ["unknown", "✓ valid"]
    visitor.wait_for("#goals", "the time limit was reached")
    visitor.visit()
    assert visitor.texts("#goals .title") == ["theorem hard", "theorem easy"] and verdicts(visitor) == [
        "unknown",
        "✓ valid",
    ]
    limit("60")
    visitor.wait_for("#progress:not([hidden])", "hard")
    visitor.paste("theorem next: true;")
    assert verdicts(visitor) == ["✓ valid"]


def a_deep_goal_gets_a_verdict_or_a_reason(visitor):
    deep = lambda depth: f"var2 X; theorem deep: {'~ex1 x: x in X & ' * depth} true;"
    visitor.paste(deep(3000))
    assert verdicts(visitor) == ["✓ valid"] or "nested too deeply" in visitor.texts("#findings")[0]
    visitor.paste(deep(100))
    assert verdicts(visitor) == ["✓ valid"]
    visitor.paste("theorem many[n in 1..2000]: n < 1500;")
    visitor.wait_for_results()
    assert visitor.texts("#summary") == visitor.texts(".cm-line .badge") == ["501 fail, 1499 hold"]


def a_goal_that_fills_the_memory_leaves_room_for_the_next(visitor):
    # The real limit takes long to reach.
    visitor.evaluate("""{
        const send = Worker.prototype.postMessage;
        Worker.prototype.postMessage = function (message) {
            if (message.request?.limits) message.request.limits = { seconds: null, megabytes: 40 };
            send.call(this, message);
        };
    }""")
    visitor.paste(f"theorem hard: {endless()};\ntheorem next: ex2 X: ~finite(X) & ~finite(~X);")
    assert verdicts(visitor) == ["unknown", "✓ valid"] and "the memory limit was reached" in visitor.texts("#goals")[0]


def a_link_carries_the_text_as_text(visitor):
    text = f"# {MARKUP}\npred p = true;\nverify \"{MARKUP}\" ex2 X', Y$: p & root in X' & root.1 in Y$;"
    visitor.paste(text)
    visitor.click("#share")
    link = visitor.wait('document.querySelector("#link")?.value')
    visitor.evaluate("localStorage.clear()")
    visitor.visit()
    visitor.paste("# mine")
    visitor.visit(link)
    assert visitor.written() == text and verdicts(visitor) == ["valid"] and visitor.texts("#goals .title") == [MARKUP]
    visitor.click(".explain")
    with visitor.in_frame():
        visitor.wait_for("h1", MARKUP)
    visitor.click("#explanation-close")
    assert visitor.texts("b, img[src=x]") == []
    visitor.click('[data-sample="welcome"]')
    assert visitor.written() == "# mine"

    visitor.visit(visitor.site + OLD_LINK)
    assert visitor.written() == OLD_TEXT
    for faulty, words in [
        (link[:-9], "damaged"),
        (link.replace("#v1", "#v2"), "later"),
        (visitor.link(" " * 2**21), "too long"),
    ]:
        visitor.visit(faulty)
        assert words in visitor.texts("#notice")[0] and visitor.written() == OLD_TEXT


def what_the_first_release_stored_is_read(visitor):
    stored = {
        "s2s.v1.current": "own/1-2",
        "s2s.v1.text.own/1-2": {"title": MARKUP, "text": OLD_TEXT},
        "s2s.v1.text.x": 3,
    }
    for key, value in stored.items():
        visitor.evaluate(f"localStorage.setItem({json.dumps(key)}, {json.dumps(json.dumps(value))})")
    visitor.visit()
    assert visitor.written() == OLD_TEXT and visitor.texts("#title") == [MARKUP]
    visitor.click("#discard")
    assert visitor.texts("#title") == ["Welcome"]
    visitor.click("#notice .link")
    assert visitor.written() == OLD_TEXT


def names_are_completed_and_lead_to_their_theory(visitor):
    visitor.paste("use paths; ∀𝑥 ∃P (𝑥 ∈ P ∧ ")
    visitor.type("antich")
    visitor.wait_for(".cm-completionInfo", "No two members")
    visitor.wait(
        'document.querySelector(".cm-completionInfo") && performance.now() - (window.shown ??= performance.now()) > 100'
    )
    visitor.stroke("Tab")
    visitor.type("(P));")
    assert verdicts(visitor) == ["valid"], visitor.written()
    for _ in "n(P));":
        visitor.press("ArrowLeft")
    visitor.stroke("b", CONTROL)
    visitor.wait_for("#title", "paths")
    assert visitor.wait("getSelection().toString()") == "antichain"


def every_lesson_opens_and_its_exercises_are_marked(visitor):
    ids = lambda key: visitor.evaluate(
        f'[...document.querySelectorAll("#guide [data-{key}]")].map(own => own.dataset.{key})'
    )
    compared = 0
    for lesson in ids("lesson"):
        visitor.click(f'[data-lesson="{lesson}"]')
        for sample in ids("sample"):
            visitor.click(f'[data-sample="{sample}"]')
            visitor.wait_for_results()
            assert visitor.texts("#faults .error") == [], sample
            if not visitor.texts("#exercise:not([hidden]) .primary"):
                continue
            visitor.click("#exercise .primary")
            visitor.wait_for("#marks .fails")
            visitor.paste(visitor.texts("#exercise > details pre")[0])
            visitor.click("#exercise .primary")
            visitor.wait_for("#marks .mark")
            assert visitor.texts("#marks .fails") == [], (sample, visitor.texts("#marks"))
            is_solved = lambda sample=sample: "Solved" in visitor.texts(f'[data-sample="{sample}"]')[0]
            if is_solved():
                assert "is equivalent" in visitor.texts("#marks .mark")[0]
                compared += 1
            else:
                visitor.click("#marks > button")
                assert is_solved()
        visitor.click("#guide-content > .link")
    print(f"  {compared} exercises are marked by equivalence")
    assert compared > 0


def the_keyboard_reaches_everything_and_a_phone_has_room(visitor):
    visitor.paste("theorem t: all1 x: x^ < x;")
    visitor.wait_for_results()
    reached = []
    while "Explain" not in reached:
        visitor.stroke("Tab")
        reached.append(visitor.evaluate("document.activeElement.textContent"))
        assert len(reached) < 20, reached
    assert "Check again" in reached
    visitor.stroke("Enter")
    visitor.wait('document.querySelector("dialog iframe") !== null')
    visitor.escape()
    visitor.wait('document.activeElement.textContent === "Explain"')

    visitor.resize(360, 700)
    is_in_view = lambda selector: visitor.evaluate(f"""(box => box.width > 0 && box.right <= innerWidth
        && box.bottom <= innerHeight)(document.querySelector("{selector}").getBoundingClientRect())""")
    visitor.wait('document.querySelector("#guide").hidden')
    assert all(map(is_in_view, ["#editor", "#run", "#share", "#toggle-scheme", ".explain"]))
    visitor.click("#toggle-guide")
    assert is_in_view("#guide") and not is_in_view("#editor")
    visitor.click('[data-sample="theory/koenig"]')
    assert is_in_view("#editor") and set(verdicts(visitor)) == {"✓ valid", "✓ unsatisfiable"}
    is_white = 'getComputedStyle(document.body).backgroundColor === "rgb(255, 255, 255)"'
    visitor.wait(is_white)
    visitor.emulate(scheme="dark")
    visitor.wait(f"!({is_white})")
    visitor.click("#toggle-scheme")
    visitor.wait(is_white)


SCENES = [
    a_theorem_is_typed_broken_and_played,
    a_hard_goal_is_stopped_and_the_text_stays,
    a_deep_goal_gets_a_verdict_or_a_reason,
    a_goal_that_fills_the_memory_leaves_room_for_the_next,
    a_link_carries_the_text_as_text,
    what_the_first_release_stored_is_read,
    names_are_completed_and_lead_to_their_theory,
    every_lesson_opens_and_its_exercises_are_marked,
    the_keyboard_reaches_everything_and_a_phone_has_room,
]


def main(site, *names):
    with visiting(site) as visitor:
        size = sum(len(gzip.compress(file.read_bytes(), 6)) for file in pathlib.Path(site).iterdir())
        print(f"the site takes {size:,} bytes with gzip", flush=True)
        assert size < MOST_BYTES
        visitor.visit()
        for scene in [globals()[name] for name in names] or SCENES:
            print(scene.__name__, flush=True)
            visitor.resize(1280, 800)
            visitor.emulate()
            visitor.evaluate("localStorage.clear()")
            visitor.visit()
            scene(visitor)
            assert not visitor.problems, visitor.problems


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(*sys.argv[1:])
