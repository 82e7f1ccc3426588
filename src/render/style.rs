//! Colour, and users' text made fit for one line of a terminal.

use std::fmt::Display;

/// What a piece of text signals.
#[derive(Clone, Copy, Debug)]
pub enum Tone {
    Good,
    Bad,
    Doubtful,
    Strong,
    Faint,
}

/// Paints text, or leaves it alone.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    pub colour: bool,
}

impl Style {
    pub fn paint(self, tone: Tone, text: impl Display) -> String {
        let code = match tone {
            _ if !self.colour => return text.to_string(),
            Tone::Good => "1;32",
            Tone::Bad => "1;31",
            Tone::Doubtful => "1;33",
            Tone::Strong => "1",
            Tone::Faint => "2",
        };
        format!("\x1b[{code}m{text}\x1b[0m")
    }
}

/// The start of a text in at most `width` characters, with single spaces and no control characters.
pub fn excerpt(text: &str, width: usize) -> String {
    let words = text.split(|character: char| character.is_whitespace() || character.is_control());
    let mut characters =
        words.filter(|word| !word.is_empty()).flat_map(|word| [' '].into_iter().chain(word.chars())).skip(1);
    let mut line: String = characters.by_ref().take(width).collect();
    if characters.next().is_some() {
        line.pop();
        line.push('…');
    }
    line
}

/// `1 goal`, `2 goals`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_excerpt_is_one_short_line() {
        assert_eq!(excerpt(" ∀X.\n\t x\x1b ", 5), "∀X. x");
        assert_eq!(excerpt("all1 x: x in X", 7), "all1 x…");
    }
}
