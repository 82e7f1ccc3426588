//! What it takes to follow a decision from outside, one subformula at a time.

use super::algebra::Algebra;
use super::compiler::Compiler;
use super::search::Search;
use super::strategy::choice;
use super::{Cache, Engine, Failure, Settings};
use crate::budget::{Budget, Limited};
use crate::logic::{Formula, Goal, Outermost};

/// The engine that takes the goal. It fails if the one that was asked for cannot.
pub fn engine(goal: &Goal, settings: Settings, budget: &Budget) -> Result<Engine, Failure> {
    choice::admit(goal, settings, budget).map(|()| choice::engine(goal, settings.engine))
}

/// A compiler for the goal, and the formula whose satisfiability is asked first: what a counter-example to a leading
/// "for all" satisfies, or else what an example does.
pub fn question<'a, A: Algebra>(
    goal: &Goal,
    settings: Settings,
    cache: &'a Cache,
    budget: &'a Budget,
) -> Limited<(Compiler<'a, A>, Formula)> {
    let mut search = Search::<A>::for_goal(goal, Settings { statistics: false, ..settings }, cache, budget);
    let question = search.question(goal, goal.outermost != Outermost::Forall)?;
    Ok((search.compiler, question))
}
