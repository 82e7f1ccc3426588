//! The least priorities that accept the same traces (Carton and Maceiras).
//!
//! A cycle is decided by the smallest region that holds it, so a move can take the least priority of its smallest
//! region. A move on no cycle can take any; it takes that of the component it enters, so that a state outside looks
//! like its copy inside.

use crate::automata::{Automaton, Move, Priority, State, Structure};
use crate::budget::{Budget, Limited};

pub fn lower_priorities(automaton: Automaton, budget: &Budget) -> Limited<Automaton> {
    let structure = Structure::of(&automaton, budget)?;
    let least = |source: State, step: Move| {
        let region = structure.region_of_move(source, step).or_else(|| structure.regions_of(step.state()).last());
        region.map_or(Priority::ACCEPT, |region| structure.regions[region].least)
    };
    let is_least = |source: State| {
        let mut edges = structure.edges[source.index()].iter();
        edges.all(|&(target, priority)| least(source, Move::new(0, target, priority)) == priority)
    };
    if automaton.states().all(is_least) {
        return Ok(automaton);
    }
    let context = |state: State| structure.innermost[state.index()].map_or(0, |region| region + 1);
    automaton.rewrite(State::INITIAL, budget, context, |source, clauses| {
        clauses.iter_mut().flatten().for_each(|step| *step = step.with(least(source, *step)));
        Ok(())
    })
}
