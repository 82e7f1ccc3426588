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
mod search;
mod verdict;
mod witness;

pub use cache::Cache;
pub use outcome::{Decision, Engine, Failure, Outcome, Settings, Step, Truth};
pub use witness::{Value, Witness};

use algebra::{Algebra, Alternating, Finite, Textbook};
use search::Search;
use verdict::Method;

use crate::automata::Junction;
use crate::automata::finite::tree::TreeAutomaton;
use crate::automata::finite::word::WordAutomaton;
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
    let task = Task { goal, settings, cache, budget, engine };
    match engine {
        Engine::Finite if goal.directions == 1 => task.run::<Finite<WordAutomaton>>(|search, f| search.satisfy(f)),
        Engine::Finite => task.run::<Finite<TreeAutomaton>>(|search, f| search.satisfy(f)),
        Engine::Textbook => task.run::<Textbook>(|search, formula| search.satisfy_whole(formula)),
        _ => task.run::<Alternating>(|search, f| search.satisfy(f)),
    }
}

struct Task<'a> {
    goal: &'a Goal,
    settings: Settings,
    cache: &'a Cache,
    budget: &'a Budget,
    engine: Engine,
}

impl Task<'_> {
    fn run<A: Algebra>(&self, method: Method<A>) -> Outcome {
        let mut search = Search::<A>::for_goal(self.goal, self.settings, self.cache, self.budget);
        let result = search.decide(self.goal, method);
        Outcome { result, engine: self.engine, steps: search.compiler.steps.unwrap_or_default() }
    }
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
