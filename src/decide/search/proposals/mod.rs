//! Guesses that may spare the search its hardest automaton.
//!
//! Each guess only proposes. Either it is a value for every variable, which counts if the conjuncts hold of it. Or it is
//! a weaker formula: if that has no example then the conjuncts have none, and if it has one, that is again a value for
//! every variable. The guesses take turns of growing length, and one that has failed gets no more.

mod small_trees;
mod weaker;

use small_trees::SmallTrees;

use super::{Ending, Found, Search};
use crate::budget::Exhausted;
use crate::decide::Failure;
use crate::decide::algebra::Algebra;
use crate::decide::evaluate::Assignment;
use crate::decide::outcome::{attempt, lift_limit};
use crate::logic::{Formula, Term, vars_of};
use crate::tuning::Technique;

enum Proposal {
    /// The conjuncts as they are, since some cases of a hard goal are easy.
    Itself,
    SmallTrees(SmallTrees),
    /// It follows from the conjuncts, for some values of the variables that only it has.
    Weaker(Formula),
}

enum Outcome {
    Decided(Option<Assignment>),
    Failed,
    Unfinished,
}

impl<A: Algebra> Search<'_, A> {
    pub(super) fn propose(&mut self, conjuncts: Vec<Formula>) -> Found {
        self.ending = if self.context().uses(Technique::Learning) { Ending::Learning } else { Ending::Plain };
        let found = self.take_turns(&conjuncts);
        self.ending = Ending::Proposals;
        found
    }

    fn take_turns(&mut self, conjuncts: &[Formula]) -> Found {
        let (budget, mut work) = (self.context().budget, self.context().thresholds().first_race_turn);
        if let Outcome::Decided(found) = self.turn(&mut Proposal::Itself, conjuncts, work)? {
            return Ok(found);
        }
        let small_trees = SmallTrees::new(conjuncts, self.compiler.env.directions);
        let mut proposals = vec![Proposal::SmallTrees(small_trees), Proposal::Itself];
        let most_work = self.context().thresholds().proposing_work;
        let weaker = attempt(budget, most_work, || Ok(self.weaker_formulas(conjuncts)?))?;
        proposals.extend(weaker.into_iter().flatten().map(Proposal::Weaker));
        // Once only the conjuncts themselves are left, another thread does the same with more work.
        while proposals.iter().any(|proposal| !matches!(proposal, Proposal::Itself)) {
            let mut unfinished = Vec::new();
            for mut proposal in proposals {
                match self.turn(&mut proposal, conjuncts, work)? {
                    Outcome::Decided(found) => return Ok(found),
                    Outcome::Failed => {}
                    Outcome::Unfinished => unfinished.push(proposal),
                }
            }
            proposals = unfinished;
            work = work.saturating_mul(3);
        }
        Err(Exhausted::Size("no guess has worked").into())
    }

    fn turn(&mut self, proposal: &mut Proposal, conjuncts: &[Formula], work: u64) -> Result<Outcome, Failure> {
        let budget = self.context().budget;
        let mut run = || match proposal {
            Proposal::Itself => Ok(Outcome::Decided(self.example(conjuncts.to_vec())?)),
            Proposal::SmallTrees(trees) => {
                Ok(trees.search(self, work / 2)?.map_or(Outcome::Failed, |found| Outcome::Decided(Some(found))))
            }
            Proposal::Weaker(weaker) => match self.satisfy(weaker.clone())? {
                None => Ok(Outcome::Decided(None)),
                Some(candidate) => Ok(self
                    .extend(&candidate, conjuncts)?
                    .map_or(Outcome::Failed, |found| Outcome::Decided(Some(found)))),
            },
        };
        match budget.attempt(work, || lift_limit(run())) {
            Ok(outcome) => outcome.unwrap_or(Ok(Outcome::Unfinished)),
            // More work would meet the same bound.
            Err(Exhausted::Size(_)) => Ok(Outcome::Failed),
            Err(cause) => Err(cause.into()),
        }
    }

    /// Values that satisfy the conjuncts and agree with `candidate` on the variables that it has.
    fn extend(&mut self, candidate: &Assignment, conjuncts: &[Formula]) -> Found {
        let mut known = vars_of(conjuncts);
        known.retain(|var| candidate.values.contains_key(var));
        if known.is_empty() {
            return Ok(None);
        }
        let all = self.builder.and(conjuncts.iter().cloned())?;
        let term = |&var| if known.contains(&var) { candidate.term(var) } else { Term::var(var) };
        let rest = self.builder.replace(&all, all.vars().iter().map(term).collect())?;
        let mut found = self.satisfy(rest)?;
        if let Some(assignment) = &mut found {
            assignment.values.extend(known.into_iter().map(|var| (var, candidate.value(var))));
        }
        Ok(found)
    }
}
