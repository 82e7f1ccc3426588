//! What all parts of the prose work with. Each of the other files gives the writer the methods for its part.

use super::notation::Notation;
use super::terms::Terms;
use crate::budget::{Budget, Limited};
use crate::explain::data::Explanation;
use crate::render::expression::Notation as Signs;
use crate::render::guard::Wording;

/// A guard is cut short after so many tests.
pub const GUARD_TESTS: usize = 20;
/// For all guards together, so that writing takes no longer than about a second.
const TOTAL_WORK: u64 = 30_000_000;

/// Puts an explanation into words.
pub struct Writer<'a> {
    pub explanation: &'a Explanation,
    pub directions: u8,
    pub notation: Notation,
    /// The most rows in the table of an automaton.
    pub rows: usize,
    pub budget: Budget,
}

impl Writer<'_> {
    pub fn wording<'n>(&self, names: &'n [String]) -> Wording<'n> {
        Wording { names, directions: self.directions, notation: Signs::Mathematical }
    }

    pub fn terms(&self) -> Terms {
        Terms::of(self.directions)
    }

    /// Works out something that can be left out. When the total has been spent, only small things are.
    pub fn within<T>(&self, work: u64, run: impl FnOnce() -> Limited<T>) -> Option<T> {
        let work = work.min(TOTAL_WORK.saturating_sub(self.budget.spent()).max(TOTAL_WORK / 2000));
        self.budget.attempt(work, run).ok().flatten()
    }
}
