//! `s2s compare`.

use crate::program::{Folder, Run, endless, s2s};

fn compare(model: &str, answer: &str, flags: &[&str]) -> Run {
    let folder = Folder::with(&[("model.s2s", model), ("answer.s2s", answer)]);
    folder.run(&[&["compare", "model.s2s", "answer.s2s"], flags].concat())
}

const MODEL: &str = "pred p(var1 x, var2 X) = x in X & x.0 in X;";

#[test]
fn each_relation_is_found() {
    for (body, relation, status) in [
        ("{y, y.0} sub Y", "equivalent", 0),
        ("y in Y", "too weak", 1),
        ("Y = full", "too strong", 1),
        ("y.1 in Y", "neither", 1),
    ] {
        let run = compare(MODEL, &format!("pred p(var1 y, var2 Y) = {body};"), &["--json"]).exits(status);
        assert_eq!(run.column("relation"), [relation]);
        for (key, of_model) in [("wrongly_accepted", "~"), ("wrongly_rejected", "")] {
            let values = &run.json()[0][key]["values"];
            let Some((node, set)) = values["x"].as_str().zip(values["X"].as_str()) else { continue };
            let claim = format!("{of_model}p({node}, {set}) & ~{of_model}q({node}, {set})");
            s2s(&["check", "-e", &format!("{MODEL} pred q(var1 y, var2 Y) = {body}; theorem t: {claim}")]).exits(0);
        }
    }
}

#[test]
fn parameters_match_by_position_and_free_variables_by_name() {
    let model = "var2 A, B; pred p(var2 X, Y) = X sub Y union A;";
    compare(model, "var2 B, A; pred p(var2 Y, X) = Y sub X union A;", &[]).exits(0);
    compare(model, "var2 B, A; pred p(var2 Y, X) = Y sub X union B;", &[]).exits(1).prints(&["p: neither", "B = "]);
}

#[test]
fn two_names_in_one_file_are_compared() {
    let text = "pred a(var2 X) = empty(X); pred b(var2 X) = finite(X);";
    let run = s2s(&["compare", "-e", text, "--model", "a", "--answer", "b"]).exits(1);
    run.prints(&["b: too weak", "the answer accepts, but the model rejects", "X = {"]);
    s2s(&["compare", "-e", text]).exits(2).complains("--model");
    s2s(&["compare", "-e", text, "--model", "a", "--answer", "c"]).exits(2).complains("the answer is missing");
}

#[test]
fn a_mismatch_is_an_error() {
    compare(MODEL, "pred p(var2 X) = true;", &[]).exits(2).complains("the model takes (var1 x, var2 X)");
    compare(MODEL, "s1s; pred p(var1 x, var2 X) = true;", &[]).exits(2).complains("same header");
    compare(MODEL, "ws2s; pred p(var1 x, var2 X) = true;", &[]).exits(2).complains("a finite set in the answer");
    compare(MODEL, "pred q(var1 x, var2 X) = true;", &[]).exits(2).complains("no predicate of the same name");
}

#[test]
fn no_assertion_makes_an_answer_right() {
    let answer = "pred p(var1 x, var2 X) = true;";
    compare(MODEL, &format!("assert false; {answer}"), &[]).exits(1).prints(&["too strong"]);
    compare(&format!("assert false; {MODEL}"), answer, &[]).exits(2).complains("cannot hold");
}

#[test]
fn a_limit_does_not_stop_the_other_exercises() {
    let (model, answer) =
        ("pred a() = true; pred b() = true; pred c() = true;", format!("pred a() = {}; pred b() = true;", endless()));
    let run = compare(model, &answer, &["--json", "--timeout", "1"]).exits(3).complains("only the model has them: c");
    assert_eq!(run.column("relation"), ["unknown", "equivalent"]);
}

#[test]
fn predicates_that_differ_only_on_infinite_sets_are_told_apart() {
    let (model, answer) = ("pred p(var2 X) = finite(X);", "pred p(var2 X) = true;");
    for engine in ["auto", "weak", "parity", "textbook"] {
        compare(model, answer, &["--engine", engine]).exits(1).prints(&["too weak"]);
    }
    compare(model, answer, &["--engine", "finite"]).exits(2).complains("may be infinite");
}

#[test]
fn a_free_labelling_is_matched_by_its_name() {
    let file = |letters: &str| format!("alphabet S = {{{letters}}}; var2 t over S; pred p = t(root) = a;");
    compare(&file("a, b"), &file("a, b"), &[]).exits(0);
    for letters in ["b, a", "a, c"] {
        compare(&file("a, b"), &file(letters), &[]).exits(2).complains("the same letters");
    }
}

#[test]
fn nothing_that_only_the_answer_declares_narrows_what_is_compared() {
    let model = "ws1s; var2 W; allpos W; pred p = empty(W);";
    compare(model, "ws1s; var1 z; pred p = z ~= z;", &[]).exits(1).prints(&["too strong"]);
    compare("s1s; var2 Y; pred p = finite(Y);", "ws1s; pred p = prefix(true);", &[]).exits(1).prints(&["too weak"]);
}

#[test]
fn a_prefix_elsewhere_in_the_answer_is_not_charged_to_it() {
    let model = "ws1s; include \"all.s2s\"; pred p = Y = {0};";
    let answer = format!("{model} pred other = prefix(true);");
    let folder = Folder::with(&[("all.s2s", "s1s; var2 Y;"), ("model.s2s", model), ("answer.s2s", &answer)]);
    folder.run(&["compare", "model.s2s", "answer.s2s"]).exits(0);
}
