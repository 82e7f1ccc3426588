//! `s2s mona`, recursive types and stored automata. Each report here is one that MONA 1.4-18 prints, up to the numbers
//! of its states.

use crate::program::{Folder, Run, s2s};

fn mona(flags: &[&str], program: &str) -> Run {
    Folder::with(&[("input", program)]).run(&[&["mona"], flags, &["input"]].concat())
}

#[test]
fn the_verdict_comes_with_examples_of_least_length() {
    mona(&["-q"], "var1 x; var2 X; x + 1 in X;").exits(0).prints(&[
        "A counter-example of least length (1) is:\n",
        "x = 0\nX = {}\n\nA satisfying example of least length (2) is:\n",
        "x = 0\nX = {1}\n",
    ]);
    mona(&[], "all2 X: ex1 x: x notin X;").exits(0).prints(&["MONA v1.4-18", "ANALYSIS\nFormula is valid\n"]);
    mona(&["-q"], "ws2s; var1 x; x = root.1;").exits(0).prints(&["A satisfying example is:", "(0,(),(1,(),()))"]);
}

#[test]
fn the_automaton_has_a_dummy_state_and_hides_the_positions() {
    let listed = "DFA for formula with free variables: A \nInitial state: 0\n";
    let transitions = "State 0: X -> state 1\nState 1: 0 -> state 2\nState 1: 1 -> state 3\n";
    mona(&["-w", "-u", "-q"], "m2l-str; var2 A; 0 in A;").exits(0).prints(&[
        listed,
        "Accepting states: 3",
        transitions,
    ]);
    mona(&["-q", "-w"], "var1 x; x = 0;").prints(&["Don't-care states: 0 1"]);
    mona(&["-gw"], "var1 x; x = 0;").prints(&["digraph MONA_DFA {", "[shape = box]; 0; 1;"]);
}

#[test]
fn errors_go_to_standard_output_with_status_255() {
    mona(&["-q"], "var1 x;\nx in Y;").exits(255).prints(&["line 2", "'Y' not declared\nExecution aborted\n"]);
    mona(&["-q"], "var1 x; x <").exits(255).prints(&["syntax error\nExecution aborted\n"]);
    mona(&["-m"], "true;").exits(255).prints(&["-m", "not supported"]);
    mona(&["-q", "-o2", "-s"], "true;").exits(0).prints(&["Formula is valid"]);
    s2s(&["mona", "-q", "missing"]).exits(255).prints(&["Unable to open file 'missing'"]);
}

#[cfg(unix)]
#[test]
fn the_program_is_mona_by_that_name_and_reads_standard_input() {
    let folder = Folder::with(&[("input", "false;")]);
    std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_s2s"), folder.path("mona")).unwrap();
    let output = std::process::Command::new(folder.path("mona")).arg("-q").arg(folder.path("input")).output();
    Run::from(output.unwrap()).exits(0).prints(&["Formula is unsatisfiable"]);
    folder.feed(&["mona", "-q", "/dev/stdin"], "ex2 X: all1 x: x in X;").prints(&["Formula is unsatisfiable"]);
}

#[test]
fn an_exported_automaton_is_imported() {
    let folder = Folder::with(&[
        ("write", "var0 b; var1 x; var2 X; execute export(\"a.dfa\", b <=> x + 2 in X);"),
        ("read.mona", "var2 Y; var1 y; var0 c; import(\"a.dfa\", x -> y, X -> Y, b -> c) <=> (c <=> y + 2 in Y);"),
    ]);
    folder.run(&["mona", "-q", "write"]).exits(0);
    folder.run(&["check", "read.mona"]).exits(0).prints(&["valid "]);
    folder.write("a.dfa", folder.read("a.dfa").replace("initial: 0", "initial: 99"));
    folder.run(&["check", "read.mona"]).exits(2).complains("line 6");
}

#[test]
fn an_imported_automaton_keeps_the_restrictions_of_its_arguments() {
    let folder = Folder::with(&[
        ("write", "var0 b; var1 p; execute export(\"a.dfa\", p = 3 & (b | ~b));"),
        ("node.mona", "ex0 c: ex1 x where x > 5: import(\"a.dfa\", p -> x, b -> c);"),
        ("truth.mona", "ex0 c where false: ex1 x: import(\"a.dfa\", p -> x, b -> c);"),
    ]);
    folder.run(&["mona", "-q", "write"]).exits(0);
    for file in ["node.mona", "truth.mona"] {
        assert_eq!(folder.run(&["check", "--json", file]).column("verdict"), ["unsatisfiable"]);
    }
}

#[test]
fn an_exported_automaton_has_idle_arguments_and_no_idle_last_position() {
    let folder = Folder::with(&[
        ("idle", r#"var1 x where x > 0; var2 X; pred p(var1 a) = 0 in X; execute export("idle.dfa", p(x));"#),
        ("last", r#"var1 x; lastpos x; var2 X; execute export("last.dfa", 0 notin X);"#),
        ("idle.mona", r#"var1 y; var2 X; import("idle.dfa", x -> y, X -> X) & y = 0;"#),
        ("last.mona", r#"m2l-str; var2 X; import("last.dfa", X -> X) & empty($);"#),
    ]);
    for (name, verdict) in [("idle", "unsatisfiable"), ("last", "satisfiable")] {
        folder.run(&["mona", "-q", name]).exits(0);
        assert_eq!(folder.run(&["check", "--json", &format!("{name}.mona")]).column("verdict"), [verdict]);
    }
}

/// Two automata that depend on the length of the word.
fn with_length_automata() -> Folder {
    let folder = Folder::with(&[
        ("may", "ws1s; var2 U; export(\"may.dfa\", prefix(2 in U));"),
        ("last", "m2l-str; var1 u; export(\"last.dfa\", u = max($));"),
    ]);
    for writer in ["may", "last"] {
        folder.run(&["mona", "-q", writer]).exits(0);
    }
    folder
}

#[test]
fn quantifiers_and_compound_arguments_lengthen_the_word_of_an_imported_automaton() {
    let folder = with_length_automata();
    for (text, verdict) in [
        (r#"var2 W; allpos W; ex2 Y: 5 in Y & 2 notin Y & import("may.dfa", U -> Y);"#, "unsatisfiable"),
        (r#"m2l-str; pred q(var2 Y) = import("may.dfa", U -> Y); ~q({5});"#, "valid"),
        (r#"var2 W; allpos W; ex1 y: y notin W & import("last.dfa", u -> y);"#, "valid"),
        (
            r#"m2l-str; var1 x; pred q(var1 y) = import("last.dfa", u -> y); q(x + 1) <=> x + 1 = max($);"#,
            "satisfiable",
        ),
        (r#"m2l-str; var1 x; import("last.dfa", u -> x) <=> x = max($);"#, "valid"),
        (r#"m2l-str; all1 x: import("last.dfa", u -> x) <=> x = max($);"#, "unsatisfiable"),
        // The bound is read in the word as `y` leaves it, before `z` lengthens it.
        (
            r#"var1 x; pred last = import("last.dfa", u -> x); ex2 Y where last: ex1 y in Y: ex1 z: z = z & ~last;"#,
            "valid",
        ),
        (r#"ex1 x where import("last.dfa", u -> x): ex1 y: y > x;"#, "unsatisfiable"),
        (r#"var1 x; pred p(var0 d, var1 a) = d & a = a; p(import("last.dfa", u -> x), x + 1);"#, "satisfiable"),
        (r#"var1 x; pred p(var1 a, var0 d) = d & a = a; p(x + 1, import("last.dfa", u -> x));"#, "unsatisfiable"),
        (r#"var1 x; lastpos x; import("last.dfa", u -> x);"#, "valid"),
        (r#"var1 x; import("last.dfa", u -> x);"#, "satisfiable"),
    ] {
        folder.write("read.mona", text);
        assert_eq!(folder.run(&["check", "--json", "read.mona"]).column("verdict"), [verdict], "{text}");
    }
}

#[test]
fn classically_an_imported_automaton_reads_the_positions_of_the_header() {
    let folder = with_length_automata();
    let check = |text| folder.run(&["check", "-e", text]);
    check(r#"m2l-str; all1 x: import("last.dfa", u -> x) <=> x = max($);"#).prints(&["valid "]);
    check(r#"ws1s; var1 x; import("last.dfa", u -> x);"#).exits(2).complains("depends on the length");
}

#[test]
fn what_need_not_lie_in_the_word_is_not_passed_to_an_automaton_that_depends_on_its_length() {
    let folder = with_length_automata();
    for (text, cause) in [
        (r#"macro q(var1 y) = import("last.dfa", u -> y); q(3);"#, "may lie beyond its word"),
        (r#"pred q(var2 Y) = import("may.dfa", U -> Y); q(full);"#, "may be infinite"),
        (r#"0 in {y: import("last.dfa", u -> y)};"#, "definition of a set"),
        (r#"defaultwhere1(y) = import("last.dfa", u -> y);"#, "default restriction"),
        (r#"s1s; var2 Y; import("may.dfa", U -> Y);"#, "finite words"),
    ] {
        folder.write("read.mona", text);
        folder.run(&["check", "read.mona"]).exits(2).complains(cause);
    }
}

#[test]
fn a_tree_is_a_value_of_its_type() {
    let typed = |formula| format!("ws2s; type L = Nil, Cons(next: L); universe u: L; tree [u] T; {formula};");
    let has_next = "all1 [u] x: variant(x, T, L, Cons) => succ(x, L, Cons, next) in T";
    for formula in [has_next, "type(tree_root(T), L)", "ex1 [u] x: variant(x, T, L, Nil)"] {
        mona(&["-q"], &typed(formula)).exits(0).prints(&["Formula is valid"]);
    }
    mona(&["-q"], &typed("T = const_tree(root(u), L: Cons(Nil))")).prints(&["example is:\n T = u:Cons(Nil)\n"]);
    s2s(&["check", "-e", &typed("variant(root(u), T, L, Leaf)")]).exits(2).complains("`L` has no variant `Leaf`");
}

#[test]
fn the_default_header_is_a_flag_that_a_note_names() {
    let folder = Folder::with(&[("a.txt", "ex2 X: all1 x: x in X;")]);
    let check = |flags: &[&str]| folder.run(&[&["check", "--dialect", "mona", "a.txt"], flags].concat());
    check(&[]).prints(&["valid "]).complains("--default-header ws1s");
    check(&["--default-header", "ws1s"]).prints(&["unsatisfiable"]);
}
