//! `s2s game solve` and `s2s game export`.

use serde_json::json;

use crate::program::{Folder, s2s};

/// Even wins the cycle 10, 20 and must stay on it. Odd wins by staying at 30.
const GAME: &str = "parity 30;\nstart 20;\n10 1 0 30,20 \"café\";\n20 2 1 10;\n30 3 1 10,30;\n";

#[test]
fn a_solution_has_both_regions_and_strategies() {
    let folder = Folder::with(&[("game.pg", GAME)]);
    let solution = json!({ "even": [10, 20], "odd": [30], "strategy": { "10": 20, "30": 30 } });
    assert_eq!(folder.run(&["game", "solve", "game.pg", "--json"]).exits(0).json(), [solution]);
    let run = folder.feed(&["game", "solve", "-"], GAME).exits(0);
    run.prints(&["even wins from vertex 20", "region: 10 20", "strategy: 10->20", "odd wins 1 of 3", "30->30"]);
}

#[test]
fn a_game_reads_however_it_was_saved() {
    let folder = Folder::with(&[("clean.pg", GAME)]);
    let clean = folder.run(&["game", "solve", "clean.pg"]).exits(0).stdout;
    for bytes in [
        format!("\u{feff}{}", GAME.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect(),
        GAME.replace(' ', "\u{a0}").chars().map(|character| character as u8).collect(),
        format!("\u{feff}{}", GAME.replace('\n', "\r").replace(' ', "\t")).into_bytes(),
        GAME.trim_end_matches([';', '\n']).to_uppercase().into_bytes(),
    ] {
        folder.write("saved game.pg", bytes);
        assert_eq!(folder.run(&["game", "solve", "saved game.pg"]).exits(0).stdout, clean);
    }
}

#[test]
fn a_malformed_game_gets_the_line_and_the_cause() {
    let folder =
        Folder::with(&[("bad.pg", &GAME.replace("2 1 10", "2 1 11")), ("empty.pg", "\n"), ("odd.pg", "\0\x01\0")]);
    folder.run(&["game", "solve", "bad.pg"]).exits(2).complains("bad.pg:4:8").complains("vertex 11 is not declared");
    folder.run(&["game", "solve", "empty.pg"]).exits(2).complains("empty.pg is empty");
    folder.run(&["game", "solve", "odd.pg"]).exits(2).complains("not a text file");
    folder.run(&["game", "solve", "gone.pg"]).exits(2).complains("cannot read gone.pg");
}

#[test]
fn even_wins_the_exported_game_of_a_satisfiable_goal() {
    let text = "var2 X; example some: ~finite(X) & root notin X; example none: ~finite(X) & X sub {root.0};
                theorem yes: all1 x: ex1 y: x < y; theorem no: all1 x: ex1 y: y < x;";
    for (goal, winner) in [("some", "even"), ("none", "odd"), ("yes", "even"), ("no", "odd")] {
        let game = s2s(&["game", "export", "-e", text, "--goal", goal]).exits(0).stdout;
        Folder::with(&[])
            .feed(&["game", "solve", "-"], &game)
            .exits(0)
            .prints(&[&format!("{winner} wins from vertex 0")]);
    }
    s2s(&["game", "export", "-e", text]).exits(2).complains("some, none, yes, no");
    s2s(&["game", "export", "-e", text, "--goal", "sone"]).exits(2).complains("did you mean");
}
