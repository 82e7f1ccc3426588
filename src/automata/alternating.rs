//! Alternating parity tree automata.
//!
//! At a node, in a state, the letter selects a leaf of the state's diagram. Automaton picks a clause of the leaf, and
//! Pathfinder one of its moves. Automaton wins an infinite play if the greatest priority met infinitely often is even.

use std::sync::Arc;

use super::clauses::{FALSE, TRUE, Transitions};
use super::moves::{Move, State};
use super::relations::Relations;
use crate::diagram::{Diagram, Diagrams};

/// An alternating parity automaton on trees with a fixed number of directions. It starts in [`State::INITIAL`].
#[derive(Clone)]
pub struct Automaton {
    pub(super) directions: u8,
    /// For each state.
    pub(super) roots: Vec<Diagram>,
    pub(super) transitions: Transitions<Move>,
    /// What the last round of its reduction found, so that the next construction need not find it again.
    pub(super) relations: Option<Arc<Relations>>,
}

impl Automaton {
    pub fn directions(&self) -> u8 {
        self.directions
    }

    pub fn state_count(&self) -> usize {
        self.roots.len()
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = State> + Clone + use<> {
        (0..self.roots.len() as u32).map(State)
    }

    /// The diagram of a state, in [`Self::diagrams`].
    pub fn transition(&self, state: State) -> Diagram {
        self.roots[state.index()]
    }

    pub fn diagrams(&self) -> &Diagrams {
        &self.transitions.diagrams
    }

    /// The clauses that a leaf offers.
    pub fn clauses(&self, leaf: Diagram) -> impl ExactSizeIterator<Item = &[Move]> + Clone {
        self.transitions.clauses_of(leaf)
    }

    /// Whether it accepts every tree or none, if its initial transition shows that.
    pub fn as_constant(&self) -> Option<bool> {
        [FALSE, TRUE].contains(&self.roots[0]).then_some(self.roots[0] == TRUE)
    }

    /// Whether no clause has two moves in one direction.
    pub fn is_nondeterministic(&self) -> bool {
        (0..self.transitions.clauses.len() as u32).all(|clause| {
            let moves = &self.transitions.clauses[clause];
            moves.iter().fold(0u32, |seen, m| seen | 1 << m.direction()).count_ones() as usize == moves.len()
        })
    }

    /// States, nodes, and the items of leaves and clauses together.
    pub fn volume(&self) -> usize {
        let Transitions { diagrams, clauses, leaves } = &self.transitions;
        self.roots.len() + diagrams.nodes().len() + clauses.volume() + leaves.volume()
    }
}
