//! Puts the parts of a document together.

use super::game::GameDraft;
use super::notation::Notation;
use super::writer::Writer;
use super::{overview, written};
use crate::budget::Budget;
use crate::explain::data::Explanation;
use crate::explain::document::Document;
use crate::logic::Outermost;
use crate::lower::{NamedGoal, Theory};
use crate::theory::GoalReport;

/// For the tables of all steps together.
const TOTAL_ROWS: usize = 5000;

/// All that can be written before the verdict is known.
pub struct Draft {
    document: Document,
    game: GameDraft,
}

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
            ..Document::default()
        };
        document.formula.push(overview::tree(&document));
        Self { document, game }
    }

    pub fn finish(self, report: &GoalReport) -> Document {
        overview::conclude(Document { game: self.game.finish(report.decision()), ..self.document }, report)
    }
}
