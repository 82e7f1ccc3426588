//! Places in a document, and in the files that it reads.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use super::Document;
use crate::lower::survey::{Reference, Target};
use crate::span::Span;
use crate::syntax::Sources;

/// Which text a place is in.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// The document itself.
    Document,
    /// A file that it reads.
    File(PathBuf),
    /// The standard theory with this name.
    Theory(&'static str),
}

/// A range in the document or in another text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// Which text it is.
    pub origin: Origin,
    /// All of that text.
    pub text: Arc<str>,
    /// In bytes.
    pub range: Range<usize>,
}

pub(super) fn range(span: Span) -> Range<usize> {
    span.start as usize..span.end as usize
}

impl Origin {
    pub(super) fn of(target: &Target) -> Origin {
        match target {
            Target::File(path) => Origin::File(path.clone()),
            Target::Standard(theory) => Origin::Theory(theory.name),
        }
    }
}

/// Turns the spans of one reading of a document into places.
pub(super) struct Places(Vec<Source>);

struct Source {
    origin: Origin,
    /// As the editor has it, if it does.
    text: Arc<str>,
    /// The name in the document that leads to it.
    entry: Range<usize>,
}

impl Places {
    pub fn new(document: &Document, sources: &Sources, references: &[Reference]) -> Places {
        let own = Source { origin: Origin::Document, text: Arc::clone(&document.text), entry: 0..0 };
        let other = |(name, text): (&str, &str)| {
            let reference = references.iter().find(|reference| reference.file_name == name);
            let origin = reference.map_or_else(|| Origin::File(name.into()), |own| Origin::of(&own.target));
            let edited = if let Origin::File(path) = &origin { document.overlay.get(path).cloned() } else { None };
            let entry = reference.map_or(0..0, |reference| range(reference.entry));
            Source { origin, text: edited.unwrap_or_else(|| text.into()), entry }
        };
        Places([own].into_iter().chain(sources.files().skip(1).map(other)).collect())
    }

    /// Whether the document, as it was given, has a place between two characters at this offset.
    pub fn has_offset(&self, offset: usize) -> bool {
        self.0[0].text.is_char_boundary(offset)
    }

    pub fn place(&self, span: Span) -> Place {
        let Source { origin, text, .. } = &self.0[span.file.0 as usize];
        Place { origin: origin.clone(), text: Arc::clone(text), range: range(span) }
    }

    /// What stands for a span in the document: the span itself, or the name that leads to its file.
    pub fn anchor(&self, span: Span) -> Range<usize> {
        let source = &self.0[span.file.0 as usize];
        if source.origin == Origin::Document { range(span) } else { source.entry.clone() }
    }
}
