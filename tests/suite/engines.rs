//! Formulas that reach particular constructions, with verdicts known by argument.

use s2s::{Checker, Engine, Verdict};

use crate::program::s2s;

#[track_caller]
fn assert_verdict(text: &str, engines: &[Engine], verdict: Verdict) {
    for &engine in engines {
        let reports = Checker::new().engine(engine).check(text).unwrap();
        assert_eq!(reports[0].verdict(), verdict, "{engine:?} on {text}");
    }
}

fn joined(count: usize, glue: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(glue)
}

const OFTEN: &str = "use paths; pred recurs(var2 P, A) = all1 x: x in P => (ex1 y: x < y & y in P & y in A);";
const FINITE_SETS: [Engine; 3] = [Engine::Finite, Engine::Weak, Engine::Textbook];

#[test]
fn a_weak_component_that_has_lost_a_move_is_still_reduced_soundly() {
    let term = "(nu X: <1>(mu Y: <0>A | (B & <1>(<0>A | (B & X) | ((nu W: W & <0>A) & <1>Y)))))";
    let engines = [Engine::Parity, Engine::Textbook];
    let text = format!("all2 A, B: root in {term} & (all1 x: x.0 notin A) => finite(B) & A = B;");
    assert_verdict(&text, &engines, Verdict::Unsatisfiable);
    let text = format!("all2 A, B: (all1 x: x in {term}) => (ex1 x: x in A);");
    assert_verdict(&text, &engines, Verdict::Unsatisfiable);
}

#[test]
fn a_node_needs_room_even_where_any_place_above_would_do() {
    // Below the root, a subtree with a member at its top makes the body true wherever `x` is put outside it.
    let text = "ws2s; all2 Y: ~empty(Y) => (ex1 x: ex1 y: y in Y & ~(y <= x));";
    assert_verdict(text, &FINITE_SETS, Verdict::Unsatisfiable);
}

#[test]
fn a_guessed_node_is_not_put_off_for_ever() {
    let text = "var2 A; (ex1 x: x in /1*/ & (all1 y: x.1 <= y => y notin A)) | ~finite(A);";
    assert_verdict(text, &[Engine::Weak, Engine::Textbook], Verdict::Valid);
}

#[test]
fn many_recurring_obligations_are_watched_in_turn() {
    let (sets, dense) = (joined(9, ", ", |i| format!("A{i}")), |i| format!("(all1 x: ex1 y: x <= y & y in A{i})"));
    let all = joined(9, " & ", |i| format!("recurs(P, A{i})"));
    let claim = |count| format!("{OFTEN} all2 {sets}: {} => (ex2 P: path(P) & {all});", joined(count, " & ", dense));
    assert_verdict(&claim(9), &[Engine::Parity], Verdict::Valid);
    assert_verdict(&claim(8), &[Engine::Parity], Verdict::Unsatisfiable);
}

#[test]
fn components_watched_apart_keep_their_language() {
    let (sets, all) = (joined(4, ", ", |i| format!("A{i}")), joined(4, " & ", |i| format!("recurs(P, A{i})")));
    let claim = |sign| format!("{OFTEN} all2 {sets}: ex2 C: all2 P: path(P) => (recurs(P, C) <=> {sign}({all}));");
    assert_verdict(&claim(""), &[Engine::Parity], Verdict::Valid);
    assert_verdict(&claim("~"), &[Engine::Parity], Verdict::Unsatisfiable);
}

#[test]
fn a_long_chain_of_nodes_gets_its_values_by_projection() {
    let (nodes, rising) = (joined(30, ", ", |i| format!("x{i}")), joined(29, " & ", |i| format!("x{i} < x{}", i + 1)));
    s2s(&["check", "-e", &format!("ws1s; ex1 {nodes}: {rising};")]).exits(0).prints(&["valid", "x0 = 0", "x29 = 29"]);
}

#[test]
fn a_wide_formula_is_refuted_from_a_few_conjuncts_with_the_same_witness_every_time() {
    let (sets, steps) = (joined(14, ", ", |i| format!("X{i}")), |i| format!("(X{i} sub X => X{} = X.0)", i + 1));
    let text = format!("ws2s; all2 {sets}: ex2 X: {};", joined(13, " & ", steps));
    let run = || s2s(&["check", "--json", "--engine", "finite", "-e", &text]).exits(0);
    let (first, second) = (run(), run());
    assert_eq!(first.column("verdict"), ["unsatisfiable"]);
    assert_ne!(first.column("counterexample"), ["null"]);
    assert_eq!(first.column("counterexample"), second.column("counterexample"));
}

#[test]
fn a_singleton_is_not_put_into_a_fixed_point() {
    let text = "ws1s; all1 x: ex2 X: X = {x} & x+1 in (nu Y: ~X & []Y);";
    assert_verdict(text, &[Engine::Finite, Engine::Weak], Verdict::Valid);
}

#[test]
fn an_automaton_takes_several_sets_of_variable_nodes() {
    let both = "automaton both(A, B) { accept weak {q}; start q; q: A & B -> true; }";
    let text = format!("var1 x, y; {both} both({{x}}, {{y}}) <=> x = root & y = root;");
    assert_verdict(&text, &FINITE_SETS, Verdict::Valid);
}

#[test]
fn a_regular_set_inside_a_fixed_point_takes_no_quantifier() {
    assert_verdict("(mu X: /1+0/ | <>X) = /1*|1+0/;", &FINITE_SETS, Verdict::Valid);
}

#[test]
fn a_race_ends_when_no_method_is_left() {
    let text = "ws1s; var2 X, Y; (all1 y: y in X <=> y+24 in Y) & (all1 y: y in Y <=> y+23 in X);";
    let run =
        s2s(&["check", "--json", "--engine", "finite", "--disable", "approximate", "--memory", "100M", "-e", text]);
    assert_eq!(run.exits(3).column("verdict"), ["unknown"]);
}

#[test]
fn long_chains_of_states_are_told_apart_and_merged() {
    let claim =
        |sum| format!("ws1s; all1 x, z: (ex1 y: y = x + 3000 & z = y + 500) <=> x + {sum} <= z & z <= x + 3500;");
    assert_verdict(&claim(3500), &[Engine::Finite], Verdict::Valid);
    assert_verdict(&claim(3499), &[Engine::Finite], Verdict::Unsatisfiable);
}
