//! Minimal deterministic automata for finite sets: bottom-up on [trees](tree), left to right on [words](word).
//!
//! Here variable `n` is track `n`; truth values come first, then nodes, then sets. Leaves are states. States 0 and 1
//! are the sinks, which reject and accept whatever the rest of the input is, and which cut every construction short.

mod inclusion;
pub mod listing;
mod pairs;
mod refine;
mod subsets;
mod table;
pub mod tree;
mod tree_example;
mod tree_minimise;
mod tree_product;
mod tree_projection;
mod tree_reversal;
pub mod word;
mod word_forward;

use std::sync::Arc;

use super::{Automaton, Context, Placed};
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Track};
use crate::regular::RegularTree;

const REJECTED: Diagram = Diagram::leaf(0);
const ACCEPTED: Diagram = Diagram::leaf(1);

fn sink(value: bool) -> Diagram {
    Diagram::leaf(value.into())
}

fn as_sink(diagram: Diagram) -> Option<bool> {
    (diagram == REJECTED || diagram == ACCEPTED).then_some(diagram == ACCEPTED)
}

/// How many variables of each kind an automaton has, apart from sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signature {
    pub bools: usize,
    pub nodes: usize,
}

impl Signature {
    fn is_bool(self, track: Track) -> bool {
        (track.0 as usize) < self.bools
    }

    /// Which node variable a track is.
    fn node(self, track: Track) -> Option<usize> {
        (track.0 as usize).checked_sub(self.bools).filter(|&index| index < self.nodes)
    }

    fn node_track(self, index: usize) -> Track {
        Track((self.bools + index) as u32)
    }

    fn without(self, track: Track) -> Self {
        let (is_bool, is_node) = (self.is_bool(track), self.node(track).is_some());
        Self { bools: self.bools - usize::from(is_bool), nodes: self.nodes - usize::from(is_node) }
    }
}

/// A Boolean function of two arguments, as its table.
#[derive(Clone, Copy, Debug)]
pub struct Connective([[bool; 2]; 2]);

impl Connective {
    pub const AND: Self = Self([[false, false], [false, true]]);
    pub const IFF: Self = Self([[true, false], [false, true]]);

    fn value(self, a: bool, b: bool) -> bool {
        self.0[usize::from(a)][usize::from(b)]
    }

    /// The function of the arguments negated as told.
    fn after(self, negated: [bool; 2]) -> Self {
        Self([false, true].map(|a| [false, true].map(|b| self.value(a != negated[0], b != negated[1]))))
    }
}

/// A shared automaton or its complement, which for a deterministic automaton costs nothing.
pub struct Signed<A> {
    pub automaton: Arc<A>,
    pub negated: bool,
}

impl<A> Clone for Signed<A> {
    fn clone(&self) -> Self {
        Self { automaton: self.automaton.clone(), negated: self.negated }
    }
}

/// The two operands of a product.
pub type Operands<'a, A> = [&'a Placed<Signed<A>>; 2];

/// An accepted input: at each node its set tracks, in order. Truth values are at the root.
pub type Example = RegularTree<Vec<Track>>;

/// What the two kinds of automata have in common. Constructions give automata that are not yet minimal.
pub trait Deterministic: Sized {
    fn constant(directions: u8, value: bool) -> Self;

    /// Accepts when the only variable, a truth value, is true.
    fn truth_value(directions: u8) -> Self;

    /// Accepts what an alternating automaton without truth values accepts; its first `nodes` variables are nodes.
    fn from_alternating(automaton: &Automaton, nodes: usize, budget: &Budget) -> Limited<Self>;

    fn product(
        connective: Connective,
        operands: Operands<Self>,
        signature: Signature,
        budget: &Budget,
    ) -> Limited<Self>;

    /// Quantifies one variable with "exists". The later variables move up.
    fn project(operand: &Signed<Self>, variable: Track, context: Context) -> Limited<Self>;

    fn minimise(self, budget: &Budget) -> Limited<Self>;

    /// A smallest input that both operands accept. Their product is built only until that is found.
    fn example(operands: Operands<Self>, signature: Signature, budget: &Budget) -> Limited<Option<Example>>;

    /// The input must be finite, and have each node variable exactly once.
    fn accepts(&self, input: &Example) -> bool;

    /// Whether a minimal automaton accepts everything or nothing.
    fn as_constant(&self) -> Option<bool>;

    fn state_count(&self) -> usize;

    /// Diagram nodes and table entries.
    fn volume(&self) -> usize;
}
