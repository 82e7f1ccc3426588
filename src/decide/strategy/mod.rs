//! Which methods are tried on a goal, and in what order.
//!
//! | engine | first | after the head start |
//! |---|---|---|
//! | `finite` | the search | the search on the goal as it was written; in turns: weaker and stronger formulas; with `auto`, alternating automata |
//! | `parity`, `weak` | the search, with the plain game | the search with learning; the search by proposals |
//! | `textbook` | one automaton for the whole formula | |

mod choice;
mod determined;
mod race;
mod turns;
mod verdict;

pub use choice::Plan;
use race::{Entrant, race};
use verdict::Method;

use super::algebra::{Algebra, Alternating, Finite, Textbook};
use super::outcome::lift_limit;
use super::search::{Ending, Found, Search};
use super::{Cache, Decision, Engine, Failure, Outcome, Settings};
use crate::automata::finite::tree::TreeAutomaton;
use crate::automata::finite::word::WordAutomaton;
use crate::budget::{Budget, Exhausted};
use crate::logic::{Formula, Goal};
use crate::tuning::Technique;

/// A goal and how to decide it.
#[derive(Clone)]
pub struct Task {
    pub plan: Plan,
    pub settings: Settings,
    pub cache: Cache,
}

impl Task {
    pub fn run(&self, budget: &Budget) -> Outcome {
        match self.plan.engine {
            Engine::Finite if self.plan.goal.directions == 1 => self.finite::<Finite<WordAutomaton>>(budget),
            Engine::Finite => self.finite::<Finite<TreeAutomaton>>(budget),
            Engine::Textbook => self.with::<Textbook>(|search, formula| search.satisfy_whole(formula), budget),
            _ => self.alternating(budget),
        }
    }

    fn uses(&self, technique: Technique) -> bool {
        self.settings.tuning.has(technique)
    }

    fn with<A: Algebra>(&self, method: Method<A>, budget: &Budget) -> Outcome {
        let mut search = Search::<A>::for_goal(&self.plan.goal, self.settings, &self.cache, budget);
        let goal = search.guarded(&self.plan.goal).map_err(Failure::from);
        let result = goal.and_then(|goal| verdict::decide(&mut search, &goal, method));
        Outcome { result, engine: self.plan.engine, steps: search.compiler.log.steps.unwrap_or_default() }
    }

    fn entrant(&self, handicap: u64, run: impl Fn(&Self, &Budget) -> Outcome + Send + 'static) -> Entrant<Outcome> {
        let task = self.clone();
        Entrant { handicap, run: Box::new(move |budget| run(&task, budget)) }
    }

    /// Runs the search, beside `others` if races are on.
    fn search_beside<A: Algebra>(&self, others: Vec<Entrant<Outcome>>, budget: &Budget) -> Outcome {
        let mut outcomes = race(budget, self.settings, |budget| self.with::<A>(in_parts, budget), others);
        let truths = Vec::from_iter(outcomes.iter().filter_map(|outcome| Some(outcome.result.as_ref().ok()?.truth)));
        let mut winner = outcomes.swap_remove(0);
        if truths.windows(2).any(|pair| pair[0] != pair[1]) {
            winner.result = Err(Failure::Internal("two methods gave different verdicts".into()));
        }
        winner
    }

    fn alternating(&self, budget: &Budget) -> Outcome {
        let by_learning: Method<Alternating> = |search, formula| search.satisfy_by(Ending::Learning, formula);
        let by_proposals: Method<Alternating> = |search, formula| search.satisfy_by(Ending::Proposals, formula);
        let mut others = Vec::new();
        if self.uses(Technique::Learning) {
            others.push(self.entrant(1, move |task, budget| task.with(by_learning, budget)));
        }
        if self.uses(Technique::Proposals) {
            let handicap = self.settings.tuning.thresholds.proposals_handicap;
            others.push(self.entrant(handicap, move |task, budget| task.with(by_proposals, budget)));
        }
        self.search_beside::<Alternating>(others, budget)
    }

    fn finite<A: Algebra>(&self, budget: &Budget) -> Outcome {
        let thresholds = self.settings.tuning.thresholds;
        let mut others = vec![self.entrant(thresholds.finite_handicap, Self::beside_finite::<A>)];
        if has_written_form(&self.plan.goal, self.settings) {
            others.push(self.entrant(thresholds.written_handicap, Self::as_written::<A>));
        }
        self.search_beside::<A>(others, budget)
    }

    /// The search without rewriting, which can take apart what the author has put together to keep automata small.
    fn as_written<A: Algebra>(&self, budget: &Budget) -> Outcome {
        let settings = keeping_the_text(self.settings);
        let written = self.plan.goal.as_written(budget).map_err(Failure::from);
        match written.and_then(|goal| Plan::new(&goal, Settings { engine: Engine::Finite, ..settings }, budget)) {
            Ok(plan) => Self { plan, settings, cache: self.cache.clone() }.with::<A>(in_parts, budget),
            Err(_) => Outcome { result: Err(Exhausted::Work.into()), engine: Engine::Finite, steps: Vec::new() },
        }
    }

    /// Approximations and alternating automata take turns of growing length. Each keeps the automata it has finished.
    fn beside_finite<A: Algebra>(&self, budget: &Budget) -> Outcome {
        let Self { plan: Plan { goal, engine }, settings, cache } = self;
        let mut approximate = self.uses(Technique::Approximate).then_some(by_approximation as Method<A>);
        let mut alternate = (settings.engine == Engine::Auto).then_some(in_parts as Method<Alternating>);
        let mut approximating = Search::for_goal(goal, *settings, cache, budget);
        let mut alternating = Search::for_goal(goal, *settings, cache, budget);
        let mut work = settings.tuning.thresholds.first_race_turn;
        while approximate.is_some() || alternate.is_some() {
            if let Some(result) = turn(&mut approximating, goal, &mut approximate, work) {
                return Outcome {
                    result,
                    engine: *engine,
                    steps: approximating.compiler.log.steps.unwrap_or_default(),
                };
            }
            if let Some(result) = turn(&mut alternating, goal, &mut alternate, work) {
                let steps = alternating.compiler.log.steps.unwrap_or_default();
                return Outcome { result, engine: choice::alternating_engine(goal), steps };
            }
            work = work.saturating_mul(3);
        }
        Outcome { result: Err(Exhausted::Work.into()), engine: *engine, steps: Vec::new() }
    }
}

fn has_written_form(goal: &Goal, settings: Settings) -> bool {
    goal.written.is_some() && settings.tuning.has(Technique::Miniscope) && settings.tuning.has(Technique::Written)
}

/// The settings for a goal as it was written.
fn keeping_the_text(settings: Settings) -> Settings {
    Settings { tuning: settings.tuning.without(Technique::Simplify).without(Technique::Miniscope), ..settings }
}

/// Computes something from a goal for the finite engine, in a race with the same for the goal as it was written.
pub fn beside_the_written_goal<T: Send + 'static>(
    goal: &Goal,
    settings: Settings,
    cache: &Cache,
    budget: &Budget,
    compute: impl Fn(&Goal, Settings, &Cache, &Budget) -> Result<T, Failure> + Copy + Send + 'static,
) -> Result<T, Failure> {
    let (thresholds, own_goal, own_cache) = (settings.tuning.thresholds, goal.clone(), cache.clone());
    let run = Box::new(move |budget: &Budget| {
        compute(&own_goal.as_written(budget)?, keeping_the_text(settings), &own_cache, budget)
    });
    let written = has_written_form(goal, settings).then_some(Entrant { handicap: thresholds.written_handicap, run });
    let first = |budget: &Budget| compute(goal, settings, cache, budget);
    race(budget, settings, first, Vec::from_iter(written)).swap_remove(0)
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
