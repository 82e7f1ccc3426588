//! From examples and counter-examples to a verdict, with one engine.

use std::cell::Cell;

use crate::automata::Context;
use crate::budget::{Budget, Limited};
use crate::decide::algebra::{Algebra, Environment};
use crate::decide::check::attempt;
use crate::decide::compiler::Compiler;
use crate::decide::evaluate::Assignment;
use crate::decide::search::{Found, Search};
use crate::decide::{Cache, Decision, Engine, Failure, Settings, Truth, Witness};
use crate::logic::{Builder, Formula, Goal, Outermost};

/// A way to find values that satisfy a formula.
pub type Method<A> = fn(&mut Search<A>, Formula) -> Found;

pub fn builder_for<'b>(goal: &Goal, settings: Settings, budget: &'b Budget) -> Builder<'b> {
    let mut builder = Builder::new(goal.directions, settings.tuning, budget);
    goal.variables.iter().for_each(|variable| builder.adopt(variable.var, variable.name.clone()));
    builder.set_origin(Some(goal.span));
    builder
}

impl<'a, A: Algebra> Search<'a, A> {
    pub fn for_goal(goal: &Goal, settings: Settings, cache: &'a Cache, budget: &'a Budget) -> Self {
        let context = Context { budget, tuning: settings.tuning };
        let env = Environment { directions: goal.directions, context, built: Cell::new(0) };
        let (compiler, builder) = (Compiler::new(env, cache, settings.statistics), builder_for(goal, settings, budget));
        Self::new(compiler, builder, goal.span, goal.variables.iter().map(|variable| variable.var).collect())
    }

    /// The assumption, and the formula or without `sign` its negation.
    pub fn question(&mut self, goal: &Goal, sign: bool) -> Limited<Formula> {
        self.builder.and([goal.assumption.clone(), goal.formula.clone().signed(sign)])
    }

    pub fn decide(&mut self, goal: &Goal, method: Method<A>) -> Result<Decision, Failure> {
        let decision = |truth, example, counterexample| Ok(Decision { truth, example, counterexample });
        if goal.outermost == Outermost::Forall {
            return match self.witness(goal, false, method)? {
                Some(counterexample) => decision(Truth::Unsatisfiable, None, counterexample),
                None if method(self, goal.assumption.clone())?.is_some() => decision(Truth::Valid, None, None),
                None => decision(Truth::Unsatisfiable, None, None),
            };
        }
        let Some(example) = self.witness(goal, true, method)? else {
            let open = goal.outermost == Outermost::Free && !goal.variables.is_empty();
            return decision(Truth::Unsatisfiable, None, if open { self.illustration(goal)? } else { None });
        };
        if goal.outermost == Outermost::Exists || goal.variables.is_empty() {
            return decision(Truth::Valid, example, None);
        }
        match self.witness(goal, false, method)? {
            Some(counterexample) => decision(Truth::Satisfiable, example, counterexample),
            None => decision(Truth::Valid, example, None),
        }
    }

    /// A counter-example to a formula that is known to have no example. The verdict does not wait long for it.
    fn illustration(&mut self, goal: &Goal) -> Result<Option<Witness>, Failure> {
        let budget = self.compiler.env.context.budget;
        let work = self.compiler.env.context.thresholds().illustration_work + budget.spent();
        Ok(attempt(budget, work, || self.witness(goal, false, |search, formula| search.satisfy(formula)))?
            .flatten()
            .flatten())
    }

    /// Whether there is an example, or without `sign` a counter-example, and if so its checked values, if it has any.
    fn witness(&mut self, goal: &Goal, sign: bool, method: Method<A>) -> Result<Option<Option<Witness>>, Failure> {
        let (question, budget) = (self.question(goal, sign)?, self.compiler.env.context.budget);
        self.pieced = false;
        let Some(mut assignment) = method(self, question.clone())? else { return Ok(None) };
        if goal.variables.is_empty() {
            return Ok(Some(None));
        }
        if A::ENGINE == Engine::Finite && self.pieced {
            assignment = self.smallest(&question, budget)?.unwrap_or(assignment);
        }
        self.check(&question, &assignment)?;
        let values = goal.variables.iter().map(|variable| (variable.name.clone(), assignment.value(variable.var)));
        Ok(Some(Some(Witness { directions: goal.directions, values: values.collect() })))
    }

    /// An example for all the variables at once, if that is cheap.
    fn smallest(&mut self, question: &Formula, budget: &Budget) -> Result<Option<Assignment>, Failure> {
        let steps = self.compiler.steps.take();
        let found =
            attempt(budget, self.compiler.env.context.thresholds().smallest_example_work + budget.spent() / 10, || {
                self.satisfy_whole(question.clone())
            });
        self.compiler.steps = steps;
        found?.map(|found| found.ok_or(Failure::Internal("two searches for an example disagree".into()))).transpose()
    }
}
