//! The transition table of a bottom-up automaton.
//!
//! Most states behave like others as a left child, or as a right child, so the table has a row for each behaviour on
//! the left and a column for each on the right. It holds only the pairs that can occur side by side.

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Limited};
use crate::diagram::Diagram;

/// A set of node variables, a bit for each.
pub type Nodes = u64;

/// What is known of a subtree before it is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sort {
    /// The node variables that lie in it.
    pub seen: Nodes,
    /// Zero for a subtree. With more than two directions the children of a node are joined one at a time, from the
    /// left; this counts the joins so far, and the last one reads the letter.
    pub joins: u8,
}

impl Sort {
    /// The sort after joining a row and a column, before any letter is read.
    pub fn join(self, right: Self, directions: u8) -> Self {
        Self { seen: self.seen | right.seen, joins: (self.joins + 1) % (directions - 1) }
    }
}

/// The position of a row or of a column.
pub type Line = u32;

/// For a state that has no row or no column, and a pair that cannot occur.
pub const NO_LINE: Line = Line::MAX;

#[derive(Default)]
pub struct Table {
    /// For each row: its group, and its entries for the group's columns.
    rows: Vec<(u32, Vec<Diagram>)>,
    /// For each column.
    columns: Vec<Nodes>,
    groups: Vec<Group>,
    group_of: FxHashMap<Sort, u32>,
    entries: usize,
}

/// The rows of one sort.
struct Group {
    sort: Sort,
    rows: Vec<Line>,
    /// The columns that share no node with the sort.
    columns: Vec<Line>,
    /// For each column of the table, its position in `columns`.
    positions: Vec<Line>,
}

impl Table {
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub fn column_count(&self) -> usize {
        self.columns.len()
    }

    pub fn entry_count(&self) -> usize {
        self.entries
    }

    pub fn row_sort(&self, row: Line) -> Sort {
        self.groups[self.rows[row as usize].0 as usize].sort
    }

    pub fn column_sort(&self, column: Line) -> Sort {
        Sort { seen: self.columns[column as usize], joins: 0 }
    }

    /// The columns that a row can be joined with, and its entries for them.
    pub fn row(&self, row: Line) -> (&[Line], &[Diagram]) {
        let (group, entries) = &self.rows[row as usize];
        (&self.groups[*group as usize].columns, entries)
    }

    /// The entry of a row for any column, if the two can be joined.
    #[inline]
    pub fn lookup(&self, row: Line) -> impl Fn(Line) -> Option<Diagram> {
        let (group, entries) = &self.rows[row as usize];
        let positions = &self.groups[*group as usize].positions;
        move |column| entries.get(positions[column as usize] as usize).copied()
    }

    /// Adds a row, with `entry(column, sort of the column)` for each column that it can be joined with.
    pub fn add_row(
        &mut self,
        sort: Sort,
        budget: &Budget,
        mut entry: impl FnMut(Line, Sort) -> Limited<Diagram>,
    ) -> Limited<Line> {
        let number = *self.group_of.entry(sort).or_insert_with(|| {
            let mut group = Group { sort, rows: Vec::new(), columns: Vec::new(), positions: Vec::new() };
            self.columns.iter().for_each(|&seen| _ = group.admit(seen));
            self.groups.push(group);
            self.groups.len() as u32 - 1
        });
        let (row, group) = (self.rows.len() as Line, &mut self.groups[number as usize]);
        budget.spend(1 + if group.rows.is_empty() { self.columns.len() / 8 } else { 0 })?;
        let mut entries = Vec::with_capacity(group.columns.len());
        for &column in &group.columns {
            budget.spend(1)?;
            entries.push(entry(column, Sort { seen: self.columns[column as usize], joins: 0 })?);
        }
        self.entries += entries.len();
        group.rows.push(row);
        self.rows.push((number, entries));
        Ok(row)
    }

    /// Adds a column, with `entry(row, sort of the row)` for each row that it can be joined with.
    pub fn add_column(
        &mut self,
        seen: Nodes,
        budget: &Budget,
        mut entry: impl FnMut(Line, Sort) -> Limited<Diagram>,
    ) -> Limited<Line> {
        budget.spend(1 + self.groups.len() / 8)?;
        for group in &mut self.groups {
            if group.admit(seen) {
                for &row in &group.rows {
                    budget.spend(1)?;
                    self.rows[row as usize].1.push(entry(row, group.sort)?);
                }
                self.entries += group.rows.len();
            }
        }
        self.columns.push(seen);
        Ok(self.columns.len() as Line - 1)
    }
}

impl Group {
    /// Takes note of the next column of the table, and says whether it can be joined with these rows.
    fn admit(&mut self, seen: Nodes) -> bool {
        let fits = self.sort.seen & seen == 0;
        self.columns.extend(fits.then_some(self.positions.len() as Line));
        self.positions.push(if fits { self.columns.len() as Line - 1 } else { NO_LINE });
        fits
    }
}
