//! Deterministic bottom-up automata on finite trees.
//!
//! The initial state is that of a *blank* subtree, in which every track is clear. The states of the children and the
//! letter give the state of a node. The truth values are read at the root.
//!
//! A node variable is a singleton, and the automaton is only ever run on trees that have it exactly once: each state
//! knows which node variables its subtree has, two children never have the same, and no transition tests one that a
//! child has. So with `k` node variables there are `3^k` kinds of pairs in place of `4^k`, and no states for ill-formed
//! input.
//!
//! Start with [`shape`], [`table`] and [`automaton`]. The constructions [`product`], [`projection`] and [`reversal`]
//! each say what a state is made of, and [`explore`] finds the states that can be reached.

mod automaton;
mod example;
mod explore;
mod minimise;
mod product;
mod projection;
mod reversal;
mod shape;
mod table;

pub use automaton::TreeAutomaton;
pub(super) use table::NO_LINE;

use super::deterministic::Deterministic;
use super::shared::{ACCEPTED, Connective, Example, Operands, Signature, Signed, as_sink, sink};
use crate::automata::{Automaton, Context};
use crate::budget::{Budget, Limited};
use crate::diagram::Track;

impl Deterministic for TreeAutomaton {
    fn constant(directions: u8, value: bool) -> Self {
        Self::starting(directions, Signature::EMPTY, sink(value))
    }

    fn truth_value(directions: u8) -> Self {
        Self::of_truth_value(directions, &Budget::unlimited()).expect("the budget is unlimited")
    }

    fn from_alternating(automaton: &Automaton, nodes: usize, budget: &Budget) -> Limited<Self> {
        reversal::determinise(automaton, nodes, budget)
    }

    fn product(
        connective: Connective,
        operands: Operands<Self>,
        signature: Signature,
        budget: &Budget,
    ) -> Limited<Self> {
        product::product(connective, operands, signature, budget)
    }

    fn project(operand: &Signed<Self>, variable: Track, context: Context) -> Limited<Self> {
        projection::project(operand, variable, context)
    }

    fn minimise(self, context: Context) -> Limited<Self> {
        minimise::minimise(self, context)
    }

    fn example(operands: Operands<Self>, signature: Signature, budget: &Budget) -> Limited<Option<Example>> {
        example::smallest(operands, signature, budget)
    }

    fn accepts(&self, input: &Example) -> Limited<bool> {
        let acceptance = self.states[self.run(input)?.index()].acceptance;
        Ok(self.read(acceptance, input, 0) == ACCEPTED)
    }

    fn as_constant(&self) -> Option<bool> {
        as_sink(self.initial)
    }

    fn state_count(&self) -> usize {
        self.states.len()
    }

    fn volume(&self) -> usize {
        self.diagrams.nodes().len() + self.table.entry_count()
    }
}
