//! What a name stands for, with the words of its author.

use std::ops::Range;

use super::Place;
use crate::syntax::tree::{DefinitionKind, StatementKind};

/// The most lines and characters of a statement or a comment that are quoted.
const MOST_LINES: usize = 30;
const MOST_CHARACTERS: usize = 3000;

/// The kinds of things that have names, and of what can be completed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Also a macro.
    Predicate,
    /// A named set.
    Set,
    /// A declared automaton.
    Automaton,
    /// A free or bound variable, a parameter or an index.
    Variable,
    /// A named number.
    Constant,
    /// An alphabet, or one of MONA's types, universes and state spaces.
    Type,
    /// A named goal, or a family of them.
    Goal,
    /// A standard theory or a file.
    Theory,
    /// A word of the language.
    Keyword,
    /// A symbol such as `∀`.
    Symbol,
}

/// A declaration of a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Definition {
    /// The name.
    pub name: String,
    /// What it names.
    pub kind: Kind,
    /// Where the name is declared.
    pub place: Place,
    /// The whole statement, in the text of that place. For a bound variable it is the name alone.
    pub extent: Range<usize>,
    /// The declaration in the input language, cut short if it is long.
    pub text: String,
    /// The comment lines just above it, or else the comment after it, as plain text. It may be empty.
    pub comment: String,
}

impl Kind {
    /// Of the names that a statement declares.
    pub(super) fn of(statement: &StatementKind) -> Kind {
        match statement {
            StatementKind::Definition(definition) if definition.kind == DefinitionKind::Set => Kind::Set,
            StatementKind::Definition(_) => Kind::Predicate,
            StatementKind::Automaton(_) => Kind::Automaton,
            StatementKind::Variables(..) | StatementKind::Trees(_) | StatementKind::Positions(..) => Kind::Variable,
            StatementKind::Constant(..) => Kind::Constant,
            StatementKind::Goal(_) | StatementKind::Verify(..) => Kind::Goal,
            _ => Kind::Type,
        }
    }
}

/// The start of a text that may be long.
pub(super) fn quotation(text: &str) -> String {
    let start = text.char_indices().nth(MOST_CHARACTERS).map_or(text, |(end, _)| &text[..end]);
    let kept = Vec::from_iter(start.lines().take(MOST_LINES).map(str::trim_end)).join("\n");
    let is_whole = start.len() == text.len() && start.lines().count() <= MOST_LINES;
    if is_whole { kept } else { kept + " …" }
}

/// The words of a line that is a comment. One that starts with `##` is a heading, and belongs to no statement.
fn comment_line(line: &str) -> Option<&str> {
    let line = line.trim_start_matches('\u{feff}').trim();
    line.strip_prefix('#').filter(|rest| !rest.starts_with('#')).or(line.strip_prefix("//")).map(str::trim)
}

/// The comment on the statement at `extent`.
pub(super) fn comment_on(text: &str, extent: Range<usize>) -> String {
    let above = text[..extent.start].trim_end_matches([' ', '\t']).strip_suffix('\n').unwrap_or_default();
    let mut lines: Vec<&str> = above.rsplit('\n').map_while(comment_line).collect();
    lines.reverse();
    if lines.is_empty() {
        lines = block_comment_ending(above);
    }
    let after = text[extent.end..].trim_start_matches([' ', '\t', ';']);
    if lines.is_empty() && after.starts_with(['#', '/']) {
        lines.extend(after.lines().next().and_then(comment_line));
    }
    quotation(lines.join("\n").trim())
}

/// The lines of the comment between `/*` and `*/` with which a text ends.
fn block_comment_ending(text: &str) -> Vec<&str> {
    let inside = text.trim_end_matches([' ', '\t']).strip_suffix("*/").and_then(|rest| rest.rsplit_once("/*"));
    let lines = inside.into_iter().flat_map(|(_, inside)| inside.lines());
    lines.map(|line| line.trim().trim_start_matches('*').trim_start()).collect()
}

/// The comment lines with which a file starts.
pub(super) fn opening_comment(text: &str) -> String {
    quotation(&Vec::from_iter(text.lines().map_while(comment_line)).join("\n"))
}
