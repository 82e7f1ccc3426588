//! What is asked of a decision, and what comes of it.

use super::Witness;
use crate::budget::{Budget, Exhausted, Limited, Step};
use crate::span::Span;
use crate::tuning::Tuning;

/// The kind of automata that decides a formula.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// `Finite` if every set is finite, `Weak` if every quantified set is, else `Parity`.
    #[default]
    Auto,
    /// A nondeterministic parity tree automaton at every step, as a course teaches it.
    Textbook,
    /// Alternating parity tree automata. Decides all of S2S.
    Parity,
    /// Weak alternating automata. Every quantified set must be finite.
    Weak,
    /// Minimal deterministic automata on finite trees or words. Every set must be finite.
    Finite,
}

impl Engine {
    /// Itself, or for `Auto` the engine that takes everything.
    pub(crate) fn or_parity(self) -> Self {
        if self == Self::Auto { Self::Parity } else { self }
    }

    /// The name on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Textbook => "textbook",
            Self::Parity => "parity",
            Self::Weak => "weak",
            Self::Finite => "finite",
        }
    }
}

/// How to decide.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub engine: Engine,
    pub tuning: Tuning,
    /// Whether to fill [`Outcome::steps`].
    pub statistics: bool,
    /// Whether the threads of a race take turns, which changes no outcome.
    pub on_one_core: bool,
}

/// The truth about a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    Valid,
    /// Satisfiable but not valid.
    Satisfiable,
    Unsatisfiable,
}

/// A verdict with its checked witnesses.
#[derive(Clone, Debug)]
pub struct Decision {
    pub truth: Truth,
    pub example: Option<Witness>,
    pub counterexample: Option<Witness>,
    /// The weaker of the checks that the witnesses have passed.
    pub weakest_check: Option<Check>,
}

/// What a witness was checked against, from the strongest to the weakest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Check {
    /// The goal as it was written, without rewriting and with no automaton of the search.
    Written,
    /// The rewritten goal, with no automaton of the search.
    Rewritten,
    /// The rewritten goal, with the search's automata for its quantifiers.
    Automata,
}

impl Check {
    /// The name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Written => "written",
            Self::Rewritten => "rewritten",
            Self::Automata => "automata",
        }
    }
}

/// Why there is no verdict.
#[derive(Clone, Debug)]
pub enum Failure {
    /// A limit was reached. The budget's progress says where.
    Exhausted(Exhausted),
    /// The engine that was asked for cannot take the formula: bad usage.
    Refused { reason: String, place: Option<Span> },
    /// A check of our own work failed.
    Internal(String),
}

impl From<Exhausted> for Failure {
    fn from(cause: Exhausted) -> Self {
        match cause {
            Exhausted::Bug(message) => Self::Internal(message.into()),
            limit => Self::Exhausted(limit),
        }
    }
}

/// Moves a limit to the outside, where [`Budget::attempt`] sees it, and keeps the other failures inside.
pub fn lift_limit<T>(result: Result<T, Failure>) -> Limited<Result<T, Failure>> {
    match result {
        Err(Failure::Exhausted(cause)) => Err(cause),
        other => Ok(other),
    }
}

/// [`Budget::attempt`] for computations that can also fail otherwise. A fixed bound only ends the attempt.
pub fn attempt<T>(budget: &Budget, work: u64, run: impl FnOnce() -> Result<T, Failure>) -> Result<Option<T>, Failure> {
    let within_bounds = || match lift_limit(run()) {
        Err(Exhausted::Size(_)) => Err(Exhausted::Work),
        other => other,
    };
    budget.attempt(work, within_bounds)?.transpose()
}

/// Everything that deciding a goal gave.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub result: Result<Decision, Failure>,
    /// Never `Auto`.
    pub engine: Engine,
    /// In the order they were finished.
    pub steps: Vec<Step>,
}
