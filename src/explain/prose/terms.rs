//! The words that depend on the number of successors: a page for one successor speaks of words, not of trees.

use crate::regular::Direction;

#[derive(Clone, Copy)]
pub struct Terms {
    pub tree: &'static str,
    pub node: &'static str,
    /// A node with all that follows it.
    pub subtree: &'static str,
    pub root: &'static str,
}

impl Terms {
    pub fn of(directions: u8) -> Self {
        match directions {
            1 => Self { tree: "word", node: "position", subtree: "rest of the word", root: "position 0" },
            _ => Self { tree: "tree", node: "node", subtree: "subtree", root: "the root" },
        }
    }
}

/// Whether an arrow goes to all of its directions, or to one of them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fan {
    All,
    Any,
}

/// The label of an arrow with some of the `directions`. It is in words, so that nobody takes it for a priority.
pub fn arrow_label(chosen: &[Direction], fan: Fan, directions: u8) -> String {
    let word = match (chosen, directions, fan) {
        (_, 1, _) => "",
        ([0], 2, _) => "left",
        ([1], 2, _) => "right",
        (_, 2, Fan::All) => "both",
        (_, 2, Fan::Any) => "either",
        _ => {
            let numbers = Vec::from_iter(chosen.iter().map(Direction::to_string));
            return format!("child {}", numbers.join(if fan == Fan::All { "," } else { " or " }));
        }
    };
    word.to_owned()
}
