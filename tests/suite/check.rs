//! `s2s check` on one input: verdicts, JSON, flags and exit statuses.

use serde_json::json;

use crate::program::{Folder, project, s2s};

#[test]
fn the_readme_command_checks_koenigs_lemma() {
    s2s(&["check", &project("theories/koenig.s2s")]).exits(0).prints(&["ok", "koenig is valid", "counter-example:"]);
}

#[test]
fn a_bare_goal_claims_nothing() {
    for (text, verdict, example, counterexample) in [
        ("all1 x: x < x.0;", "valid", false, false),
        ("ex1 x: root < x;", "valid", true, false),
        ("all1 x: root < x;", "unsatisfiable", false, true),
        ("var1 x; root < x;", "satisfiable", true, true),
    ] {
        let lines = s2s(&["check", "--json", "-e", text]).exits(0).json();
        let [line] = &lines[..] else { panic!("{lines:?}") };
        assert_eq!([&line["verdict"], &line["name"], &line["holds"]], [&json!(verdict), &json!(null), &json!(null)]);
        assert_eq!((line["example"].is_object(), line["counterexample"].is_object()), (example, counterexample));
        assert!(line["seconds"].is_f64() && line["engine"] != "auto" && line["file"] == "<text>", "{line}");
        assert!(s2s(&["check", "-e", text]).stdout.starts_with(&format!("{verdict} ")));
    }
}

#[test]
fn each_claim_holds_for_its_verdicts() {
    for (claim, expected) in [
        ("theorem", ["true", "false", "false"]),
        ("nontheorem", ["false", "true", "true"]),
        ("example", ["true", "true", "false"]),
    ] {
        let text = format!("var1 x; {claim} a: root <= x; {claim} b: root < x; {claim} c: x < root;");
        assert_eq!(s2s(&["check", "--json", "-e", &text]).exits(1).column("holds"), expected);
    }
}

#[test]
fn standard_input_is_read_with_or_without_a_dash() {
    for arguments in [&["check", "--json", "-"][..], &["check", "--json"]] {
        let run = Folder::with(&[]).feed(arguments, "ws2s; all2 X: finite(X);").exits(0);
        assert_eq!((run.column("file"), run.column("verdict")), (vec!["<stdin>".into()], vec!["valid".into()]));
    }
}

#[test]
fn the_dialect_follows_the_extension_unless_it_is_given() {
    let text = "ws2s; all2 X: ex1 x where x in X: root <= x;";
    let folder = Folder::with(&[("a.mona", text), ("a.s2s", text)]);
    let verdicts = |flags: &[&str]| folder.run(&[&["check", "--json", "."], flags].concat()).column("verdict");
    assert_eq!(verdicts(&[]), ["valid", "unsatisfiable"]);
    assert_eq!(verdicts(&["--dialect", "mona"]), ["valid"; 2]);
    assert_eq!(verdicts(&["--dialect", "classical"]), ["unsatisfiable"; 2]);
}

#[test]
fn the_default_header_follows_the_extension_whatever_the_dialect() {
    let linear = "all1 x, y: x <= y | y <= x;";
    let folder = Folder::with(&[("a.mona", linear), ("a.s2s", linear)]);
    let run = |dialect| folder.run(&["check", "--json", ".", "-e", linear, "--dialect", dialect]).exits(0);
    for run in [run("classical"), run("mona").complains("a.s2s has no header")] {
        assert_eq!(run.column("verdict"), ["valid", "unsatisfiable", "unsatisfiable"]);
    }
}

#[test]
fn each_engine_can_be_chosen() {
    for engine in ["textbook", "parity", "weak", "finite"] {
        let run = s2s(&["check", "--json", "--engine", engine, "-e", "ws2s; all2 X: ex1 x: x notin X;"]).exits(0);
        assert_eq!([run.column("engine"), run.column("verdict")], [[engine], ["valid"]]);
    }
}

#[test]
fn an_engine_that_refuses_a_goal_says_where() {
    let run = s2s(&["check", "--json", "--engine", "weak", "-e", "all1 x:\nex2 X: x in X & ~finite(X);"]);
    assert_eq!(run.exits(2).complains("<text>:2:").column("verdict"), ["unknown"]);
}

#[test]
fn the_excerpt_of_a_long_line_fits_a_terminal() {
    let text = format!("{0} theorem t: {1} false; {0}", "true; ".repeat(40), "true & ".repeat(40));
    let run = s2s(&["check", "-e", &text]).exits(1).prints(&["│ …", "theorem t: ", "…\n"]);
    assert!(run.stdout.lines().all(|line| line.chars().count() <= 100), "{}", run.stdout);
}

#[test]
fn statistics_point_at_subformulas() {
    let text = "all2 X:\nex1 x: x in X => x.0 in X | x.1 notin X;";
    let line = &s2s(&["check", "--json", "--stats", "-e", text]).exits(0).json()[0];
    let steps = line["stats"].as_array().unwrap();
    assert!(steps.iter().any(|step| step["place"]["line"] == 2 && step["states"].as_u64() > Some(0)), "{line}");
    s2s(&["check", "--stats", "-e", text]).prints(&["valid", "states", "subformula", " 2:"]);
    s2s(&["check", "--stats", "-e", "true;"]).prints(&["valid", "rewriting decided the goal"]);
}

#[test]
fn techniques_are_switched_off_by_name() {
    s2s(&["check", "--disable", "miniscope,share", "-e", "all1 x: x < x.0;"]).exits(0).prints(&["valid"]);
    s2s(&["check", "--disable", "miniskope", "-e", "true;"]).exits(2).complains("miniscope");
}

#[test]
fn bad_input_and_usage_leave_standard_output_empty() {
    let folder = Folder::with(&[("empty.s2s", ""), ("none/notes.txt", "")]);
    for (arguments, words) in [
        (&["missing.s2s"][..], "missing.s2s"),
        (&["empty.s2s"], "empty"),
        (&["none"], "no .s2s or .mona file"),
        (&["-e", "all1 x: y in x;"], "<text>:1:9"),
        (&["--timeout", "soon", "empty.s2s"], "number of seconds"),
        (&["--memory", "4", "empty.s2s"], "at least 1M"),
        (&["--jobs", "0", "empty.s2s"], "--jobs"),
        (&["--shard", "3/2", "empty.s2s"], "K from 1 to N"),
        (&["--filter", "b", "-e", "theorem a: true;"], "no goal matches `b`"),
    ] {
        for format in [&["check"][..], &["check", "--json"]] {
            assert_eq!(folder.run(&[format, arguments].concat()).exits(2).complains(words).stdout, "");
        }
    }
}

#[test]
fn definitions_alone_get_a_note_and_no_verdict() {
    assert_eq!(s2s(&["check", "-e", "pred p(var1 x) = x = root;"]).exits(0).complains("no goal").stdout, "");
}

#[test]
fn goals_are_chosen_by_their_whole_names() {
    let text = "theorem ab: true; theorem a: true; theorem b[n in 1..2]: true; nontheorem c: true; true;";
    let chosen = |names: &[&str]| {
        let flags = names.iter().flat_map(|&name| ["--goal", name]);
        s2s(&Vec::from_iter(["check", "--json", "-e", text].into_iter().chain(flags)))
    };
    assert_eq!(chosen(&["a"]).exits(0).column("name"), ["a"]);
    assert_eq!(chosen(&["b", "a"]).exits(0).column("name"), ["a", "b[1]", "b[2]"]);
    assert_eq!(chosen(&["b[2]"]).exits(0).column("name"), ["b[2]"]);
    chosen(&["a", "aab"]).exits(2).complains("there is no goal `aab`").complains("did you mean `ab`?");
}
