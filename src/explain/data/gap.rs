//! The parts of an explanation that are left out, because they are too much work.

use crate::budget::{Budget, Exhausted, Limited};

/// Why an automaton or the game is missing.
#[derive(Clone, Copy, Debug)]
pub enum Gap {
    /// It needs an automaton that is missing.
    Waiting,
    /// It takes more work than an explanation is allowed, and had this many states by then.
    TooLarge {
        states: usize,
    },
    Stopped {
        cause: Exhausted,
        states: usize,
    },
}

/// Runs a part of the explanation that may be left out, within `work` and the limits.
pub fn within<T>(budget: &Budget, work: u64, run: impl FnOnce() -> Limited<T>) -> Result<T, Gap> {
    budget.enter(None);
    let result = budget.poll().and_then(|()| budget.attempt(work, run));
    let states = budget.monitor().progress().states;
    match result {
        Ok(Some(value)) => Ok(value),
        Ok(None) => Err(Gap::TooLarge { states }),
        Err(cause) => Err(Gap::Stopped { cause, states }),
    }
}
