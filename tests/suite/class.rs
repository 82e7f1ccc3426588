//! `s2s compare` on a folder of answers.

use serde_json::Value;

use crate::program::{Folder, Run, endless};

const MODEL: &str = "use paths;
    # SECRET
    pred closed(X) = ∀x ∈ X. x.0 ∈ X ∧ x.1 ∈ X;
    pred is_path(P) = path(P);";
const CLOSED: &str = "pred closed(Y) = Y.0 ⊆ Y ∧ Y.1 ⊆ Y;\n";
const PATH: &str = "pred is_path(P) = root ∈ P ∧ P^ ⊆ P ∧ (∀x ∈ P. x.0 ∈ P ↔ x.1 ∉ P);\n";

fn class(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(&[("model.s2s", MODEL)]);
    for (name, text) in files {
        folder.write(&format!("class/{name}"), text);
    }
    folder
}

fn mark(folder: &Folder, flags: &[&str]) -> Run {
    folder.run(&[&["compare", "model.s2s", "class"], flags].concat())
}

/// A line for each student, such as `ada: equivalent, missing`.
fn rows(run: &Run) -> Vec<String> {
    let row = |line: &Value| {
        let marks = line["answers"].as_array().unwrap().iter().map(|answer| answer["relation"].as_str().unwrap());
        format!("{}: {}", line["student"].as_str().unwrap(), Vec::from_iter(marks).join(", "))
    };
    run.json().iter().map(row).collect()
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn two_hundred_files_some_broken_slow_or_from_windows_are_marked_by_one_command() {
    let (folder, right) = (class(&[]), format!("{CLOSED}{PATH}"));
    let kinds: [(Vec<u8>, &str); 10] = [
        (right.clone().into(), "equivalent, equivalent"),
        (utf16(&right), "equivalent, equivalent"),
        (format!("\u{feff}{}", right.replace('\n', "\r\n")).into(), "equivalent, equivalent"),
        (b"# \xdcbung 3\r\npred closed(var2 X) = X = full;\r\n".into(), "too strong, missing"),
        (format!("pred closed(X) = X.0 ⊆ X;\n{PATH}").into(), "too weak, equivalent"),
        (format!("pred closed(X) = (X.0 ⊆ ;\n{PATH}").into(), "error, equivalent"),
        (format!("pred closed(X) = X.0 ⊆ X\n{PATH}").into(), "error, equivalent"),
        (format!("Name: Ada Lovelace\n{right}").into(), "equivalent, equivalent"),
        (Vec::new(), "missing, missing"),
        (b"PK\x03\x04\0\0\0\x08\0\xff\xfe".into(), "error, error"),
    ];
    let slow = (format!("pred closed(X) = {};\n{PATH}", endless()).into_bytes(), "unknown, equivalent");
    let mut expected = Vec::new();
    for number in 0..200 {
        let (bytes, marks) = if number % 100 == 50 { &slow } else { &kinds[number % kinds.len()] };
        folder.write(&format!("class/s{number:03}.{}", if number % 7 == 0 { "s2s.txt" } else { "s2s" }), bytes);
        expected.push(format!("s{number:03}: {marks}"));
    }
    assert_eq!(rows(&mark(&folder, &["--json", "--timeout", "3", "--feedback", "back"]).exits(1)), expected);
    assert_eq!(std::fs::read_dir(folder.path("back")).unwrap().count(), 200);
    assert!(
        folder
            .read("back/s004.txt")
            .contains("closed: too weak\n  the answer accepts, but the model rejects:\n    X = ")
    );
    assert!(
        folder.read("back/s005.txt").contains("s005.s2s:1:") && folder.read("back/s007.txt").contains("Other errors")
    );
    assert!(folder.read("back/s050.txt").starts_with("s050: 1 of 2 answers right\n\nclosed: unknown (the time limit"));
}

#[test]
fn an_answer_that_rests_on_a_broken_definition_is_not_marked_by_another_of_that_name() {
    let folder = class(&[
        ("ada.s2s", &format!("use paths;\n{CLOSED}pred path(P) = root ∈ ;\npred is_path(P) = path(P);")),
        ("bob.s2s", &format!("assert nonsense;\n{CLOSED}")),
        ("cy.s2s", "pred closed(x) = true;\npred ispath(P) = true;"),
        ("ed.s2s", &format!("automaton is_path(P) {{ accept buchi {{q}}; start q;\n{CLOSED}stray(P) = true;")),
        ("di.s2s", &format!("ws2s;\n{CLOSED}")),
    ]);
    let run = mark(&folder, &["--json", "--feedback", "back"]).exits(1);
    assert_eq!(
        rows(&run),
        [
            "ada: equivalent, error",
            "bob: error, error",
            "cy: error, missing",
            "di: error, missing",
            "ed: equivalent, error"
        ]
    );
    assert!(folder.read("back/ada.txt").contains("this uses `path`, which has an error"));
    assert!(folder.read("back/cy.txt").contains("is `ispath` meant to be the answer?"));
}

#[test]
fn leaving_out_what_is_broken_neither_changes_nor_loses_an_answer() {
    let uses_path = "pred is_path(P) = path(P);";
    let cases = [
        (format!("ws2s\n{CLOSED}"), "error, error"),
        (format!("wss2s;\n{CLOSED}"), "error, error"),
        (format!("Ada\nws2s;\n{CLOSED}"), "error, missing"),
        (format!("Ada, S2S sheet 3\nuse paths;\n{uses_path}"), "missing, equivalent"),
        (format!("use paths;\nPred path(P) = root ∈ P;\n{uses_path}"), "missing, error"),
        (format!("use paths;\npath(P) := root ∈ P;\n{uses_path}"), "missing, error"),
        (format!("use paths;\ninclude \"mine.s2s\";\n{uses_path}"), "error, error"),
        (format!("theorem t: true\nassert false;\n{CLOSED}"), "too strong, missing"),
        (format!("{CLOSED}  ∧ root ∈ Y;\n{PATH}"), "error, equivalent"),
        (format!("1. {CLOSED}2. {PATH}"), "equivalent, equivalent"),
        (format!("Dear Dr Smith,\n{CLOSED}"), "equivalent, missing"),
        (format!("{CLOSED}/* to do\n{PATH}"), "equivalent, error"),
        (format!("set P = {{root;\n{PATH}"), "missing, equivalent"),
        (format!("{CLOSED}theorem slow: root ∈ /.*1{}/;", ".".repeat(30)), "equivalent, missing"),
    ];
    let folder = class(&[
        ("x/a.s2s", CLOSED),
        ("x/a (1).s2s", CLOSED),
        ("x/README.txt", "pred closed is first."),
        ("y.pdf", ""),
    ]);
    let mut expected = Vec::new();
    for (number, (text, marks)) in cases.iter().enumerate() {
        folder.write(&format!("class/s{number:02}.s2s"), text);
        expected.push(format!("s{number:02}: {marks}"));
    }
    expected.extend(["x: equivalent, missing", "y: missing, missing"].map(str::to_owned));
    assert_eq!(rows(&mark(&folder, &["--json"]).exits(1)), expected);
}

#[test]
fn an_answer_reads_neither_the_model_nor_the_files_of_others() {
    let copy = |file: &str| format!("include \"{file}\";\npred is_path(P) = closed(P) ∧ false;");
    let folder = class(&[
        ("ada.s2s", CLOSED),
        ("up.s2s", &copy("../model.s2s")),
        ("here.s2s", &copy("model.s2s")),
        ("model.s2s~", MODEL),
        ("notes.s2s", &copy("model.s2s~")),
        ("peer.s2s", &copy("ada.s2s")),
        ("hoa.s2s", "automaton closed(X) from \"../model.s2s\";"),
        ("team/parts/closed.inc", CLOSED),
        ("team/main.s2s", &copy("parts/closed.inc")),
        ("theirs/main.s2s", &copy("../team/parts/closed.inc")),
    ]);
    #[cfg(unix)]
    std::os::unix::fs::symlink("../model.s2s", folder.path("class/zlink.s2s")).unwrap();
    let run = mark(&folder, &["--json", "--feedback", "back"]).exits(1).complains("closed.inc");
    let expected = [
        "ada: equivalent, missing",
        "here: error, error",
        "hoa: error, missing",
        "notes: error, error",
        "peer: error, error",
        "team: equivalent, too strong",
        "theirs: error, error",
        "up: error, error",
        "zlink: error, error",
    ];
    assert_eq!(rows(&run), expected[..if cfg!(unix) { 9 } else { 8 }]);
    assert!(folder.read("back/up.txt").contains("is not among the files that were handed in"));
    for file in std::fs::read_dir(folder.path("back")).unwrap() {
        let feedback = std::fs::read_to_string(file.unwrap().path()).unwrap();
        assert!(!feedback.contains("SECRET") && !feedback.contains("x.0 ∈ X"), "{feedback}");
    }
}

#[test]
fn a_model_among_the_answers_is_no_student_and_cannot_be_read() {
    let model = "ws1s; pred small(X) = X ⊆ {0, 1};";
    let folder = class(&[
        ("key.s2s", model),
        ("ada.s2s", "pred small(X) = ∀x ∈ X. x + 1 < 3;"),
        ("bob.s2s", "include \"key.s2s\";"),
    ]);
    let run = folder.run(&["compare", "class/key.s2s", "class", "--json"]).exits(1);
    assert_eq!(rows(&run), ["ada: equivalent", "bob: error"]);
}

#[test]
fn the_table_is_text_or_csv_in_which_names_stay_text() {
    let folder =
        class(&[("=1+1.s2s", CLOSED), ("007.s2s", PATH), ("Müller, J.s2s", ""), ("ada.s2s", ""), ("Ada.mona", "")]);
    mark(&folder, &["--pred", "closed"])
        .exits(1)
        .prints(&["student     closed      right\n007         missing     0\n", "5 students  1 right\n"]);
    mark(&folder, &["-o", "marks.csv"]).exits(1);
    let expected = "\u{feff}\"student\",\"closed\",\"is_path\",\"right\"
\"'007\",\"missing\",\"equivalent\",1
\"'=1+1\",\"equivalent\",\"missing\",1
\"Ada.mona\",\"missing\",\"missing\",0
\"Müller, J\",\"missing\",\"missing\",0
\"ada.s2s\",\"missing\",\"missing\",0
";
    assert_eq!(folder.read("marks.csv"), expected);
}

#[test]
fn the_lecturers_mistakes_are_refused_before_any_marking() {
    let folder = class(&[("ada.s2s", CLOSED)]);
    mark(&folder, &["--pred", "closed"]).exits(0);
    mark(&folder, &["--pred", "clsed"]).exits(2).complains("did you mean `closed`?");
    mark(&folder, &["--feedback", "class/back"]).exits(2).complains("lies in the folder of the answers");
    mark(&folder, &["-o", "class/ada.s2s"]).exits(2).complains("is the input");
    folder
        .run(&["compare", "model.s2s", "class/ada.s2s", "--feedback", "back"])
        .exits(2)
        .complains("a folder of answers");
    folder.write("model.s2s", "assert false; pred closed(X) = true;");
    mark(&folder, &[]).exits(2).complains("cannot hold");
}
