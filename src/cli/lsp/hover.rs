//! What to show for the word under the pointer: its definition and comment, and for a goal its verdict.

use lsp_types::{Hover, MarkupContent, MarkupKind, Position};

use super::problems::{standing, witnesses};
use super::text::OpenText;

/// The most goals of a family whose verdicts are shown.
const MOST_GOALS: usize = 12;

/// A paragraph of a hover. Both kinds may hold anything that a user has written.
enum Paragraph {
    Code(String),
    Prose(String),
}

pub fn hover(text: &OpenText, position: Position, in_markdown: bool) -> Option<Hover> {
    let (word, definition) = text.outline().definition_at(text.lines.offset(position))?;
    let mut paragraphs = vec![Paragraph::Code(definition.text), Paragraph::Prose(definition.comment)];
    for (goal, finding) in text.knowledge.goals.iter().filter(|(goal, _)| goal.head == word).take(MOST_GOALS) {
        let name = goal.name.as_deref().unwrap_or("the bare formulas");
        paragraphs.push(Paragraph::Prose(format!("{name}: {}", standing(finding.as_ref()))));
        paragraphs.extend(finding.as_ref().map(|finding| Paragraph::Code(witnesses(finding).trim_end().to_owned())));
    }
    paragraphs.retain(|paragraph| !paragraph.plain().is_empty());
    let set = |paragraph: &Paragraph| if in_markdown { paragraph.markdown() } else { paragraph.plain().to_owned() };
    let kind = if in_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    let contents = MarkupContent::new(kind, Vec::from_iter(paragraphs.iter().map(set)).join("\n\n"));
    Some(Hover::new(contents.into(), Some(text.lines.range(&word))))
}

impl Paragraph {
    fn plain(&self) -> &str {
        let (Paragraph::Code(text) | Paragraph::Prose(text)) = self;
        text
    }

    fn markdown(&self) -> String {
        match self {
            Paragraph::Code(code) => {
                let longest_run = code.split(|character| character != '`').map(str::len).max().unwrap_or(0);
                let fence = "`".repeat(3.max(longest_run + 1));
                format!("{fence}s2s\n{code}\n{fence}")
            }
            Paragraph::Prose(prose) => Vec::from_iter(prose.lines().map(escaped)).join("\n"),
        }
    }
}

/// A line of prose in which nothing is markup. Some editors show the backslashes, so there are no more than needed.
fn escaped(line: &str) -> String {
    let line = line.trim_start();
    let after_number = line.len() - line.trim_start_matches(|own: char| own.is_ascii_digit()).len();
    let mut text = String::new();
    for (offset, character) in line.char_indices() {
        let opens_block = offset == after_number && "#+-=.)".contains(character);
        if opens_block || "\\`*_[]<>&~|$".contains(character) {
            text.push('\\');
        }
        text.push(character);
    }
    text
}
