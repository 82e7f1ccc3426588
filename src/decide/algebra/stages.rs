//! "Exists" over all sets of a Boolean combination, with alternation removed in stages.
//!
//! A typical body is `path(P) & C`, where `C` combines conditions such as "`P` meets `A` infinitely often". Its
//! alternating automaton lets each condition guess by itself, so the projection has a state for each set of guesses.
//! Here each condition is first multiplied with the safety conditions of the body, which leave it few choices, and
//! each connective is made nondeterministic and reduced before the next. Either way can be exponentially better, so
//! the two take turns, and the smaller result is kept.

use std::sync::Arc;

use super::alternating::{borrowed, finish};
use super::{Algebra, Alternating, Combination, Environment};
use crate::automata::{Automaton, Junction, Placed, Structure, nondeterministic};
use crate::budget::Limited;
use crate::logic::Var;

type Part = Placed<Arc<Automaton>>;
type Body = Combination<Arc<Automaton>>;

/// Whether enough of the operands can reject an infinite trace for the two ways to differ.
pub fn is_worthwhile(env: &Environment, body: &Body) -> Limited<bool> {
    let mut count = 0;
    for part in body.operands() {
        count += usize::from(!Structure::of(&part.automaton, env.context.budget)?.never_rejects());
    }
    Ok(count >= env.context.thresholds().staged_operands)
}

pub fn exists(env: &Environment, body: &Body, positions: &[usize], vars: &[Var]) -> Limited<Arc<Automaton>> {
    let (budget, thresholds) = (env.context.budget, env.context.thresholds());
    let mut work = thresholds.first_stages_turn;
    let at_once = || Alternating::exists(env, &alternating(env, body, vars)?.automaton, positions, vars);
    let in_stages = || project(env, body, positions, vars);
    loop {
        let first = budget.attempt(work, at_once)?;
        if let Some(small) = first.as_ref().filter(|automaton| automaton.state_count() <= thresholds.unstaged_states) {
            return Ok(small.clone());
        }
        // A smaller automaton is worth much more to the constructions that follow than it costs here.
        let second = budget.attempt(if first.is_some() { work.saturating_mul(4) } else { work }, in_stages)?;
        match (first, second) {
            // Stages tend to leave more priorities, so they have to save a quarter of the states.
            (Some(first), Some(second)) if 4 * second.state_count() > 3 * first.state_count() => return Ok(first),
            (_, Some(only)) | (Some(only), None) => return Ok(only),
            (None, None) => {}
        }
        work = work.saturating_mul(4);
    }
}

fn over_all(automaton: Arc<Automaton>, vars: &[Var]) -> Part {
    Placed { automaton, variables: (0..vars.len()).collect() }
}

fn alternating(env: &Environment, body: &Body, vars: &[Var]) -> Limited<Part> {
    match body {
        Combination::Operand(part) => Ok(part.clone()),
        Combination::Junction(junction, parts) => {
            let parts = parts.iter().map(|part| alternating(env, part, vars)).collect::<Limited<_>>()?;
            Ok(over_all(Alternating::join(env, *junction, parts, vars)?, vars))
        }
    }
}

fn project(env: &Environment, body: &Body, positions: &[usize], vars: &[Var]) -> Limited<Arc<Automaton>> {
    let anything = over_all(Alternating::constant(env, true), vars);
    let mut automaton = nondeterministic(env, body, &anything, vars)?.automaton;
    for &position in positions.iter().rev() {
        automaton = Arc::new(nondeterministic::project(&automaton, position, env.context.budget)?);
    }
    finish(env, Arc::unwrap_or_clone(automaton))
}

/// A nondeterministic automaton for `body` and `guard`, which is a nondeterministic automaton for safety conditions.
fn nondeterministic(env: &Environment, body: &Body, guard: &Part, vars: &[Var]) -> Limited<Part> {
    let parts = match body {
        Combination::Operand(part) => return product(env, guard, part, vars),
        Combination::Junction(Junction::Or, parts) => {
            let cases =
                parts.iter().map(|part| nondeterministic(env, part, guard, vars)).collect::<Limited<Vec<_>>>()?;
            let union = nondeterministic::union(env.directions, &borrowed(&cases), env.context.budget)?;
            return Ok(over_all(finish(env, union)?, vars));
        }
        Combination::Junction(Junction::And, parts) => parts,
    };
    let (mut guard, mut others) = (guard.clone(), Vec::new());
    for part in parts {
        match part {
            Combination::Operand(own) if Structure::of(&own.automaton, env.context.budget)?.never_rejects() => {
                guard = product(env, &guard, own, vars)?;
            }
            _ => others.push(part),
        }
    }
    let mut all: Option<Part> = None;
    for part in others {
        let own = nondeterministic(env, part, &guard, vars)?;
        all = Some(match all {
            Some(earlier) => product(env, &earlier, &own, vars)?,
            None => own,
        });
    }
    Ok(all.unwrap_or(guard))
}

fn product(env: &Environment, first: &Part, second: &Part, vars: &[Var]) -> Limited<Part> {
    let pair = [first.clone(), second.clone()];
    let both =
        Automaton::join(env.directions, Junction::And, &borrowed(&pair), env.context.budget)?.reduce(env.context)?;
    Ok(over_all(finish(env, both.remove_alternation(env.context)?)?, vars))
}
