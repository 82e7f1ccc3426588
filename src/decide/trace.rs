//! What it takes to follow a decision from outside, one subformula at a time.

use super::algebra::Algebra;
use super::compiler::Compiler;
use super::search::Search;
pub use super::strategy::Plan;
use super::{Cache, Settings};
use crate::budget::{Budget, Limited};
use crate::logic::{Formula, Goal, Outermost};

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
