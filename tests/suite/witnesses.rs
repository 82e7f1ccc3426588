//! Printed witnesses read back, and mean what the JSON tree says.

use serde_json::Value;

use crate::program::s2s;

/// A set as a random automaton on paths, whose state 0 is the root.
struct Automaton {
    members: Vec<bool>,
    children: Vec<Vec<usize>>,
}

impl Automaton {
    /// Every other one has no cycle but at its last state, so that finite sets are common.
    fn random(random: &mut fastrand::Rng, directions: usize) -> Automaton {
        let (states, finite) = (random.usize(1..=7), random.bool());
        let members = (0..states).map(|state| random.bool() && !(finite && state == states - 1)).collect();
        let mut child = |state: usize| random.usize(if finite { (state + 1).min(states - 1) } else { 0 }..states);
        Automaton {
            members,
            children: (0..states).map(|state| (0..directions).map(|_| child(state)).collect()).collect(),
        }
    }

    fn equations(&self) -> String {
        let equation = |(state, children): (usize, &Vec<usize>)| {
            let children: Vec<String> = children.iter().map(|child| format!("q{child}")).collect();
            format!("q{state} = {}({})", if self.members[state] { "in" } else { "out" }, children.join(", "))
        };
        format!("tree {{ {} }}", self.children.iter().enumerate().map(equation).collect::<Vec<_>>().join(", "))
    }

    /// Whether the variable has this set as its value in a JSON tree.
    fn is_in(&self, tree: &Value, variable: &str) -> bool {
        let (mut pairs, mut next) = (vec![(0, 0)], 0);
        while let Some(&(state, vertex)) = pairs.get(next) {
            next += 1;
            if self.members[state] != tree[vertex]["label"].as_array().unwrap().contains(&variable.into()) {
                return false;
            }
            for (direction, &child) in self.children[state].iter().enumerate() {
                let pair = (child, tree[vertex]["children"][direction].as_u64().unwrap() as usize);
                if !pairs.contains(&pair) {
                    pairs.push(pair);
                }
            }
        }
        true
    }
}

#[test]
fn every_spelling_of_a_random_set_reads_back_as_that_set() {
    let mut random = fastrand::Rng::with_seed(5);
    for directions in 1..=3 {
        let sets: Vec<Automaton> = (0..120).map(|_| Automaton::random(&mut random, directions)).collect();
        let theory = |values: &mut dyn Iterator<Item = String>| {
            let goals = values.enumerate().map(|(number, value)| format!("example e{number}: ex2 X: X = {value};\n"));
            format!("s{directions}s;\n{}", goals.collect::<String>())
        };
        let printed = s2s(&["check", "-e", &theory(&mut sets.iter().map(Automaton::equations))]).exits(0).stdout;
        let mut spellings = Vec::new();
        for (set, witness) in sets.iter().zip(printed.split("    X = ").skip(1)) {
            let (value, rest) = witness.split_once(';').unwrap();
            let comment = rest.lines().next().unwrap().strip_prefix("  # ").filter(|text| text.starts_with("tree"));
            spellings.extend([Some(value), comment].into_iter().flatten().map(|text| (set, text)));
        }
        assert!(spellings.len() >= sets.len(), "{printed}");
        let run = s2s(&["check", "--json", "-e", &theory(&mut spellings.iter().map(|(_, text)| text.to_string()))]);
        for ((set, text), line) in spellings.iter().zip(run.exits(0).json()) {
            assert!(set.is_in(&line["example"]["tree"], "X"), "{} is printed as {text}", set.equations());
        }
    }
}

#[test]
fn a_pasted_witness_makes_the_formula_true_or_false() {
    for (declarations, formula) in [
        ("var0 b; var1 x; var2 X, Y;", "b & x.1 in X \\ Y & ~finite(Y) & (all1 y: y in Y => y.0 notin Y & x < y)"),
        ("ws2s; var1 x, y; var2 X;", "x.01 < y & {x, y.1} sub X"),
        ("s1s; var1 x; var2 X;", "x > 2 & (all1 y: y in X <=> y > x & y + 1 notin X | y = 0) | x = 7 & ~finite(X)"),
    ] {
        let text = format!("{declarations} {formula};");
        let printed = s2s(&["check", "-e", &text]).exits(0).stdout;
        let (example, counterexample) =
            printed.split_once("example:").unwrap().1.split_once("counter-example:").unwrap();
        for (values, verdict) in [(example, "valid"), (counterexample, "unsatisfiable")] {
            let pasted = format!("{declarations} {} {formula};", values.replace("\n    ", "\nassert "));
            assert_eq!(s2s(&["check", "--json", "-e", &pasted]).exits(0).column("verdict"), [verdict], "{pasted}");
        }
    }
}

#[test]
fn the_set_of_all_nodes_reads_back_when_the_input_has_a_full_of_its_own() {
    for declarations in [
        "var2 full; assert empty(full);",
        "s1s; var1 full;",
        "s3s; var0 full;",
        "pred full(var2 S) = empty(S);",
        "const full = 3;",
    ] {
        let (declarations, formula) = (format!("{declarations} var2 X;"), "all1 x: x in X;");
        let text = format!("{declarations} {formula}");
        let printed = s2s(&["check", "-e", &text]).exits(0).stdout;
        let in_text = printed.split_once("X = ").unwrap().1.split_once(';').unwrap().0;
        let line = &s2s(&["check", "--json", "-e", &text]).json()[0];
        assert_eq!(line["example"]["values"]["X"], in_text);
        let pasted = format!("{declarations} X = {in_text} <=> {formula}");
        assert_eq!(s2s(&["check", "--json", "-e", &pasted]).exits(0).column("verdict"), ["valid"], "{pasted}");
    }
}

#[test]
fn the_word_full_is_printed_unless_it_is_hidden_where_the_witness_belongs() {
    for (text, value) in [
        ("ex2 full, X: empty(full) & (all1 x: x in X);", "/.*/"),
        ("example full: ex2 X: all1 x: x in X;", "full"),
        ("pred holds(var1 x, var2 full) = x in full; ex2 X: all1 x: holds(x, X);", "full"),
    ] {
        assert_eq!(s2s(&["check", "--json", "-e", text]).json()[0]["example"]["values"]["X"], value, "{text}");
    }
}

#[test]
fn the_json_tree_is_minimal_over_all_variables() {
    let line = &s2s(&["check", "--json", "-e", "ex1 x: ex2 X: x = root.1 & X = /1*/;"]).json()[0];
    let expected = serde_json::json!({
        "values": { "x": "root.1", "X": "/1*/" },
        "tree": [
            { "label": ["X"], "children": [1, 2] },
            { "label": [], "children": [1, 1] },
            { "label": ["x", "X"], "children": [1, 3] },
            { "label": ["X"], "children": [1, 3] },
        ],
    });
    assert_eq!(line["example"], expected);
}
