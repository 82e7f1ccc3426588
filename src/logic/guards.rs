//! What is assumed of the free variables, repeated inside the formula.
//!
//! A subformula about a well-formed tree has a much smaller automaton if it need not also say what happens on all other
//! sets. So each conjunct of the assumption is conjoined with the smallest subformulas inside a quantifier that have
//! all its variables. Where the assumption holds this changes no truth value, and a goal is only asked there.

use rustc_hash::FxHashMap;

use super::{Builder, Fingerprint, Formula, Goal, Kind, Shape, Var};
use crate::budget::Limited;

/// A node over its parameters, with what it is guarded by.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Guarding {
    node: Fingerprint,
    guards: Vec<Formula>,
    is_quantified: bool,
}

type Known = FxHashMap<Guarding, Formula>;

impl Builder<'_> {
    pub fn guard_by_assumption(&mut self, goal: &Goal) -> Limited<Goal> {
        let mut guards = self.flatten(goal.assumption.clone(), |_| true)?;
        // Where a word ends is cheap to follow, and nested temporal operators would each remember whether it has.
        let end = goal.variables.iter().find(|variable| variable.is_positions && goal.directions == 1);
        guards.retain(|guard| !guard.vars().is_empty() && end.is_none_or(|end| !guard.mentions(end.var)));
        // What needs a set quantifier is no simple condition on the shape of the input, and has a large automaton itself.
        guards.retain(|guard| guard.widest_quantifier() <= Some(Kind::Node));
        Ok(Goal { formula: self.guarded(&goal.formula, &guards, false, &mut Known::default())?, ..goal.clone() })
    }

    /// A formula that is equivalent to `formula` where the guards hold. It `is_quantified` inside a quantifier.
    fn guarded(
        &mut self,
        formula: &Formula,
        guards: &[Formula],
        is_quantified: bool,
        known: &mut Known,
    ) -> Limited<Formula> {
        self.budget.spend(1 + guards.len())?;
        let parameter = |var: Var| Var::numbered(var.kind(), formula.vars.partition_point(|&other| other < var));
        let own = guards.iter().filter(|guard| covers(formula, guard)).map(|guard| guard.rename(parameter));
        let guarding = Guarding { node: formula.fingerprint(), guards: own.collect(), is_quantified };
        if guarding.guards.is_empty() || !is_quantified && formula.widest_quantifier().is_none() {
            return Ok(formula.clone());
        }
        if !known.contains_key(&guarding) {
            let outer = self.set_origin(formula.origin());
            let node = self.guarded_node(formula, &guarding, known);
            self.set_origin(outer);
            known.insert(guarding.clone(), node?);
        }
        Ok(known[&guarding].rename(|parameter| formula.argument(parameter)).signed(!formula.negated))
    }

    /// The guards and the result speak of the node's parameters, so no quantifier binds a variable of theirs.
    fn guarded_node(&mut self, formula: &Formula, guarding: &Guarding, known: &mut Known) -> Limited<Formula> {
        let (Guarding { guards, is_quantified, .. }, parts) = (guarding, formula.shape().parts());
        let are_parts_quantified = *is_quantified || matches!(formula.shape(), Shape::Exists(..));
        let inner = parts.iter().map(|part| self.guarded(part, guards, are_parts_quantified, known));
        let mut inner = inner.collect::<Limited<Vec<_>>>()?;
        let here = guards.iter().filter(|guard| *is_quantified && !parts.iter().any(|part| covers(part, guard)));
        let node = match formula.shape() {
            Shape::True | Shape::Atom(_) => formula.general(),
            Shape::And(_) => return self.and(here.cloned().chain(inner)),
            Shape::Iff(_) => self.iff(inner[0].clone(), inner[1].clone())?,
            Shape::Exists(var, _) => {
                self.names.extend(formula.bound_name().map(|name| (*var, name.clone())));
                self.bind(*var, inner.remove(0))?
            }
        };
        self.and(here.cloned().chain([node]))
    }
}

fn covers(formula: &Formula, guard: &Formula) -> bool {
    guard.vars().iter().all(|&var| formula.mentions(var))
}
