//! Checking values against the formula they were found for.
//!
//! Connectives and atoms are evaluated directly. For a quantifier the variables are fixed to their values and the
//! sentence is decided again. Where that would cost much of what the search did, the values are run through the
//! quantifier's automaton, or the values found for its variables are checked in its body.

use rustc_hash::FxHashMap;

use super::Failure;
use super::algebra::Algebra;
use super::evaluate::Assignment;
use super::search::Search;
use crate::budget::{Budget, Exhausted, Limited};
use crate::logic::{Formula, Kind, Shape};

/// Tells a limit from the other ends of a computation.
pub fn settled<T>(result: Result<T, Failure>) -> Limited<Result<T, Failure>> {
    match result {
        Err(Failure::Exhausted(cause)) => Err(cause),
        other => Ok(other),
    }
}

/// [`Budget::attempt`] for computations that can also fail otherwise. A fixed bound only ends the attempt.
pub fn attempt<T>(budget: &Budget, work: u64, run: impl FnOnce() -> Result<T, Failure>) -> Result<Option<T>, Failure> {
    let is_bound = |cause| matches!(cause, Exhausted::Size(_));
    let run = || settled(run()).map_err(|cause| if is_bound(cause) { Exhausted::Work } else { cause });
    budget.attempt(work, run)?.transpose()
}

struct Evaluation<'v> {
    assignment: &'v Assignment,
    /// Whether to decide every quantifier again.
    afresh: bool,
    known: FxHashMap<Formula, bool>,
}

impl<A: Algebra> Search<'_, A> {
    /// Fails unless `assignment` satisfies `formula`.
    pub fn check(&mut self, formula: &Formula, assignment: &Assignment) -> Result<(), Failure> {
        let (budget, directions) = (self.compiler.env.context.budget, assignment.directions);
        let mut finite = formula.vars().iter().filter(|var| var.kind() == Kind::Finite);
        let in_range = finite.all(|&var| assignment.value(var).to_set(directions).is_finite());
        let steps = self.compiler.steps.take();
        let mut afresh = Evaluation { assignment, afresh: true, known: FxHashMap::default() };
        let holds =
            match attempt(budget, self.compiler.env.context.thresholds().checking_work + budget.spent() / 20, || {
                self.evaluate(formula, &mut afresh)
            }) {
                Ok(None) => self.holds(formula, assignment),
                decided => decided.map(|holds| holds == Some(true)),
            };
        self.compiler.steps = steps;
        if holds? && in_range { Ok(()) } else { Err(Failure::Internal("a witness failed its check".into())) }
    }

    /// The truth of `formula`, by the automata at hand where there are any.
    pub fn holds(&mut self, formula: &Formula, assignment: &Assignment) -> Result<bool, Failure> {
        self.evaluate(formula, &mut Evaluation { assignment, afresh: false, known: FxHashMap::default() })
    }

    fn evaluate(&mut self, formula: &Formula, evaluation: &mut Evaluation) -> Result<bool, Failure> {
        let (budget, assignment) = (self.compiler.env.context.budget, evaluation.assignment);
        let positive = formula.clone().signed(!formula.is_negated());
        budget.spend(2 + formula.vars().len())?;
        if let Some(&value) = evaluation.known.get(&positive) {
            return Ok(value != formula.is_negated());
        }
        let value = match formula.shape() {
            Shape::True => true,
            Shape::And(_) => {
                // What is at hand goes first, since one false conjunct spares the others.
                let mut parts = formula.operands();
                parts.sort_by_key(|part| part.widest_quantifier().is_some() && !self.is_at_hand(part));
                let mut failures = parts.iter().map(|part| self.evaluate(part, evaluation));
                failures.find(|value| !matches!(value, Ok(true))).unwrap_or(Ok(true))?
            }
            Shape::Iff(_) => {
                let sides = formula.operands();
                self.evaluate(&sides[0], evaluation)? == self.evaluate(&sides[1], evaluation)?
            }
            Shape::Atom(_) => match positive.atom().map(|atom| assignment.atom(&atom, budget)).transpose()?.flatten() {
                Some(value) => value,
                None => self.run_automaton(&positive, assignment)?,
            },
            Shape::Exists(..) => self.evaluate_quantifier(&positive, evaluation)?,
        };
        evaluation.known.insert(positive, value);
        Ok(value != formula.is_negated())
    }

    fn is_at_hand(&self, formula: &Formula) -> bool {
        [formula.clone(), !formula.clone()]
            .iter()
            .any(|either| self.compiler.has(either) || self.opened.contains_key(either))
    }

    fn evaluate_quantifier(&mut self, formula: &Formula, evaluation: &mut Evaluation) -> Result<bool, Failure> {
        let assignment = evaluation.assignment;
        if let Some(body) = self.opened.get(formula).filter(|_| !evaluation.afresh).cloned()
            && self.evaluate(&body, evaluation)?
        {
            return Ok(true);
        }
        if formula.vars().is_empty() || (!evaluation.afresh && self.compiler.has(formula)) {
            return self.run_automaton(formula, assignment);
        } else if !evaluation.afresh && self.compiler.has(&!formula.clone()) {
            return Ok(!self.run_automaton(&!formula.clone(), assignment)?);
        }
        let sentence =
            self.builder.replace(formula, formula.vars().iter().map(|&var| assignment.term(var)).collect())?;
        Ok(self.satisfy(sentence)?.is_some())
    }

    fn run_automaton(&mut self, formula: &Formula, assignment: &Assignment) -> Result<bool, Failure> {
        let automaton = self.compiler.compile(formula)?;
        let values: Vec<_> = formula.vars().iter().map(|&var| assignment.value(var)).collect();
        Ok(A::accepts(&self.compiler.env, &automaton, &values)?)
    }
}
