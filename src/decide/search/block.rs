//! Variables that join the outermost block, and variables that leave it.

use super::{Ending, Search};
use crate::budget::Limited;
use crate::decide::algebra::Algebra;
use crate::decide::evaluate::Assignment;
use crate::decide::{Failure, Value};
use crate::logic::{Formula, Kind, Shape, Term, Var, vars_of};

/// How a variable that left the block gets its value once the rest have theirs.
pub enum Deferred {
    Term(Var, Term),
    /// From these conjuncts.
    Projected(Var, Vec<Formula>),
}

/// Which variables to remove.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Eliminate {
    All,
    /// Only those that give way to a variable of a narrower kind.
    ByNarrowing,
}

impl<A: Algebra> Search<'_, A> {
    /// Whether the projection for a quantifier would be costly. Alternating automata project nodes and finite sets
    /// cheaply, and gain from reducing the result.
    pub(super) fn is_costly(formula: &Formula) -> bool {
        match formula.widest_quantifier() {
            None => false,
            Some(kind) => A::DETERMINISTIC || kind == Kind::Set,
        }
    }

    /// Replaces each costly "exists" among the conjuncts by its body, and says whether there was one.
    pub(super) fn open_quantifiers(&mut self, conjuncts: &mut Vec<Formula>) -> Limited<bool> {
        let (mut index, mut opened) = (0, false);
        while let Some(conjunct) = conjuncts.get(index) {
            // Learning needs no product of the conjuncts of a body, which is what can make any quantifier costly.
            let may_be_costly = Self::is_costly(conjunct) || self.ending != Ending::Plain;
            if !conjunct.is_existential() || !may_be_costly || self.projects_cheaply(conjunct)? {
                index += 1;
                continue;
            }
            let body = self.open(conjuncts.swap_remove(index))?;
            conjuncts.extend(self.builder.flatten(body, |_| true)?);
            opened = true;
            self.pieced = true;
        }
        Ok(opened)
    }

    /// The body of an "exists", whose variable joins the block.
    fn open(&mut self, quantifier: Formula) -> Limited<Formula> {
        if let Some(body) = self.opened.get(&quantifier) {
            return Ok(body.clone());
        }
        let (var, body) = self.builder.open(&quantifier, &self.used)?;
        self.use_variable(var);
        self.opened.insert(quantifier, body.clone());
        Ok(body)
    }

    /// Whether an alternating automaton for a quantifier is soon built. Reduced, it is then better than its body.
    fn projects_cheaply(&mut self, formula: &Formula) -> Limited<bool> {
        if A::DETERMINISTIC || self.opened.contains_key(formula) {
            return Ok(false);
        }
        let context = self.context();
        if self.ending != Ending::Proposals {
            context.budget.attempt(context.thresholds().inner_projection_work, || self.compile_universals(formula))?;
        }
        let built =
            context.budget.attempt(context.thresholds().cheap_projection_work, || self.compiler.compile(formula));
        Ok(built?.is_some())
    }

    /// Builds the projection of each "for all" among the conjuncts of the body of an "exists".
    fn compile_universals(&mut self, mut formula: &Formula) -> Limited<()> {
        while let Shape::Exists(_, body) = formula.shape()
            && !formula.is_negated()
        {
            formula = body;
        }
        if let Shape::And(conjuncts) = formula.shape()
            && !formula.is_negated()
        {
            for negation in conjuncts.iter().map(|conjunct| !conjunct.clone()).filter(Formula::is_existential) {
                self.compiler.compile(&negation)?;
            }
        }
        Ok(())
    }

    pub(super) fn use_variable(&mut self, var: Var) {
        self.used.insert(self.used.partition_point(|&other| other < var), var);
    }

    /// Removes variables by rewriting, and says whether there was one.
    pub(super) fn eliminate(
        &mut self,
        conjuncts: &mut Vec<Formula>,
        deferred: &mut Vec<Deferred>,
        which: Eliminate,
    ) -> Limited<bool> {
        let count = deferred.len();
        for var in vars_of(&*conjuncts).into_iter().rev() {
            let bucket = self.builder.take_mentioning(var, conjuncts)?;
            let elimination = match which {
                _ if bucket.is_empty() => None,
                Eliminate::All => self.builder.eliminate(var, &bucket)?,
                Eliminate::ByNarrowing => self.builder.eliminate_by_narrowing(var, &bucket)?,
            };
            let Some(elimination) = elimination else {
                conjuncts.extend(bucket);
                continue;
            };
            match elimination.introduced {
                Some(narrower) => self.use_variable(narrower),
                None => self.pieced = true,
            }
            deferred.push(Deferred::Term(var, elimination.value));
            conjuncts.extend(self.builder.flatten(elimination.rest, |_| true)?);
        }
        Ok(deferred.len() > count)
    }

    /// Gives the deferred variables their values, the last first.
    pub(super) fn complete(&mut self, mut values: Assignment, deferred: Vec<Deferred>) -> Result<Assignment, Failure> {
        let budget = self.context().budget;
        for entry in deferred.into_iter().rev() {
            let (var, value) = match entry {
                Deferred::Term(var, Term::Bool(formula)) => (var, Value::Bool(self.holds(&formula, &values)?)),
                Deferred::Term(var, Term::BoolVar(other)) => (var, values.value(other)),
                Deferred::Term(var, Term::Node(node)) => (var, Value::Node(values.node(&node))),
                Deferred::Term(var, Term::Set(set)) => (var, Value::Set(values.set(&set, budget)?)),
                Deferred::Projected(var, conjuncts) => (var, self.value_from(var, conjuncts, &values)?),
            };
            values.values.insert(var, value);
        }
        Ok(values)
    }

    /// A value for `var` that satisfies the conjuncts, given those of the other variables.
    fn value_from(&mut self, var: Var, mut conjuncts: Vec<Formula>, others: &Assignment) -> Result<Value, Failure> {
        for other in vars_of(&conjuncts).into_iter().filter(|&other| other != var) {
            conjuncts.push(self.builder.equation(other, others.term(other))?);
        }
        match self.example(conjuncts)? {
            Some(assignment) => Ok(assignment.value(var)),
            None => Err(Failure::Internal("a projected variable has no value".into())),
        }
    }
}
