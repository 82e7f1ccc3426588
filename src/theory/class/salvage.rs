//! Reading a student's file so that an error in one answer leaves the others.
//!
//! A statement with an error is blanked out, and the file is read again. So is every definition that mentions the name
//! of a blanked one, which could otherwise come to mean a definition of a standard theory.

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
    pub fn of(rejection: Rejection) -> Self {
        Self { diagnostic: rejection.diagnostics[0].clone(), sources: rejection.sources, defines: None }
    }

    pub fn saying(message: String) -> Self {
        Self { diagnostic: Diagnostic::error(None, message), sources: Arc::default(), defines: None }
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
                let culprit = diagnostic.span.and_then(|span| culprit(&left, span));
                let defines = culprit.and_then(|index| left[index].defines).map(str::to_owned);
                let fault = Fault { diagnostic, sources: Arc::clone(&sources), defines };
                match culprit.filter(|&index| !left[index].is_assumption) {
                    Some(index) => is_faulty[index] = true,
                    None => return Some(salvage.lost(fault)),
                }
                salvage.faults.push(fault);
            }
            left = salvage.without(left, &is_faulty, &sources);
        }
        Some(salvage)
    }

    /// The statements that are not faulty, and are no definitions that depend on one that is.
    fn without<'t>(&mut self, all: Vec<Fragment<'t>>, is_faulty: &[bool], sources: &Arc<Sources>) -> Vec<Fragment<'t>> {
        let (mut kept, mut broken) = (Vec::new(), FxHashSet::default());
        for (fragment, &is_faulty) in all.into_iter().zip(is_faulty) {
            let needed = fragment.names.iter().find(|(name, _)| broken.contains(name) && !is_faulty);
            if let Some(((name, place), defined)) = needed.zip(fragment.defines) {
                let span = Span { file: FileId(0), start: place.start as u32, end: place.end as u32 };
                let diagnostic = Diagnostic::error(span, format!("`{defined}` uses `{name}`, which has an error"));
                self.faults.push(Fault { diagnostic, sources: Arc::clone(sources), defines: Some(defined.to_owned()) });
            }
            if is_faulty || needed.is_some() && !fragment.is_assumption {
                broken.extend(fragment.defines);
            } else {
                kept.push(fragment);
            }
        }
        kept
    }
}

/// The statement that has an error at `span`. One at its very start may come from the statement before it.
fn culprit(fragments: &[Fragment], span: Span) -> Option<usize> {
    let offset = Some(span.start as usize).filter(|_| span.file == FileId(0))?;
    let index = fragments.partition_point(|fragment| fragment.range.start <= offset).checked_sub(1)?;
    let runs_on = index > 0 && offset == fragments[index].range.start && fragments[index - 1].is_cut_short;
    Some(index - usize::from(runs_on))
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
