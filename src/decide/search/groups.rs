//! Cases, and conjuncts that have nothing to do with one another.

use rustc_hash::FxHashMap;

use super::{Found, Search};
use crate::budget::Limited;
use crate::decide::algebra::Algebra;
use crate::logic::{Formula, Shape, Var};

impl<A: Algebra> Search<'_, A> {
    /// The formula as a disjunction, if it is one. Deterministic automata take an "iff" as it is.
    pub(super) fn cases_of(&mut self, formula: &Formula) -> Limited<Option<Vec<Formula>>> {
        if matches!(formula.shape(), Shape::Iff(_)) && !A::DETERMINISTIC {
            return self.builder.cases_of_iff(formula).map(Some);
        }
        Ok(formula.disjuncts())
    }

    /// Values that satisfy the conjuncts and one of the cases.
    pub(super) fn first_of(&mut self, cases: Vec<Formula>, conjuncts: &[Formula]) -> Found {
        self.pieced = true;
        for case in cases {
            let case = self.builder.and(conjuncts.iter().cloned().chain([case]))?;
            if let Some(assignment) = self.satisfy(case)? {
                return Ok(Some(assignment));
            }
        }
        Ok(None)
    }

    /// Satisfies each group of connected conjuncts by itself, the smallest first.
    pub(super) fn satisfy_groups(&mut self, conjuncts: Vec<Formula>) -> Found {
        let mut groups = independent_groups(conjuncts);
        groups.sort_by_cached_key(|group| total_size(group));
        self.pieced |= groups.len() > 1;
        let mut all = self.no_values();
        for group in groups {
            let Some(assignment) = self.satisfy_group(group)? else { return Ok(None) };
            all.values.extend(assignment.values);
        }
        Ok(Some(all))
    }

    /// Splits a disjunction among the conjuncts into cases, if that is worth repeating the others.
    fn satisfy_group(&mut self, mut conjuncts: Vec<Formula>) -> Found {
        let (size, factor) = (total_size(&conjuncts), self.context().thresholds().dominating_factor);
        for index in 0..conjuncts.len() {
            let own = u64::from(conjuncts[index].size());
            let dominates = own > factor * (size - own);
            let spares_projection = Self::is_costly(&conjuncts[index]) && (dominates || !A::DETERMINISTIC);
            if conjuncts.len() > 1 && !spares_projection {
                continue;
            }
            let Some(cases) = self.cases_of(&conjuncts[index])? else { continue };
            if !dominates {
                if self.cases + cases.len() > self.context().thresholds().cases {
                    continue;
                }
                self.cases += cases.len() - 1;
            }
            conjuncts.remove(index);
            return self.first_of(cases, &conjuncts);
        }
        self.satisfy_connected(conjuncts)
    }
}

fn total_size(conjuncts: &[Formula]) -> u64 {
    conjuncts.iter().map(|conjunct| u64::from(conjunct.size())).sum()
}

/// Splits conjuncts into the groups that variables connect, by union and find.
fn independent_groups(conjuncts: Vec<Formula>) -> Vec<Vec<Formula>> {
    fn find(leader: &mut [usize], mut index: usize) -> usize {
        while leader[index] != index {
            leader[index] = leader[leader[index]];
            index = leader[index];
        }
        index
    }
    let mut leader: Vec<usize> = (0..conjuncts.len()).collect();
    let mut first_with: FxHashMap<Var, usize> = FxHashMap::default();
    for (index, conjunct) in conjuncts.iter().enumerate() {
        for &var in conjunct.vars() {
            let other = find(&mut leader, *first_with.entry(var).or_insert(index));
            let own = find(&mut leader, index);
            leader[own] = other;
        }
    }
    let mut groups = vec![Vec::new(); conjuncts.len()];
    for (index, conjunct) in conjuncts.into_iter().enumerate() {
        groups[find(&mut leader, index)].push(conjunct);
    }
    groups.retain(|group| !group.is_empty());
    groups
}
