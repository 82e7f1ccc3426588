//! An [`Explanation`] as a page, as text, and as single pictures.
//!
//! A [`Writer`] chooses the words, tables and pictures once, as a [`Document`]; [`html`] and [`text`] only set them.

mod construction;
mod document;
mod finite;
mod game;
pub mod html;
mod notation;
mod overview;
mod parity;
mod step;
pub mod text;
mod witness;
mod written;

pub use document::Document;

use super::expression::Notation as Signs;
use super::guard::Wording;
use crate::budget::{Budget, Limited};
use crate::explain::Explanation;
use crate::logic::Outermost;
use crate::lower::{NamedGoal, Theory};
use crate::theory::GoalReport;
use notation::Notation;

/// A guard is cut short after so many tests.
const GUARD_TESTS: usize = 20;
/// The most nodes and edges in a picture on a page.
const MOST_DRAWN: usize = 130;
/// For all guards together, so that writing takes no longer than about a second.
const TOTAL_WORK: u64 = 30_000_000;
/// For the tables of all steps together.
const TOTAL_ROWS: usize = 5000;

/// Puts an explanation into words.
struct Writer<'a> {
    explanation: &'a Explanation,
    directions: u8,
    notation: Notation,
    /// The most rows in the table of an automaton.
    rows: usize,
    budget: Budget,
}

impl Writer<'_> {
    fn wording<'n>(&self, names: &'n [String]) -> Wording<'n> {
        Wording { names, directions: self.directions, notation: Signs::Mathematical }
    }

    /// Works out something that can be left out. When the total has been spent, only small things are.
    fn within<T>(&self, work: u64, run: impl FnOnce() -> Limited<T>) -> Option<T> {
        let work = work.min(TOTAL_WORK.saturating_sub(self.budget.spent()).max(TOTAL_WORK / 2000));
        self.budget.attempt(work, run).ok().flatten()
    }
}

/// All that can be written before the verdict is known.
pub struct Draft(Document);

impl Draft {
    /// `goal` is the goal as written, in `theory`; `normal_form` is what `s2s normalize` prints for it.
    /// Call it on a deep stack.
    pub fn new(
        theory: &Theory,
        goal: &NamedGoal,
        normal_form: String,
        explanation: &Explanation,
        budget: Budget,
    ) -> Self {
        let (definitions, directions) = (written::definitions(theory, goal, &budget), theory.directions());
        let writer = Writer {
            explanation,
            directions,
            notation: Notation::new(directions, &definitions, written::FixpointNames::new(theory, goal, &definitions)),
            rows: (TOTAL_ROWS / explanation.steps.len().max(1)).clamp(20, 150),
            budget,
        };
        // What matters most is written first, while there is work to spend.
        let game = writer.game(goal.goal.outermost);
        let mut steps: Vec<_> =
            explanation.steps.iter().enumerate().rev().map(|(number, step)| writer.section(number, step)).collect();
        steps.reverse();
        let mut document = Document {
            is_sentence: goal.goal.outermost != Outermost::Free || goal.goal.variables.is_empty(),
            summary: overview::comment(&theory.sources, goal).into_iter().collect(),
            formula: writer.formula(theory, goal, &definitions, normal_form),
            method: writer.method(),
            steps,
            game,
            ..Document::default()
        };
        document.formula.push(overview::tree(&document));
        Self(document)
    }

    pub fn finish(self, report: &GoalReport) -> Document {
        overview::conclude(self.0, report)
    }
}
