//! Which methods are tried on a goal, and in what order.

mod choice;
mod race;
mod verdict;

use super::algebra::{Algebra, Alternating, Finite, Textbook};
use super::outcome::lift_limit;
use super::search::{Found, Search};
use super::{Cache, Decision, Engine, Failure, Outcome, Settings};
use crate::automata::finite::tree::TreeAutomaton;
use crate::automata::finite::word::WordAutomaton;
use crate::budget::{Budget, Exhausted, Pace};
use crate::logic::{Formula, Goal};
use crate::tuning::Technique;
pub use choice::Plan;
use race::race;
use verdict::Method;

/// A goal and how to decide it.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub goal: &'a Goal,
    pub settings: Settings,
    /// Not `Auto`.
    pub engine: Engine,
}

impl Task<'_> {
    pub fn run(self, cache: &Cache, budget: &Budget) -> Outcome {
        match self.engine {
            Engine::Finite if self.goal.directions == 1 => self.finite::<Finite<WordAutomaton>>(cache, budget),
            Engine::Finite => self.finite::<Finite<TreeAutomaton>>(cache, budget),
            Engine::Textbook => self.with::<Textbook>(whole, cache, budget),
            _ => {
                let secondary = |task: Task, budget: &Budget| {
                    let textbook = (task.settings.engine == Engine::Auto).then_some(whole as _);
                    task.take_turns::<Alternating, Textbook>(Some(whole), textbook, Engine::Textbook, budget)
                };
                self.against(secondary, self.settings.tuning.thresholds.alternating_handicap, budget, |budget| {
                    self.with::<Alternating>(in_parts, cache, budget)
                })
            }
        }
    }

    fn with<A: Algebra>(self, method: Method<A>, cache: &Cache, budget: &Budget) -> Outcome {
        let mut search = Search::<A>::for_goal(self.goal, self.settings, cache, budget);
        let result = verdict::decide(&mut search, self.goal, method);
        Outcome { result, engine: self.engine, steps: search.compiler.log.steps.unwrap_or_default() }
    }

    fn against(
        self,
        secondary: fn(Task, &Budget) -> Outcome,
        handicap: u64,
        budget: &Budget,
        primary: impl FnOnce(&Budget) -> Outcome,
    ) -> Outcome {
        if !self.settings.tuning.has(Technique::Race) {
            return primary(budget);
        }
        let (goal, Task { settings, engine, .. }) = (self.goal.clone(), self);
        race(budget, Pace { head_start: settings.tuning.thresholds.head_start, handicap }, primary, move |budget| {
            secondary(Task { goal: &goal, settings, engine }, budget)
        })
    }

    fn finite<A: Algebra>(self, cache: &Cache, budget: &Budget) -> Outcome {
        let secondary = |task: Task, budget: &Budget| {
            let approximate = task.settings.tuning.has(Technique::Approximate).then_some(by_approximation as _);
            let name = choice::alternating_engine(task.goal);
            let weak = (task.settings.engine == Engine::Auto).then_some(in_parts as _);
            task.take_turns::<A, Alternating>(approximate, weak, name, budget)
        };
        self.against(secondary, self.settings.tuning.thresholds.finite_handicap, budget, |budget| {
            self.with::<A>(in_parts, cache, budget)
        })
    }

    /// Another method of the task's engine, and one of `engine`, take turns of growing length. Each keeps the
    /// automata it has finished.
    fn take_turns<A: Algebra, B: Algebra>(
        self,
        mut own: Option<Method<A>>,
        mut other: Option<Method<B>>,
        engine: Engine,
        budget: &Budget,
    ) -> Outcome {
        let (goal, cache) = (self.goal, Cache::default());
        let mut first = Search::<A>::for_goal(goal, self.settings, &cache, budget);
        let mut second = Search::<B>::for_goal(goal, self.settings, &cache, budget);
        let mut work = self.settings.tuning.thresholds.first_race_turn;
        while own.is_some() || other.is_some() {
            if let Some(result) = turn(&mut first, goal, &mut own, work) {
                return Outcome { result, engine: self.engine, steps: first.compiler.log.steps.unwrap_or_default() };
            } else if let Some(result) = turn(&mut second, goal, &mut other, work) {
                return Outcome { result, engine, steps: second.compiler.log.steps.unwrap_or_default() };
            }
            work = work.saturating_mul(3);
        }
        Outcome { result: Err(Exhausted::Work.into()), engine: self.engine, steps: Vec::new() }
    }
}

/// The end of the race, if one turn brings it. A method that meets a fixed bound gets no more turns.
fn turn<A: Algebra>(
    search: &mut Search<A>,
    goal: &Goal,
    method: &mut Option<Method<A>>,
    work: u64,
) -> Option<Result<Decision, Failure>> {
    let (budget, run) = (search.context().budget, (*method)?);
    match budget.attempt(work, || lift_limit(verdict::decide(search, goal, run))) {
        Ok(result) => result,
        Err(Exhausted::Size(_)) => {
            *method = None;
            None
        }
        Err(cause) => Some(Err(cause.into())),
    }
}

fn in_parts<A: Algebra>(search: &mut Search<A>, formula: Formula) -> Found {
    search.satisfy(formula)
}

fn whole<A: Algebra>(search: &mut Search<A>, formula: Formula) -> Found {
    search.satisfy_whole(formula)
}

/// An example of a stronger formula is an example, and a weaker one without any shows that there is none.
fn by_approximation<A: Algebra>(search: &mut Search<A>, formula: Formula) -> Found {
    let mut width = 1;
    loop {
        let stronger = search.builder.approximate(&formula, false, width)?;
        let weaker = search.builder.approximate(&formula, true, width)?;
        if stronger == formula && weaker == formula || width > formula.size() as usize {
            return search.satisfy(formula);
        }
        if stronger != formula
            && let Some(assignment) = search.satisfy(stronger)?
        {
            search.pieced = true;
            return Ok(Some(assignment));
        }
        if weaker != formula && search.satisfy(weaker)?.is_none() {
            return Ok(None);
        }
        width *= 2;
    }
}
