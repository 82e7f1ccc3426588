//! The truth of a formula under given values.

use rustc_hash::FxHashMap;

use super::Search;
use crate::decide::Failure;
use crate::decide::algebra::Algebra;
use crate::decide::evaluate::Assignment;
use crate::logic::{Formula, Shape};

struct Evaluation<'v> {
    assignment: &'v Assignment,
    /// The truth of the formulas without a sign that have been evaluated.
    known: FxHashMap<Formula, bool>,
}

impl<A: Algebra> Search<'_, A> {
    /// Connectives and atoms are evaluated directly. A quantifier takes what this search has at hand, if anything: a
    /// value that it found for the variable, or the automaton. Otherwise it is decided with the values put in.
    pub fn holds(&mut self, formula: &Formula, assignment: &Assignment) -> Result<bool, Failure> {
        self.evaluate(formula, &mut Evaluation { assignment, known: FxHashMap::default() })
    }

    fn evaluate(&mut self, formula: &Formula, evaluation: &mut Evaluation) -> Result<bool, Failure> {
        let (budget, positive) = (self.context().budget, formula.clone().signed(!formula.is_negated()));
        budget.spend(2 + formula.vars().len())?;
        if let Some(&value) = evaluation.known.get(&positive) {
            return Ok(value != formula.is_negated());
        }
        let value = match formula.shape() {
            Shape::True => true,
            Shape::And(_) => self.all_hold(formula.operands(), evaluation)?,
            Shape::Iff(_) => {
                let sides = formula.operands();
                self.evaluate(&sides[0], evaluation)? == self.evaluate(&sides[1], evaluation)?
            }
            Shape::Atom(_) => evaluation.assignment.atom(&formula.atom().expect("it is an atom"), budget)?,
            Shape::Exists(..) => self.evaluate_quantifier(&positive, evaluation)?,
        };
        evaluation.known.insert(positive, value);
        Ok(value != formula.is_negated())
    }

    fn all_hold(&mut self, mut conjuncts: Vec<Formula>, evaluation: &mut Evaluation) -> Result<bool, Failure> {
        // What is at hand goes first, since one false conjunct spares the others.
        conjuncts.sort_by_key(|part| part.widest_quantifier().is_some() && !self.is_at_hand(part));
        for conjunct in &conjuncts {
            if !self.evaluate(conjunct, evaluation)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_at_hand(&self, formula: &Formula) -> bool {
        let signs = [formula.clone(), !formula.clone()];
        signs.iter().any(|signed| self.compiler.has(signed) || self.opened.contains_key(signed))
    }

    fn evaluate_quantifier(&mut self, formula: &Formula, evaluation: &mut Evaluation) -> Result<bool, Failure> {
        if let Some(body) = self.opened.get(formula).cloned()
            && self.evaluate(&body, evaluation)?
        {
            return Ok(true);
        }
        let assignment = evaluation.assignment;
        for sign in [true, false] {
            let signed = formula.clone().signed(sign);
            if self.compiler.has(&signed) {
                let automaton = self.compiler.compile(&signed)?;
                let values: Vec<_> = formula.vars().iter().map(|&var| assignment.value(var)).collect();
                return Ok(A::accepts(&self.compiler.env, &automaton, &values)? == sign);
            }
        }
        let constants = formula.vars().iter().map(|&var| assignment.term(var)).collect();
        let sentence = self.builder.replace(formula, constants)?;
        Ok(self.satisfy(sentence)?.is_some())
    }
}
