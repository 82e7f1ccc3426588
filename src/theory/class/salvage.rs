//! Reading a student's file so that an error in one answer leaves the others.
//!
//! A statement with an error is blanked out, and the file is read again. So is every definition that mentions the name
//! of a blanked one, which could otherwise come to mean a definition of a standard theory. If leaving a statement out could
//! change the meaning of the others in any other way, the whole file is lost.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::budget::Budget;
use crate::lower::{Input, LoadOptions, Rejection, Theory, load};
use crate::span::{FileId, Span};
use crate::syntax::{Diagnostic, Fragment, Sources, fragments};

/// An error in a student's file.
#[derive(Clone)]
pub struct Fault {
    pub diagnostic: Diagnostic,
    pub sources: Arc<Sources>,
    /// The name that the faulty statement defines.
    pub defines: Option<String>,
    /// Where that statement stands in the first of the sources.
    statement: Range<usize>,
}

/// What could be read of a file.
#[derive(Default)]
pub struct Salvage {
    /// `None` if nothing could.
    pub theory: Option<Theory>,
    pub faults: Vec<Fault>,
    /// Whether the last of the faults concerns the whole file.
    pub is_lost: bool,
}

impl Fault {
    pub fn of(Rejection { sources, mut diagnostics, .. }: Rejection) -> Self {
        Self { diagnostic: diagnostics.swap_remove(0), sources, defines: None, statement: 0..0 }
    }

    pub fn saying(message: String) -> Self {
        Self { diagnostic: Diagnostic::error(None, message), sources: Arc::default(), defines: None, statement: 0..0 }
    }

    fn in_statement(fragment: &Fragment, diagnostic: Diagnostic, sources: &Arc<Sources>) -> Self {
        let (defines, statement) = (fragment.defines.map(str::to_owned), fragment.range.clone());
        Self { diagnostic, sources: Arc::clone(sources), defines, statement }
    }

    /// Whether the text that was left out has this word, and so may hide its definition.
    pub fn mentions(&self, word: &str) -> bool {
        let text = if self.statement.is_empty() { "" } else { &self.sources.whole(FileId(0))[self.statement.clone()] };
        text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').any(|own| own == word)
    }
}

impl Salvage {
    pub fn lost(mut self, fault: Fault) -> Self {
        self.faults.push(fault);
        Self { is_lost: true, ..self }
    }

    /// `None` at a limit. Call it on a deep stack.
    pub fn of(path: &Path, options: &LoadOptions, budget: &Budget) -> Option<Self> {
        let original = match Input::file(path).read() {
            Ok(text) => text,
            Err(message) => return Some(Self::default().lost(Fault::saying(message))),
        };
        let (mut salvage, mut left) = (Self::default(), fragments(&original));
        // The student's own theorems do not count, and could be slow to read.
        left.retain(|fragment| !fragment.is_goal);
        while !left.is_empty() {
            let mut options = options.clone();
            options.overlay.insert(path, only(&original, &left).into());
            let Rejection { sources, diagnostics, limit, .. } = match load(options.overlay.open(path), &options, budget)
            {
                Ok(theory) => return Some(Self { theory: Some(theory), ..salvage }),
                Err(rejection) => rejection,
            };
            if limit {
                return None;
            }
            let mut is_faulty = vec![false; left.len()];
            for diagnostic in diagnostics {
                let culprits = diagnostic.span.and_then(|span| culprits(&left, span));
                let Some(culprits) = culprits.filter(|own| !left[own.clone()].iter().any(|own| own.frames_the_others))
                else {
                    return Some(salvage.lost(Fault { diagnostic, sources, defines: None, statement: 0..0 }));
                };
                salvage.faults.push(Fault::in_statement(&left[culprits.start], diagnostic, &sources));
                is_faulty[culprits].fill(true);
            }
            left = salvage.without(left, &is_faulty, &sources);
        }
        Some(salvage)
    }

    /// The statements that are not faulty, and do not depend on one that is.
    fn without<'t>(&mut self, all: Vec<Fragment<'t>>, is_faulty: &[bool], sources: &Arc<Sources>) -> Vec<Fragment<'t>> {
        let (mut kept, mut broken) = (Vec::new(), FxHashSet::default());
        for (fragment, &is_faulty) in all.into_iter().zip(is_faulty) {
            let is_needed = |(name, _): &&(&str, _)| broken.contains(name) && Some(*name) != fragment.defines;
            let needed = fragment.free_names.iter().find(is_needed).filter(|_| !is_faulty);
            if let Some((name, place)) = needed {
                let span = Span { file: FileId(0), start: place.start as u32, end: place.end as u32 };
                let diagnostic = Diagnostic::error(span, format!("this uses `{name}`, which has an error"));
                self.faults.push(Fault::in_statement(&fragment, diagnostic, sources));
                if fragment.frames_the_others {
                    self.is_lost = true;
                    return Vec::new();
                }
            }
            if is_faulty || needed.is_some() {
                broken.extend(fragment.defines);
            } else {
                kept.push(fragment);
            }
        }
        kept
    }
}

/// The fragments that make up the statement with an error at `span`. An error at the very start of one may come from
/// the one before it.
fn culprits(fragments: &[Fragment], span: Span) -> Option<Range<usize>> {
    let offset = Some(span.start as usize).filter(|_| span.file == FileId(0))?;
    let at = fragments.partition_point(|fragment| fragment.range.start <= offset).checked_sub(1)?;
    Some(match at.checked_sub(1) {
        Some(before) if offset == fragments[at].range.start && fragments[before].is_cut_short => before..at,
        Some(before) if fragments[at].goes_on => before..at + 1,
        _ => at..at + 1,
    })
}

/// The text with spaces for all but these statements, which keep their offsets and their lines.
fn only(text: &str, kept: &[Fragment]) -> String {
    let blank = |range: Range<usize>| text.as_bytes()[range].iter().map(|&byte| if byte == b'\n' { '\n' } else { ' ' });
    let mut result = String::with_capacity(text.len());
    for fragment in kept {
        result.extend(blank(result.len()..fragment.range.start));
        result += &text[fragment.range.clone()];
    }
    result
}
