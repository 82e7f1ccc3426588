//! The steps and the game of one goal, and the check of that game against the verdict.

use std::sync::Arc;

use super::game::{self, Emptiness};
use super::gap::Gap;
use super::steps::{self, Step};
use crate::automata::finite::tree::TreeAutomaton;
use crate::automata::finite::word::WordAutomaton;
use crate::budget::Budget;
use crate::decide::algebra::{Alternating, Finite, Textbook};
use crate::decide::trace::Plan;
use crate::decide::{Decision, Engine, Failure, Settings, Truth};
use crate::game::Player;
use crate::logic::{Goal, Outermost};
use crate::tuning::Technique;

pub struct Explanation {
    /// Never `Auto`.
    pub engine: Engine,
    /// Whether it follows the rewritten goal, because the written one was too much work.
    pub rewritten: bool,
    /// Each after its parts. The last is what an example satisfies, or for a leading "for all" a counter-example.
    pub steps: Vec<Step>,
    pub game: Result<Arc<Emptiness>, Gap>,
}

impl Explanation {
    /// Explains the goal as it was `written`, unless only the `rewritten` one can be followed to its end.
    /// Call it on a deep stack.
    pub fn new(written: Option<&Goal>, rewritten: &Goal, settings: Settings, budget: &Budget) -> Result<Self, Failure> {
        Plan::new(rewritten, settings, budget)?;
        // These shortcuts would take the place of the constructions that are to be shown.
        let tuning = settings.tuning.without_rewriting().without(Technique::Stages);
        let plain = Settings { tuning: tuning.without(Technique::Junctions), ..settings };
        let first = match written.map(|written| Self::of(written, plain, budget)) {
            Some(Ok(first)) if first.is_complete() => return Ok(first),
            Some(Err(Failure::Internal(message))) => return Err(Failure::Internal(message)),
            first => first.and_then(Result::ok),
        };
        match (first, Self::of(rewritten, Settings { tuning, ..settings }, budget)) {
            (_, Err(Failure::Internal(message))) => Err(Failure::Internal(message)),
            (_, Ok(second)) if second.is_complete() => Ok(Self { rewritten: true, ..second }),
            (Some(first), _) => Ok(first),
            (None, second) => second.map(|second| Self { rewritten: true, ..second }),
        }
    }

    fn of(goal: &Goal, settings: Settings, budget: &Budget) -> Result<Self, Failure> {
        let Plan { ref goal, engine } = Plan::new(goal, settings, budget)?;
        let steps = match engine {
            Engine::Finite if goal.directions == 1 => steps::follow::<Finite<WordAutomaton>>(goal, settings, budget),
            Engine::Finite => steps::follow::<Finite<TreeAutomaton>>(goal, settings, budget),
            Engine::Textbook => steps::follow::<Textbook>(goal, settings, budget),
            _ => steps::follow::<Alternating>(goal, settings, budget),
        }?;
        let game = match (steps.last(), engine) {
            (Some(Step { automaton: Ok(_), formula, .. }), Engine::Textbook) => {
                game::play::<Textbook>(goal, formula, Textbook::conjunction, settings, budget)?
            }
            (Some(Step { automaton: Ok(_), formula, .. }), _) => {
                game::play::<Alternating>(goal, formula, Alternating::conjunction, settings, budget)?
            }
            _ => Err(Gap::Waiting),
        };
        Ok(Self { engine, rewritten: false, steps, game: game.map(Arc::new) })
    }

    fn is_complete(&self) -> bool {
        self.steps.last().is_some_and(|step| step.automaton.is_ok())
    }

    /// Frees the automata of the steps.
    pub fn into_finding(self) -> Finding {
        Finding(self.game.ok().map(|game| game.winner()))
    }
}

/// Who wins the game of an explanation, if it has one.
pub struct Finding(Option<Player>);

impl Finding {
    /// Fails if the game that would be shown has another winner than the decision says.
    pub fn check(&self, outermost: Outermost, decision: &Decision) -> Result<(), Failure> {
        let found = match outermost {
            Outermost::Forall => decision.counterexample.is_some(),
            _ => decision.truth != Truth::Unsatisfiable,
        };
        match self.0 {
            Some(winner) if (winner == Player::Even) != found => {
                Err(Failure::Internal("the game of the explanation contradicts the verdict".into()))
            }
            _ => Ok(()),
        }
    }
}
