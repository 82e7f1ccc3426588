//! Whether one state of a deterministic automaton accepts in every context in which another does.
//!
//! Such a claim rests on premises of the same form: on words, "p accepts no more than q" needs the same of their
//! successors for every letter. A claim fails exactly if its premises lead, in some number of steps, to one that plainly
//! fails, such as an accepting state beside a rejecting one.
//!
//! So one depth-first search answers a question and many more. It finds the strongly connected components of the
//! claims as Tarjan's algorithm does. A component that is completed leads to no failure, and all its claims hold. At a
//! failure, every claim in an incomplete component leads to the path of the search, and so fails too.

use rustc_hash::FxHashMap;

use super::sinks::sink;
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Diagrams, check_capacity};

/// A claim that `small` accepts no more than `large`. Only an automaton on trees has rows and columns.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Claim {
    Diagrams { small: Diagram, large: Diagram },
    Rows { small: u32, large: u32 },
    Columns { small: u32, large: u32 },
}

/// An automaton, as the search sees it.
pub trait Comparable {
    fn diagrams(&self) -> &Diagrams;

    fn states(&self) -> usize;

    /// Adds what a claim about two lines, or two states that are no sinks, rests on. Gives false if it plainly fails.
    fn premises(&self, claim: Claim, negated: bool, premises: &mut Vec<Claim>) -> bool;
}

#[derive(Clone, Copy)]
enum Status {
    Known(bool),
    /// At this position among the open claims, whose components are incomplete.
    Open(u32),
}

/// A claim on the path of the search.
#[derive(Clone, Copy)]
struct Visit {
    /// Where it stands among the open claims.
    position: u32,
    /// The lowest position that it is known to lead to.
    lowest: u32,
    /// Its premises are the pending claims from here on.
    first_premise: usize,
}

pub struct Inclusion<'a> {
    source: &'a dyn Comparable,
    negated: bool,
    status: FxHashMap<Claim, Status>,
    /// If false, only what is known already counts.
    pub may_search: bool,
    work: u64,
}

impl<'a> Inclusion<'a> {
    pub fn new(source: &'a dyn Comparable, negated: bool) -> Self {
        Self { source, negated, status: FxHashMap::default(), may_search: true, work: 0 }
    }

    /// The work spent in searches.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// True only if `large` accepts wherever `small` does. After an error the object is of no more use.
    #[inline]
    pub fn holds(&mut self, small: Diagram, large: Diagram, budget: &Budget) -> Limited<bool> {
        let claim = Claim::Diagrams { small, large };
        if let Some(Status::Known(holds)) = self.status(claim) {
            return Ok(holds);
        }
        if !self.may_search {
            return Ok(false);
        }
        let before = budget.spent();
        let holds = self.search(claim, budget);
        self.work += budget.spent() - before;
        holds
    }

    fn status(&self, claim: Claim) -> Option<Status> {
        let (winning, losing) = (sink(!self.negated), sink(self.negated));
        match claim {
            Claim::Diagrams { small, large } if small == large || small == losing || large == winning => {
                Some(Status::Known(true))
            }
            // In a minimal automaton nothing else accepts as much as the one sink, or as little as the other.
            Claim::Diagrams { small, large } if small == winning || large == losing => Some(Status::Known(false)),
            Claim::Rows { small, large } | Claim::Columns { small, large } if small == large => {
                Some(Status::Known(true))
            }
            _ => self.status.get(&claim).copied(),
        }
    }

    fn search(&mut self, root: Claim, budget: &Budget) -> Limited<bool> {
        let (mut open, mut pending) = (Vec::new(), vec![root]);
        let mut path: Vec<Visit> = Vec::new();
        let holds = loop {
            if let Some(visit) = path.pop_if(|visit| visit.first_premise == pending.len()) {
                if visit.lowest == visit.position {
                    self.record(open.drain(visit.position as usize..), true);
                }
                leads_to(&mut path, visit.lowest);
                continue;
            }
            let Some(claim) = pending.pop() else { break true };
            budget.spend(2)?;
            match self.status(claim) {
                Some(Status::Known(true)) => {}
                Some(Status::Known(false)) => break false,
                Some(Status::Open(position)) => leads_to(&mut path, position),
                None => {
                    check_capacity(open.len())?;
                    let (position, first_premise) = (open.len() as u32, pending.len());
                    self.status.insert(claim, Status::Open(position));
                    open.push(claim);
                    path.push(Visit { position, lowest: position, first_premise });
                    let may_hold = self.add_premises(claim, &mut pending);
                    if !may_hold {
                        break false;
                    }
                    budget.spend((pending.len() - first_premise) / 4)?;
                }
            }
        };
        self.record(open.into_iter(), false);
        Ok(holds)
    }

    fn record(&mut self, claims: impl Iterator<Item = Claim>, holds: bool) {
        self.status.extend(claims.map(|claim| (claim, Status::Known(holds))));
    }

    /// Gives false if the claim plainly fails.
    fn add_premises(&self, claim: Claim, premises: &mut Vec<Claim>) -> bool {
        match claim {
            Claim::Diagrams { small, large } if !(small.is_leaf() && large.is_leaf()) => {
                let diagrams = self.source.diagrams();
                let track = diagrams.top(small).min(diagrams.top(large));
                let [small_low, small_high] = diagrams.cofactors(small, track);
                let [large_low, large_high] = diagrams.cofactors(large, track);
                premises.push(Claim::Diagrams { small: small_high, large: large_high });
                premises.push(Claim::Diagrams { small: small_low, large: large_low });
                true
            }
            _ => self.source.premises(claim, self.negated, premises),
        }
    }
}

/// Notes that the last claim on the path leads to the open claim at `position`.
fn leads_to(path: &mut [Visit], position: u32) {
    if let Some(visit) = path.last_mut() {
        visit.lowest = visit.lowest.min(position);
    }
}
