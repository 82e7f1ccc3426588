//! "And" and "or" of alternating automata: side by side, with one new initial state.

use super::clauses::{FALSE, TRUE, Translations};
use super::{Automaton, Construction, State, tracks};
use crate::budget::{Budget, Limited};

/// An automaton as part of one with more variables.
#[derive(Clone)]
pub struct Placed<A> {
    pub automaton: A,
    /// The new number of each of its variables, in increasing order.
    pub variables: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Junction {
    And,
    Or,
}

impl Automaton {
    /// The intersection or the union of the languages of `parts`.
    pub fn join(directions: u8, junction: Junction, parts: &[Placed<&Self>], budget: &Budget) -> Limited<Self> {
        let mut known = vec![Translations::default(); parts.len()];
        let mut import = |new: &mut Construction<_>, index: usize, state| {
            let part = &parts[index];
            let rename = |track| tracks::moved(track, part.variables[tracks::variable(track)]);
            new.import(part.automaton, state, &mut known[index], &rename, |state| Some((index, state)))
        };
        Construction::run(directions, None, budget, |new, key| match *key {
            Some((index, state)) => import(new, index, state),
            None => (0..parts.len()).try_fold(if junction == Junction::And { TRUE } else { FALSE }, |all, index| {
                let first = import(new, index, State::INITIAL)?;
                if junction == Junction::And { new.and(all, first) } else { new.or(all, first) }
            }),
        })
    }
}
