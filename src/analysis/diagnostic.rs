//! Messages about a document, each at a range of its own text.

use std::ops::Range;

use super::place::{Origin, Place, Places};
use crate::syntax;

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The text is no theory, or a claim is false.
    Error,
    /// The text probably does not mean what was intended, or a goal has reached a limit.
    Warning,
    /// Something to know.
    Note,
}

/// An error, a warning or a note.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How much it matters.
    pub severity: Severity,
    /// What to underline in the document. For a fault in another file, it is the name that leads to that file.
    pub range: Range<usize>,
    /// One line.
    pub message: String,
    /// Advice, or the values that refute a claim. It may have several lines.
    pub help: Option<String>,
    /// Texts to put in place of the range, each of which follows the advice.
    pub fixes: Vec<String>,
    /// Where the cause is, if that is not the range: in another file, or the subformula that reached a limit.
    pub cause: Option<Place>,
}

impl Diagnostic {
    /// One without a place stands at the start of the document.
    pub(super) fn new(found: &syntax::Diagnostic, places: &Places) -> Diagnostic {
        let cause = found.span.map(|span| places.place(span)).filter(|place| place.origin != Origin::Document);
        Diagnostic {
            severity: match found.severity {
                syntax::Severity::Error => Severity::Error,
                syntax::Severity::Warning => Severity::Warning,
                syntax::Severity::Note => Severity::Note,
            },
            range: found.span.map_or(0..0, |span| places.anchor(span)),
            message: found.message.clone(),
            help: found.help.clone(),
            fixes: if cause.is_none() && found.span.is_some() { found.fixes.clone() } else { Vec::new() },
            cause,
        }
    }
}
