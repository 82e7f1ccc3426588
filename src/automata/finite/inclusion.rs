//! Whether one state of a deterministic automaton accepts in every context in which another does.
//!
//! A subset construction can then drop the other from any set that has both, without changing what the set accepts.
//! Inclusion fails exactly if the graph of pairs leads to a violation, so one depth-first search answers a question and
//! many more: at a violation every pair in an unfinished component fails, and a finished component holds.

use rustc_hash::FxHashMap;

use super::table::Line;
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Diagrams};

/// A claim that the first accepts no more than the second.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Claim {
    Diagrams([Diagram; 2]),
    Rows([Line; 2]),
    Columns([Line; 2]),
}

/// An automaton, as the search sees it.
pub trait Contexts {
    fn diagrams(&self) -> &Diagrams;

    fn states(&self) -> usize;

    /// Adds what a claim about two lines, or two states that are no sinks, rests on. Gives false if it plainly fails.
    fn premises(&self, claim: Claim, negated: bool, premises: &mut Vec<Claim>) -> bool;
}

#[derive(Clone, Copy)]
enum Status {
    Known(bool),
    /// At this position among the unfinished claims.
    Open(u32),
}

pub struct Inclusion<'a> {
    source: &'a dyn Contexts,
    negated: bool,
    status: FxHashMap<Claim, Status>,
    /// The work spent here.
    pub work: u64,
}

impl<'a> Inclusion<'a> {
    pub fn new(source: &'a dyn Contexts, negated: bool) -> Self {
        Self { source, negated, status: FxHashMap::default(), work: 0 }
    }

    fn status(&self, claim: Claim) -> Option<Status> {
        let (winning, losing) = (super::sink(!self.negated), super::sink(self.negated));
        match claim {
            Claim::Diagrams([a, b]) if a == b || a == losing || b == winning => Some(Status::Known(true)),
            Claim::Diagrams([a, b]) if a == winning || b == losing => Some(Status::Known(false)),
            Claim::Rows([a, b]) | Claim::Columns([a, b]) if a == b => Some(Status::Known(true)),
            _ => self.status.get(&claim).copied(),
        }
    }

    /// Whether `large` is known to accept wherever `small` does, or, with `search`, turns out to. After an error the
    /// object is of no more use.
    #[inline]
    pub fn holds(&mut self, small: Diagram, large: Diagram, search: bool, budget: &Budget) -> Limited<bool> {
        let claim = Claim::Diagrams([small, large]);
        match self.status(claim) {
            Some(Status::Known(holds)) => Ok(holds),
            _ if search => {
                let before = budget.spent();
                let holds = self.search(claim, budget);
                self.work += budget.spent() - before;
                holds
            }
            _ => Ok(false),
        }
    }

    fn search(&mut self, root: Claim, budget: &Budget) -> Limited<bool> {
        let (mut unfinished, mut premises) = (Vec::new(), vec![root]);
        // For each claim on the path: its position, the lowest position it reaches, and where its premises begin.
        let mut path: Vec<(u32, u32, usize)> = Vec::new();
        let holds = loop {
            if let Some(&(position, lowest, _)) = path.last().filter(|call| call.2 == premises.len()) {
                path.pop();
                if lowest == position {
                    self.status.extend(unfinished.drain(position as usize..).map(|claim| (claim, Status::Known(true))));
                }
                path.last_mut().into_iter().for_each(|caller| caller.1 = caller.1.min(lowest));
                continue;
            }
            let Some(claim) = premises.pop() else { break true };
            budget.spend(2)?;
            match self.status(claim) {
                Some(Status::Known(true)) => {}
                Some(Status::Known(false)) => break false,
                Some(Status::Open(position)) => {
                    path.last_mut().into_iter().for_each(|call| call.1 = call.1.min(position))
                }
                None => {
                    let position = unfinished.len() as u32;
                    self.status.insert(claim, Status::Open(position));
                    unfinished.push(claim);
                    path.push((position, position, premises.len()));
                    let count = premises.len();
                    if !self.expand(claim, &mut premises) {
                        break false;
                    }
                    budget.spend((premises.len() - count) / 4)?;
                }
            }
        };
        self.status.extend(unfinished.into_iter().map(|claim| (claim, Status::Known(false))));
        Ok(holds)
    }

    fn expand(&self, claim: Claim, premises: &mut Vec<Claim>) -> bool {
        match claim {
            Claim::Diagrams([a, b]) if !(a.is_leaf() && b.is_leaf()) => {
                let diagrams = self.source.diagrams();
                let track = diagrams.top(a).min(diagrams.top(b));
                let (a, b) = (diagrams.cofactors(a, track), diagrams.cofactors(b, track));
                premises.extend([Claim::Diagrams([a[1], b[1]]), Claim::Diagrams([a[0], b[0]])]);
                true
            }
            _ => self.source.premises(claim, self.negated, premises),
        }
    }
}
