//! Minimising a bottom-up automaton.
//!
//! First the states whose outcome no context can change become sinks, whatever their shapes. The others are *live*,
//! and are [refined](crate::automata::finite::shared::refine): two stay together if they have one shape, accept alike,
//! and have rows and columns that are equal up to the classes.

use std::ops::{BitOr, BitOrAssign};

use rustc_hash::FxHashMap;

use super::automaton::{TreeAutomaton, TreeState};
use super::shape::Shape;
use super::table::{Line, NO_LINE, Table};
use crate::automata::Context;
use crate::automata::finite::shared::refine::{Class, Refinement};
use crate::automata::finite::shared::{SINKS, as_sink, sink};
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Lists};

pub fn minimise(mut automaton: TreeAutomaton, context: Context) -> Limited<TreeAutomaton> {
    let budget = context.budget;
    automaton.diagrams.freeze();
    let outcomes = outcomes(&automaton, budget)?;
    if let Some(accepts) = outcomes[automaton.initial.index()].as_sink() {
        return Ok(TreeAutomaton::starting(automaton.directions, automaton.signature, sink(accepts)));
    }
    let is_live = |state: usize| outcomes[state] == Outcomes::BOTH;
    let mut refinement = Refinement::new(&automaton.diagrams, first_classes(&automaton, &outcomes), context);
    let lines = LiveLines::of(&automaton, is_live, budget)?;
    let classes = loop {
        refinement.rename()?;
        let classes = lines.classes(&refinement, budget)?;
        let behaviour = |(number, state)| if is_live(number) { classes.of(state) } else { Behaviour::OF_A_SINK };
        let behaviours: Vec<Behaviour> = automaton.states.iter().enumerate().map(behaviour).collect();
        let has_split = refinement.split(&behaviours)?;
        if !has_split {
            break classes;
        }
    };
    drop(lines);
    quotient(&automaton, &refinement, &classes, budget)
}

/// Which of rejection and acceptance can still come, a bit for each.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Outcomes(u8);

impl Outcomes {
    const NONE: Self = Self(0b00);
    const REJECTION: Self = Self(0b01);
    const ACCEPTANCE: Self = Self(0b10);
    const BOTH: Self = Self(0b11);

    /// If a state with these outcomes becomes a sink, whether that accepts.
    fn as_sink(self) -> Option<bool> {
        (self != Self::BOTH).then_some(self == Self::ACCEPTANCE)
    }
}

impl BitOr for Outcomes {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Outcomes {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

/// For each state, the outcomes that it has in some context: its own as a whole tree, and those of its parents.
fn outcomes(automaton: &TreeAutomaton, budget: &Budget) -> Limited<Vec<Outcomes>> {
    let (table, nodes, whole) = (&automaton.table, automaton.diagrams.nodes(), automaton.whole()?);
    let mut of_state = outcomes_beside_sinks(automaton);
    let mut of_node = vec![Outcomes::NONE; nodes.len()];
    let mut of_row = vec![Outcomes::NONE; table.row_count()];
    let mut of_column = vec![Outcomes::NONE; table.column_count()];
    let of_diagram = |diagram: Diagram, of_node: &[Outcomes], of_state: &[Outcomes]| {
        if diagram.is_leaf() { of_state[diagram.index()] } else { of_node[diagram.index()] }
    };
    loop {
        budget.spend((nodes.len() + table.entry_count()) / 8 + of_state.len())?;
        for (index, node) in nodes.iter().enumerate() {
            of_node[index] = of_diagram(node.low, &of_node, &of_state) | of_diagram(node.high, &of_node, &of_state);
        }
        for (row, outcomes) in table.rows().zip(&mut of_row) {
            for (column, entry) in row.cells() {
                let reached = of_diagram(entry, &of_node, &of_state);
                *outcomes |= reached;
                of_column[column as usize] |= reached;
            }
        }
        let mut changed = false;
        for (number, state) in automaton.states.iter().enumerate().skip(SINKS) {
            let mut all = of_state[number] | of_row[state.row as usize];
            if state.column != NO_LINE {
                all |= of_column[state.column as usize];
            }
            if state.shape == whole {
                all |= of_diagram(state.acceptance, &of_node, &of_state);
            }
            changed |= all != of_state[number];
            of_state[number] = all;
        }
        if !changed || of_state[SINKS..].iter().all(|&outcomes| outcomes == Outcomes::BOTH) {
            return Ok(of_state);
        }
    }
}

/// For each state, the outcomes that a sibling in a sink gives it. That is a context too, though not in the table.
fn outcomes_beside_sinks(automaton: &TreeAutomaton) -> Vec<Outcomes> {
    let beside = |shape: Shape| {
        let if_fits = |accepts, outcome| {
            if automaton.entrances.fits_beside(accepts, shape.nodes) { outcome } else { Outcomes::NONE }
        };
        if_fits(false, Outcomes::REJECTION) | if_fits(true, Outcomes::ACCEPTANCE)
    };
    let mut by_shape = FxHashMap::default();
    let mut outcomes = vec![Outcomes::REJECTION, Outcomes::ACCEPTANCE];
    for state in &automaton.states[SINKS..] {
        outcomes.push(*by_shape.entry(state.shape).or_insert_with(|| beside(state.shape)));
    }
    outcomes
}

/// A class for each sink and the states that join it, and one for each shape and acceptance of the live states.
fn first_classes(automaton: &TreeAutomaton, outcomes: &[Outcomes]) -> Vec<Class> {
    let mut live_classes = FxHashMap::default();
    let mut classes = Vec::with_capacity(outcomes.len());
    for (state, outcomes) in automaton.states.iter().zip(outcomes) {
        let unused = (SINKS + live_classes.len()) as Class;
        classes.push(match outcomes.as_sink() {
            Some(accepts) => accepts.into(),
            None => *live_classes.entry((state.shape, state.acceptance)).or_insert(unused),
        });
    }
    classes
}

/// The table with only the lines of live states. Beside any other state the outcome is fixed, and tells nothing apart.
struct LiveLines<'a> {
    table: &'a Table,
    is_live_row: Vec<bool>,
    is_live_column: Vec<bool>,
    /// For each live column, its entries in the live rows.
    columns: Vec<Vec<Diagram>>,
}

impl<'a> LiveLines<'a> {
    fn of(automaton: &'a TreeAutomaton, is_live: impl Fn(usize) -> bool, budget: &Budget) -> Limited<Self> {
        let table = &automaton.table;
        let mut is_live_row = vec![false; table.row_count()];
        let mut is_live_column = vec![false; table.column_count()];
        for (_, state) in automaton.states.iter().enumerate().filter(|&(number, _)| is_live(number)) {
            is_live_row[state.row as usize] = true;
            if state.column != NO_LINE {
                is_live_column[state.column as usize] = true;
            }
        }
        let mut columns = vec![Vec::new(); table.column_count()];
        for (row, _) in table.rows().zip(&is_live_row).filter(|&(_, &is_live)| is_live) {
            budget.spend(1 + row.entries().len() / 4)?;
            for (column, entry) in row.cells().filter(|&(column, _)| is_live_column[column as usize]) {
                columns[column as usize].push(entry);
            }
        }
        Ok(Self { table, is_live_row, is_live_column, columns })
    }

    fn classes(&self, refinement: &Refinement, budget: &Budget) -> Limited<LineClasses> {
        let row = |line| {
            let row = self.table.row(line);
            let cells = row.cells().filter(|&(column, _)| self.is_live_column[column as usize]);
            (row.shape(), cells.map(|(_, entry)| entry))
        };
        let column = |line| (self.table.column_shape(line), self.columns[line as usize].iter().copied());
        Ok(LineClasses {
            rows: classify(&self.is_live_row, row, refinement, budget)?,
            columns: classify(&self.is_live_column, column, refinement, budget)?,
        })
    }
}

/// Numbers the live lines so that two agree if they have one shape, and the same entries up to the classes of states.
fn classify<Entries: Iterator<Item = Diagram>>(
    is_live: &[bool],
    contents: impl Fn(Line) -> (Shape, Entries),
    refinement: &Refinement,
    budget: &Budget,
) -> Limited<Vec<Line>> {
    let (mut distinct, mut key) = (Lists::default(), Vec::new());
    let mut classes = vec![NO_LINE; is_live.len()];
    for (line, &is_live) in (0..).zip(is_live) {
        budget.spend(1)?;
        if is_live {
            let (shape, entries) = contents(line);
            key.clear();
            key.extend(shape.words());
            key.extend(entries.map(|entry| refinement.image(entry).bits()));
            budget.spend(key.len() / 8)?;
            let (class, _) = distinct.insert(&key);
            classes[line as usize] = class;
        }
    }
    Ok(classes)
}

/// For each line, its class, or `NO_LINE` if it is not live. Classes are numbered in the order of their first lines.
struct LineClasses {
    rows: Vec<Line>,
    columns: Vec<Line>,
}

/// The classes of a state's lines.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Behaviour {
    row: Line,
    column: Line,
}

impl Behaviour {
    const OF_A_SINK: Self = Self { row: NO_LINE, column: NO_LINE };
}

impl LineClasses {
    fn of(&self, live: &TreeState) -> Behaviour {
        let column = if live.column == NO_LINE { NO_LINE } else { self.columns[live.column as usize] };
        Behaviour { row: self.rows[live.row as usize], column }
    }
}

/// For each class, its first line.
fn first_lines(classes: &[Line]) -> Vec<Line> {
    let mut first = Vec::new();
    for (line, &class) in (0..).zip(classes) {
        if class as usize == first.len() {
            first.push(line);
        }
    }
    first
}

/// The automaton with a state for each class of states, and a line for each class of lines.
fn quotient(
    old: &TreeAutomaton,
    refinement: &Refinement,
    classes: &LineClasses,
    budget: &Budget,
) -> Limited<TreeAutomaton> {
    let (mut quotient, representatives) = refinement.quotient();
    let mut new = TreeAutomaton::starting(old.directions, old.signature, quotient.copy(old.initial));
    debug_assert!(as_sink(new.initial).is_none());
    let old_columns = first_lines(&classes.columns);
    for &column in &old_columns {
        new.table.add_empty_column(old.table.column_shape(column).nodes, budget)?;
    }
    for row in first_lines(&classes.rows) {
        let row = old.table.row(row);
        new.table.add_row(row.shape(), budget, |column, _| {
            let entry = row.get(old_columns[column as usize]).expect("the shapes fit");
            Ok(quotient.copy(entry))
        })?;
    }
    for &number in &representatives[SINKS..] {
        let state = &old.states[number];
        let Behaviour { row, column } = classes.of(state);
        new.states.push(TreeState { shape: state.shape, row, column, acceptance: quotient.copy(state.acceptance) });
    }
    new.diagrams = quotient.finish();
    Ok(new)
}
