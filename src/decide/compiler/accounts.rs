//! The automata that a goal has built, and the work that it has been charged for them.
//!
//! A goal pays for an automaton even when it finds it in the cache. So whatever depends on the work spent, such as the
//! winner of a race and with it the witness, does not depend on the goals before.

use std::any::TypeId;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::cache::{Cache, Cost, Key, PartCost, Subject};
use crate::budget::{Budget, Limited};
use crate::decide::algebra::{Algebra, Environment};
use crate::tuning::Tuning;

pub struct Accounts<'a, A: Algebra> {
    cache: &'a Cache,
    /// False if every automaton is to be built, and so appear in the statistics.
    reads_cache: bool,
    directions: u8,
    tuning: Tuning,
    budget: &'a Budget,
    done: FxHashMap<Subject, (A::Automaton, Arc<Cost>)>,
    /// The subjects whose work this goal has spent. One that was part of a cached automaton may not be `done`.
    paid: FxHashMap<Subject, Arc<Cost>>,
    /// For each automaton being built, outermost first.
    open: Vec<OpenCost>,
}

/// A [`Cost`] in the making.
struct OpenCost {
    parts: Vec<PartCost>,
    /// The work spent when building began.
    begun: u64,
    /// The work spent when the last part was done.
    resumed: u64,
}

impl<'a, A: Algebra> Accounts<'a, A> {
    pub fn new(env: &Environment<'a>, cache: &'a Cache, reads_cache: bool) -> Self {
        Self {
            cache,
            reads_cache,
            directions: env.directions,
            tuning: env.context.tuning,
            budget: env.context.budget,
            done: FxHashMap::default(),
            paid: FxHashMap::default(),
            open: Vec::new(),
        }
    }

    pub fn is_paid(&self, subject: Subject) -> bool {
        self.paid.contains_key(&subject)
    }

    /// The automaton of `subject`, if this goal or an earlier one has built it.
    pub fn recall(&mut self, subject: Subject) -> Limited<Option<A::Automaton>> {
        let begun = self.budget.spent();
        if !self.done.contains_key(&subject) {
            let cached = if self.reads_cache { self.cache.get(&self.key(subject)) } else { None };
            let Some((automaton, cost)) = cached else { return Ok(None) };
            self.pay(&cost)?;
            self.done.insert(subject, (automaton, cost));
        }
        let (automaton, cost) = self.done[&subject].clone();
        self.add_part(begun, cost);
        Ok(Some(automaton))
    }

    /// Says that an automaton is about to be built. [`Self::finish`] must follow.
    pub fn begin(&mut self) {
        let spent = self.budget.spent();
        self.open.push(OpenCost { parts: Vec::new(), begun: spent, resumed: spent });
    }

    pub fn finish(&mut self, subject: Subject, built: Limited<A::Automaton>) -> Limited<A::Automaton> {
        let OpenCost { parts, begun, resumed } = self.open.pop().expect("building has begun");
        let automaton = built?;
        // An automaton that was built again at no charge keeps its first cost.
        if !self.is_paid(subject) {
            let cost = Arc::new(Cost { subject, parts, work_after: self.budget.spent().saturating_sub(resumed) });
            self.cache.put(self.key(subject), automaton.clone(), A::footprint(&automaton), cost.clone());
            self.paid.insert(subject, cost);
        }
        let cost = self.paid[&subject].clone();
        self.done.insert(subject, (automaton.clone(), cost.clone()));
        self.add_part(begun, cost);
        Ok(automaton)
    }

    fn key(&self, subject: Subject) -> Key {
        Key { subject, engine: TypeId::of::<A>(), directions: self.directions, tuning: self.tuning }
    }

    /// Records an operand of the automaton being built, which was asked for when `begun` had been spent.
    fn add_part(&mut self, begun: u64, cost: Arc<Cost>) {
        if let Some(whole) = self.open.last_mut() {
            whole.parts.push(PartCost { work_before: begun.saturating_sub(whole.resumed), cost });
            whole.resumed = self.budget.spent();
        }
    }

    /// Spends what building took, in the same order, apart from the parts that are paid.
    fn pay(&mut self, cost: &Arc<Cost>) -> Limited<()> {
        if !self.is_paid(cost.subject) {
            for part in &cost.parts {
                self.budget.spend(part.work_before as usize)?;
                self.pay(&part.cost)?;
            }
            self.budget.spend(cost.work_after as usize)?;
            self.paid.insert(cost.subject, cost.clone());
        }
        Ok(())
    }
}
