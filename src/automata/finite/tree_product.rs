//! The product of two bottom-up automata.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::pairs::Pairs;
use super::table::{Line, Sort};
use super::tree::{Entrances, Rule, Sorts, TreeAutomaton, TreeState};
use super::{Connective, Operands, REJECTED, Signature, as_sink, sink};
use crate::budget::{Budget, Limited};
use crate::diagram::Diagram;

pub fn product(
    connective: Connective,
    operands: Operands<TreeAutomaton>,
    signature: Signature,
    budget: &Budget,
) -> Limited<TreeAutomaton> {
    let mut rule = Product::new(connective, operands, signature, budget)?;
    let mut automaton = TreeAutomaton::starting(rule.operands[0].directions, signature, rule.initial()?);
    automaton.explore(&mut rule, budget)?;
    Ok(TreeAutomaton { diagrams: rule.pairs.diagrams, entrances: rule.entrances, ..automaton })
}

/// What an operand's state is as a child: a line of its table, or a sink.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    Line(Line),
    Sink(bool),
}

pub struct Product<'a> {
    pub operands: [&'a TreeAutomaton; 2],
    signature: Signature,
    pub whole: Sort,
    pub pairs: Pairs<'a>,
    sorts: Sorts,
    /// For rows and for columns. A sink has forgotten its node variables, so a key has its own sort.
    keys: [IndexSet<([Role; 2], u32), FxBuildHasher>; 2],
    entrances: Entrances,
    budget: &'a Budget,
}

impl<'a> Product<'a> {
    pub fn new(
        connective: Connective,
        operands: Operands<'a, TreeAutomaton>,
        signature: Signature,
        budget: &'a Budget,
    ) -> Limited<Self> {
        Ok(Self {
            operands: operands.map(|operand| &*operand.automaton.automaton),
            signature,
            whole: signature.whole()?,
            pairs: Pairs::new(connective, operands, |automaton| &automaton.diagrams, budget),
            sorts: Sorts::from_iter([Sort::default()]),
            keys: Default::default(),
            entrances: Entrances::default(),
            budget,
        })
    }

    pub fn initial(&mut self) -> Limited<Diagram> {
        self.pairs.apply(self.operands.map(|operand| operand.initial), 0)
    }

    /// Branches on the node variables from `next` on that no child has, then on the sets.
    fn place(&mut self, parts: [Diagram; 2], sort: Sort, next: usize) -> Limited<Diagram> {
        if let Some(sink) = self.pairs.settled(parts) {
            self.entrances.note(as_sink(sink) == Some(true), sort.seen);
            return Ok(sink);
        }
        let free = (self.whole.seen & !sort.seen).checked_shr(next as u32).unwrap_or(0);
        if free == 0 || sort.joins > 0 {
            self.pairs.sinks_met = [false; 2];
            let result = self.pairs.apply(parts, self.sorts.insert_full(sort).0 as u32)?;
            self.entrances.note_all(self.pairs.sinks_met, sort.seen);
            return Ok(result);
        }
        self.budget.spend(2)?;
        let index = next + free.trailing_zeros() as usize;
        let track = self.signature.node_track(index);
        let [low, high] = self.pairs.split(parts, track);
        let low = self.place(low, sort, index + 1)?;
        let high = self.place(high, Sort { seen: sort.seen | 1 << index, ..sort }, index + 1)?;
        Ok(self.pairs.diagrams.branch(track, low, high))
    }
}

impl Rule for Product<'_> {
    fn state_count(&self) -> usize {
        self.pairs.states.len() + 2
    }

    fn describe(&mut self, state: usize) -> Limited<TreeState> {
        let pair = self.pairs.states[state - 2];
        let states = [0, 1].map(|side| self.operands[side].states[pair.parts[side].index()]);
        let [row, column] = [0, 1].map(|line| {
            let role = |side: usize| match as_sink(pair.parts[side]) {
                Some(value) => Role::Sink(value),
                None => Role::Line(if line == 0 { states[side].row } else { states[side].column }),
            };
            self.keys[line].insert_full(([role(0), role(1)], pair.sort)).0 as Line
        });
        let sort = self.sorts[pair.sort as usize];
        let acceptance =
            if sort == self.whole { self.pairs.truth(states.map(|state| state.acceptance))? } else { REJECTED };
        Ok(TreeState { sort, row, column, acceptance })
    }

    fn entry(&mut self, row: Line, column: Line, sort: Sort) -> Limited<Diagram> {
        let (rows, columns) = (self.keys[0][row as usize].0, self.keys[1][column as usize].0);
        let parts = [0, 1].map(|side| match (rows[side], columns[side]) {
            (Role::Sink(value), _) | (_, Role::Sink(value)) => sink(value),
            (Role::Line(row), Role::Line(column)) => {
                self.operands[side].table.lookup(row)(column).expect("the sorts fit")
            }
        });
        self.place(parts, sort, 0)
    }
}
