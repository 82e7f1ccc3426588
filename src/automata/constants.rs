//! Fixing some variables of an automaton to regular sets: a product with the graph of their tree.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::clauses::{Translations, translate};
use super::{Automaton, Construction, State, tracks};
use crate::budget::{Budget, Limited};
use crate::diagram::Diagram;
use crate::regular::{RegularSet, RegularTree};

impl Automaton {
    /// Puts `sets` for the last variables, which begin with number `first`.
    pub fn with_constants(self, first: usize, sets: &[RegularSet], budget: &Budget) -> Limited<Self> {
        if sets.is_empty() {
            return Ok(self);
        }
        let tree = RegularTree::product(self.directions, &sets.iter().collect::<Vec<_>>(), budget)?;
        let mut known: FxHashMap<usize, Translations> = FxHashMap::default();
        Construction::run(self.directions, (State::INITIAL, 0), budget, |new, &(state, vertex)| {
            let bit = |track| tree.label(vertex)[tracks::variable(track) - first];
            let mut leaf = |new: &mut Construction<_>, rest: Diagram| {
                new.import_leaf(&self, self.diagrams().evaluate(rest, bit), &mut |new, old| {
                    old.to(new.state((old.state(), tree.child(vertex, old.direction()))))
                })
            };
            let known = known.entry(vertex).or_default();
            let (diagrams, constant) = (self.diagrams(), tracks::member(first));
            // With the parts that test only constants marked as translated, `translate` does not enter them.
            let inner = diagrams.parts(self.transition(state)).into_iter().filter_map(|part| diagrams.node(part));
            let branches = inner.filter(|node| node.track < constant).flat_map(|node| [node.low, node.high]);
            for part in branches.chain([self.transition(state)]).filter(|&part| diagrams.top(part) >= constant) {
                budget.spend(2)?;
                if let Entry::Vacant(entry) = known.entry(part) {
                    entry.insert(leaf(new, part)?);
                }
            }
            translate(new, self.diagrams(), self.transition(state), known, &|track| track, &mut leaf)
        })
    }
}
