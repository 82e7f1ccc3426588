//! The transition table of a bottom-up automaton.
//!
//! Most states behave like others as a left child, or as a right child, so the table has a row for each behaviour on
//! the left and a column for each on the right. An entry is a diagram that reads the letter. The table holds only the
//! pairs that can occur side by side, which are those that share no node variable.

use rustc_hash::FxHashMap;

use super::shape::{Nodes, Shape};
use crate::budget::{Budget, Limited};
use crate::diagram::Diagram;

/// The position of a row or of a column. There are no more of either than states.
pub type Line = u32;

/// For a state that has no row or no column, and a pair that cannot occur. It lies past the end of every list.
pub const NO_LINE: Line = Line::MAX;

#[derive(Default)]
pub struct Table {
    rows: Vec<StoredRow>,
    /// For each column, its node variables.
    columns: Vec<Nodes>,
    groups: Vec<Group>,
    group_of: FxHashMap<Shape, usize>,
    entry_count: usize,
}

struct StoredRow {
    group: usize,
    /// One for each of the group's columns.
    entries: Vec<Diagram>,
}

/// The rows of one shape.
struct Group {
    shape: Shape,
    rows: Vec<Line>,
    /// The columns that share no node with the shape.
    columns: Vec<Line>,
    /// For each column of the table, its position in `columns`, or `NO_LINE`.
    positions: Vec<Line>,
}

impl Group {
    /// Takes note of the next column of the table.
    fn note_column(&mut self, nodes: Nodes) {
        let column = self.positions.len() as Line;
        if self.shape.nodes.is_disjoint(nodes) {
            self.positions.push(self.columns.len() as Line);
            self.columns.push(column);
        } else {
            self.positions.push(NO_LINE);
        }
    }
}

/// A view of one row.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    group: &'a Group,
    entries: &'a [Diagram],
}

impl<'a> Row<'a> {
    pub fn shape(self) -> Shape {
        self.group.shape
    }

    /// The entry for a column, if the two can be joined.
    #[inline]
    pub fn get(self, column: Line) -> Option<Diagram> {
        self.entries.get(self.group.positions[column as usize] as usize).copied()
    }

    /// Rows of one shape have their entries for the same columns, in the same order.
    pub fn entries(self) -> &'a [Diagram] {
        self.entries
    }

    /// Each entry with its column.
    #[inline]
    pub fn cells(self) -> impl Iterator<Item = (Line, Diagram)> + 'a {
        self.group.columns.iter().copied().zip(self.entries.iter().copied())
    }
}

impl Table {
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub fn column_count(&self) -> usize {
        self.columns.len()
    }

    pub fn entry_count(&self) -> usize {
        self.entry_count
    }

    #[inline]
    pub fn row(&self, row: Line) -> Row<'_> {
        let row = &self.rows[row as usize];
        Row { group: &self.groups[row.group], entries: &row.entries }
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        (0..self.rows.len() as Line).map(|row| self.row(row))
    }

    pub fn column_shape(&self, column: Line) -> Shape {
        Shape::subtree(self.columns[column as usize])
    }

    /// Adds a row, with `entry(column, shape of the column)` for each column that it can be joined with.
    pub fn add_row(
        &mut self,
        shape: Shape,
        budget: &Budget,
        mut entry: impl FnMut(Line, Shape) -> Limited<Diagram>,
    ) -> Limited<Line> {
        let group = match self.group_of.get(&shape) {
            Some(&group) => group,
            None => self.add_group(shape, budget)?,
        };
        budget.spend(1)?;
        let columns = &self.groups[group].columns;
        let mut entries = Vec::with_capacity(columns.len());
        for &column in columns {
            budget.spend(1)?;
            entries.push(entry(column, self.column_shape(column))?);
        }
        let row = self.rows.len() as Line;
        self.entry_count += entries.len();
        self.groups[group].rows.push(row);
        self.rows.push(StoredRow { group, entries });
        Ok(row)
    }

    fn add_group(&mut self, shape: Shape, budget: &Budget) -> Limited<usize> {
        budget.spend(self.columns.len() / 8)?;
        let mut group = Group { shape, rows: Vec::new(), columns: Vec::new(), positions: Vec::new() };
        for &nodes in &self.columns {
            group.note_column(nodes);
        }
        let number = self.groups.len();
        self.groups.push(group);
        self.group_of.insert(shape, number);
        Ok(number)
    }

    /// Adds a column, with `entry(row, shape of the row)` for each row that it can be joined with.
    pub fn add_column(
        &mut self,
        nodes: Nodes,
        budget: &Budget,
        mut entry: impl FnMut(Line, Shape) -> Limited<Diagram>,
    ) -> Limited<Line> {
        budget.spend(1 + self.groups.len() / 8)?;
        for group in &mut self.groups {
            group.note_column(nodes);
            if group.shape.nodes.is_disjoint(nodes) {
                for &row in &group.rows {
                    budget.spend(1)?;
                    self.rows[row as usize].entries.push(entry(row, group.shape)?);
                }
                self.entry_count += group.rows.len();
            }
        }
        self.columns.push(nodes);
        Ok(self.columns.len() as Line - 1)
    }

    /// Adds a column to a table that has no rows yet.
    pub fn add_empty_column(&mut self, nodes: Nodes, budget: &Budget) -> Limited<Line> {
        self.add_column(nodes, budget, |_, _| unreachable!("there are no rows"))
    }
}
