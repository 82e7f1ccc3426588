//! A smallest tree that two bottom-up automata accept.
//!
//! Their product is built in the order of the smallest tree that reaches each state (Knuth's generalisation of
//! Dijkstra's algorithm), and only up to the first state that accepts. The size of a tree is the number of nodes that
//! have a set track at or below them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::table::Line;
use super::tree::{Rule, Tabulation, TreeAutomaton};
use super::tree_product::Product;
use super::{ACCEPTED, Connective, Example, Operands, REJECTED, Signature, as_sink};
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Diagrams};

/// The smallest known way to reach a state.
#[derive(Clone, Copy)]
struct Derivation {
    size: u64,
    /// The row, the column and their entry; none for the initial state.
    from: Option<([Line; 2], Diagram)>,
}

#[derive(Default)]
struct Frontier {
    /// For each state.
    best: Vec<Option<Derivation>>,
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    /// For rows and for columns, the first and so the smallest state of each line, with its size.
    owners: [Vec<(usize, u64)>; 2],
    /// For each node, the least size it has been offered.
    offered: Vec<u64>,
}

impl Frontier {
    fn offer(&mut self, diagrams: &Diagrams, part: Diagram, derivation: Derivation) {
        if let Some(node) = diagrams.node(part) {
            self.offered.resize(diagrams.nodes().len(), u64::MAX);
            if derivation.size < self.offered[part.index()] {
                self.offered[part.index()] = derivation.size;
                self.offer(diagrams, node.low, derivation);
                self.offer(diagrams, node.high, derivation);
            }
        } else if as_sink(part).is_none() {
            self.best.resize(self.best.len().max(part.index() + 1), None);
            if self.best[part.index()].is_none_or(|best| derivation.size < best.size) {
                self.best[part.index()] = Some(derivation);
                self.queue.push(Reverse((derivation.size, part.index())));
            }
        }
    }
}

pub fn smallest(operands: Operands<TreeAutomaton>, signature: Signature, budget: &Budget) -> Limited<Option<Example>> {
    let mut product = Product::new(Connective::AND, operands, signature, budget)?;
    product.pairs.keeps_accepted = true;
    let directions = product.operands[0].directions;
    let (mut tabulation, mut frontier) = (Tabulation::new(directions), Frontier::default());
    let initial = product.initial()?;
    frontier.offer(&product.pairs.diagrams, initial, Derivation { size: 0, from: None });
    while let Some(Reverse((size, number))) = frontier.queue.pop() {
        if frontier.best[number].is_some_and(|best| best.size < size) {
            continue;
        }
        budget.report_states(product.state_count());
        let state = product.describe(number)?;
        if state.acceptance != REJECTED {
            let spelling = Spelling { diagrams: &product.pairs.diagrams, frontier: &frontier, table: &tabulation };
            return spelling.tree(number, state.acceptance, directions, budget).map(Some);
        }
        frontier.owners.iter_mut().for_each(|owners| owners.push((number, size)));
        let mut entries = Vec::new();
        tabulation.enter(&mut product, state, budget, |_, lines, entry| entries.push((lines, entry)))?;
        for ([row, column], entry) in entries {
            let reads_letter = tabulation.table.row_sort(row).joins + 2 == directions;
            let below = frontier.owners[0][row as usize].1.saturating_add(frontier.owners[1][column as usize].1);
            let size = below.saturating_add(reads_letter.into()).min(u64::MAX - 1);
            frontier.offer(&product.pairs.diagrams, entry, Derivation { size, from: Some(([row, column], entry)) });
        }
        frontier.owners[0].truncate(tabulation.table.row_count());
        frontier.owners[1].truncate(tabulation.table.column_count());
    }
    Ok(None)
}

struct Spelling<'a> {
    diagrams: &'a Diagrams,
    frontier: &'a Frontier,
    table: &'a Tabulation,
}

impl Spelling<'_> {
    fn tree(&self, root: usize, acceptance: Diagram, directions: u8, budget: &Budget) -> Limited<Example> {
        let letter =
            |entry, wanted| self.diagrams.lightest_letter(entry, |_| None, |leaf| leaf == wanted).unwrap_or_default();
        let from = |state: usize| self.frontier.best[state].and_then(|best| best.from);
        Example::unfold(directions, (root, true), budget, |&(state, is_root), children| {
            let mut label = if is_root { letter(acceptance, ACCEPTED) } else { Vec::new() };
            let Some((mut lines, entry)) = from(state) else {
                children.resize(directions.into(), (state, false));
                return label;
            };
            label.extend(letter(entry, Diagram::leaf(state as u32)));
            loop {
                let [left, right] = [0, 1].map(|side| self.frontier.owners[side][lines[side] as usize].0);
                children.insert(0, (right, false));
                match from(left).filter(|_| self.table.table.row_sort(lines[0]).joins > 0) {
                    Some((earlier, _)) => lines = earlier,
                    None => break children.insert(0, (left, false)),
                }
            }
            label
        })
    }
}
