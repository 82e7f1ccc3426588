//! The "and" and "or" of alternating automata, arranged so that what follows stays small.
//!
//! Safety conditions on the same variables, such as the clauses of "`P` is a path", say more together than apart: only
//! their nondeterministic product has a state for "off the path", which simulation can find disjoint from others. So
//! they are multiplied first, if that takes no more states. And the initial transition of a conjunction is a product of
//! clauses, so a broad one is built in stages and reduced in between.
//!
//! An "or" of conditions on nodes guesses at the root which one holds, and a chain of `n` such conditions then takes
//! exponentially many states. Following the conditions side by side needs no guess.

use std::sync::Arc;

use super::Environment;
use super::parts::{Part, borrowed, finish};
use crate::automata::{Automaton, Junction, Placed, State, Structure};
use crate::budget::Limited;
use crate::tuning::Technique;

/// The "and" or the "or" of `parts`, which have `count` variables in all.
pub fn join(env: &Environment, junction: Junction, parts: Vec<Part>, count: usize) -> Limited<Arc<Automaton>> {
    match junction {
        Junction::And => conjoin(env, parts, count),
        Junction::Or => disjoin(env, &parts),
    }
}

fn conjoin(env: &Environment, mut parts: Vec<Part>, count: usize) -> Limited<Arc<Automaton>> {
    let join = |parts: &[Part]| {
        finish(env, Automaton::join(env.directions, Junction::And, &borrowed(parts), env.context.budget)?)
    };
    if !env.context.uses(Technique::Junctions) {
        return join(&parts);
    }
    parts = merge_safety(env, parts)?;
    let (mut stage, mut breadth) = (Vec::new(), 1usize);
    for part in parts {
        let own = initial_breadth(&part.automaton);
        if stage.len() > 1 && own > 1 && breadth.saturating_mul(own) > env.context.thresholds().initial_clauses {
            let automaton = join(&stage)?;
            breadth = initial_breadth(&automaton);
            stage = vec![Placed { automaton, variables: (0..count).collect() }];
        }
        breadth = breadth.saturating_mul(own);
        stage.push(part);
    }
    join(&stage)
}

/// The conjunction, unless its initial transition is too broad. The last game can then start from the set of initial
/// states: it projects each track as soon as it can, and so never lists all letters.
pub fn conjoin_if_cheap(env: &Environment, parts: &[Part], count: usize) -> Limited<Option<Arc<Automaton>>> {
    let (budget, work) = (env.context.budget, env.context.thresholds().last_conjunction_work);
    let unreduced = || Automaton::join(env.directions, Junction::And, &borrowed(parts), budget);
    let is_cheap =
        parts.len() < 3 || !env.context.uses(Technique::Junctions) || budget.attempt(work / 8, unreduced)?.is_some();
    let reduced = || conjoin(env, parts.to_vec(), count);
    if is_cheap { reduced().map(Some) } else { budget.attempt(work, reduced) }
}

fn disjoin(env: &Environment, parts: &[Part]) -> Limited<Arc<Automaton>> {
    let (context, budget) = (env.context, env.context.budget);
    let guessing = finish(env, Automaton::join(env.directions, Junction::Or, &borrowed(parts), budget)?)?;
    if !context.uses(Technique::Junctions) || !Structure::of(&guessing, budget)?.only_follows_ways() {
        return Ok(guessing);
    }
    let side_by_side =
        || guessing.dual(budget)?.remove_alternation(context)?.reduce(context)?.dual(budget)?.merge(context);
    let smaller = budget
        .attempt(env.context.thresholds().safety_work, side_by_side)?
        .filter(|new| new.state_count() <= guessing.state_count());
    Ok(smaller.map_or(guessing, Arc::new))
}

/// A nondeterministic automaton in place of an alternating one that is not weak, if that is about as small. Reduced,
/// it spares the emptiness game a Safra tree.
pub fn remove_alternation_early(env: &Environment, part: Part) -> Limited<Part> {
    let (context, old) = (env.context, &part.automaton);
    if !context.uses(Technique::Junctions) || old.is_nondeterministic() || Structure::of(old, context.budget)?.is_weak()
    {
        return Ok(part);
    }
    let new = context
        .budget
        .attempt(context.thresholds().early_removal_work, || old.remove_alternation(context)?.reduce(context))?;
    let small = new.filter(|new| new.state_count() <= 2 * old.state_count() + 16);
    Ok(small.map_or(part.clone(), |new| Placed { automaton: Arc::new(new), ..part }))
}

fn initial_breadth(automaton: &Automaton) -> usize {
    let leaves =
        automaton.diagrams().parts(automaton.transition(State::INITIAL)).into_iter().filter(|part| part.is_leaf());
    leaves.map(|leaf| automaton.clauses(leaf).len()).fold(1, usize::max)
}

/// The parts with the safety conditions first, and merged where that is cheap.
fn merge_safety(env: &Environment, parts: Vec<Part>) -> Limited<Vec<Part>> {
    let (context, budget) = (env.context, env.context.budget);
    let (mut safe, mut others) = (Vec::new(), Vec::new());
    for part in parts {
        if Structure::of(&part.automaton, budget)?.is_safety() {
            safe.push(part);
        } else {
            others.push(part);
        }
    }
    safe.sort_by_key(|part| part.variables.len());
    let mut merged = Vec::new();
    while let Some(widest) = safe.pop() {
        budget.spend(safe.len())?;
        let is_within =
            |part: &mut Part| part.variables.iter().all(|variable| widest.variables.binary_search(variable).is_ok());
        let mut group: Vec<Part> = safe.extract_if(.., is_within).collect();
        group.push(widest);
        let product = || {
            let automaton = Automaton::join(env.directions, Junction::And, &borrowed(&group), budget)?;
            automaton.merge(context)?.remove_alternation(context)?.reduce(context)
        };
        let states: usize = group.iter().map(|part| part.automaton.state_count()).sum();
        let is_done = group.len() == 1 && group[0].automaton.is_nondeterministic();
        match if is_done { None } else { budget.attempt(env.context.thresholds().safety_work, product)? } {
            Some(automaton) if automaton.state_count() <= states => {
                let last = group.iter().filter_map(|part| part.variables.last()).max();
                merged.push(Placed {
                    automaton: Arc::new(automaton),
                    variables: (0..last.map_or(0, |last| last + 1)).collect(),
                });
            }
            _ => merged.extend(group),
        }
    }
    merged.extend(others);
    Ok(merged)
}
