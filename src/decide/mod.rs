//! From a goal to a verdict: the inductive compiler, the choice of engine, witnesses and their check.

pub mod algebra;
mod atoms;
mod cache;
mod check;
mod choice;
pub mod compiler;
mod evaluate;
pub mod export;
mod machine;
mod modal;
mod outcome;
mod race;
mod search;
mod strategy;
pub mod trace;
mod verdict;
mod witness;

pub use cache::Cache;
pub use outcome::{Decision, Engine, Failure, Outcome, Settings, Truth};
pub use witness::{Value, Witness};

use algebra::{Algebra, Alternating};
use search::Search;
use strategy::Task;

use crate::automata::Junction;
use crate::budget::Budget;
use crate::game::Game;
use crate::logic::{Closure, Goal};

/// Decides a goal. Call it on a deep stack.
pub fn decide(goal: &Goal, settings: Settings, cache: &Cache, budget: &Budget) -> Outcome {
    budget.enter(Some(goal.span));
    let engine = choice::engine(goal, settings.engine);
    if let Err(refusal) = choice::admit(goal, settings, budget) {
        return Outcome { result: Err(refusal), engine, steps: Vec::new() };
    }
    Task { goal, settings, engine }.run(cache, budget)
}

/// The game that Even wins from vertex 0 exactly when the goal is not unsatisfiable.
pub fn emptiness_game(goal: &Goal, settings: Settings, budget: &Budget) -> Result<Game, Failure> {
    choice::admit(goal, settings, budget)?;
    let cache = Cache::default();
    let mut search = Search::<Alternating>::for_goal(goal, settings, &cache, budget);
    let mut formula = search.question(goal, goal.closure != Closure::Forall)?;
    if goal.closure == Closure::Forall {
        let vars = formula.vars().to_vec();
        let parts = [!search.builder.exists(&vars, formula)?, goal.assumption.clone()];
        formula = search.builder.and(parts)?;
    }
    let parts = search.compiler.operands(Junction::And, [formula.clone()].into_iter(), formula.vars())?;
    let shop = &search.compiler.shop;
    let automaton = match parts {
        Some(parts) => Alternating::conjunction(shop, parts, formula.vars())?,
        None => Alternating::constant(shop, false),
    };
    Ok(automaton.emptiness_game(shop.context)?)
}
