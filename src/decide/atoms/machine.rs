//! Declared automata as alternating parity automata.

use std::collections::hash_map::Entry;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::modal::{Closure, Part};
use crate::acceptance::{Condition, Record};
use crate::automata::{Automaton, Construction, Priority, TRUE};
use crate::budget::{Budget, Limited};
use crate::diagram::Diagram;
use crate::logic::machine::{Guard, Moves, State, StateIndex};
use crate::logic::{Machine, SetTerm, Var};

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    State(StateIndex, Record),
    /// Checks a modal argument.
    Modal(Part),
}

/// The automaton of `machine` on the tree that the modal terms `sets` label.
pub fn automaton(
    machine: &Machine,
    sets: &[SetTerm],
    vars: &[Var],
    directions: u8,
    budget: &Budget,
) -> Limited<Automaton> {
    let (mut closure, mut parts) = (Closure::new(vars, directions, budget), FxHashMap::<&Guard, Part>::default());
    let mut guards = Vec::new();
    for state in &machine.states {
        budget.spend(state.rules.len())?;
        let mut own = Vec::new();
        for (guard, _) in &state.rules {
            own.push(match parts.entry(guard) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => *new.insert(closure.add(&guard.as_set(sets), true)?),
            });
        }
        guards.push(own);
    }
    let mut parity = Parity::of(machine, budget)?;
    let (start, mut letters) = (Key::State(machine.start, parity.enter(machine.start)?), FxHashMap::default());
    let automaton = Construction::run(directions, start, budget, |new, key| match *key {
        Key::Modal(part) => closure.transition(new, part, &Key::Modal),
        Key::State(state, record) => {
            let mut by_guard = IndexMap::<Diagram, Vec<Diagram>, FxBuildHasher>::default();
            for ((_, moves), &guard) in machine.states[state].rules.iter().zip(&guards[state]) {
                let guard = match letters.entry(guard) {
                    Entry::Occupied(known) => *known.get(),
                    Entry::Vacant(entry) => *entry.insert(closure.transition(new, guard, &Key::Modal)?),
                };
                by_guard.entry(guard).or_default().push(transition(new, moves, record, &mut parity)?);
            }
            let mut rules = Vec::new();
            for (guard, moves) in by_guard {
                let moves = new.any(&moves)?;
                rules.push(new.and(guard, moves)?);
            }
            new.any(&rules)
        }
    })?;
    closure.finish(automaton)
}

fn transition(new: &mut Construction<Key>, moves: &Moves, record: Record, parity: &mut Parity) -> Limited<Diagram> {
    let mut each = |parts: &[Moves]| -> Limited<Vec<_>> {
        parts.iter().map(|part| transition(new, part, record, parity)).collect()
    };
    match moves {
        Moves::And(parts) => each(parts)?.into_iter().try_fold(TRUE, |all, next| new.and(all, next)),
        Moves::Or(parts) => each(parts).and_then(|parts| new.any(&parts)),
        &Moves::Move(direction, target) => {
            let (record, priority) = parity.step(record, target)?;
            new.go(direction, Key::State(target, record), Priority(priority))
        }
    }
}

/// The acceptance condition as priorities of moves.
enum Parity<'a> {
    OfStates(Vec<u32>),
    ByRecords(Condition<'a>),
}

impl<'a> Parity<'a> {
    fn of(machine: &'a Machine, budget: &'a Budget) -> Limited<Self> {
        if let Some(priorities) = machine.priorities() {
            return Ok(Self::OfStates(priorities));
        }
        let successors = machine.states.iter().map(State::targets).collect();
        Condition::new(successors, Box::new(&machine.acceptance), budget).map(Self::ByRecords)
    }

    fn enter(&mut self, state: StateIndex) -> Limited<Record> {
        if let Self::ByRecords(condition) = self { condition.enter(state) } else { Ok(Record::default()) }
    }

    fn step(&mut self, record: Record, target: StateIndex) -> Limited<(Record, u16)> {
        match self {
            Self::ByRecords(condition) => condition.step(record, target),
            Self::OfStates(priorities) => Ok((record, priorities[target].try_into().expect("priorities have a limit"))),
        }
    }
}
