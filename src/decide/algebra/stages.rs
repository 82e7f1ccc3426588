//! "Exists" over all sets of a Boolean combination, with alternation removed in stages.
//!
//! A typical body is `path(P) & C`, where `C` combines conditions such as "`P` meets `A` infinitely often". Its
//! alternating automaton lets each condition guess by itself, so the projection has a state for each set of guesses.
//! Here each condition is first multiplied with the safety conditions of the body, which leave it few choices, and
//! each connective is made nondeterministic and reduced before the next. Either way can be exponentially better, so
//! the two take turns, and the result of the stages is kept if it is clearly smaller. A
//! [guessless](super::guessless) result is preferred to both.

use std::sync::Arc;

use super::guessless::Guessless;
use super::parts::{Body, Part, borrowed, finish, over_all, product, projection};
use super::{Combination, Environment, junction};
use crate::automata::alternation::projection::Range;
use crate::automata::{Automaton, Junction, Structure, nondeterministic};
use crate::budget::Limited;
use crate::logic::Var;
use crate::tuning::Technique;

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
    let at_once = || projection(env, &alternating(env, body, vars)?.automaton, positions, Range::Sets);
    let anything = over_all(Arc::new(Automaton::constant(env.directions, true, budget)), vars);
    let in_stages = || project(env, nondeterministic(env, body, &anything, vars)?, positions);
    let guessless = || guessless(env, body, &anything, vars)?.map(|part| project(env, part, positions)).transpose();
    let mut may_be_guessless = env.context.uses(Technique::Guessless);
    loop {
        if may_be_guessless {
            match budget.attempt(work.saturating_mul(thresholds.guessless_turns), guessless)? {
                Some(Some(automaton)) => {
                    let is_far_smaller = |states: usize| thresholds.guessless_states * states < automaton.state_count();
                    let other = if is_far_smaller(1) { budget.attempt(work, at_once)? } else { None };
                    return Ok(other.filter(|other| is_far_smaller(other.state_count())).unwrap_or(automaton));
                }
                Some(None) => may_be_guessless = false,
                None => {}
            }
        }
        let first = budget.attempt(work, at_once)?;
        if let Some(small) = first.as_ref().filter(|automaton| automaton.state_count() <= thresholds.unstaged_states) {
            return Ok(small.clone());
        }
        let turns = if first.is_some() { thresholds.second_opinion_turns } else { 1 };
        let second = budget.attempt(work.saturating_mul(turns), in_stages)?;
        let saves_enough = |first: &Automaton, second: &Automaton| {
            second.state_count() + first.state_count().div_ceil(thresholds.staged_saving) <= first.state_count()
        };
        match (first, second) {
            (Some(first), Some(second)) if !saves_enough(&first, &second) => return Ok(first),
            (_, Some(only)) | (Some(only), None) => return Ok(only),
            (None, None) => {}
        }
        work = work.saturating_mul(4);
    }
}

fn alternating(env: &Environment, body: &Body, vars: &[Var]) -> Limited<Part> {
    match body {
        Combination::Operand(part) => Ok(part.clone()),
        Combination::Junction(connective, parts) => {
            let parts = parts.iter().map(|part| alternating(env, part, vars)).collect::<Limited<_>>()?;
            Ok(over_all(junction::join(env, *connective, parts, vars.len())?, vars))
        }
    }
}

fn project(env: &Environment, body: Part, positions: &[usize]) -> Limited<Arc<Automaton>> {
    let mut automaton = body.automaton;
    for &position in positions.iter().rev() {
        automaton = Arc::new(nondeterministic::project(&automaton, position, env.context.budget)?);
    }
    finish(env, Arc::unwrap_or_clone(automaton))
}

/// A nondeterministic automaton for `body` and `guard`, which is a nondeterministic automaton for safety conditions.
fn nondeterministic(env: &Environment, body: &Body, guard: &Part, vars: &[Var]) -> Limited<Part> {
    let parts = match body {
        Combination::Operand(part) => return product(env, &[guard.clone(), part.clone()], vars),
        Combination::Junction(Junction::Or, parts) => {
            let cases =
                parts.iter().map(|part| nondeterministic(env, part, guard, vars)).collect::<Limited<Vec<_>>>()?;
            let union = nondeterministic::union(env.directions, &borrowed(&cases), env.context.budget)?;
            return Ok(over_all(finish(env, union)?, vars));
        }
        Combination::Junction(Junction::And, parts) => parts,
    };
    let (guard, others) = gather_safety(env, parts, guard, vars)?;
    let mut all: Option<Part> = None;
    for part in others {
        let own = nondeterministic(env, part, &guard, vars)?;
        all = Some(match all {
            Some(earlier) => product(env, &[earlier, own], vars)?,
            None => own,
        });
    }
    Ok(all.unwrap_or(guard))
}

fn guessless(env: &Environment, body: &Body, anything: &Part, vars: &[Var]) -> Limited<Option<Part>> {
    let Combination::Junction(Junction::And, parts) = body else { return Ok(None) };
    let (guard, others) = gather_safety(env, parts, anything, vars)?;
    Guessless { env, guard: &guard, vars }.all(&others, true)
}

/// The product of `guard` with the safety conditions among `parts`, and the other parts.
fn gather_safety<'b>(
    env: &Environment,
    parts: &'b [Body],
    guard: &Part,
    vars: &[Var],
) -> Limited<(Part, Vec<&'b Body>)> {
    let (mut guard, mut others) = (guard.clone(), Vec::new());
    for part in parts {
        match part {
            Combination::Operand(own) if Structure::of(&own.automaton, env.context.budget)?.never_rejects() => {
                guard = product(env, &[guard, own.clone()], vars)?;
            }
            _ => others.push(part),
        }
    }
    Ok((guard, others))
}
