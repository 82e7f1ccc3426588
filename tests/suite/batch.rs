//! Many goals and files: order, failures, choosing goals, JUnit.

use crate::program::{Folder, Run, s2s};

const MIXED: &str = "theorem first: all1 x: x < x.0;
theorem wrong: all1 x: x = root.01 => x < x;
theorem last: ex1 x: x = root;
";

/// Goals `g0`, `g1`, … over several files, of which every third fails.
fn library() -> Folder {
    let folder = Folder::with(&[]);
    for file in 0..6 {
        let goal = |n: usize| format!("theorem g{n}: all1 x: x.{n:b} {} x;\n", if n % 3 == 1 { "<" } else { ">" });
        folder.write(&format!("{file}.s2s"), (file * 7..file * 7 + 7).map(goal).collect::<String>());
    }
    folder
}

fn names(numbers: impl Iterator<Item = usize>) -> Vec<String> {
    numbers.map(|number| format!("g{number}")).collect()
}

#[test]
fn a_false_theorem_comes_last_with_its_place_and_counter_example() {
    Folder::with(&[("mixed.s2s", MIXED)]).run(&["check", "mixed.s2s"]).exits(1).prints(&[
        "first is valid",
        "FAILED",
        "theorem wrong is unsatisfiable",
        "last is valid",
        "theorem `wrong` fails",
        "mixed.s2s:2:",
        "counter-example:\n    x = root.01;",
        "3 goals",
        "2 ok, 1 failed",
    ]);
}

#[test]
fn a_summary_names_the_slowest_goals() {
    library().run(&["check", "."]).exits(1).prints(&[
        "g40` fails",
        "slowest:",
        ".s2s: g",
        "42 goals",
        "28 ok, 14 failed",
    ]);
}

#[test]
fn a_quiet_run_prints_only_failures_and_totals() {
    let run = s2s(&["check", "--quiet", "-e", MIXED]).exits(1).prints(&["`wrong` fails", "2 ok, 1 failed"]);
    assert!(!run.stdout.contains("first"), "{run:?}");
}

#[test]
fn directories_are_searched_in_order() {
    let files = ["z.s2s", "b/deep/c.mona", "a b.s2s", "b/a.s2s", "notes.txt", ".hidden/x.s2s"];
    let folder = Folder::with(&[]);
    for name in files {
        folder.write(&format!("lib/{name}"), "true;");
    }
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", folder.path("lib/b/loop")).unwrap();
    let found = folder.run(&["check", "--json", "lib"]).exits(0).column("file");
    assert_eq!(found, ["lib/a b.s2s", "lib/b/a.s2s", "lib/b/deep/c.mona", "lib/z.s2s"]);
}

#[test]
fn a_broken_file_does_not_stop_the_rest() {
    let folder = Folder::with(&[("a.s2s", "all1 x"), ("b.s2s", MIXED)]);
    let run = folder.run(&["check", "--json", "a.s2s", "gone.s2s", "b.s2s"]).exits(2);
    assert_eq!(run.complains("a.s2s:1:").complains("gone.s2s").column("name"), ["first", "wrong", "last"]);
    folder.run(&["check", "."]).exits(2).prints(&["error", "a.s2s", "last is valid", "2 ok, 1 failed, 1 broken file"]);
}

#[test]
fn deep_theories_are_freed_without_a_deep_stack() {
    let (sets, formulas) =
        ("X union (".repeat(4500) + "X" + &")".repeat(4500), "~(b & ".repeat(4500) + "b" + &")".repeat(4500));
    let text = format!("var0 b; var2 X; X sub {sets}; {formulas};");
    Folder::with(&[("a.s2s", &text), ("b.s2s", &text)])
        .run(&["check", "--list", "."])
        .exits(0)
        .prints(&["a.s2s", "b.s2s"]);
}

#[test]
fn the_output_does_not_depend_on_the_jobs() {
    let folder = library();
    let timeless = |run: Run| run.json().into_iter().map(|mut line| (line["seconds"].take().is_f64(), line)).collect();
    let [one, many]: [Vec<_>; 2] = ["1", "5"].map(|jobs| timeless(folder.run(&["check", "--json", "-j", jobs, "."])));
    assert_eq!(one.iter().map(|(_, line)| line["name"].as_str().unwrap()).collect::<Vec<_>>(), names(0..42));
    assert_eq!(one, many);
}

#[test]
fn shards_deal_out_the_goals_that_pass_the_filter() {
    let folder = library();
    for number in 1..=4 {
        let run = folder.run(&["check", "--json", "--shard", &format!("{number}/4"), "."]);
        assert_eq!(run.column("name"), names((number - 1..42).step_by(4)));
    }
    let run = folder.run(&["check", "--json", "--filter", "g4", "--filter", "g9", "--shard", "2/2", "."]).exits(0);
    assert_eq!(run.column("name"), ["g9", "g41"]);
    assert_eq!(folder.run(&["check", "--json", "--shard", "50/50", "."]).exits(0).stdout, "");
}

#[test]
fn a_list_decides_nothing() {
    let folder = Folder::with(&[("a.s2s", "theorem no: false; example yes: true;"), ("b.s2s", "false;")]);
    let run = folder.run(&["check", "--list", "a.s2s", "b.s2s"]).exits(0);
    assert_eq!(run.stdout, "a.s2s: no (theorem)\na.s2s: yes (example)\nb.s2s\n");
    assert_eq!(folder.run(&["check", "--list", "--json", "--filter", "yes", "."]).exits(0).column("name"), ["yes"]);
}

#[test]
fn the_junit_report_counts_cases_and_keeps_text_as_text() {
    let odd = "a&b 'c'.s2s";
    let folder = Folder::with(&[(odd, &MIXED.replace("x < x;", "x < x; # ]]> \"</failure>\" \x1b")), ("b.s2s", "<&")]);
    folder.run(&["check", odd, "b.s2s", "--junit", "report.xml"]).exits(2);
    let text = folder.read("report.xml");
    let report = roxmltree::Document::parse(&text).unwrap();
    let totals = ["tests", "failures", "errors"].map(|key| report.root_element().attribute(key).unwrap());
    assert_eq!(totals, ["4", "1", "1"]);
    let failure = report.descendants().find(|node| node.has_tag_name("failure")).unwrap();
    let case = failure.parent().unwrap();
    assert_eq!([case.attribute("name"), case.attribute("classname")], [Some("wrong"), Some(odd)]);
    assert!(failure.text().is_some_and(|text| text.contains("\"</failure>\"") && text.contains("x = root.01;")));
}
