//! Checking a witness before anyone sees it.
//!
//! Connectives and atoms are evaluated directly on the regular sets. For a quantifier, the variables are fixed to their
//! values and the sentence is decided. That can cost more than the search did, so the checks are tried from the
//! strongest down, and the decision says which one ran.

use super::algebra::{Algebra, Alternating};
use super::evaluate::Assignment;
use super::outcome::attempt;
use super::search::Search;
use super::{Cache, Check, Failure, Settings, Value};
use crate::budget::Budget;
use crate::logic::{Goal, Kind, Var};
use crate::tuning::Tuning;

/// Fails unless the values `found` are an example of the goal, or without `sign` a counter-example.
pub fn check<A: Algebra>(
    search: &mut Search<A>,
    goal: &Goal,
    sign: bool,
    found: &Assignment,
) -> Result<Check, Failure> {
    let (budget, tuning) = (search.context().budget, search.context().tuning);
    let values: &Vec<Value> = &goal.variables.iter().map(|variable| found.value(variable.var)).collect();
    let work = tuning.thresholds.checking_work + budget.spent() / 20;
    let as_written = || afresh::<A>(&goal.as_written(budget)?, sign, values, tuning.without_rewriting(), budget);
    let (check, holds) = if let Some(holds) = attempt(budget, work, as_written)? {
        (Check::Written, holds)
    } else if let Some(holds) = attempt(budget, work, || afresh::<A>(goal, sign, values, tuning, budget))? {
        (Check::Rewritten, holds)
    } else {
        // What was found also has values for the inner quantifiers that joined the block.
        (Check::Automata, search.unrecorded(|search| satisfies(search, goal, sign, found))?)
    };
    if holds { Ok(check) } else { Err(Failure::Internal("a witness failed its check".into())) }
}

/// Evaluates the goal with a search and a cache of its own.
fn afresh<A: Algebra>(
    goal: &Goal,
    sign: bool,
    values: &[Value],
    tuning: Tuning,
    budget: &Budget,
) -> Result<bool, Failure> {
    let (settings, cache) = (Settings { tuning, ..Settings::default() }, Cache::default());
    let mut assignment = Assignment::new(goal.directions);
    assignment.values.extend(goal.variables.iter().map(|variable| variable.var).zip(values.iter().cloned()));
    let is_weak = [&goal.assumption, &goal.formula].iter().all(|part| part.widest_quantifier() != Some(Kind::Set));
    if A::DETERMINISTIC && is_weak {
        satisfies(&mut Search::<A>::for_goal(goal, settings, &cache, budget), goal, sign, &assignment)
    } else {
        satisfies(&mut Search::<Alternating>::for_goal(goal, settings, &cache, budget), goal, sign, &assignment)
    }
}

fn satisfies<A: Algebra>(
    search: &mut Search<A>,
    goal: &Goal,
    sign: bool,
    values: &Assignment,
) -> Result<bool, Failure> {
    let in_range = |var: Var| var.kind() != Kind::Finite || values.value(var).is_finite();
    let question = search.question(goal, sign)?;
    Ok(goal.variables.iter().all(|variable| in_range(variable.var)) && search.holds(&question, values)?)
}
