//! Alternating automata as the compiler holds them: shared, placed among more variables, and reduced after each step.

use std::sync::Arc;

use super::{Combination, Environment};
use crate::automata::alternation::projection::Range;
use crate::automata::{Automaton, Junction, Placed};
use crate::budget::Limited;
use crate::logic::Var;

pub type Part = Placed<Arc<Automaton>>;
pub type Body = Combination<Arc<Automaton>>;

/// Reduces what a construction gave.
pub fn finish(env: &Environment, automaton: Automaton) -> Limited<Arc<Automaton>> {
    env.note(automaton.state_count());
    Ok(Arc::new(automaton.reduce(env.context)?))
}

pub fn borrowed(parts: &[Part]) -> Vec<Placed<&Automaton>> {
    parts.iter().map(|part| Placed { automaton: &*part.automaton, variables: part.variables.clone() }).collect()
}

pub fn over_all(automaton: Arc<Automaton>, vars: &[Var]) -> Part {
    Placed { automaton, variables: (0..vars.len()).collect() }
}

pub fn complement(env: &Environment, automaton: &Automaton) -> Limited<Arc<Automaton>> {
    finish(env, automaton.complement(env.context)?)
}

pub fn projection(env: &Environment, body: &Automaton, positions: &[usize], range: Range) -> Limited<Arc<Automaton>> {
    finish(env, body.project(positions, range, env.context)?)
}

/// A nondeterministic automaton for the conjunction. The parts are reduced already, so only the result is.
pub fn product(env: &Environment, parts: &[Part], vars: &[Var]) -> Limited<Part> {
    let all = Automaton::join(env.directions, Junction::And, &borrowed(parts), env.context.budget)?;
    Ok(over_all(finish(env, all.remove_alternation(env.context)?)?, vars))
}
