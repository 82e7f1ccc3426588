//! The least priorities that accept the same traces (Carton and Maceiras).
//!
//! A cycle is decided by the smallest region that holds it, so a move can take the least priority of its smallest
//! region. A move on no cycle can take any; it takes that of the component it enters, so that a state outside looks
//! like its copy inside.

use crate::automata::structure::Edge;
use crate::automata::{Automaton, Move, Priority, State, Structure};
use crate::budget::{Budget, Limited};

/// Priorities that become equal can make a clause redundant, and without its moves the regions may change again.
pub fn lower_priorities(mut automaton: Automaton, budget: &Budget) -> Limited<Automaton> {
    while let Some(lowered) = lower_once(&automaton, budget)? {
        automaton = lowered;
    }
    Ok(automaton)
}

fn lower_once(automaton: &Automaton, budget: &Budget) -> Limited<Option<Automaton>> {
    let structure = Structure::of(automaton, budget)?;
    let least = |source: State, step: Move| {
        let region = structure.region_of_move(source, step).or_else(|| structure.regions_of(step.state()).last());
        region.map_or(Priority::ACCEPT, |region| structure.regions[region].least)
    };
    let is_least = |source: State| {
        let mut edges = structure.edges[source.index()].iter();
        edges.all(|&Edge { target, priority }| least(source, Move::new(0, target, priority)) == priority)
    };
    if automaton.states().all(is_least) {
        return Ok(None);
    }
    let context = |state: State| structure.innermost[state.index()].map_or(0, |region| region + 1);
    let lowered = automaton.rewrite(State::INITIAL, budget, context, |source, clauses| {
        for step in clauses.iter_mut().flatten() {
            *step = step.with(least(source, *step));
        }
        Ok(())
    });
    lowered.map(Some)
}
