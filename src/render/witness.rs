//! Examples and counter-examples as text that can be pasted back into a file.

use super::set::{node, periodic_word, spellings};
use crate::decide::{Value, Witness};

/// The column at which a long value is broken.
const WIDTH: usize = 100;

/// The best way to write a value: an expression of the input language.
pub fn value(value: &Value, directions: u8) -> String {
    match value {
        Value::Bool(truth) => truth.to_string(),
        Value::Node(path) => node(path, directions),
        Value::Set(set) => spellings(set).swap_remove(0),
    }
}

/// A formula `X = …;` for each variable, each on lines of its own. A comment gives a second reading of an infinite set.
pub fn witness(witness: &Witness, indent: &str) -> String {
    let mut text = String::new();
    for (name, variable) in &witness.values {
        let (best, other) = match variable {
            Value::Set(set) => {
                let mut spellings = spellings(set).into_iter();
                let best = spellings.next().unwrap_or_default();
                (best, periodic_word(set).or(spellings.next().filter(|other| other.len() <= WIDTH)))
            }
            _ => (value(variable, witness.directions), None),
        };
        let operator = if matches!(variable, Value::Bool(_)) { "<=>" } else { "=" };
        text += &wrapped(&format!("{indent}{name} {operator} {best};"), indent);
        if let Some(other) = other {
            text += &format!("  # {other}");
        }
        text.push('\n');
    }
    text
}

/// Breaks a long line between the members of a list, or between equations.
fn wrapped(line: &str, indent: &str) -> String {
    let (mut text, mut line_start, mut depth) = (String::new(), 0, 0);
    let separator = |character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        character == ',' && depth == 0
    };
    for piece in line.split_inclusive(separator) {
        if !text.is_empty() && text.len() - line_start + piece.len() > WIDTH {
            text.push('\n');
            line_start = text.len();
            text += &format!("{indent}   ");
        }
        text += piece;
    }
    text
}
