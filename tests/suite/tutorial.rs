//! The tutorial: the claims in its files hold, and its commands print what it shows.

use crate::program::{Folder, project};

const PAGE: &str = include_str!("../../docs/tutorial.md");

/// The contents of the page's code blocks in this language.
fn blocks(language: &str) -> Vec<&'static str> {
    PAGE.split("```").skip(1).step_by(2).filter_map(|block| Some(block.strip_prefix(language)?.trim_start())).collect()
}

/// The name and the text of each file; its first line is a comment with its name.
fn files() -> Vec<(&'static str, &'static str)> {
    let name = |text: &'static str| text.lines().next().unwrap().strip_prefix("# ").expect("a file has a name");
    blocks("s2s").into_iter().map(|text| (name(text), text)).collect()
}

/// The words of a command line in which only single quotes are special.
fn words(command: &str) -> Vec<&str> {
    let split = |(index, part)| if index % 2 == 0 { str::split_whitespace(part).collect() } else { vec![part] };
    command.split('\'').enumerate().flat_map(split).collect()
}

/// A line of output without what may vary: its timing, and which of several witnesses it gives.
fn essence(line: &str) -> &str {
    let witness = line.split_once(" = ").filter(|_| line.starts_with("    "));
    let timed = line.rsplit_once(" (").filter(|_| line.ends_with(" s)"));
    witness.or(timed).map_or(line, |(kept, _)| kept).trim_end()
}

#[test]
fn the_claims_in_the_files_hold() {
    let files = files();
    let folder = Folder::with(&files);
    let with_claims = files.iter().filter(|(_, text)| text.contains("theorem ")).map(|(name, _)| *name);
    let arguments: Vec<_> = ["check", "--json"].into_iter().chain(with_claims).collect();
    let holds = folder.run(&arguments).exits(0).column("holds");
    assert!(holds.len() >= 25 && holds.iter().all(|holds| holds == "true"), "{holds:?}");
}

#[test]
fn the_commands_print_what_is_shown() {
    let folder = Folder::with(&files());
    let sessions: Vec<_> = blocks("console").into_iter().flat_map(|block| block.split("$ s2s ").skip(1)).collect();
    assert!(sessions.len() >= 10);
    for session in sessions {
        let (command, rest) = session.split_once('\n').unwrap();
        let typed: String = rest.split_inclusive('\n').filter_map(|line| line.strip_prefix("s2s> ")).collect();
        let mut shown: Vec<_> = rest.lines().filter(|line| !line.starts_with("s2s> ")).map(essence).collect();
        let run = folder.feed(&words(command), &typed);
        // `compare` exits with 1 if the predicates differ.
        assert!(run.status == 0 || run.status == 1 && command.starts_with("compare"), "s2s {command}: {run:#?}");
        let mut printed: Vec<_> = run.stdout.lines().map(essence).collect();
        if shown.pop_if(|line| *line == "…").is_some() {
            printed.truncate(shown.len());
        }
        assert_eq!(printed, shown, "s2s {command}");
    }
}

/// The title of a picture is the command that draws it. With `S2S_REDRAW=1` this test writes them anew.
#[test]
fn the_pictures_are_what_their_commands_draw() {
    let links = PAGE.lines().filter_map(|line| line.split_once("](pictures/")?.1.strip_suffix("\")"));
    let (folder, pictures) = (Folder::with(&files()), Vec::from_iter(links));
    assert!(pictures.len() >= 4);
    for picture in pictures {
        let (name, command) = picture.split_once(" \"s2s ").unwrap();
        let (drawn, path) = (folder.run(&words(command)).exits(0).stdout, project(&format!("docs/pictures/{name}")));
        if std::env::var_os("S2S_REDRAW").is_some() {
            std::fs::write(&path, &drawn).unwrap();
        }
        assert!(std::fs::read_to_string(path).unwrap() == drawn, "{name} is out of date; set S2S_REDRAW=1");
    }
}
