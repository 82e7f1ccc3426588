//! The texts that a theory was read from.

use std::fmt;
use std::sync::OnceLock;

use crate::span::{FileId, Span};

/// The decoded texts of an input and of everything it includes and uses.
#[derive(Debug, Default)]
pub struct Sources {
    files: Vec<File>,
}

#[derive(Debug)]
struct File {
    name: String,
    text: String,
    /// The offset of each line.
    lines: OnceLock<Vec<u32>>,
}

/// A place as an editor shows it. Lines and columns count from 1, and columns count characters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub file: String,
    pub line: usize,
    pub column: usize,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

impl Sources {
    pub fn add(&mut self, name: String, text: String) -> FileId {
        self.files.push(File { name, text, lines: OnceLock::new() });
        FileId(self.files.len() as u32 - 1)
    }

    /// The name and the text of each file, in the order of their numbers.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.files.iter().map(|file| (&*file.name, &*file.text))
    }

    pub fn whole(&self, file: FileId) -> &str {
        &self.files[file.0 as usize].text
    }

    pub fn text(&self, span: Span) -> &str {
        &self.whole(span.file)[span.start as usize..span.end as usize]
    }

    /// Where `span` starts.
    pub fn locate(&self, span: Span) -> Location {
        let File { name, text, lines } = &self.files[span.file.0 as usize];
        let lines = lines.get_or_init(|| {
            std::iter::once(0).chain(text.match_indices('\n').map(|(offset, _)| offset as u32 + 1)).collect()
        });
        let line = lines.partition_point(|&offset| offset <= span.start);
        let column = self.text(Span { start: lines[line - 1], end: span.start, ..span }).chars().count() + 1;
        Location { file: name.clone(), line, column }
    }
}
