//! Output that cannot be written, output files, and colour.

use crate::program::{Folder, Run, s2s};

/// A use of each command that prints.
const COMMANDS: [&[&str]; 9] = [
    &["check", "-e", "true;"],
    &["check", "--json", "-e", "true;"],
    &["normalize", "-e", "true;"],
    &["theories"],
    &["game", "export", "-e", "true;"],
    &["completions", "bash"],
    &["man"],
    &["--help"],
    &["--version"],
];

#[test]
fn a_closed_pipe_ends_every_command_silently() {
    for arguments in COMMANDS {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::from(Folder::with(&[]).command(arguments).stdout(writer).output().unwrap());
        // A process that another test is starting may hold the reading end for a moment.
        assert!(matches!(run.status, 141 | 0) && run.stderr.is_empty(), "{run:?}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    for arguments in COMMANDS {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let run = Run::from(Folder::with(&[]).command(arguments).stdout(full).output().unwrap());
        run.exits(2).complains("cannot write to standard output");
    }
}

#[test]
fn an_unwritable_path_is_refused_before_the_work() {
    let folder = Folder::with(&[("folder/file", "")]);
    for path in ["missing/report.xml", "folder", "folder/file/report.xml"] {
        assert_eq!(folder.run(&["check", "-e", "true;", "--junit", path]).exits(2).complains(path).stdout, "");
    }
}

#[test]
fn an_output_file_changes_only_on_success() {
    let folder = Folder::with(&[("out.s2s", "old")]);
    folder.run(&["normalize", "-e", "all1", "-o", "out.s2s"]).exits(2);
    assert_eq!(folder.read("out.s2s"), "old");
    folder.run(&["normalize", "-e", "true;", "-o", "out.s2s"]).exits(0);
    assert_eq!(folder.read("out.s2s"), s2s(&["normalize", "-e", "true;"]).stdout);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn standard_streams_serve_as_output_files() {
    s2s(&["check", "-e", "true;", "--junit", "/dev/stdout"]).exits(0).prints(&["valid", "</testsuites>"]);
    s2s(&["check", "-e", "true;", "--junit", "/dev/stderr"]).exits(0).complains("</testsuites>");
}

#[test]
fn colour_is_off_in_a_pipe_and_with_no_color() {
    let folder = Folder::with(&[]);
    let coloured = |variables: &[&str]| {
        let mut command = folder.command(&["check", "-e", "theorem t: false;", "-e", "all1"]);
        let run = Run::from(command.envs(variables.iter().map(|name| (name, "1"))).output().unwrap());
        [run.stdout, run.stderr].map(|text| text.contains('\x1b'))
    };
    assert_eq!(coloured(&[]), [false; 2]);
    assert_eq!(coloured(&["CLICOLOR_FORCE"]), [true; 2]);
    assert_eq!(coloured(&["CLICOLOR_FORCE", "NO_COLOR"]), [false; 2]);
}

#[cfg(unix)]
#[test]
fn a_file_that_does_not_fit_is_not_left_behind() {
    let folder = Folder::with(&[]);
    let script = r#"ulimit -f 0 && exec "$0" normalize -e 'true;' -o out.s2s"#;
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_s2s")]).current_dir(folder.path(""));
    Run::from(shell.output().unwrap()).exits(2).complains("cannot write to out.s2s");
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 0);
}

#[test]
fn no_command_overwrites_its_input() {
    let folder = Folder::with(&[("a.s2s", "true;"), ("b", "true;"), ("g.pg", "0 0 0 0;")]);
    for command in [&["normalize"][..], &["explain"], &["compile"], &["game", "export"]] {
        folder.run(&[command, &["a.s2s", "-o", "./a.s2s"]].concat()).exits(2).complains("is the input");
    }
    folder.run(&["game", "solve", "g.pg", "-o", "g.pg"]).exits(2).complains("is the input");
    folder.run(&["check", "b", "--junit", "b"]).exits(2).complains("is the input");
    folder.run(&["check", "--junit", "a.s2s", "b"]).exits(2).complains("a theory");
    assert_eq!(["a.s2s", "b", "g.pg"].map(|name| folder.read(name)), ["true;", "true;", "0 0 0 0;"]);
}

#[test]
fn json_does_not_share_standard_output() {
    assert_eq!(s2s(&["check", "-e", "true;", "--json", "--junit", "-"]).exits(2).stdout, "");
}
