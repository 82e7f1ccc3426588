//! Reading a document as the program would: its diagnostics and its goals.

use std::fmt;
use std::mem::take;
use std::ops::Range;

use super::outline::DOCUMENT;
use super::place::{Places, range};
use super::{Control, Diagnostic, Document, Finding, Outline, Severity};
use crate::decide::{Cache, Settings};
use crate::lower::{Claim, NamedGoal, Rejection, Stage, Theory, load};
use crate::platform::on_deep_stack;
use crate::syntax::tree::StatementKind;
use crate::theory::{Answer, GoalReport, Heading};

/// A goal of a document, or of a file that it includes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Goal {
    /// `None` for the goal that the bare formulas make.
    pub name: Option<String>,
    /// `theorem`, `nontheorem` or `example`, if it claims something.
    pub claim: Option<&'static str>,
    /// Its statement without the semicolon, which the goals of a family share. For the bare goal it reaches from the
    /// first formula to the last, and for a goal of another file it is the name that leads to that file.
    pub range: Range<usize>,
    /// The part of the range to mark: its name, or its first formula.
    pub head: Range<usize>,
}

/// A document that has been read. Its goals share the automata of their predicates, and threads may share it.
pub struct Analysis {
    pub(super) document: Document,
    outline: Outline,
    diagnostics: Vec<Diagnostic>,
    goals: Vec<Goal>,
    /// `None` if the document has an error, or nothing in it.
    pub(super) theory: Option<Theory>,
    /// For the spans of the theory.
    places: Places,
    cache: Cache,
}

impl Analysis {
    /// Reads a document with all that it includes and uses, and decides nothing.
    pub fn new(document: &Document, control: &Control) -> Analysis {
        on_deep_stack(|| {
            let outline = Outline::new(document);
            let loaded = load(document.input(), &document.load_options(), &control.budget());
            let sources = loaded.as_ref().map_or_else(|rejection| &rejection.sources, |theory| &theory.sources);
            let places = Places::new(document, sources, &outline.survey.references);
            let diagnostics = match &loaded {
                Ok(theory) => theory.notes.iter().map(|note| Diagnostic::new(note, &places)).collect(),
                Err(rejection) => objections(rejection, &places),
            };
            let theory = loaded.ok();
            let goals = theory.iter().flat_map(|theory| &theory.goals);
            let goals = goals.map(|goal| Goal::new(goal, &outline, &places)).collect();
            let (document, cache) = (document.clone(), Cache::default());
            Analysis { document, outline, diagnostics, goals, theory, places, cache }
        })
    }

    /// What its names stand for.
    pub fn outline(&self) -> &Outline {
        &self.outline
    }

    /// What reading has found. An empty document has none.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// In the order of the text. A document with an error has none.
    pub fn goals(&self) -> &[Goal] {
        &self.goals
    }

    /// Decides the goal at this position of [`Analysis::goals`].
    ///
    /// # Panics
    ///
    /// If there is no such goal.
    pub fn decide(&self, position: usize, control: &Control) -> Finding {
        let goal = &self.goals[position];
        let theory = self.theory.as_ref().expect("a document with a goal is a theory");
        on_deep_stack(|| {
            let named = &theory.goals[position];
            let answer = Answer::find(theory, named, Settings::default(), &self.cache, &control.budget());
            Finding::new(&GoalReport { heading: self.heading(theory, named), answer }, goal, &self.places)
        })
    }

    pub(super) fn heading(&self, theory: &Theory, goal: &NamedGoal) -> Heading {
        Heading::of_goal(&self.document.input().name().into(), theory, goal)
    }
}

/// Why a document is no theory. That nothing has been written yet is no fault in an editor.
fn objections(rejection: &Rejection, places: &Places) -> Vec<Diagnostic> {
    let is_blank = rejection.stage == Stage::Parsing && !rejection.limit && rejection.location().is_none();
    if is_blank {
        return Vec::new();
    }
    let severity = if rejection.limit { Severity::Warning } else { Severity::Error };
    rejection.diagnostics.iter().map(|found| Diagnostic { severity, ..Diagnostic::new(found, places) }).collect()
}

impl Goal {
    fn new(goal: &NamedGoal, outline: &Outline, places: &Places) -> Goal {
        let whole = places.anchor(goal.span);
        let is_written_here = goal.span.file == DOCUMENT && !whole.is_empty();
        let head = match outline.survey.statement_at(DOCUMENT, goal.span.start).filter(|_| is_written_here) {
            Some(statement) => match &statement.kind {
                StatementKind::Goal(written) => range(written.name.span),
                _ => range(statement.span),
            },
            None => whole.clone(),
        };
        Goal { name: goal.name.clone(), claim: goal.claim.map(Claim::keyword), range: whole, head }
    }
}

impl Drop for Analysis {
    /// Freeing a formula recurses as deeply as the formula is nested.
    fn drop(&mut self) {
        if let Some(theory) = self.theory.take() {
            let cache = take(&mut self.cache);
            on_deep_stack(move || drop((theory, cache)));
        }
    }
}

impl fmt::Debug for Analysis {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Analysis");
        fields.field("diagnostics", &self.diagnostics).field("goals", &self.goals).finish_non_exhaustive()
    }
}
