//! From a goal to a verdict: the inductive compiler, the choice of engine, witnesses and their check.

mod outcome;
mod witness;

pub use outcome::{Decision, Engine, Failure, Outcome, Settings, Step, Truth};
pub use witness::{Value, Witness};

use crate::budget::Budget;
use crate::game::Game;
use crate::logic::Goal;

/// Automata kept from one goal for the next. Shared between threads; it bounds its own size.
#[derive(Default)]
pub struct Cache {}

impl Cache {
    /// Frees the automata.
    pub fn clear(&self) {}
}

/// Decides a goal. Call it on a deep stack.
pub fn decide(_goal: &Goal, _settings: Settings, _cache: &Cache, _budget: &Budget) -> Outcome {
    Outcome { result: Err(Failure::Internal("no engine yet".into())), engine: Engine::Parity, steps: Vec::new() }
}

/// The game that Even wins from vertex 0 exactly when the goal is not unsatisfiable.
pub fn emptiness_game(_goal: &Goal, _settings: Settings, _budget: &Budget) -> Result<Game, Failure> {
    Err(Failure::Internal("no engine yet".into()))
}
