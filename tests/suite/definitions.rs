//! Textbook notation, named sets, families, alphabets and hints. `tests/oracles/expansions.py` tries them at random.

use s2s::Dialect;
use s2s::Verdict::{self, Satisfiable, Unsatisfiable, Valid};

use crate::language::assert_verdicts;
use crate::program::{Folder, s2s};

const REACHES: &str = "pred reaches(var1 x, y, pred e(var1, var1)) = \
    all2 R: x in R & (all1 u in R, v: e(u, v) => v in R) => y in R;";
const SIGMA: &str = "alphabet Sigma = {a, b, c};";

#[rustfmt::skip]
const MEANINGS: &[(&str, Verdict)] = &[
    ("∀X (∃x (x ∈ X) → ε ∈ X)", Unsatisfiable),
    ("∀X ∃x: (x ∈ X) → ε ∈ X", Valid),
    ("∀x ∃y > x ∀z ≥ y x < z", Valid),
    ("∀X ∀x ∈ X X(x) ∧ ¬∃X ⊊ ∅ true", Valid),
    ("set up(var2 A) = {x | ∃y ∈ A x ≤ y}; ∀A ∀x ∈ up(A) (∃y x ≤ y ∈ A)", Valid),
    ("(true ⊕ false) & ~(true ⊕ true) & (true ⊕ true ⊕ true)", Valid),
    ("∃!x, y (x = ε ∧ y = x.0) ∧ ¬∃!x ∈ /0*/ true ∧ (ex2! X: X ⊆ ∅)", Valid),
    ("ws1s; (∃^ω x x ∈ (01)^ω) & ~(∀^ω x x ∈ (01)^ω) & ∀X ∀^ω x x ∉ X", Valid),
    ("s1s; 1(01)^ω = /(00)*/ & 10^ω = {0} & 1^ω = full", Valid),
    ("ws2s; ex2 X: X = {x: root <= x}", Unsatisfiable),
    ("m2l-str; all2 X: ex2 Y: Y = {x: x notin X}", Valid),
    ("var1 x; set S(var1 y) = {x: y <= x}; x in S(x) & x.0 in S(x) & x notin S(x.0)", Valid),
    ("set step(var2 A) = <>A; all2 A: (mu X: A | step(X)) = {x: ex1 y in A: x <= y}", Valid),
    ("set reach(var2 A) = mu X: A | <>X; all2 A: (nu X: A & <>reach(X)) = (nu Y: A & <>(mu X: Y | <>X))", Valid),
    ("ws2s; (mu X: {x: x = root | x^ in X}) = full", Valid),
    ("all2 C[1..0]: (all i in 1..0: false) & ~(ex i in 1..0: true)", Valid),
    ("all2 C[1..3]: (ex i in 1..3: C[i]) = C[1] union C[2] union C[3]", Valid),
    ("ex1 x[0..2, 0..1]: all i in 0..2, j in 0..1: i > 0 => x[i, j] = x[i - 1, 1 - j].0", Valid),
    ("s1s; all i in 0..3: i - 1 < 0 <=> i = 0", Valid),
    ("s1s; 0 - 1 = 0 & (all i in 0..2: (i + 1) % 3 = i + 1 | i = 2)", Valid),
    ("pred two(var2 A, B) = A sub B; var2 C[1..2]; two(C) <=> C[1] sub C[2]", Valid),
    ("var2 C[1..2] where C[1] sub C[2]; theorem t: root in C[1] => root in C[2]", Valid),
    ("var0 p, q; (if p then q else ~q) <=> (p <=> q)", Valid),
    ("pred p(var1 x) = x = root; pred all(var0 if, then, by) = if & then & by; all(p(root), true, true)", Valid),
    ("alphabet Bit = {0, 1}; var2 t over Bit; t(root) = 1", Satisfiable),
    ("alphabet One = {a}; ex2! t over One: t(root) = a", Valid),
    ("s1s; (if 0 - 1 = 0 then true else false) & (if 4 + 1 % 3 = 0 then true else false) <=> 4 + 1 % 3 = 0", Valid),
    ("s1s; all i in 1..1: (i = 1 & 0 - 1 = 0) => false", Unsatisfiable),
    ("defaultwhere2(P) = empty(P); theorem t: ex2 C[1..2] where true: root in C[1]", Valid),
    ("defaultwhere1(p) = p ~= root; theorem t: ex1! x where x = root: true", Valid),
    ("alphabet S = {a, b, c}; defaultwhere2(P) = root in P; theorem c: ex2 t over S: t(root) = c", Valid),
    ("ws2s; guide d -> (a, b), a -> (a, a), b -> (b, b); universe U: 0, V: 1; (nu X: X | {x: x in X}) = full", Valid),
    ("var2 P; var2 C[1..0] where root in P, D; example t: ex1 x: x = root", Valid),
    ("s1s; all1 x in pconst (3), y where y = x: y < 2", Valid),
    ("all k in 2..2: ex k, i in 1..k - 1: true", Valid),
    ("(if /0*/ = full then false else true) & ∃y /0*/ ≠ {y}", Valid),
    ("ws1s; var2 X; all1 x > max X + 1: x notin X", Valid),
    ("s1s; theorem t: ex1 x: x + 60000 = x + 60000 by x = 60000", Valid),
];

/// In MONA's reading.
#[rustfmt::skip]
const WITH_CONDITIONS: &[(&str, Verdict)] = &[
    ("alphabet S = {a, b, c}; theorem x: ex2 t over S where t(0) = a: t(0) = b;", Unsatisfiable),
    ("theorem x: all1 p[1..2] where p[1] = 0: p[1] = 0;", Valid),
    ("pred q(var1 p[1..2] where p[1] = 0) = p[1] = 1; theorem x: ex1 p[1..2]: q(p);", Unsatisfiable),
    ("alphabet S = {a, b}; theorem x: ex2 t over S where false: true;", Unsatisfiable),
    ("macro m[k](var2 C where false) = 0 in C; m[1]({0});", Valid),
    ("var2 X; theorem x: ex1 y where prefix(y in X): y in {x: x = y};", Valid),
    ("macro p(var2 A[1..2] where false) = true; p(empty, empty);", Valid),
    ("const n = 8 / 2 +// a comment\n 3; n = 7;", Valid),
    ("theorem x: ex1! x: restrict(x < 3) & x > 5;", Unsatisfiable),
    ("theorem x: ex1! x: restrict(x < 3) & x > 1;", Valid),
    ("m2l-str; pred p(var2 A, var1 x) = x in A; theorem x: 1 notin (mu X: {0} | X + 2 | {x: p(X, x)});", Valid),
];

#[test]
fn each_form_has_its_meaning() {
    for &(text, verdict) in MEANINGS {
        assert_verdicts(text, Dialect::Classical, &[verdict]);
    }
    for &(text, verdict) in WITH_CONDITIONS {
        assert_verdicts(text, Dialect::Mona, &[verdict]);
    }
    assert_verdicts("theorem t[n in 0..1]: n > 0 => ex1 x: x = root by x = root;", Dialect::Classical, &[Valid, Valid]);
    for text in [
        format!(
            "{REACHES} all2 R: all1 v: reaches(root, v, {{x, y: y = x.0 & x in R}}) => v in /0*/ & (v = root | v^ in R)"
        ),
        format!("{SIGMA} all2 s, t over Sigma: s = t <=> (all1 x: s(x) = t(x))"),
        format!("{SIGMA} all2 t over Sigma: all1 x: t(x) in {{a, c}} <=> t(x) ~= b"),
        format!("{SIGMA} ex2! t over Sigma: all1 x: t(x) = b"),
        format!("ws2s; {SIGMA} all2 t over Sigma: ∀^ω x t(x) = a"),
    ] {
        assert_verdicts(&text, Dialect::Classical, &[Valid]);
    }
}

#[test]
fn a_family_of_goals_follows_its_constant() {
    let text = "const n = 2; theorem short[k in 1..n]: ~(ex1 x[1..k] in {root, root.0}: all i in 2..k: x[i - 1] < x[i]) | k < 3;";
    let run = s2s(&["check", "--json", "--define", "n=3", "-e", text]).exits(0);
    assert_eq!(run.column("name"), ["short[1]", "short[2]", "short[3]"]);
    s2s(&["check", "--define", "m=3", "-e", text]).exits(0).complains("there is no `const m`");
    s2s(&["check", "--define", "n=many", "-e", text]).exits(2).complains("n=6");
}

#[test]
fn an_instance_can_be_compiled_and_compared() {
    let text = "pred some[k](var2 A[1..k]) = ex i in 1..k: root in A[i]; pred mine(var2 X, Y) = root in X union Y;";
    s2s(&["compare", "-e", text, "--model", "some[2]", "--answer", "mine"]).exits(0).prints(&["equivalent"]);
    s2s(&["compile", "-e", text, "--goal", "some[2]"]).exits(0).prints(&["automaton some_2(A_1, A_2)"]);
}

#[test]
fn bad_families_are_refused_with_their_indices() {
    for (text, message) in [
        ("pred p[k] = p[k + 1]; p[0];", "this recursion is too deep"),
        ("pred p[k] = p[1 - k]; p[0];", "`p[0]` is defined by itself"),
        ("all i in 1..1000000000000: true;", "is too long"),
        ("all i, j, k in 1..1000: true;", "too large"),
        (
            "pred p[k](var2 A[1..k]) = empty(A[k + 1]); all i in 2..2: p[i](full, full);",
            "no index 3 (in `p[2]`, for i = 2",
        ),
        ("pred p(var2 A[1..2], B[1..1]) = true; var2 X[1..1], Y[1..2]; p(X, Y);", "another length"),
        ("pred p(pred e(var1)) = e(root); pred q(var2 X) = true; p(q);", "expected a predicate of (var1)"),
        ("root in (mu X: {x: x notin X});", "may make the body smaller"),
        ("theorem t: all2 B: true by B = full;", "does not claim that some `B` exists"),
    ] {
        s2s(&["check", "-e", text]).exits(2).complains(message);
    }
}

#[test]
fn a_witness_shows_letters_and_reads_back() {
    for (header, formula, value) in [
        ("s1s;", "t(0) = c & t(1) = a & (all1 x > 0: t(x + 1) = a <=> t(x) = b) & (all1 x > 0: t(x) ~= c)", "c(ab)^ω"),
        ("s2s;", "t(root) = c & (all1 x > root: t(x) = b)", "tree { q0 = c(q1, q1), q1 = b(q1, q1) }"),
    ] {
        let declarations = format!("{header} {SIGMA} var2 t over Sigma;");
        let run = s2s(&["check", "--json", "-e", &format!("{declarations} {formula}")]).exits(0);
        assert_eq!(run.json()[0]["example"]["values"], serde_json::json!({ "t": value }));
        assert_eq!(run.json()[0]["example"]["tree"][0]["label"][0], "t=c");
        assert_verdicts(&format!("{declarations} t = {value} <=> {formula}"), Dialect::Classical, &[Valid]);
    }
}

#[test]
fn a_compiled_automaton_reads_letters() {
    let formula = "all1 x: t(x) = c => t(x.0) = a";
    let compiled = s2s(&["compile", "-e", &format!("{SIGMA} var2 t over Sigma; {formula}")])
        .exits(0)
        .prints(&["t over Sigma", "t = c"]);
    assert_verdicts(
        &format!("{} all2 t over Sigma: compiled(t) <=> ({formula})", compiled.stdout),
        Dialect::Classical,
        &[Valid],
    );
}

#[test]
fn answers_over_another_alphabet_are_not_compared() {
    let file = |letters| format!("alphabet S = {{{letters}}}; pred p(t over S) = t(root) = a;");
    let folder = Folder::with(&[("model.s2s", &file("a, b")), ("answer.s2s", &file("b, a"))]);
    folder.run(&["compare", "model.s2s", "answer.s2s"]).exits(2).complains("the same letters");
}

#[test]
fn a_hint_never_changes_a_verdict() {
    for (text, verdict) in [
        ("theorem t: all2 A: ex2 B: all1 x: x in A <=> x notin B by B = A;", "valid"),
        ("ws2s; theorem t: all2 A: ex2 B: all1 x: x in A | x in B by B = ~A;", "unsatisfiable"),
        ("theorem t: all2 A: ex2 B sub A: root in B by B = full;", "unsatisfiable"),
        ("theorem t: all2 A: ex1 x: x in A by x where false;", "unsatisfiable"),
    ] {
        let line = &s2s(&["check", "--json", "-e", text]).json()[0];
        assert_eq!(line["verdict"], verdict, "{text}");
        assert!(line["notes"][0]["counterexample"]["values"]["A"].is_string(), "{line}");
    }
}

#[test]
fn a_hint_gives_the_example() {
    let run = s2s(&["check", "-e", "example e: ex2 B, C: ~finite(B) & C ⊋ B by B = /(01)*/, C = B union {root.1};"]);
    assert_eq!(run.exits(0).prints(&["B = /(01)*/"]).stderr, "");
}

#[test]
fn a_dot_that_reaches_too_far_gets_a_warning() {
    s2s(&["check", "-e", "∀X. ∀x. (x ∈ X) → ∀x. x.0 ∈ X"]).exits(0).complains("warning: the quantifier over `x`");
    for text in ["∀X. ∀x. (x ∈ X) → x.0 ∈ X", "∀X. ∀x. ((x ∈ X) → ε ∈ X)", "all2 X: all1 x: (x in X) => root in X"]
    {
        assert_eq!(s2s(&["check", "-e", text]).exits(0).stderr, "");
    }
}

#[test]
fn the_false_one_of_several_sentences_is_named() {
    let run = s2s(&["check", "-e", "all1 x: x <= x;\nall1 y: y^ < y;\nex2 X: empty(X);"]).exits(0);
    run.complains("this one is false").complains("<text>:2:1").complains("y = root");
}

#[test]
fn the_examples_of_the_manual_hold() {
    let page = include_str!("../../docs/definitions.md");
    let examples: Vec<_> = page.split("```s2s\n").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert_eq!(examples.len(), 5);
    for text in examples {
        assert_eq!(s2s(&["check", "-e", text]).exits(0).stderr, "");
    }
}

#[test]
fn a_fixed_point_put_inside_another_keeps_its_variable() {
    let text = "pred p(var2 V, H) = H sub (mu G: V | <1>G); ex2 H: p((mu F: /11/ | <0>(H & F)), H) & root in H;";
    assert_verdicts(text, Dialect::Classical, &[Valid]);
}

#[test]
fn automata_over_like_named_and_single_letters_read_back() {
    for (text, claim) in [
        (
            "s1s; alphabet S = {a, b, c}; var2 t over S; pred q = t(0) = b; pred p(t over S) = t(0) = c & q;",
            "ex2 s, t over S: p(s, t)",
        ),
        ("ws1s; alphabet S = {a}; pred p(t over S) = true;", "ex2 t over S: p(t)"),
    ] {
        let compiled = s2s(&["compile", "--goal", "p", "-e", text]).stdout;
        assert_verdicts(&format!("{compiled} {claim}"), Dialect::Classical, &[Valid]);
    }
}

/// The columns are an exercise as course notes write it, words of the advice for it, what that leads to, and its verdict.
#[test]
fn exercises_from_course_notes_are_read_or_get_advice() {
    for row in include_str!("exercises.tsv").lines() {
        let [typed, advice, meant, verdict] = Vec::from_iter(row.split('\t'))[..] else { panic!("{row}") };
        let said = s2s(&["check", "-e", typed]).stderr;
        assert!(said.contains(advice) && said.is_empty() == advice.is_empty(), "{row}\n{said}");
        let run = s2s(&["check", "--json", "-e", meant]);
        assert_eq!((run.json()[0]["verdict"].as_str(), &*run.stderr), (Some(verdict), ""), "{row}");
    }
}

#[test]
fn an_automaton_from_a_file_reads_the_letters_of_a_labelling() {
    let always_c = "HOA: v1 Start: 0 AP: 2 \"b\" \"c\" Acceptance: 0 t --BODY-- State: 0 [1] 0 --END--";
    let claim = "s1s; alphabet S = {a, b, c}; automaton h(t over S) from \"c.hoa\"; \
        theorem t: all2 t over S: h(t) <=> t = c^ω;";
    let run = Folder::with(&[("c.hoa", always_c), ("a.s2s", claim)]).run(&["check", "--json", "a.s2s"]);
    assert_eq!(run.json()[0]["verdict"], "valid");
}

#[test]
fn a_set_cannot_depend_on_the_length_of_the_word() {
    for text in ["ws1s; var2 X; {y: prefix(y in X)} = X", "ws1s; 0 in (nu X: {x: x + 1 in X & prefix(x = x)})"] {
        assert!(s2s(&["check", "-e", text]).stderr.contains("`prefix` cannot be used"), "{text}");
    }
}

#[test]
fn a_property_is_tried_within_the_bound_of_its_variable() {
    let run = s2s(&["check", "-e", "ws1s; theorem t: all2 X: ex1 y > 3: y notin X by y where y notin X;"]);
    assert!(run.status == 0 && !format!("{}{}", run.stdout, run.stderr).contains("hint"), "{run:?}");
}

#[test]
fn a_property_does_not_take_the_bound_of_another_variable() {
    let run = s2s(&["check", "-e", "ws1s; theorem t: ex1 x, y > 3: x = 5 & y = 6 by x where x = 5;"]);
    assert!(run.status == 0 && !format!("{}{}", run.stdout, run.stderr).contains("hint"), "{run:?}");
}

#[test]
fn the_newer_forms_mean_in_monas_reading_what_their_expansions_do() {
    let abc = "alphabet S = {a, b, c};";
    let needs_v = "ws2s; universe u, v; pred p(var2 Y where root(v) in Y) = Y = Y;";
    let rows = [
        ("ws1s; macro m[k](var1 x) = ex1 y where y < x: y = y; ~m[1](0);".to_owned(), "unsatisfiable"),
        ("ws1s; macro m[k](var1 x) = true; ex1 y where false: m[1](y);".into(), "valid"),
        ("ws1s; macro q[k](var2 A) = prefix(ex1 p: p in A); q[1]({});".into(), "unsatisfiable"),
        ("ws1s; macro m(var1 x, pred e(var1)) = restrict(x < 3); ~m(5, {u: true});".into(), "unsatisfiable"),
        (
            "ws1s; macro m(pred e(var1)) = e(0); macro n(var1 x) = m({u: u <= x}); ex1 y where false: n(y);".into(),
            "unsatisfiable",
        ),
        (format!("ws1s; {abc} var2 t over S where (all1 x: t(x) ~= b); prefix(ex1 x: t(x) = b);"), "unsatisfiable"),
        ("ws1s; var2 C[1..2] where empty(C[1]) & empty(C[2]); prefix(0 in C[1]);".into(), "unsatisfiable"),
        ("ws1s; pred p(var2 A where false) = 0 in A; var2 C[1..2] where p(C[1]); 0 in C[1];".into(), "valid"),
        (format!("m2l-str; {abc} ex2 t over S where true: t(max $ + 1) = b;"), "unsatisfiable"),
        ("m2l-str; ex1 p[1..2] where true: p[1] notin $;".into(), "unsatisfiable"),
        ("m2l-str; ex1! x where true: x = 7 & x notin $;".into(), "unsatisfiable"),
        ("ws1s; var2 X; var2 Y where empty(Y); defaultwhere2(P) = P sub Y; ~prefix(0 in X);".into(), "valid"),
        (
            "ws1s; macro m(var2 A) = prefix(0 in A); var2 X where m(X union X) & empty(X); prefix(X = X) & m(X union X);".into(),
            "unsatisfiable",
        ),
        (format!("{needs_v} p({{root(u)}} union {{x: x = root(v)}});"), "valid"),
        (format!("{needs_v} p({{root(u)}} union /1/);"), "valid"),
        ("ws1s; var1 y; macro m(var1 a) = ex1 z where z = a: z = y; m(3);".into(), "valid"),
        ("ws1s; var1 y; macro e(var1 a, b) = a = b; ex1 z where e(z, 3): z = y;".into(), "valid"),
        ("ws1s; var1 y, w; macro m(var0 b) = ex1 z where z < 3 & b: z = y; m(w = w);".into(), "satisfiable"),
        ("ws1s; var1 y; ex1 z where z < 3: export(\"o.dfa\", z = y);".into(), "satisfiable"),
        ("ws1s; var1 y; ex1 z where z < 3: z = y & export(\"o.dfa\", z >= 0);".into(), "satisfiable"),
        ("ws1s; var1 y; ex1 z where export(\"o.dfa\", z < 3): z = y;".into(), "satisfiable"),
        (
            "ws1s; defaultwhere1(p) = p < 3; var1 y where true; let1 z = y in export(\"o.dfa\", z >= 0);".into(),
            "satisfiable",
        ),
        ("s2s; (mu X: {x: export(\"o.dfa\", x in X)}) = empty;".into(), "valid"),
        ("ws2s; universe u, v; var2 [u] Y; ex2 Z where ~empty(Z): Z = Y;".into(), "satisfiable"),
        ("ws2s; universe u, v; var2 [u] Y; ex2 [u] Z where ~empty(Z): Z = Y;".into(), "valid"),
        ("ws2s; universe u, v; var2 [v, u] Y; ex2 [v, u] Z where ~empty(Z): Z = Y;".into(), "satisfiable"),
        ("ws1s; var1 a, b where b > 1; ~(ex1 z where z < 2: z = b & z = a);".into(), "valid"),
        ("ws1s; var1 a, b where b > 1; pred e(var1 s, t) = s = t; all1 z where z < 2: ~(z = b & e(z, a));".into(), "valid"),
        ("ws1s; var1 a, b where b > 1; ~(ex1 z where z < 2: z = b & (ex1 w where w = a: w = z));".into(), "valid"),
        ("ws1s; var1 y; ex1 z where z < 2: ex1 w: z = w & w = y;".into(), "valid"),
        ("ws1s; export(\"o.dfa\", true) | restrict(false);".into(), "unsatisfiable"),
        ("ws1s; defaultwhere1(p) = p < 3; ex1 p[1..2] where true: p[1] = 7;".into(), "valid"),
        ("ws1s; var2 X; pred p(var2 A) = 0 in A & prefix(true); p({0} union X \\ {1});".into(), "valid"),
    ];
    for (text, verdict) in rows {
        assert_eq!(s2s(&["check", "--json", "--dialect", "mona", "-e", &text]).column("verdict"), [verdict], "{text}");
    }
}

#[test]
fn what_has_no_meaning_in_monas_reading_is_refused() {
    let rows = [
        ("ws1s; pred p(var2 A) = 0 in A & prefix(true); p(full);", "may be infinite"),
        ("ws1s; let2 A = (mu Z: {0} | Z + 1) in 5 in A & prefix(true);", "may be infinite"),
        ("ws1s; var2 X; let2 A = (X => {1}) in 5 in A & prefix(true);", "may be infinite"),
        ("ws1s; let2 A = {x: x > 3} in 5 in A & prefix(true);", "may be infinite"),
        ("ws1s; pred p(var2 A) = prefix(0 in A); pred q(var2 A) = p(A union {1}); q(full);", "may be infinite"),
        ("ws1s; defaultwhere2(P) = 5 notin P; 7 in (mu X: {5} | {x: let2 Y = X in x in Y});", "fixed-point variable"),
        ("ws1s; pred p(var0 b) = true; 0 in (mu X: {x: p(restrict(x notin X))});", "fixed-point variable"),
        ("ws1s; var2 X; ex1! x: prefix(5 in X);", "exactly one"),
        ("ws1s; theorem t: ex0 b: b by b = prefix(true);", "a hint cannot"),
        ("m2l-str; 7 in (mu X: {5} | {x: let2 Y = X in x in Y});", "fixed-point variable"),
    ];
    for (text, cause) in rows {
        s2s(&["check", "--dialect", "mona", "-e", text]).exits(2).complains(cause);
    }
    let folder = Folder::with(&[("all.s2s", "s1s; pred some(pred e(var2)) = ex2 X: ~finite(X) & e(X);")]);
    folder
        .run(&["check", "-e", "ws1s; include \"all.s2s\"; some({A: 0 in A & prefix(true)});"])
        .exits(2)
        .complains("may be infinite");
}

#[test]
fn exactly_one_family_or_labelling_may_have_a_restriction() {
    let family = "theorem t: ex2! C[1..2] where C[1] = C[2]: empty(C[1]);";
    let labelling = "alphabet S = {a, b, c}; theorem u: ex2! t over S where true: all1 x: t(x) = a;";
    for dialect in ["classical", "mona"] {
        s2s(&["check", "--dialect", dialect, "-e", family, "-e", labelling]).exits(0);
    }
}

#[test]
fn classically_a_restriction_is_not_applied_to_itself_and_a_let_only_abbreviates() {
    let folder = Folder::with(&[("p.mona", "pred p(var2 A, var1 x) = x in A;")]);
    for text in [
        "ws1s; var2 X where prefix(0 in X) & empty(X); true;",
        "ws2s; universe u, v; var2 [u] X; set s = X; let2 Y = s in all1 [Y] y: y ~= root(v);",
        "ws2s; universe u, v; let2 Y = {root(u)} union {x: x = root(v)} in ex1 [Y] y: y = root(v);",
        "m2l-str; include \"p.mona\"; 1 notin (mu X: {0} | X + 2 | {x: let2 Y = X in p(Y, x)});",
    ] {
        assert_eq!(folder.run(&["check", "--json", "-e", text]).column("verdict"), ["valid"], "{text}");
    }
}

#[test]
fn a_chain_of_restrictions_with_prefix_is_read_once() {
    let chain = String::from_iter((1..=24).map(|own| format!("var2 X{own} where prefix(X{} sub X{own});", own - 1)));
    s2s(&["check", "--list", "-e", &format!("ws1s; defaultwhere1(p) = p = p; var2 X0; {chain} true;")]).exits(0);
}

#[test]
fn exactly_one_needs_a_value_for_which_the_body_is_true() {
    let folder = Folder::with(&[("r.mona", "macro m[k](pred p(var1)) = ~restrict(p(0));")]);
    let run = folder.run(&["check", "--json", "-e", "ws1s; include \"r.mona\"; ex1! x: m[1]({u: x = 3});"]);
    assert_eq!(run.column("verdict"), ["unsatisfiable"]);
}

#[test]
fn a_default_restriction_cannot_take_the_value_from_an_earlier_exactly_one() {
    let folder = Folder::with(&[("d.mona", "defaultwhere1(p) = restrict(p < 3);")]);
    let (sentence, include) = ("ex1! x where true: ex1 z: z = x & z = 7;", "include \"d.mona\";");
    folder.run(&["check", "-e", &format!("ws1s; {include} {sentence}")]).prints(&["unsatisfiable"]);
    folder.run(&["check", "-e", &format!("ws1s; {sentence} {include}")]).exits(2).complains("must come before");
}
