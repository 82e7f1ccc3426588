//! Inputs on which restrictions, headers, finite sets and fixed points meet, with verdicts known by argument.

use crate::program::{Folder, s2s};

/// Asserts the verdict of the first of the files.
#[track_caller]
fn assert_verdict(files: &[(&str, &str)], verdict: &str) {
    let run = Folder::with(files).run(&["check", "--json", "--timeout", "60", files[0].0]).exits(0);
    assert_eq!(run.column("verdict"), [verdict], "{files:?}");
}

#[test]
fn a_restriction_to_infinite_sets_can_hold_although_counter_examples_are_finite() {
    let file = [("a.mona", "s1s; all2 X where ~finite(X) & ~finite(~X): ~finite(X);")];
    assert_verdict(&file, "valid");
    Folder::with(&file).run(&["check", "--engine", "finite", "a.mona"]).exits(2).complains("`X` may be infinite");
}

#[test]
fn a_bound_keeps_the_restriction_of_its_set() {
    assert_verdict(&[("a.mona", "ws1s; ex2 X where 0 in X: all1 x in X: false;")], "unsatisfiable");
    assert_verdict(&[("a.mona", "ws1s; ex2 X where 0 in X: all2 Y sub X: empty(Y);")], "unsatisfiable");
    // It is also an occurrence of its variable, which has no value in the empty word.
    assert_verdict(&[("a.mona", "m2l-str; ex1 x in $: true;")], "valid");
}

#[test]
fn an_included_file_keeps_the_range_of_its_header() {
    let (last, endless) = ("pred p() = ex1 x: all1 y: y <= x;", "pred p() = all1 x: ex1 y: x < y;");
    for main in ["a.s2s", "a.mona"] {
        for included in ["b.s2s", "b.mona"] {
            let text = format!("m2l-str; include \"{included}\"; assert ~empty($); p();");
            assert_verdict(&[(main, &text), (included, &format!("m2l-str; {last}"))], "valid");
            assert_verdict(&[(main, &text), (included, last)], "valid");
            assert_verdict(&[(main, &text), (included, &format!("ws1s; {endless}"))], "valid");
        }
    }
}

#[test]
fn a_default_restriction_reaches_only_into_files_without_a_header() {
    let (main, endless) =
        ("ws1s; defaultwhere1(p) = p < 5; include \"b.mona\"; p();", "pred p() = all1 x: ex1 y: x < y;");
    assert_verdict(&[("a.mona", main), ("b.mona", &format!("ws1s; {endless}"))], "valid");
    assert_verdict(&[("a.mona", main), ("b.mona", endless)], "unsatisfiable");
    let prelude = ("b.mona", "ws1s; defaultwhere1(p) = p < 5;");
    assert_verdict(&[("a.mona", "include \"b.mona\"; all1 x: x < 5;"), prelude], "valid");
}

#[test]
fn fixed_points_behind_a_long_chain_of_definitions_keep_their_order() {
    const LENGTH: usize = 16_400;
    let mut text = "s1s;
        pred r0(var2 Y, H, G) = Y sub ((nu Z: <0>Z & (G | (nu W: <0>W))) | H);
        pred q0(var2 Y, H) = r0(Y, H, full);\n"
        .to_owned();
    for k in 1..=LENGTH {
        text += &format!("pred r{k}(var2 Y, H, G) = ex2 X: X sub <0>X & q{}(X, G) & Y sub (X | H);\n", k - 1);
        text += &format!("pred q{k}(var2 Y, H) = r{k}(Y, H, full);\n");
    }
    let stages: String = (1000..LENGTH).step_by(1000).map(|k| format!("q{k}(empty, empty) & ")).collect();
    text += &format!(
        "pred often(var2 A) = ex2 X: 0 in X & (all2 Y: ((A & <0>X) | <0>Y) sub Y & q{LENGTH}(~Y, empty) => X sub Y);
         ex2 A: {stages}often(A);"
    );
    assert_verdict(&[("a.s2s", &text)], "valid");
}

#[test]
fn a_weaker_formula_for_the_finite_engine_keeps_its_sets_finite() {
    let outside: String = (1..=8).map(|length| format!(" & root.{} notin A", "1".repeat(length))).collect();
    let text = format!(
        "automaton a(X) {{ accept buchi {{q}}; start q; q: X -> 0:q; }}
         var0 p; var2 X, A;
         assert finite(X) & finite(A){outside};
         X sub /0*/ & ~empty(X) & root.0 notin A & (p <=> a(X)) & (all1 y: y in A <=>
             (ex1 z: z <= y & (z.000000000000 in A <=> z.1 in A <=> y.0 in A) & z.11 in A));"
    );
    assert_verdict(&[("a.s2s", &text)], "satisfiable");
}

#[test]
fn compare_matches_free_variables_by_their_declaration() {
    for text in [
        "var2 X; pred model(var2 Y) = Y sub X; pred answer(var2 X) = model(X);",
        "var1 c where c = root; pred model(var1 x) = x = root; pred answer(var1 x) = x = c;",
    ] {
        s2s(&["compare", "-e", text, "--model", "model", "--answer", "answer"]).exits(0).prints(&["equivalent"]);
    }
}

#[test]
fn a_default_restriction_reaches_each_file_that_includes_it() {
    let library = ("lib.mona", "ws1s; include \"def.mona\"; pred zero() = ex1 x: x = 0;");
    let prelude = ("def.mona", "ws1s; defaultwhere1(p) = p > 5;");
    for includes in ["include \"lib.mona\";", "include \"def.mona\"; include \"lib.mona\";"] {
        assert_verdict(&[("a.mona", &format!("ws1s; {includes} zero();")), library, prelude], "unsatisfiable");
    }
}

#[test]
fn equations_macros_and_prefix_are_read_as_mona_reads_them() {
    for (text, verdict) in [
        ("ex1 y where y < 3: all1 x where x = 5: x = y;", "unsatisfiable"),
        ("all1 y where y < 3: ex1 x where x = 5: x ~= y;", "valid"),
        ("var1 z; ~ex1 y where y > 0: all1 x: (y = z & x >= 0);", "satisfiable"),
        ("m2l-str; pred single() = ex1 y: all1 x: x = y; single();", "satisfiable"),
        ("pred p(var2 A) = prefix(0 in A) & 1 in A; var2 Y; var2 X where p(Y); p(X) & 1 notin X;", "unsatisfiable"),
        ("pred p(var2 A) = ex1 z: prefix(z in A) & z = 1; var2 Y; var2 X where p(Y); p(X);", "satisfiable"),
        ("macro m(var0 b, var1 x) = b | x < x; ex1 y where false: m(true, y);", "valid"),
        ("macro m(var0 b) = b; var1 z; ~ex1 y where y > 0: m(y = z);", "unsatisfiable"),
        ("macro m(var2 A) = prefix(5 in A); ex2 X where 5 notin X: m(X) & empty(X);", "unsatisfiable"),
    ] {
        assert_verdict(&[("a.mona", text)], verdict);
    }
}

#[test]
fn prefix_continues_the_sets_in_the_argument_of_a_macro() {
    for (text, verdict) in [
        ("macro q(var2 A) = prefix(ex1 p: p in A); q({});", "unsatisfiable"),
        (r"var2 X; macro q(var2 A) = prefix(ex1 p: p in A); q(X \ X);", "unsatisfiable"),
        ("var2 X; macro q(var0 b) = prefix(b); q(ex1 p: p in X);", "valid"),
        ("var2 X; macro q(var1 a) = prefix(a > 3); q(max X);", "valid"),
        ("var2 X; macro q(var2 A) = prefix(A ~= X); macro r(var2 B) = q(B union X); r({});", "unsatisfiable"),
    ] {
        assert_verdict(&[("a.mona", text)], verdict);
    }
}

#[test]
fn the_word_grows_where_mona_keeps_a_quantifier() {
    for (text, verdict) in [
        ("var2 X; pred p(var0 d) = d; p(restrict(~prefix(0 in X))) & prefix(0 in X) & empty(X);", "satisfiable"),
        ("var2 X; (ex2 V: V = X & ~prefix(0 in V)) <=> (let2 V = X in ~prefix(0 in V));", "valid"),
        ("var2 X; pred p(var0 b, var2 Y) = b & 0 in Y; p(prefix(X = X), full);", "valid"),
        ("var2 X where prefix(0 in X); let2 A = X, B = full in A sub B;", "valid"),
        ("var2 X; pred p(var2 Y, var0 b) = b & 0 in Y; p(full, prefix(X = X));", "valid"),
        ("var1 x where prefix(x > 0); pred p(var2 A) = x in A; pred q(var2 A) = p(A union {1}); q(full);", "valid"),
        ("ex2 X where prefix(1 in X): X = empty & let2 A = {1}, B = X in 1 in A;", "satisfiable"),
        ("ex2 X where prefix(1 in X): X = empty & let2 B = X, A = {1} in 1 in A;", "unsatisfiable"),
        (
            "var2 X; var2 Z where prefix(1 notin Z); defaultwhere2(P) = P sub Z & X = X; prefix(1 in X);",
            "unsatisfiable",
        ),
        (r"var2 X, A; pred p(var2 Y) = prefix(3 in Y); p(~(X => A)) <=> p(X \ A);", "valid"),
        ("var2 X; let2 Y = (mu Z: X | <>Z) in X sub Y & prefix(0 in X);", "satisfiable"),
        ("var2 X; (ex1 y: ~prefix(2 in X)) <=> ~prefix(2 in X);", "valid"),
        ("var2 X; pred p(var1 a) = empty(X); ex1 x: p(x) & prefix(0 in X);", "unsatisfiable"),
    ] {
        assert_verdict(&[("a.mona", text)], verdict);
    }
}

#[test]
fn a_set_that_is_nested_too_deeply_for_a_prefix_is_refused() {
    let doubled = String::from_iter((1..=17).map(|k| format!("set s{k}(var2 Z) = s{0}(s{0}(Z));", k - 1)));
    let steps = "~<>".repeat(8);
    let text = format!("ws1s; set s0(var2 Z) = {steps}Z; {doubled} pred p(var2 Y) = prefix(0 in Y); p(s17({{1}}));");
    s2s(&["check", "-e", &text]).exits(2).complains("too large");
}

#[test]
fn node_terms_that_named_sets_nest_too_deeply_are_refused() {
    let steps = "+1-1".repeat(4000);
    let sets = String::from_iter((1..100).map(|k| format!("set s{k} = {{(min s{}){steps}}};\n", k - 1)));
    let text = format!("ws1s; set s0 = {{0}}; {sets} 0 in s99;");
    Folder::with(&[("a.s2s", &text)]).run(&["check", "a.s2s"]).exits(2).complains("too large");
}

#[test]
fn no_set_has_a_member_above_the_universes() {
    for formula in [
        "all2 A: ex2 B: B = ~A",
        "all2 A: (~A) = {x: x notin A}",
        "empty(<>{root(u)}) & root(v) notin (<>{root(u)}).1",
        "all2 A: root(u) notin (~A).0",
        "all2 A: (mu X: A | <>X) = {x: ex1 y in A: x <= y}",
        "full = {x: true} & /(0|1)*/ = full & (nu X: X) = full & (nu X: {x: x in X}) = full",
    ] {
        assert_verdict(&[("a.s2s", &format!("s2s; universe u, v; {formula};"))], "valid");
    }
    let typed = "ws2s; type L = N, C(n: L); universe u: L, v: L; var2 X; tree_root(X)^ = tree_root(X)^;";
    assert_verdict(&[("a.mona", typed)], "valid");
}

#[test]
fn comparing_the_only_letter_keeps_the_restrictions_of_the_nodes() {
    let text = "ws1s; alphabet S = {a}; var2 t over S; ex1 x where false: t(x) = t(x);";
    assert_verdict(&[("a.mona", text)], "unsatisfiable");
}

#[test]
fn prefix_in_a_call_has_the_restrictions_and_the_length_of_its_own_text() {
    for (text, verdict) in [
        ("var2 X where empty(X); pred p(var2 Y) = prefix(0 in Y); p(X);", "satisfiable"),
        ("var2 X where 3 notin X; let2 Y = X in prefix(3 in Y);", "satisfiable"),
        ("var2 X; pred p(var0 b) = b; p(~prefix(0 in X)) | 0 in X;", "valid"),
    ] {
        assert_verdict(&[("a.mona", text)], verdict);
    }
}

#[test]
fn terms_that_macros_nest_too_deeply_are_refused() {
    let macros =
        String::from_iter((1..8).map(|k| format!("macro m{k}(var1 x) = m{}(x{});", k - 1, " - 1".repeat(9000))));
    let text = format!("var2 X; macro m0(var1 x) = x in X; {macros} m7(0) & prefix(X = X);");
    Folder::with(&[("a.mona", &text)]).run(&["check", "a.mona"]).exits(2).complains("too large");
}

#[test]
fn a_set_that_is_confined_to_a_universe_stays_there_in_a_nested_term() {
    let text = "ws2s; universe u, v; var2 X; var2 [v] Y; ex1 x: root(x, [u]) & x in Y inter (X inter X);";
    assert_verdict(&[("a.mona", text)], "unsatisfiable");
}

#[test]
fn an_equation_in_the_body_does_not_replace_a_variable_that_its_restriction_equates() {
    for text in [
        "var2 A, B; all2 X where X = B: A ~= X;",
        "var1 a, b; ex1 x where x = b: a = x;",
        "var1 z; ex1 y where y > 0: y > 1 & ex1 x where x = z: x = y;",
        "var1 y, z; ex1 x: x = y & restrict(x = z);",
        "var1 y, z; let1 x = y in restrict(x = z);",
        "var1 y, z; pred p(var1 u where u = z) = u >= 0; ex1 x: x = y & p(x);",
        "var1 y, z; macro m(var1 a, b) = a = b; restrict(m(y, y)) & (ex1 x: restrict(m(x, z)) & x = y);",
        "var1 y, z; macro m(var1 a, b, c) = restrict(a = b & c = c); ex1 x: m(x, z, 3) & x = y;",
        "var1 y, z; macro m(var0 b) = restrict(b); ex1 x: m(x = z) & x = y;",
        "var1 y, z; ex1 x: x = y & (ex1 w where x = z & w > x: w > 0);",
        "var1 y, z; pred p(var1 a, b) = a = b; ex1 x where p(x, z): x = y;",
        "var1 z where true; defaultwhere1(p) = p = z; var1 u where true; var2 X; (let1 w = u in w = w) & prefix(X = X);",
    ] {
        assert_verdict(&[("a.mona", text)], "satisfiable");
    }
    let idle = "var1 y, z; var2 A; pred p(var1 u where u = z) = true; pred unused() = prefix(0 in A);";
    assert_verdict(&[("a.mona", &format!("{idle} ex1 x where x in A: x = y & p(x);"))], "valid");
}

#[test]
fn macros_that_call_one_another_twice_share_their_conditions() {
    let macros: String = (1..=40).map(|k| format!("macro m{k}(var1 x) = m{0}(x + 1) & m{0}(x + 1);", k - 1)).collect();
    assert_verdict(&[("a.mona", &format!("macro m0(var1 x) = ex1 y where y > x: y > 0; {macros} m40(0);"))], "valid");
}

#[test]
fn compare_charges_no_answer_for_the_length_of_the_word_or_for_universes() {
    let model = "ws1s; pred p(var1 x) = x = 0;";
    let answer = format!("{model} pred unused(var2 X) = prefix(0 in X);");
    Folder::with(&[("m.mona", model), ("a.mona", &answer)]).run(&["compare", "m.mona", "a.mona"]).exits(0);
    let text = "ws2s; universe u, v; pred m(var1 x) = ex1 y: y = x; pred a(var1 x) = true;";
    s2s(&["compare", "-e", text, "--model", "m", "--answer", "a"]).exits(0);
}

#[test]
fn terms_for_numbers_read_as_documented() {
    for formula in
        ["0 - 1 = 0", "min /0*/ = 0", "min /00(00)*/ = 2 & max /0|000/ = 3", "const min = 12; min / 2 / 3 = 2"]
    {
        assert_verdict(&[("a.s2s", &format!("s1s; {formula};"))], "valid");
    }
}

#[test]
fn the_report_says_which_check_a_witness_passed() {
    let text = "ex2 X: root in X & (all1 x: x in X <=> x.0 notin X);";
    assert_eq!(s2s(&["check", "--json", "-e", text]).column("checked"), ["written"]);
    assert_eq!(s2s(&["check", "--json", "--lower-thresholds", "0", "-e", text]).column("checked"), ["automata"]);
    assert_eq!(s2s(&["check", "--json", "-e", "all1 x: x < x.0;"]).column("checked"), ["null"]);
    s2s(&["check", "--stats", "-e", text]).prints(&["checked against the goal as written"]);
}

#[test]
fn a_bracket_in_a_comment_does_not_say_how_far_a_negation_reaches() {
    let run = s2s(&["check", "-e", "all2 A, B: (~ /* ( */ A union B) = ((~A) union B);"]);
    run.exits(2).complains("it is unclear how far");
}

#[test]
fn an_equation_named_full_is_not_taken_for_all_nodes() {
    s2s(&["check", "-e", "tree { a = full, full = out(full, full) } = empty;"]).exits(2).complains("another name");
    assert_verdict(&[("a.s2s", "tree { a = in(full, full), full = out(full, full) } = {root};")], "valid");
}
