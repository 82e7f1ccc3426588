//! Building the reachable part of a bottom-up automaton.
//!
//! A construction is a [`Rule`]. For each state it gives a key for its behaviour as a left child and one for its
//! behaviour as a right child. A new key gets a row or a column, whose entries may have new states at their leaves,
//! until no state is left.

use super::automaton::{TreeAutomaton, TreeState};
use super::shape::Shape;
use super::table::{Line, NO_LINE, Table};
use crate::budget::{Budget, Limited};
use crate::diagram::Diagram;

/// States with the same key must have the same shape and the same transitions on that side. Keys index a list, so they
/// are numbered without large gaps.
pub type Key = u32;

/// A state as its construction sees it.
#[derive(Clone, Copy)]
pub struct Description {
    pub shape: Shape,
    pub row_key: Key,
    /// Not read if the state is partial.
    pub column_key: Key,
    /// As in [`TreeState`].
    pub acceptance: Diagram,
}

/// An automaton given by what its states are made of. The states after the sinks are numbered as they are met.
pub trait Rule {
    /// The number of states met so far, with the sinks.
    fn state_count(&self) -> usize;

    fn describe(&mut self, state: usize) -> Limited<Description>;

    /// The transition for two keys. The states that it leads to have `shape`, and the node variables of the letter.
    fn entry(&mut self, row_key: Key, column_key: Key, shape: Shape) -> Limited<Diagram>;
}

/// An entry of the table with its place.
#[derive(Clone, Copy)]
pub struct Cell {
    pub row: Line,
    pub column: Line,
    pub entry: Diagram,
}

/// Which key has which row, or which column.
#[derive(Default)]
struct Keys {
    /// For each key, its line or `NO_LINE`.
    lines: Vec<Line>,
    /// For each line.
    keys: Vec<Key>,
}

impl Keys {
    fn line(&self, key: Key) -> Option<Line> {
        self.lines.get(key as usize).copied().filter(|&line| line != NO_LINE)
    }

    fn key(&self, line: Line) -> Key {
        self.keys[line as usize]
    }

    /// Gives the key the next line.
    fn add(&mut self, key: Key) -> Line {
        let line = self.keys.len() as Line;
        if self.lines.len() <= key as usize {
            self.lines.resize(key as usize + 1, NO_LINE);
        }
        self.lines[key as usize] = line;
        self.keys.push(key);
        line
    }
}

/// Fills the table of a [`Rule`].
pub struct Tabulation {
    directions: u8,
    pub table: Table,
    rows: Keys,
    columns: Keys,
}

impl Tabulation {
    pub fn new(directions: u8) -> Self {
        Self { directions, table: Table::default(), rows: Keys::default(), columns: Keys::default() }
    }

    /// Gives a state its lines, and adds those that are new to the table. `added` sees each new cell.
    pub fn enter(
        &mut self,
        rule: &mut impl Rule,
        state: Description,
        budget: &Budget,
        mut added: impl FnMut(Cell),
    ) -> Limited<TreeState> {
        let row = self.row_of(rule, state, budget, &mut added)?;
        let column = if state.shape.is_partial() { NO_LINE } else { self.column_of(rule, state, budget, &mut added)? };
        Ok(TreeState { shape: state.shape, row, column, acceptance: state.acceptance })
    }

    fn row_of(
        &mut self,
        rule: &mut impl Rule,
        state: Description,
        budget: &Budget,
        added: &mut impl FnMut(Cell),
    ) -> Limited<Line> {
        if let Some(row) = self.rows.line(state.row_key) {
            return Ok(row);
        }
        let row = self.rows.add(state.row_key);
        self.table.add_row(state.shape, budget, |column, right| {
            let entry =
                rule.entry(state.row_key, self.columns.key(column), state.shape.join(right, self.directions))?;
            added(Cell { row, column, entry });
            Ok(entry)
        })
    }

    fn column_of(
        &mut self,
        rule: &mut impl Rule,
        state: Description,
        budget: &Budget,
        added: &mut impl FnMut(Cell),
    ) -> Limited<Line> {
        if let Some(column) = self.columns.line(state.column_key) {
            return Ok(column);
        }
        let column = self.columns.add(state.column_key);
        self.table.add_column(state.shape.nodes, budget, |row, left| {
            let entry = rule.entry(self.rows.key(row), state.column_key, left.join(state.shape, self.directions))?;
            added(Cell { row, column, entry });
            Ok(entry)
        })
    }
}

/// Adds every state that `rule` reaches, and the table, to an automaton that has only the sinks.
pub fn explore(automaton: &mut TreeAutomaton, rule: &mut impl Rule, budget: &Budget) -> Limited<()> {
    let mut tabulation = Tabulation::new(automaton.directions);
    while automaton.states.len() < rule.state_count() {
        budget.spend(4)?;
        budget.report_states(rule.state_count());
        let description = rule.describe(automaton.states.len())?;
        automaton.states.push(tabulation.enter(rule, description, budget, |_| {})?);
    }
    automaton.table = tabulation.table;
    Ok(())
}
