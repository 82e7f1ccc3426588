//! `s2s repl`, from a pipe.

use crate::program::{Folder, Run, endless};

fn repl(input: &str) -> Run {
    Folder::with(&[]).feed(&["repl"], input)
}

#[test]
fn a_formula_gets_a_verdict_and_witnesses_for_its_own_variables() {
    let run = repl("var2 X, Y\npred p(var2 Z) = Z = {root.1}\np(X)\nall1 x: x < x.0; false").exits(0);
    let run = run.prints(&["satisfiable\n", "X = {root.1};", "counter-example", "\nvalid\nunsatisfiable\n"]);
    assert!(!run.stdout.contains('Y'));
}

#[test]
fn a_statement_goes_on_for_as_long_as_it_can() {
    assert_eq!(
        repl("pred p() = true\n\n  & false;\np()\n(true &\n/* a\n comment */ true)\n").exits(0).stdout,
        "unsatisfiable\nvalid\n"
    );
    let automaton =
        "automaton a(B) {\n accept buchi {q};\n start q;\n q: B -> (q, q);\n}\nall2 X\n: a(X) <=> X = full\n";
    assert_eq!(repl(automaton).exits(0).stdout, "valid\n");
}

#[test]
fn an_error_or_a_limit_loses_nothing() {
    let input = format!("pred p() = true;\npred p() = nonsense;\nin in\n:lst\n{};\np()\n(p() &", endless());
    let run = Folder::with(&[]).feed(&["repl", "--timeout", "1"], &input).exits(2);
    let run = run.complains("unknown name `nonsense`").complains("did you mean `list`").complains("time limit");
    assert_eq!(run.complains("end of the input").stdout, "unknown\nvalid\n");
}

#[test]
fn a_new_definition_replaces_the_old_until_it_is_undone() {
    let run = repl(
        "pred p() = true; pred q() = p(); pred p() = false; q()\n:undo\nq()\npred r() = false; pred q() = r(); q()",
    );
    assert_eq!(run.exits(0).stdout, "unsatisfiable\nvalid\nunsatisfiable\n");
}

#[test]
fn a_header_changes_the_logic_if_the_declarations_allow_it() {
    let run = repl("pred p() = all2 X: finite(X); p()\nws2s\np()\npred q() = root.1 = root\nws1s\n:list\n").exits(2);
    run.prints(&["unsatisfiable\nvalid\nws2s;\npred p()"]);
}

#[test]
fn declarations_are_saved_and_loaded() {
    let folder = Folder::with(&[("old.s2s", "ws1s; pred even(var1 x) = x in /(00)*/; false;")]);
    let run =
        folder.feed(&["repl", "old.s2s"], "var1 x\ntheorem t: even(x)\n:save new.s2s\n:reset\n:list\n:quit\ntrue\n");
    assert_eq!(run.exits(1).stdout, "satisfiable, so the claim fails\n  counter-example:\n    x = 1;\n");
    assert_eq!(
        folder.feed(&["repl"], ":load new.s2s\neven(x) | even(x + 1)").exits(0).stdout.lines().next(),
        Some("valid")
    );
    folder.feed(&["repl"], ":load missing.s2s\ntrue").exits(2).complains("cannot read").prints(&["valid"]);
}

#[test]
fn help_and_quit_need_no_colon_unless_they_are_declared() {
    assert!(!repl("help\nquit\nfalse\n").exits(0).prints(&[":undo"]).stdout.contains("unsatisfiable"));
    repl("var0 help;\nhelp\n").exits(0).prints(&["satisfiable"]);
}

#[test]
fn an_endless_statement_is_refused() {
    repl(&"true &\n".repeat((2 << 20) / 7 + 1)).exits(2).complains("longer than 2 MiB");
}

#[test]
fn the_last_formula_another_or_a_goal_is_explained() {
    let folder = Folder::with(&[("lesson.s2s", "theorem below: all1 x: ex1 y: x < y;")]);
    let input = "var2 X\nroot.1 in X\n:explain\n:explain page.html\n:explain all1 x: x = root\n:explain below\n";
    let run = folder.feed(&["repl", "lesson.s2s"], input).exits(0);
    let run =
        run.prints(&["satisfiable", "Step 1: root.1 ∈ X", "The game", "∀x. x = root", "The claim “theorem” holds"]);
    assert!(!run.stdout.contains("typed") && folder.read("page.html").contains("You play"));
    let run = repl("theorem t: root = root\nfalse\n:explain t\n:show t\n:show finite\n:explain a.svg").exits(2);
    run.prints(&["The claim “theorem” holds", "theorem t: root = root;", "part of the language"])
        .complains("only pages");
    repl(":explain\n:explain pred p() = true\ntrue").exits(2).complains("type a formula first").complains("no formula");
}

#[test]
fn a_name_is_shown_with_its_comment_and_its_origin() {
    let run = repl("use paths\npred mine(P) = path(P)\n:show mine\n:show branch\n:show koenig\n:show brnch\n").exits(2);
    let shown = ["pred mine(P) = path(P);\n# From the theory paths.\n# P is a path", "pred branch(", "theorem koenig"];
    run.prints(&shown).complains("did you mean `branch`?");
}
