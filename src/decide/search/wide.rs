//! Blocks with many variables.
//!
//! Projecting variables away helps where the conjuncts form a chain, and harms where they constrain one another. So the
//! two ways take turns; the projections that are finished are kept from one turn to the next.

use rustc_hash::FxHashSet;

use super::block::Deferred;
use super::{Ending, Found, Search};
use crate::budget::{Exhausted, Limited};
use crate::decide::algebra::Algebra;
use crate::decide::outcome::lift_limit;
use crate::logic::{Formula, Kind, Shape, Var, vars_of};

impl<A: Algebra> Search<'_, A> {
    pub(super) fn satisfy_connected(&mut self, conjuncts: Vec<Formula>) -> Found {
        // Learning never lists letters, so a wide block does it no harm.
        if self.ending != Ending::Plain || self.next_to_project(&conjuncts)?.is_none() {
            return self.example(conjuncts);
        }
        if self.compile_quantifiers(&conjuncts)? == Some(false) {
            return Ok(None);
        }
        let (budget, mut work) = (self.context().budget, self.context().thresholds().first_search_turn);
        loop {
            match budget.attempt(work, || lift_limit(self.example(conjuncts.clone()))) {
                Ok(Some(found)) => return found,
                Ok(None) => {}
                Err(Exhausted::Size(_)) => return self.example_by_projection(conjuncts),
                Err(cause) => return Err(cause.into()),
            }
            let by_projection = || lift_limit(self.example_by_projection(conjuncts.clone()));
            if let Some(found) = budget.attempt(work.saturating_mul(4), by_projection)? {
                return found;
            }
            work = work.saturating_mul(3);
        }
    }

    /// Builds the automata of the quantifiers among the conjuncts, which either way will need. Gives the truth value
    /// of the conjunction if that shows it.
    fn compile_quantifiers(&mut self, conjuncts: &[Formula]) -> Limited<Option<bool>> {
        let (mut pending, mut seen) = (conjuncts.to_vec(), FxHashSet::default());
        pending.sort_by_key(|conjunct| std::cmp::Reverse(conjunct.size()));
        while let Some(formula) = pending.pop() {
            if !seen.insert(formula.clone()) {
                continue;
            }
            match formula.shape() {
                Shape::Exists(..) => {
                    let is_false = A::as_constant(&self.compiler.compile(&formula)?) == Some(false);
                    if is_false && conjuncts.contains(&formula) {
                        return Ok(Some(false));
                    }
                }
                Shape::And(_) => {
                    pending.extend(formula.operands().into_iter().map(|part| part.signed(!formula.is_negated())));
                }
                _ => {}
            }
        }
        Ok(None)
    }

    fn example_by_projection(&mut self, mut conjuncts: Vec<Formula>) -> Found {
        let mut deferred = Vec::new();
        while let Some(var) = self.next_to_project(&conjuncts)? {
            let bucket = self.builder.take_mentioning(var, &mut conjuncts)?;
            let body = self.builder.and(bucket.clone())?;
            let projected = self.builder.exists(&[var], body)?;
            conjuncts.extend(self.builder.flatten(projected, |_| true)?);
            deferred.push(Deferred::Projected(var, bucket));
            self.pieced = true;
        }
        self.example(conjuncts)?.map(|assignment| self.complete(assignment, deferred)).transpose()
    }

    /// The variable with the narrowest conjuncts, if the block is wide and they leave out enough of it.
    fn next_to_project(&self, conjuncts: &[Formula]) -> Limited<Option<Var>> {
        let (all, thresholds) = (vars_of(conjuncts), self.context().thresholds());
        let mut candidates = all.clone();
        if all.len() <= thresholds.wide_block {
            candidates.retain(|var| var.kind() == Kind::Node);
            if candidates.len() <= thresholds.many_nodes {
                return Ok(None);
            }
        }
        let var = candidates[self.builder.narrowest(&candidates, conjuncts)?];
        let width = vars_of(conjuncts.iter().filter(|conjunct| conjunct.mentions(var))).len();
        let is_narrow = if var.kind() == Kind::Set { 2 * width <= all.len() } else { width < all.len() };
        Ok(is_narrow.then_some(var))
    }
}
