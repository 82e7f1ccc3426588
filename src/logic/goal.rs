//! What there is to decide.

use super::{Formula, Name, Var};
use crate::span::Span;

/// A variable whose value a witness shows.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Name,
    pub var: Var,
}

/// How the variables of a goal are bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outermost {
    /// They are free, or there are none.
    Free,
    /// They are the leading "exists" block of a sentence.
    Exists,
    /// They are the leading "for all" block of a sentence.
    Forall,
}

/// A formula with its outermost variables kept open, so that witnesses can give them values.
///
/// An example satisfies `assumption` and `formula`; a counter-example satisfies `assumption` and not `formula`.
///
/// | outermost | valid | unsatisfiable |
/// |---|---|---|
/// | `Free` | an example and no counter-example | no example |
/// | `Exists` | an example | no example |
/// | `Forall` | no counter-example, and `assumption` can hold | otherwise |
#[derive(Clone, Debug)]
pub struct Goal {
    pub directions: u8,
    pub outermost: Outermost,
    /// In the order of display. Every variable of the two formulas is here.
    pub variables: Vec<Variable>,
    /// The assertions and, in MONA's reading, what it takes for the formula to have a truth value.
    pub assumption: Formula,
    pub formula: Formula,
    /// A quantifier over all sets, as written and before rewriting, if the goal or a predicate it calls has one.
    /// See [`Formula::restricts`].
    pub unrestricted: Option<Span>,
    pub span: Span,
}
