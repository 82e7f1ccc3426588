//! `s2s compile`.

use crate::program::{Folder, endless, s2s};

const RARE: &str = "automaton rare(B) {
  accept cobuchi {seen}; start quiet;
  quiet, seen: ~B -> (quiet, quiet);
  quiet, seen: B -> (seen, seen);
}";

/// Compiles `source` to a predicate `a`, and checks that `claim` is valid with it.
#[track_caller]
fn assert_reads_back(source: &str, flags: &[&str], header: &str, claim: &str) -> String {
    let folder = Folder::with(&[]);
    folder.run(&[&["compile", "-e", source, "--name", "a", "-o", "a.s2s"], flags].concat()).exits(0);
    folder.run(&["check", "-e", &format!("{header} include \"a.s2s\"; theorem t: {claim}")]).exits(0);
    folder.read("a.s2s")
}

#[test]
fn nodes_finite_sets_and_truth_values_become_sets() {
    for flags in [&[][..], &["--kind", "parity"], &["--kind", "buchi"], &["--format", "formula"]] {
        let claim = "all2 X, N, P: a(X, N, P) <=> finite(X) & singleton(N) & (root in P <=> N sub X)";
        let text = assert_reads_back("ws2s; var2 X; var1 x; var0 p; p <=> x in X", flags, "", claim);
        assert!(text.contains("# x stands for a node"), "{text}");
    }
}

#[test]
fn every_number_of_directions_reads_back() {
    for directions in 1..=9 {
        let (header, last) = (format!("s{directions}s;"), directions - 1);
        let claim = format!("all2 X, Y: a(X, Y) <=> singleton(X) & X.{last} sub Y");
        assert_reads_back(&format!("{header} var1 x; var2 Y; x.{last} in Y"), &["--kind", "buchi"], &header, &claim);
    }
}

#[test]
fn a_complement_is_exact_and_a_sentence_is_a_constant() {
    assert_reads_back("var1 x; x = root", &["--complement"], "", "all2 X: a(X) <=> X ~= {root}");
    assert_reads_back("all1 x: x < x.0", &[], "", "a()");
    assert_reads_back("ex1 x: x.0 < x", &["--format", "formula"], "", "~a()");
    s2s(&["compile", "-e", "true"]).exits(0).complains("no free variable");
}

#[test]
fn a_buchi_automaton_is_found_or_refused() {
    s2s(&["compile", "-e", RARE, "--kind", "buchi"]).exits(2).complains("on trees not every formula has one");
    s2s(&["compile", "-e", RARE, "--kind", "dpa"]).exits(2).complains("for words only");
    s2s(&["compile", "-e", RARE, "--kind", "buchi", "--complement"]).exits(0).prints(&["not_rare(B)", "accept buchi"]);
}

#[test]
fn every_formula_on_words_has_a_buchi_and_a_deterministic_parity_automaton() {
    let rare = "s1s; automaton rare(B) { accept cobuchi {seen}; start quiet; quiet, seen: ~B -> quiet; quiet, seen: B -> seen; }";
    let fair = "s1s; var2 P, Q; finite(Q) => finite(P);";
    for (kind, acceptance) in [("buchi", "accept buchi"), ("deterministic-parity", "accept parity")] {
        let text = assert_reads_back(rare, &["--kind", kind], "s1s;", "all2 B: a(B) <=> finite(B)");
        assert!(text.contains(acceptance), "{text}");
        assert_reads_back(fair, &["--kind", kind], "s1s;", "all2 P, Q: a(P, Q) <=> (finite(Q) => finite(P))");
    }
    s2s(&["compile", "-e", fair, "--kind", "dpa", "--format", "hoa"]).exits(0).prints(&["parity", " deterministic\n"]);
}

#[test]
fn a_guess_that_is_confirmed_gives_a_buchi_automaton_on_trees() {
    let along_the_left = "automaton rare(B) { accept cobuchi {seen}; start quiet;
        quiet, seen: ~B -> (quiet, done); quiet, seen: B -> (seen, done); done: true -> (done, done); }";
    assert_reads_back(along_the_left, &["--kind", "buchi"], "", "all2 B: a(B) <=> finite(B inter /0*/)");
}

#[test]
fn a_formula_keeps_the_names_of_states_apart_from_parameters() {
    s2s(&["compile", "-e", RARE, "--format", "formula"]).exits(0).prints(&["pred rare(var2 B)", "ex2 Quiet, Seen"]);
    let source = "automaton b(x, P) { accept buchi {p}; start p; p: x | P -> (p, p); }";
    assert_reads_back(source, &["--format", "formula"], "", "all2 X, Y: a(X, Y) <=> X union Y = full");
}

#[test]
fn a_goal_or_a_definition_is_chosen_by_name() {
    let source = "var2 X; pred inside(var2 Y) = root in Y; example one-two: empty(X); example three: finite(X);";
    s2s(&["compile", "-e", source, "--goal", "inside"]).exits(0).prints(&["automaton inside(Y)"]);
    s2s(&["compile", "-e", source, "--goal", "one-two"]).exits(0).prints(&["automaton one_two(X)"]);
    s2s(&["compile", "-e", source]).exits(2).complains("several goals");
    s2s(&["compile", "-e", source, "--goal", "insde"]).exits(2).complains("did you mean `inside`?");
    s2s(&["compile", "-e", source, "--name", "in"]).exits(2).complains("no keyword");
}

#[test]
fn a_picture_has_the_names_of_the_variables() {
    let folder = Folder::with(&[]);
    folder.run(&["compile", "-e", "var2 Größe; empty(Größe)", "-o", "a.dot"]).exits(0);
    assert!(folder.read("a.dot").contains("q0 -> q0 [label=\"¬Größe / 0,1\"]"), "{}", folder.read("a.dot"));
}

#[test]
fn a_limit_leaves_the_output_file_alone() {
    let folder = Folder::with(&[("a.s2s", "old")]);
    folder.run(&["compile", "-e", &endless(), "--timeout", "0.2", "-o", "a.s2s"]).exits(3).complains("time limit");
    assert_eq!(folder.read("a.s2s"), "old");
}

#[test]
fn the_claims_in_the_pages_on_automata_and_fixed_points_hold() {
    for page in [include_str!("../../docs/automata.md"), include_str!("../../docs/fixed-points.md")] {
        let examples: Vec<_> = page.split("```s2s\n").skip(1).filter_map(|rest| rest.split("```").next()).collect();
        assert!(!examples.is_empty());
        for example in examples {
            s2s(&["check", "-e", example]).exits(0);
        }
    }
}

#[test]
fn the_deterministic_automaton_is_minimal() {
    let words = "ws1s; var2 A, B; all1 x: x in A => x + 1 in B;";
    s2s(&["compile", "-e", words, "--kind", "dfa"]).exits(0).prints(&["states: 3", "q0: A -> q1", "q1: ~B -> q2"]);
    let trees = s2s(&["compile", "-e", "ws2s; var2 A; var1 x; x in A;", "--format", "json"]).exits(0).json();
    assert_eq!((&trees[0]["states"], trees[0]["transitions"].as_array().unwrap().len()), (&3.into(), 9));
    s2s(&["compile", "-e", "var2 X; finite(X)", "--kind", "dfa"]).exits(2).complains("finite sets");
}

#[test]
fn a_truth_value_is_any_set_also_by_way_of_the_deterministic_automaton() {
    for (formula, meaning) in [("b", "0 in B"), ("b | ~b", "true")] {
        let (source, claim) = (format!("ws1s; var0 b; {formula};"), format!("all2 B: a(B) <=> {meaning}"));
        assert_reads_back(&source, &["--lower-thresholds", "0"], "s1s;", &claim);
    }
}

#[test]
fn many_letters_do_not_hold_up_a_small_automaton() {
    let names = Vec::from_iter((0..20).map(|number| format!("P{number}")));
    let all = Vec::from_iter(names.iter().map(|name| format!("x in {name}"))).join(" <=> ");
    let goal = format!("m2l-str; var2 {}; ex1 x: {all};", names.join(", "));
    for flags in [&["--format", "table"], &["--format", "automaton"]] {
        s2s(&[&["compile", "--timeout", "60", "-e", &goal], &flags[..]].concat()).exits(0).prints(&["P19"]);
    }
}

#[test]
fn a_tree_automaton_keeps_parameters_and_free_variables_apart() {
    for body in ["root in G", "root in G & A = A"] {
        let source = format!("ws2s; var2 G; pred p(var2 A) = {body};");
        let run =
            s2s(&["compile", "-e", &source, "--goal", "p", "--kind", "dfa"]).exits(0).prints(&["p(A, G)", "G ->"]);
        assert!(!run.stdout.contains("A ->"), "{}", run.stdout);
    }
}
