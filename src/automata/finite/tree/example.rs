//! A smallest tree that two bottom-up automata accept.
//!
//! Their product is built in the order of the smallest tree that reaches each state (Knuth's generalisation of
//! Dijkstra's algorithm), and only up to the first state that accepts. The size of a tree is the number of nodes that
//! have a set track at or below them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::automaton::TreeAutomaton;
use super::explore::{Cell, Rule, Tabulation};
use super::product::Product;
use super::table::Table;
use crate::automata::finite::shared::{ACCEPTED, Connective, Example, Operands, REJECTED, Signature, as_sink};
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Diagrams};

pub fn smallest(operands: Operands<TreeAutomaton>, signature: Signature, budget: &Budget) -> Limited<Option<Example>> {
    let mut product = Product::new(Connective::AND, operands, signature, budget)?;
    product.pairs.keeps_accepted = true;
    let directions = product.directions();
    let (mut tabulation, mut frontier) = (Tabulation::new(directions), Frontier::default());
    let initial = product.initial()?;
    frontier.offer(&product.pairs.diagrams, initial, Derivation { size: 0, from: None });
    while let Some(reached) = frontier.next_smallest() {
        budget.report_states(product.state_count());
        let description = product.describe(reached.state)?;
        if description.acceptance != REJECTED {
            let diagrams = &product.pairs.diagrams;
            let spelling = Spelling { directions, diagrams, frontier: &frontier, table: &tabulation.table };
            return spelling.tree(reached.state, description.acceptance, budget).map(Some);
        }
        let mut new_cells = Vec::new();
        tabulation.enter(&mut product, description, budget, |cell| new_cells.push(cell))?;
        // Any line that is new is this state's.
        frontier.row_owners.resize(tabulation.table.row_count(), reached);
        frontier.column_owners.resize(tabulation.table.column_count(), reached);
        for cell in new_cells {
            let joined =
                tabulation.table.row(cell.row).shape().join(tabulation.table.column_shape(cell.column), directions);
            let (left, right) = frontier.children(cell);
            let size = left.size.saturating_add(right.size).saturating_add(u64::from(!joined.is_partial()));
            let derivation = Derivation { size: size.min(HUGE), from: Some(cell) };
            frontier.offer(&product.pairs.diagrams, cell.entry, derivation);
        }
    }
    Ok(None)
}

/// Larger trees count as this size. They are still found, so only the choice among such trees is left to chance.
const HUGE: u64 = NOT_OFFERED - 1;
const NOT_OFFERED: u64 = u64::MAX;

/// A way to reach a state.
#[derive(Clone, Copy)]
struct Derivation {
    size: u64,
    /// The cell whose entry leads to the state; none for the initial state.
    from: Option<Cell>,
}

/// A state with the size of a tree that reaches it. They are ordered by size first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Reached {
    size: u64,
    state: usize,
}

#[derive(Default)]
struct Frontier {
    /// For each state, the smallest derivation so far.
    best: Vec<Option<Derivation>>,
    queue: BinaryHeap<Reverse<Reached>>,
    /// For each row, the first and so the smallest state that has it.
    row_owners: Vec<Reached>,
    /// The same for each column.
    column_owners: Vec<Reached>,
    /// For each node of the diagrams, the least size it has been offered.
    offered: Vec<u64>,
}

impl Frontier {
    /// Offers a derivation to each state at the leaves of a diagram.
    fn offer(&mut self, diagrams: &Diagrams, part: Diagram, derivation: Derivation) {
        if let Some(node) = diagrams.node(part) {
            self.offered.resize(diagrams.nodes().len(), NOT_OFFERED);
            if derivation.size < self.offered[part.index()] {
                self.offered[part.index()] = derivation.size;
                self.offer(diagrams, node.low, derivation);
                self.offer(diagrams, node.high, derivation);
            }
        } else if as_sink(part).is_none() {
            let state = part.index();
            self.best.resize(self.best.len().max(state + 1), None);
            if self.best[state].is_none_or(|best| derivation.size < best.size) {
                self.best[state] = Some(derivation);
                self.queue.push(Reverse(Reached { size: derivation.size, state }));
            }
        }
    }

    /// The next state in the order of size. Each comes once, with its best derivation.
    fn next_smallest(&mut self) -> Option<Reached> {
        loop {
            let Reverse(reached) = self.queue.pop()?;
            if self.best[reached.state].is_some_and(|best| best.size == reached.size) {
                return Some(reached);
            }
        }
    }

    /// The smallest states that have the row and the column of a cell.
    fn children(&self, cell: Cell) -> (Reached, Reached) {
        (self.row_owners[cell.row as usize], self.column_owners[cell.column as usize])
    }
}

/// Turns derivations into a tree.
struct Spelling<'a> {
    directions: u8,
    diagrams: &'a Diagrams,
    frontier: &'a Frontier,
    table: &'a Table,
}

/// A subtree of the example. The root differs from any other in its state, since it also has the truth values.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Subtree {
    state: usize,
    is_root: bool,
}

impl Spelling<'_> {
    fn tree(&self, root: usize, acceptance: Diagram, budget: &Budget) -> Limited<Example> {
        let letter =
            |entry, wanted| self.diagrams.lightest_letter(entry, |_| None, |leaf| leaf == wanted).unwrap_or_default();
        Example::unfold(self.directions, Subtree { state: root, is_root: true }, budget, |subtree, children| {
            let mut label = if subtree.is_root { letter(acceptance, ACCEPTED) } else { Vec::new() };
            let states = match self.origin(subtree.state) {
                Some(cell) => {
                    label.extend(letter(cell.entry, Diagram::leaf(subtree.state as u32)));
                    self.children(cell)
                }
                None => vec![subtree.state; self.directions.into()],
            };
            children.extend(states.into_iter().map(|state| Subtree { state, is_root: false }));
            label
        })
    }

    fn origin(&self, state: usize) -> Option<Cell> {
        self.frontier.best[state]?.from
    }

    /// The states of all the children that are joined up to and in a cell, from the left.
    fn children(&self, cell: Cell) -> Vec<usize> {
        let (left, right) = self.frontier.children(cell);
        let mut children = match self.origin(left.state) {
            Some(earlier) if self.table.row(cell.row).shape().is_partial() => self.children(earlier),
            _ => vec![left.state],
        };
        children.push(right.state);
        children
    }
}
