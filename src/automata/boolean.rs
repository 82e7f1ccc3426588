//! "And" and "or" of alternating automata: side by side, with one new initial state.

use super::clauses::{FALSE, TRUE, Translations};
use super::membership::LetterTree;
use super::{Automaton, Construction, State, tracks};
use crate::budget::{Budget, Limited};
use crate::diagram::Diagram;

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

/// The states of several automata in one, whose initial state only holds them together.
pub struct SideBySide {
    pub(super) automaton: Automaton,
    /// The initial state of each part, in order.
    pub(super) starts: Vec<State>,
    /// For each state but the initial one.
    pub(super) origins: Vec<Option<Origin>>,
}

/// A state of the part with this number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Origin {
    pub part: usize,
    pub state: State,
}

impl SideBySide {
    pub fn new(directions: u8, parts: &[Placed<&Automaton>], budget: &Budget) -> Limited<Self> {
        let (mut known, mut starts) = (vec![Translations::default(); parts.len()], Vec::new());
        let (automaton, origins) = Construction::with_keys(directions, None, budget, |new, key| match *key {
            Some(origin) => import(new, parts, origin, &mut known),
            None => {
                starts.extend((0..parts.len()).map(|part| new.state(Some(Origin { part, state: State::INITIAL }))));
                Ok(TRUE)
            }
        })?;
        Ok(Self { automaton, starts, origins })
    }

    /// Whether all the parts accept the tree. Every way in it must end.
    pub fn accepts(&self, tree: &LetterTree, budget: &Budget) -> Limited<bool> {
        Ok(!self.automaton.accepting(&self.starts, tree, budget)?.contains(&false))
    }
}

/// The transition of a state of one of the parts. `known` has the diagrams so far for each part.
fn import(
    new: &mut Construction<Option<Origin>>,
    parts: &[Placed<&Automaton>],
    Origin { part, state }: Origin,
    known: &mut [Translations],
) -> Limited<Diagram> {
    let Placed { automaton, variables } = &parts[part];
    let rename = |track| tracks::moved(track, variables[tracks::variable(track)]);
    new.import(automaton, state, &mut known[part], &rename, |state| Some(Origin { part, state }))
}

impl Automaton {
    /// The intersection or the union of the languages of `parts`.
    pub fn join(directions: u8, junction: Junction, parts: &[Placed<&Self>], budget: &Budget) -> Limited<Self> {
        let mut known = vec![Translations::default(); parts.len()];
        Construction::run(directions, None, budget, |new, key| match *key {
            Some(origin) => import(new, parts, origin, &mut known),
            None => (0..parts.len()).try_fold(if junction == Junction::And { TRUE } else { FALSE }, |all, part| {
                let first = import(new, parts, Origin { part, state: State::INITIAL }, &mut known)?;
                if junction == Junction::And { new.and(all, first) } else { new.or(all, first) }
            }),
        })
    }
}
