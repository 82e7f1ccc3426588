//! A small deterministic automaton with its transitions listed, for people to read.

use std::collections::BTreeSet;

use super::table::NO_LINE;
use super::tree::TreeAutomaton;
use super::word::WordAutomaton;
use super::{Deterministic, as_sink, sink};
use crate::automata::clauses::{Target, Translations, translate};
use crate::automata::tracks;
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Diagrams, Track};

/// The number of sinks. State 0 rejects and state 1 accepts, whatever else is read.
pub const SINKS: usize = 2;

/// The diagrams test the [`tracks::member`] of each variable, and their leaves are states.
pub struct Listing {
    pub diagrams: Diagrams,
    pub states: Vec<ListedState>,
    /// The state before a word or the states of two subtrees, and where the letter leads. No source is a sink.
    pub transitions: Vec<(Vec<usize>, Diagram)>,
    /// For each value of the truth values: the state of the empty word, or of a subtree with no track set.
    pub initial: Diagram,
}

pub struct ListedState {
    /// A sink for each value of the truth values.
    pub acceptance: Diagram,
    /// Whether it stands for the first few children of a node, and not for a subtree.
    pub partial: bool,
}

/// An automaton that can be listed.
pub trait Listed: Deterministic {
    /// The listing of the automaton, or of its complement.
    fn listing(&self, negated: bool, budget: &Budget) -> Limited<Listing>;
}

struct Copier<'a> {
    listing: Listing,
    source: &'a Diagrams,
    negated: bool,
    known: Translations,
    budget: &'a Budget,
}

impl Target for Copier<'_> {
    fn branch(&mut self, track: Track, low: Diagram, high: Diagram) -> Limited<Diagram> {
        self.budget.spend(2)?;
        Ok(self.listing.diagrams.branch(track, low, high))
    }
}

impl<'a> Copier<'a> {
    fn new(source: &'a Diagrams, initial: Diagram, negated: bool, budget: &'a Budget) -> Limited<Self> {
        let states = [false, true].map(|value| ListedState { acceptance: sink(value), partial: false }).into();
        let listing = Listing { diagrams: Diagrams::default(), states, transitions: Vec::new(), initial };
        let mut this = Self { listing, source, negated, known: Translations::default(), budget };
        this.listing.initial = this.copy(initial)?;
        Ok(this)
    }

    fn copy(&mut self, root: Diagram) -> Limited<Diagram> {
        let (mut known, rename) = (std::mem::take(&mut self.known), |track: Track| tracks::member(track.0 as usize));
        let mut leaf = |this: &mut Self, leaf| Ok(as_sink(leaf).map_or(leaf, |value| sink(value != this.negated)));
        let copy = translate(self, self.source, root, &mut known, &rename, &mut leaf);
        self.known = known;
        copy
    }

    fn add_state(&mut self, acceptance: Diagram, partial: bool) -> Limited<()> {
        let acceptance = self.copy(acceptance)?;
        self.listing.states.push(ListedState { acceptance, partial });
        Ok(())
    }

    fn add_transition(&mut self, sources: Vec<usize>, root: Diagram) -> Limited<()> {
        let root = self.copy(root)?;
        self.listing.transitions.push((sources, root));
        Ok(())
    }
}

impl Listed for WordAutomaton {
    fn listing(&self, negated: bool, budget: &Budget) -> Limited<Listing> {
        let mut copier = Copier::new(&self.diagrams, self.initial, negated, budget)?;
        for state in SINKS..self.state_count() {
            copier.add_state(sink(self.accepting[state]), false)?;
            copier.add_transition(vec![state], self.transitions[state])?;
        }
        Ok(copier.listing)
    }
}

impl Listed for TreeAutomaton {
    fn listing(&self, negated: bool, budget: &Budget) -> Limited<Listing> {
        let mut copier = Copier::new(&self.diagrams, self.initial, negated, budget)?;
        let (states, whole) = (|| self.states.iter().enumerate().skip(SINKS), self.signature.whole()?);
        for (left, state) in states() {
            // Only the state of a whole tree accepts, in the complement too.
            copier
                .add_state(if state.sort == whole { state.acceptance } else { sink(negated) }, state.sort.joins > 0)?;
            for (right, other) in states().filter(|entry| entry.1.column != NO_LINE) {
                budget.spend(1)?;
                if let Some(root) = self.table.lookup(state.row)(other.column) {
                    copier.add_transition(vec![left, right], root)?;
                }
            }
        }
        Ok(copier.listing)
    }
}

impl Listing {
    /// Whether it starts in a sink, and in which.
    pub fn as_constant(&self) -> Option<bool> {
        as_sink(self.initial)
    }

    /// The states that a diagram leads to, in order.
    pub fn targets(&self, root: Diagram) -> BTreeSet<usize> {
        self.diagrams.parts(root).into_iter().filter(|part| part.is_leaf()).map(Diagram::index).collect()
    }

    /// For each state of `projected`, which is this automaton with `variable` quantified, one of the subsets that it
    /// stands for: the states that this automaton can reach, on some values of the variable, where `projected`
    /// reaches that state. The sinks have none.
    pub fn subsets(&self, projected: &Self, variable: usize, budget: &Budget) -> Limited<Vec<BTreeSet<usize>>> {
        let read = |root, letter: &[Track]| {
            [false, true].map(|bit| {
                let is_set = |track| match tracks::variable(track) {
                    own if own == variable => bit,
                    own => letter.contains(&tracks::member(own - usize::from(own > variable))),
                };
                self.diagrams.evaluate(root, is_set).index()
            })
        };
        let step = |sources: &[&BTreeSet<usize>], letter: &[Track]| -> Limited<BTreeSet<usize>> {
            budget.spend(4 * self.transitions.len())?;
            let applies = |own: &[usize]| own.iter().zip(sources).all(|(state, subset)| subset.contains(state));
            let moved =
                self.transitions.iter().filter(|entry| applies(&entry.0)).flat_map(|entry| read(entry.1, letter));
            let accepted = sources.iter().any(|subset| subset.contains(&1)).then_some(1);
            Ok(moved.chain(accepted).filter(|&state| state != 0).collect())
        };
        let letter_to = |root, state| projected.diagrams.lightest_letter(root, |_| None, |leaf| leaf.index() == state);
        let is_tree = self.transitions.iter().any(|entry| entry.0.len() > 1);
        let mut subsets: Vec<Option<BTreeSet<usize>>> = vec![None; projected.states.len()];
        let (own, initial) = (self.initial, projected.initial);
        for state in projected.targets(initial) {
            let mut subset = BTreeSet::from(read(own, &letter_to(initial, state).unwrap_or_default()));
            // The hidden variable may have members in a subtree in which no other has.
            let mut size = 0;
            while is_tree && std::mem::replace(&mut size, subset.len()) < subset.len() {
                subset.extend(step(&[&subset, &subset], &[])?);
            }
            subset.retain(|&state| state != 0 && !self.states[state].partial);
            subsets[state] = Some(subset);
        }
        let mut grown = true;
        while std::mem::take(&mut grown) {
            for (sources, root) in &projected.transitions {
                budget.spend(8)?;
                for state in projected.targets(*root) {
                    let known: Option<Vec<_>> = sources.iter().map(|&source| subsets[source].as_ref()).collect();
                    if let Some(known) = known.filter(|_| subsets[state].is_none()) {
                        subsets[state] = Some(step(&known, &letter_to(*root, state).unwrap_or_default())?);
                        grown = true;
                    }
                }
            }
        }
        subsets[..SINKS].fill(None);
        Ok(subsets.into_iter().map(Option::unwrap_or_default).collect())
    }
}
