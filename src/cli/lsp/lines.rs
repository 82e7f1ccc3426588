//! Between offsets in bytes and the protocol's positions, whose columns count units of UTF-16.

use std::ops::Range;
use std::sync::Arc;

use lsp_types::Position;

/// A text with the start of each line. A line ends with `\n`, `\r\n` or `\r`.
pub struct Lines {
    pub text: Arc<str>,
    starts: Vec<usize>,
}

impl Lines {
    pub fn new(text: Arc<str>) -> Lines {
        let ends = text.match_indices(['\n', '\r']).filter(|&(offset, _)| !text[offset..].starts_with("\r\n"));
        Lines { starts: [0].into_iter().chain(ends.map(|(offset, _)| offset + 1)).collect(), text }
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let before = &self.text[self.starts[line]..offset];
        // A generated file may have thousands of names on one line.
        let column = if before.is_ascii() { before.len() } else { before.encode_utf16().count() };
        Position::new(line as u32, column as u32)
    }

    pub fn range(&self, range: &Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(range.start), self.position(range.end))
    }

    /// A position beyond its line is the end of the line, and one inside a character is the start of that.
    pub fn offset(&self, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line as usize) else { return self.text.len() };
        let mut column = 0;
        for (offset, character) in self.text[start..].char_indices() {
            column += character.len_utf16();
            if column > position.character as usize || matches!(character, '\n' | '\r') {
                return start + offset;
            }
        }
        self.text.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_utf16_after_every_kind_of_line_end() {
        let lines = Lines::new("a\r\n∀𝑥 b\rc\nd".into());
        for (letter, line, column) in [('a', 0, 0), ('𝑥', 1, 1), ('b', 1, 4), ('c', 2, 0), ('d', 3, 0)] {
            let offset = lines.text.find(letter).unwrap();
            assert_eq!(lines.position(offset), Position::new(line, column));
            assert_eq!(lines.offset(Position::new(line, column)), offset);
        }
    }

    #[test]
    fn a_position_that_does_not_exist_is_the_nearest_before_it() {
        let lines = Lines::new("𝑥\r\ny".into());
        let offsets = [(0, 1), (0, 9), (1, 9), (7, 0)].map(|(line, column)| lines.offset(Position::new(line, column)));
        assert_eq!(offsets, [0, 4, 7, 7]);
    }
}
