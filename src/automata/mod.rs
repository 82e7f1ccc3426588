//! Tree automata over symbolic letters, their constructions and their reductions. Nothing here knows formulas.
//!
//! [`Automaton`] is the one type for infinite trees: an alternating parity automaton. A weak automaton is one whose
//! components each have a single priority, and a nondeterministic one has at most one move a direction in each clause.
//! [`finite`] has the deterministic automata for finite trees and words.

mod alternating;
pub mod alternation;
mod boolean;
pub mod clauses;
mod constants;
mod construction;
mod dual;
pub mod finite;
pub mod learning;
mod mask;
pub mod membership;
mod moves;
pub mod nondeterministic;
mod ranked;
mod readers;
mod reduce;
mod relations;
mod simplest;
mod structure;
pub mod tracks;
mod transversals;
mod words;

pub use alternating::Automaton;
pub use boolean::{Junction, Origin, Placed, SideBySide};
pub use clauses::{FALSE, TRUE};
pub use construction::Construction;
pub use moves::{Move, Priority, State};
pub use simplest::simplest;
pub use structure::{Recurrence, Structure};

use crate::budget::Budget;
use crate::tuning::{Technique, Thresholds, Tuning};

/// What every construction needs to know.
#[derive(Clone, Copy)]
pub struct Context<'b> {
    pub budget: &'b Budget,
    pub tuning: Tuning,
}

impl Context<'_> {
    pub fn uses(&self, technique: Technique) -> bool {
        self.tuning.has(technique)
    }

    pub fn thresholds(&self) -> &'static Thresholds {
        self.tuning.thresholds
    }
}
