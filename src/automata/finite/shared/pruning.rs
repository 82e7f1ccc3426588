//! Keeping only the most accepting members of a subset.
//!
//! A subset accepts where one of its members does. So a member that accepts no more than another can go, and subsets
//! that differ only in such members become one state. Finding the [inclusions](super::inclusion) can cost more than
//! it saves, so the search goes on only while it has had no more work than the construction itself.

use super::inclusion::{Comparable, Inclusion};
use super::members::Member;
use crate::automata::Context;
use crate::budget::{Budget, Limited};
use crate::tuning::Technique;

pub struct Pruner<'a> {
    /// `None` if pruning is not wanted, or has proved too costly.
    inclusion: Option<Inclusion<'a>>,
    /// The number of subsets from which on new ones are pruned.
    many: usize,
    /// The work spent before the construction.
    start: u64,
    context: Context<'a>,
}

impl<'a> Pruner<'a> {
    pub fn new(operand: &'a dyn Comparable, negated: bool, context: Context<'a>) -> Self {
        let thresholds = context.thresholds();
        Self {
            inclusion: context.uses(Technique::Antichains).then(|| Inclusion::new(operand, negated)),
            many: thresholds.unpruned_subsets + thresholds.unpruned_subsets_per_state * operand.states(),
            start: context.budget.spent(),
            context,
        }
    }

    /// The members to keep, if some can go. The construction has made `subsets` states so far.
    pub fn prune(&mut self, members: &[Member], subsets: usize) -> Limited<Option<Vec<Member>>> {
        let Some(inclusion) = self.inclusion.as_mut().filter(|_| subsets >= self.many) else { return Ok(None) };
        let budget = self.context.budget;
        let own_work = (budget.spent() - self.start).saturating_sub(inclusion.work());
        inclusion.may_search = inclusion.work() <= own_work;
        let allowance = self.context.thresholds().pruning_work_factor * own_work;
        let Some(kept) = budget.attempt(allowance, || most_accepting(members, inclusion, budget))? else {
            self.inclusion = None;
            return Ok(None);
        };
        Ok((kept.len() < members.len()).then_some(kept))
    }
}

/// Each member that is left out accepts no more than one that is kept.
fn most_accepting(members: &[Member], inclusion: &mut Inclusion, budget: &Budget) -> Limited<Vec<Member>> {
    // Inclusion compares two diagrams on the same input, and runs of which only one has placed the node differ in what
    // may still come.
    let mut is_covered = |small: Member, large: Member| -> Limited<bool> {
        Ok(small.is_placed() == large.is_placed() && inclusion.holds(small.diagram(), large.diagram(), budget)?)
    };
    let mut kept: Vec<Member> = Vec::new();
    'members: for &member in members {
        budget.spend(1 + kept.len() / 2)?;
        let mut index = 0;
        while let Some(&other) = kept.get(index) {
            if is_covered(member, other)? {
                continue 'members;
            }
            if is_covered(other, member)? {
                kept.swap_remove(index);
            } else {
                index += 1;
            }
        }
        kept.push(member);
    }
    Ok(kept)
}
