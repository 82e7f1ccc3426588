//! Goals that reach a limit, and Ctrl-C.

use s2s::{Checker, Verdict};

use crate::program::{Folder, Run, endless, s2s};

/// An endless goal on line 2, between two quick ones.
fn sandwich() -> String {
    format!("theorem before: all1 x: x < x.0;\ntheorem endless: {};\ntheorem after: all1 x: x < x.1;\n", endless())
}

#[test]
fn a_goal_at_its_limit_names_the_subformula_and_stops_no_other() {
    for (limit, words) in [(["--timeout", "2"], "time limit"), (["--memory", "20M"], "memory limit")] {
        let run = s2s(&["check", "--json", "--jobs", "3", limit[0], limit[1], "-e", &sandwich()]).exits(3);
        assert_eq!(
            [run.column("verdict"), run.column("holds")],
            [["valid", "unknown", "valid"], ["true", "null", "true"]]
        );
        let line = &run.json()[1];
        assert!(line["reason"].as_str().unwrap().contains(words) && line["place"]["line"] == 2, "{line}");
    }
}

#[test]
fn a_failed_claim_outranks_a_limit() {
    let run = s2s(&["check", "--memory", "20M", "-e", &(sandwich() + "theorem no: false;")]);
    run.exits(1).prints(&["unknown", "memory limit", "<text>:2:", "2 ok, 1 failed, 1 unknown"]);
}

#[test]
fn the_other_commands_honour_the_limits() {
    s2s(&["game", "export", "--timeout", "0.2", "-e", &endless()]).exits(3).complains("time limit");
    let ring: String = (0..100_000).map(|vertex| format!("{vertex} 0 0 {};\n", (vertex + 1) % 100_000)).collect();
    Folder::with(&[("ring.pg", &ring)])
        .run(&["game", "solve", "--memory", "2M", "ring.pg"])
        .exits(3)
        .complains("memory");
}

#[test]
fn the_library_honours_the_limits() {
    let reports = Checker::new().timeout(std::time::Duration::from_millis(500)).check(&endless()).unwrap();
    assert_eq!(reports[0].verdict(), Verdict::Unknown);
    assert!(reports[0].reason().unwrap().contains("time limit"));
}

#[cfg(unix)]
#[test]
fn a_file_that_never_arrives_ends_at_the_time_limit() {
    for (command, output) in [(&["check", "--json"][..], "unknown"), (&["normalize"], "")] {
        let folder = Folder::with(&[]);
        let mut child = folder.command(&[command, &["--timeout", "0.1", "/dev/stdin"]].concat()).spawn().unwrap();
        let _open = child.stdin.take();
        Run::from(child.wait_with_output().unwrap()).exits(3).prints(&[output]);
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_prints_what_is_known() {
    use std::io::{BufRead, BufReader, Read};

    let folder = Folder::with(&[("a.s2s", &sandwich())]);
    let mut child = folder.command(&["check", "--jobs", "1", "a.s2s", "--junit", "a.xml"]).spawn().unwrap();
    let (mut reader, mut stdout) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    reader.read_line(&mut stdout).unwrap();
    std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    reader.read_to_string(&mut stdout).unwrap();
    let run = Run { stdout, ..child.wait_with_output().unwrap().into() };
    run.exits(130).prints(&["before is valid", "interrupted", "3 goals", "1 ok, 1 unknown, 1 not run"]);
    assert!(folder.read("a.xml").contains("name=\"before\""));
}

#[cfg(unix)]
#[test]
fn a_goal_that_is_cut_off_keeps_its_engine_and_its_steps() {
    use std::io::{BufRead, BufReader, Read};

    let folder = Folder::with(&[("a.s2s", &sandwich())]);
    // Ctrl-C cuts a goal off for certain. It is sent later each time, until it finds the goal at work.
    let cut_off = (0..8).find_map(|attempt| {
        let mut child = folder.command(&["check", "--jobs", "1", "a.s2s", "--json", "--stats"]).spawn().unwrap();
        let (mut reader, mut rest) = (BufReader::new(child.stdout.take().unwrap()), String::new());
        reader.read_line(&mut String::new()).unwrap();
        std::thread::sleep(std::time::Duration::from_millis(50 << attempt));
        std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
        reader.read_to_string(&mut rest).unwrap();
        let run = Run { stdout: rest, ..child.wait_with_output().unwrap().into() };
        run.exits(130).json().pop().filter(|line| line["stats"][0].is_object())
    });
    assert_eq!(cut_off.expect("the steps are reported")["engine"], "finite");
}

#[cfg(target_os = "linux")]
#[test]
fn a_small_address_space_gives_unknown_and_no_crash() {
    let script = r#"ulimit -v 800000 && exec "$0" check --json -e "$1""#;
    let output = std::process::Command::new("sh").args(["-c", script, env!("CARGO_BIN_EXE_s2s"), &endless()]).output();
    Run::from(output.unwrap()).exits(3).prints(&["memory limit"]);
}

/// Merging its steps makes a term for each of 2^40 paths. Only if that counts as work does another method get a turn.
#[test]
fn a_modal_term_that_grows_as_its_steps_are_merged_spends_its_budget() {
    let part = |k: usize| format!("{}<0>{}(A & {}~A)", "<>".repeat(k), "<>".repeat(39 - k), "<1>".repeat(k + 1));
    let text = format!("ex2 A: A = ({});", Vec::from_iter((0..40).map(part)).join(" | "));
    assert_eq!(s2s(&["check", "--json", "--memory", "1G", "-e", &text]).column("verdict"), ["valid"]);
}
