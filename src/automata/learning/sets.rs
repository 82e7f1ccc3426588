//! What is known about sets of states. The language of a macro-state depends on its states alone.

use fixedbitset::FixedBitSet;

use super::conjunction::Conjunction;
use super::family::Family;
use super::samples::{SampleId, Samples};
use crate::automata::{Context, State};
use crate::budget::{Budget, Limited};
use crate::diagram::Lists;
use crate::tuning::Thresholds;

/// The number of a set of states.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SetId(u32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    /// All its states accept this sample.
    Inhabited(SampleId),
    /// No tree is accepted by all of them.
    Empty,
    Open,
}

impl Status {
    pub fn sample(self) -> Option<SampleId> {
        if let Self::Inhabited(sample) = self { Some(sample) } else { None }
    }
}

/// The status of a set when there were so many samples and lemmas.
#[derive(Clone, Copy)]
struct Record {
    status: Status,
    samples: usize,
    lemmas: usize,
}

pub struct Sets<'a> {
    pub samples: Samples<'a>,
    conjunction: &'a Conjunction,
    budget: &'a Budget,
    thresholds: &'a Thresholds,
    lists: Lists<State>,
    records: Vec<Record>,
    /// The sets that have been proved empty.
    lemmas: Vec<SetId>,
    /// The same, to be searched, and all their states.
    family: Family,
    in_lemmas: FixedBitSet,
    /// Room for the states that a set implies.
    implied: FixedBitSet,
}

impl<'a> Sets<'a> {
    pub fn new(conjunction: &'a Conjunction, context: Context<'a>) -> Limited<Self> {
        let (budget, thresholds) = (context.budget, context.tuning.thresholds);
        let (samples, implied) =
            (Samples::new(conjunction, budget)?, FixedBitSet::with_capacity(conjunction.includers.len()));
        Ok(Self {
            samples,
            conjunction,
            budget,
            thresholds,
            lists: Lists::default(),
            records: Vec::new(),
            lemmas: Vec::new(),
            family: Family::default(),
            in_lemmas: implied.clone(),
            implied,
        })
    }

    /// The set of these states, which are in order.
    pub fn id(&mut self, states: &[State]) -> SetId {
        let (number, is_new) = self.lists.insert(states);
        if is_new {
            self.records.push(Record { status: Status::Open, samples: 0, lemmas: 0 });
        }
        SetId(number)
    }

    pub fn states(&self, set: SetId) -> &[State] {
        &self.lists[set.0]
    }

    pub fn lemma_count(&self) -> usize {
        self.lemmas.len()
    }

    /// The lemmas from number `first` on that have only states of `allowed`.
    pub fn lemmas_within(&self, allowed: &FixedBitSet, first: usize) -> Limited<Vec<SetId>> {
        let is_within = |lemma: &SetId| self.states(*lemma).iter().all(|state| allowed.contains(state.index()));
        let (count, mut found) = (self.lemmas.len() - first, Vec::new());
        // One by one, or 64 at a time with a look at each of the other states.
        let others = self.in_lemmas.difference(allowed).map(|state| State(state as u32));
        if count < self.thresholds.unindexed_lemmas
            || self.in_lemmas.difference_count(allowed) > self.thresholds.indexed_states
        {
            self.budget.spend(1 + count / 4)?;
            found.extend(self.lemmas[first..].iter().copied().filter(is_within));
        } else {
            let others: Vec<State> = others.collect();
            self.budget.spend(2 + (1 + count / 64) * others.len() / 32)?;
            found.extend(self.family.without(&others, first).map(|member| self.lemmas[member]));
        }
        Ok(found)
    }

    /// A number that grows with each sample, decoy and lemma.
    pub fn knowledge(&self) -> usize {
        self.samples.len() + self.samples.decoy_count() + self.lemmas.len()
    }

    pub fn status(&mut self, set: SetId) -> Limited<Status> {
        let Record { mut status, samples, lemmas } = self.records[set.0 as usize];
        if status == Status::Open && samples < self.samples.len() {
            status = self.samples.accepted_by(self.states(set))?.map_or(status, Status::Inhabited);
        }
        if status == Status::Open && lemmas < self.lemmas.len() && self.implies_lemma(set, lemmas)? {
            status = Status::Empty;
        }
        self.records[set.0 as usize] = Record { status, samples: self.samples.len(), lemmas: self.lemmas.len() };
        Ok(status)
    }

    /// Records a proof that `set` is empty.
    pub fn add_lemma(&mut self, set: SetId) -> Limited<()> {
        if self.status(set)? != Status::Empty {
            self.records[set.0 as usize].status = Status::Empty;
            self.lemmas.push(set);
            self.family.push(self.lists[set.0].iter().copied(), self.implied.len());
            self.in_lemmas.extend(self.lists[set.0].iter().map(|state| state.index()));
        }
        Ok(())
    }

    /// Whether `set` demands at least what one of the lemmas from number `first` on does.
    fn implies_lemma(&mut self, set: SetId, first: usize) -> Limited<bool> {
        self.implied.clear();
        let mut work = 0;
        for state in &self.lists[set.0] {
            let includers = &self.conjunction.includers[state.index()];
            work += 1 + includers.len();
            for implied in includers.iter().chain([state]) {
                self.implied.insert(implied.index());
            }
        }
        self.budget.spend(1 + work / 8)?;
        Ok(!self.lemmas_within(&self.implied, first)?.is_empty())
    }
}
