//! An automaton as a Graphviz picture.
//!
//! A state is a circle, doubled if it has an even priority. A clause with one target is an arrow with its guard and
//! directions. Any other is an arrow with its guard to a dot, and from there a dashed arrow for the moves to each state.

use std::collections::BTreeMap;

use super::guard::Wording;
use super::view::View;
use crate::automata::Move;

/// `text` as a quoted string whose lines are centred.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n"))
}

/// The picture of an automaton. Priorities stand in brackets, on the states if they can and else on the moves.
pub fn automaton(title: &str, view: &View, wording: Wording) -> String {
    let mut text = format!("digraph {} {{\n  rankdir=LR;\n  node [shape=circle];\n", quoted(title));
    text += "  start [shape=none, label=\"\", width=0];\n  start -> q0;\n";
    if view.rules.iter().flatten().any(|rule| rule.clauses.iter().any(Vec::is_empty)) {
        text += "  true [shape=box, style=rounded];\n";
    }
    for (state, rules) in view.rules.iter().enumerate() {
        text += &match view.priorities.as_ref().map(|priorities| priorities[state]) {
            Some(priority) => {
                let shape = if priority.accepts() { "doublecircle" } else { "circle" };
                format!("  q{state} [shape={shape}, label=\"q{state}\\n[{}]\"];\n", priority.0)
            }
            None => format!("  q{state};\n"),
        };
        let edge = |to: &str, label: &str| format!("  q{state} -> {to} [label={}];\n", quoted(label));
        for (number, rule) in rules.iter().enumerate() {
            let (guard, mut direct) = (wording.guard(&rule.guard), BTreeMap::<String, Vec<String>>::new());
            for (choice, clause) in rule.clauses.iter().enumerate() {
                match &arrows(view, clause)[..] {
                    [] => text += &edge("true", &guard),
                    [(to, label)] => direct.entry(to.clone()).or_default().push(label.clone()),
                    arrows => {
                        let fork = format!("q{state}_{number}_{choice}");
                        text += &format!("  {fork} [shape=point];\n{}", edge(&fork, &guard));
                        for (to, label) in arrows {
                            text += &format!("  {fork} -> {to} [style=dashed, label={}];\n", quoted(label));
                        }
                    }
                }
            }
            for (to, labels) in direct {
                let ways = labels.join("|");
                text += &edge(&to, &if ways.is_empty() { guard.clone() } else { format!("{guard} / {ways}") });
            }
        }
    }
    text + "}\n"
}

/// The targets of a clause, each with the directions and priorities of the moves to it.
fn arrows(view: &View, clause: &[Move]) -> Vec<(String, String)> {
    let mut moves = clause.to_vec();
    moves.sort_unstable();
    let label = |step: &Move| {
        let direction = if view.directions > 1 { step.direction().to_string() } else { String::new() };
        if view.priorities.is_some() { direction } else { format!("{direction}[{}]", step.priority().0) }
    };
    let arrow =
        |group: &[Move]| (format!("q{}", group[0].state().0), group.iter().map(label).collect::<Vec<_>>().join(","));
    moves.chunk_by(|a, b| a.state() == b.state()).map(arrow).collect()
}
