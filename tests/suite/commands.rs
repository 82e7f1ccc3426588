//! `normalize`, `theories`, `completions`, `man` and the help.

use crate::program::{Folder, project, s2s};

#[test]
fn the_normal_form_reads_back_with_the_same_verdicts() {
    let file = project("theories/koenig.s2s");
    let normal = s2s(&["normalize", &file]).exits(0).stdout;
    let (before, after) =
        (s2s(&["check", "--json", &file]), Folder::with(&[]).feed(&["check", "--json", "-"], &normal));
    assert_eq!([before.column("name"), before.column("verdict")], [after.column("name"), after.column("verdict")]);
}

#[test]
fn the_standard_theories_are_listed_and_printed() {
    s2s(&["theories"]).exits(0).prints(&["koenig ", "König's lemma"]);
    let text = std::fs::read_to_string(project("theories/koenig.s2s")).unwrap();
    assert_eq!(s2s(&["theories", "koenig"]).exits(0).stdout, text);
    s2s(&["theories", "konig"]).exits(2).complains("did you mean `koenig`?");
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        s2s(&["completions", shell]).exits(0).prints(&["junit"]);
    }
}

#[test]
fn the_manual_covers_the_subcommands() {
    s2s(&["man"]).exits(0).prints(&[".TH s2s 1", "Exit status", "S2S CHECK", "\\-\\-timeout", "S2S GAME SOLVE"]);
}

#[test]
fn the_help_has_examples() {
    for command in [&[][..], &["check"], &["normalize"], &["theories"], &["game", "solve"], &["game", "export"]] {
        s2s(&[command, &["--help"]].concat()).exits(0).prints(&["Usage: s2s", "Examples:"]);
    }
    s2s(&[]).exits(2).complains("Usage");
}
