//! Minimising a bottom-up automaton.
//!
//! First the states whose outcome no context can change become sinks, whatever their sorts. Then the rest are refined:
//! two states stay together if they have one sort, accept alike, and have rows and columns that are equal up to the
//! classes.

use rustc_hash::FxHashMap;

use super::refine::Refinement;
use super::table::{Line, NO_LINE, Sort, Table};
use super::tree::{TreeAutomaton, TreeState};
use super::{Deterministic, as_sink};
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Lists};

/// Which of rejection and acceptance can still come, a bit for each.
type Outcomes = u8;
const BOTH: Outcomes = 0b11;

pub fn minimise(mut automaton: TreeAutomaton, budget: &Budget) -> Limited<TreeAutomaton> {
    automaton.diagrams.freeze();
    let outcomes = outcomes(&automaton, budget)?;
    let initial = outcomes[automaton.initial.index()];
    if initial != BOTH {
        return Ok(TreeAutomaton {
            signature: automaton.signature,
            ..TreeAutomaton::constant(automaton.directions, initial == 2)
        });
    }
    let is_live = |state: usize| outcomes[state] == BOTH;
    let mut numbers = FxHashMap::default();
    let classes = automaton.states.iter().enumerate().map(|(number, state)| {
        let next = numbers.len() as u32 + 2;
        if is_live(number) {
            *numbers.entry((state.sort, state.acceptance)).or_insert(next)
        } else {
            u32::from(outcomes[number] == 2)
        }
    });
    let mut refinement = Refinement::new(&automaton.diagrams, classes.collect(), budget);
    let lines = Lines::of(&automaton, is_live, budget)?;
    let line_classes = loop {
        refinement.rename()?;
        let [rows, columns] = lines.classes(&refinement, budget)?;
        let class = |classes: &[Line], line: Line| u64::from(classes.get(line as usize).copied().unwrap_or(NO_LINE));
        let signatures = automaton.states.iter().enumerate().map(|(number, state)| match is_live(number) {
            true => class(&rows, state.row) << 32 | class(&columns, state.column),
            false => 0,
        });
        if !refinement.split(&signatures.collect::<Vec<_>>())? {
            break [rows, columns];
        }
    };
    drop(lines);
    quotient(&automaton, &refinement, line_classes, budget)
}

/// For each state, the outcomes that it has in some context.
fn outcomes(automaton: &TreeAutomaton, budget: &Budget) -> Limited<Vec<Outcomes>> {
    let (table, nodes, whole) = (&automaton.table, automaton.diagrams.nodes(), automaton.signature.whole()?);
    // A sibling in a sink is a context too, though the table leaves it out.
    let mut by_sort: FxHashMap<Sort, Outcomes> = FxHashMap::default();
    let mut beside_sink = |sort: Sort| {
        let fits = |sink: usize| automaton.entrances.0[sink].iter().any(|&seen| seen & sort.seen == 0);
        *by_sort.entry(sort).or_insert_with(|| u8::from(fits(0)) | u8::from(fits(1)) << 1)
    };
    let mut states = vec![1, 2];
    states.extend(automaton.states[2..].iter().map(|state| beside_sink(state.sort)));
    let mut below = vec![0; nodes.len()];
    let (mut rows, mut columns) = (vec![0; table.row_count()], vec![0; table.column_count()]);
    loop {
        budget.spend((nodes.len() + table.entry_count()) / 8 + states.len())?;
        let of = |below: &[Outcomes], states: &[Outcomes], d: Diagram| {
            if d.is_leaf() { states[d.index()] } else { below[d.index()] }
        };
        for (index, node) in nodes.iter().enumerate() {
            below[index] = of(&below, &states, node.low) | of(&below, &states, node.high);
        }
        for (row, outcomes) in (0..).zip(&mut rows) {
            let (lines, entries) = table.row(row);
            for (&column, &entry) in lines.iter().zip(entries) {
                let reached = of(&below, &states, entry);
                *outcomes |= reached;
                columns[column as usize] |= reached;
            }
        }
        let mut changed = false;
        for (number, state) in automaton.states.iter().enumerate().skip(2) {
            let own = if state.sort == whole { of(&below, &states, state.acceptance) } else { 0 };
            let all =
                states[number] | own | rows[state.row as usize] | columns.get(state.column as usize).unwrap_or(&0);
            changed |= std::mem::replace(&mut states[number], all) != all;
        }
        if !changed || states[2..].iter().all(|&outcomes| outcomes == BOTH) {
            return Ok(states);
        }
    }
}

/// The table by rows and by columns, with only the lines of states that are not sinks.
struct Lines<'a> {
    table: &'a Table,
    live: [Vec<bool>; 2],
    /// For each column, its entries in the live rows.
    columns: Vec<Vec<Diagram>>,
}

impl<'a> Lines<'a> {
    fn of(automaton: &'a TreeAutomaton, is_live: impl Fn(usize) -> bool, budget: &Budget) -> Limited<Self> {
        let table = &automaton.table;
        let mut live = [vec![false; table.row_count()], vec![false; table.column_count()]];
        for (_, state) in automaton.states.iter().enumerate().filter(|&(number, _)| is_live(number)) {
            live[0][state.row as usize] = true;
            live[1].get_mut(state.column as usize).into_iter().for_each(|live| *live = true);
        }
        let mut columns = vec![Vec::new(); table.column_count()];
        for row in (0..table.row_count() as Line).filter(|&row| live[0][row as usize]) {
            let (lines, entries) = table.row(row);
            budget.spend(1 + entries.len() / 4)?;
            let cells = lines.iter().zip(entries).filter(|cell| live[1][*cell.0 as usize]);
            cells.for_each(|(&column, &entry)| columns[column as usize].push(entry));
        }
        Ok(Self { table, live, columns })
    }

    /// Numbers the live rows, and the live columns, so that equal numbers mean equal sorts and equal entries.
    fn classes(&self, refinement: &Refinement, budget: &Budget) -> Limited<[Vec<Line>; 2]> {
        let mut classes = [Vec::new(), Vec::new()];
        let mut key = Vec::new();
        for (side, classes) in classes.iter_mut().enumerate() {
            let mut distinct = Lists::default();
            for (line, &live) in (0..).zip(&self.live[side]) {
                let sort = if side == 0 { self.table.row_sort(line) } else { self.table.column_sort(line) };
                key.clear();
                key.extend([sort.seen as u32, (sort.seen >> 32) as u32, sort.joins.into()]);
                if live && side == 0 {
                    let (columns, entries) = self.table.row(line);
                    let cells = columns.iter().zip(entries).filter(|cell| self.live[1][*cell.0 as usize]);
                    key.extend(cells.map(|(_, &entry)| refinement.image(entry).bits()));
                } else if live {
                    key.extend(self.columns[line as usize].iter().map(|&entry| refinement.image(entry).bits()));
                }
                budget.spend(1 + key.len() / 8)?;
                classes.push(if live { distinct.insert(&key).0 } else { NO_LINE });
            }
        }
        Ok(classes)
    }
}

fn quotient(
    old: &TreeAutomaton,
    refinement: &Refinement,
    classes: [Vec<Line>; 2],
    budget: &Budget,
) -> Limited<TreeAutomaton> {
    let mut quotient = refinement.quotient();
    let mut new = TreeAutomaton::starting(old.directions, old.signature, quotient.copy(old.initial));
    // Classes of lines are numbered in the order of their first lines.
    let [rows, columns] = classes.each_ref().map(|classes| {
        let mut first = Vec::new();
        (0..).zip(classes).for_each(|(line, &class)| first.extend((class as usize == first.len()).then_some(line)));
        first
    });
    for &column in &columns {
        new.table.add_column(old.table.column_sort(column).seen, budget, |_, _| Ok(Diagram::NONE))?;
    }
    for &row in &rows {
        let lookup = old.table.lookup(row);
        let entry = |column: Line, _| Ok(quotient.copy(lookup(columns[column as usize]).expect("the sorts fit")));
        new.table.add_row(old.table.row_sort(row), budget, entry)?;
    }
    for number in std::mem::take(&mut quotient.representatives).into_iter().skip(2) {
        let state = old.states[number];
        let (row, column) = (classes[0][state.row as usize], classes[1].get(state.column as usize).copied());
        let acceptance = quotient.copy(state.acceptance);
        new.states.push(TreeState { sort: state.sort, row, column: column.unwrap_or(NO_LINE), acceptance });
    }
    debug_assert!(as_sink(new.initial).is_none());
    new.diagrams = quotient.diagrams;
    new.diagrams.freeze();
    Ok(new)
}
