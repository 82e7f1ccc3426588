//! What became of a goal or a file.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::Certification;
use super::remarks::{self, Finding, Remark};
use crate::budget::{Activity, Budget, Progress};
use crate::decide::trace::Plan;
use crate::decide::{Cache, Decision, Engine, Failure, Outcome, Settings, Truth, Witness};
use crate::logic::Goal;
use crate::lower::{Claim, NamedGoal, Rejection, Theory};
use crate::platform::{Instant, on_deep_stack};
use crate::span::Span;
use crate::syntax::Sources;

/// What is known about a formula. A sentence is valid or unsatisfiable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// True for all values of its free variables.
    Valid,
    /// True for some values and false for others.
    Satisfiable,
    /// True for no values.
    Unsatisfiable,
    /// Not decided, because a limit was reached.
    Unknown,
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Verdict::Valid => "valid",
            Verdict::Satisfiable => "satisfiable",
            Verdict::Unsatisfiable => "unsatisfiable",
            Verdict::Unknown => "unknown",
        })
    }
}

/// Which goal a report is about.
#[derive(Clone)]
pub struct Heading {
    /// The input, as the user named it.
    pub file: Arc<str>,
    pub name: Option<String>,
    pub claim: Option<Claim>,
    pub sources: Arc<Sources>,
    /// `None` if the report stands for a file that could not be read within the limits.
    pub span: Option<Span>,
    /// Whether the input has a `full` of its own, so that a witness cannot use the word for the set of all nodes.
    pub declares_full: bool,
}

impl Heading {
    pub fn of_goal(file: &Arc<str>, theory: &Theory, goal: &NamedGoal) -> Heading {
        Heading {
            file: Arc::clone(file),
            name: goal.name.clone(),
            claim: goal.claim,
            sources: Arc::clone(&theory.sources),
            span: Some(goal.span),
            declares_full: theory.syntax.declares("full"),
        }
    }

    pub fn of_file(file: &str) -> Heading {
        Heading {
            file: file.into(),
            name: None,
            claim: None,
            sources: Arc::default(),
            span: None,
            declares_full: false,
        }
    }

    /// The keyword of the claim.
    pub fn keyword(&self) -> Option<&'static str> {
        self.claim.map(Claim::keyword)
    }
}

/// An outcome, with how long it took and where the work stopped.
#[derive(Clone)]
pub struct Answer {
    pub outcome: Outcome,
    pub progress: Progress,
    pub elapsed: Duration,
    /// If a certificate was asked for.
    pub certification: Option<Certification>,
    /// Whether the goal's hints gave the verdict.
    pub is_by_hint: bool,
    pub remarks: Vec<Remark>,
}

impl Answer {
    /// Decides a goal. Call it on a deep stack.
    pub fn find(theory: &Theory, goal: &NamedGoal, settings: Settings, cache: &Cache, budget: &Budget) -> Answer {
        let started = Instant::now();
        let Finding { outcome, is_by_hint, remarks } = remarks::find(theory, goal, settings, cache, budget);
        let (progress, elapsed) = (budget.monitor().progress(), started.elapsed());
        Answer { outcome, progress, elapsed, certification: None, is_by_hint, remarks }
    }

    /// The answer for work that gave no outcome of its own. With the goal, it names the engine that `auto` chose.
    pub fn missing(
        failure: Failure,
        goal: Option<&Goal>,
        settings: Settings,
        progress: Progress,
        elapsed: Duration,
    ) -> Answer {
        let chosen =
            |goal| on_deep_stack(|| Plan::new(goal, settings, &Budget::unlimited()).ok().map(|plan| plan.engine));
        let engine = goal.filter(|_| settings.engine == Engine::Auto).and_then(chosen).unwrap_or(settings.engine);
        Answer {
            outcome: Outcome { result: Err(failure), engine, steps: Vec::new() },
            progress,
            elapsed,
            certification: None,
            is_by_hint: false,
            remarks: Vec::new(),
        }
    }
}

/// What a goal means for the run as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// Its claim holds.
    Holds,
    /// It claims nothing, and has a verdict.
    Decided,
    /// Its claim is false.
    Failed,
    /// A limit was reached.
    Unknown,
    /// The chosen engine cannot take it.
    Refused,
    /// The program is at fault.
    Crashed,
}

/// A goal and its answer.
pub struct GoalReport {
    pub heading: Heading,
    pub answer: Answer,
}

impl GoalReport {
    pub fn decision(&self) -> Option<&Decision> {
        self.answer.outcome.result.as_ref().ok()
    }

    pub fn verdict(&self) -> Verdict {
        self.decision().map_or(Verdict::Unknown, |decision| match decision.truth {
            Truth::Valid => Verdict::Valid,
            Truth::Satisfiable => Verdict::Satisfiable,
            Truth::Unsatisfiable => Verdict::Unsatisfiable,
        })
    }

    /// Whether the claim holds, if there is a claim and a verdict.
    pub fn holds(&self) -> Option<bool> {
        let truth = self.decision()?.truth;
        Some(match self.heading.claim? {
            Claim::Theorem => truth == Truth::Valid,
            Claim::Nontheorem => truth != Truth::Valid,
            Claim::Example => truth != Truth::Unsatisfiable,
        })
    }

    /// The example and the counter-example, as far as they bear on the claim. Without a claim both do.
    pub fn telling_witnesses(&self) -> [Option<&Witness>; 2] {
        let Some(decision) = self.decision() else { return [None, None] };
        let (example, counterexample) = (decision.example.as_ref(), decision.counterexample.as_ref());
        match self.heading.claim {
            None => [example, counterexample],
            Some(Claim::Example) => [example, None],
            Some(Claim::Theorem | Claim::Nontheorem) => {
                [example.filter(|_| decision.truth == Truth::Valid), counterexample]
            }
        }
    }

    pub fn standing(&self) -> Standing {
        match (&self.answer.outcome.result, self.holds()) {
            (Ok(_), Some(true)) => Standing::Holds,
            (Ok(_), Some(false)) => Standing::Failed,
            (Ok(_), None) => Standing::Decided,
            (Err(Failure::Exhausted(_)), _) => Standing::Unknown,
            (Err(Failure::Refused { .. }), _) => Standing::Refused,
            (Err(Failure::Internal(_)), _) => Standing::Crashed,
        }
    }

    /// Whether the goal has its certificate, if one was asked for.
    pub fn is_certified(&self) -> Option<bool> {
        Some(self.answer.certification.as_ref()?.result.is_ok())
    }

    /// The construction that was at work when a limit was reached.
    pub fn cut_off(&self) -> Option<Activity> {
        self.answer.progress.activity.filter(|_| self.standing() == Standing::Unknown)
    }

    /// Why there is no verdict, and the subformula to blame.
    pub fn obstacle(&self) -> Option<(String, Option<Span>)> {
        let (reason, place) = match self.answer.outcome.result.as_ref().err()? {
            Failure::Exhausted(cause) if self.heading.span.is_none() => {
                (format!("{cause} while reading the file"), None)
            }
            Failure::Exhausted(cause) => (cause.to_string(), self.answer.progress.place),
            Failure::Refused { reason, place } => (reason.clone(), *place),
            Failure::Internal(message) => (format!("internal error: {message}"), None),
        };
        Some((reason, place.or(self.heading.span)))
    }
}

/// An input that is not a theory.
pub struct Broken {
    pub file: Arc<str>,
    pub rejection: Rejection,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Exhausted;
    use crate::lower::{Input, LoadOptions, load};

    #[test]
    fn a_goal_that_is_cut_off_names_the_engine_that_auto_chose() {
        for (text, engine) in [("ws2s; var2 X; root in X", Engine::Finite), ("var2 X; root in X", Engine::Weak)] {
            let theory = load(Input::text("t", text), &LoadOptions::default(), &Budget::unlimited()).ok().unwrap();
            let (goal, cause) = (Some(&theory.goals[0].goal), Exhausted::Time.into());
            let answer = Answer::missing(cause, goal, Settings::default(), Progress::default(), Duration::ZERO);
            assert_eq!(answer.outcome.engine, engine);
        }
    }
}
