//! A small deterministic automaton with its transitions listed, for people to read.

use std::collections::BTreeSet;

use super::deterministic::Deterministic;
pub use super::shared::SINKS;
use super::shared::{ACCEPTED, REJECTED, as_sink, sink};
use super::tree::{NO_LINE, TreeAutomaton};
use super::word::WordAutomaton;
use crate::automata::clauses::{Target, Translations, translate};
use crate::automata::tracks;
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Diagrams, Track};

/// The diagrams test the [`tracks::member`] of each variable, and their leaves are states.
pub struct Listing {
    pub diagrams: Diagrams,
    pub states: Vec<ListedState>,
    pub transitions: Vec<ListedTransition>,
    /// For each value of the truth values: the state of the empty word, or of a subtree with no track set.
    pub initial: Diagram,
}

pub struct ListedState {
    /// A sink for each value of the truth values.
    pub acceptance: Diagram,
    /// Whether it stands for the first few children of a node, and not for a subtree.
    pub partial: bool,
}

pub struct ListedTransition {
    /// The state before a letter of a word, or the states of two subtrees. None is a sink.
    pub sources: Vec<usize>,
    /// Where the letter leads.
    pub root: Diagram,
}

/// An automaton that can be listed.
pub trait Listed: Deterministic {
    /// The listing of the automaton, or of its complement.
    fn listing(&self, negated: bool, budget: &Budget) -> Limited<Listing>;
}

/// Copies diagrams into a listing, with the tracks renamed and, for the complement, the sinks swapped.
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
        self.listing.diagrams.try_branch(track, low, high)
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
        self.listing.transitions.push(ListedTransition { sources, root });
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
        let whole = self.whole()?;
        let states = || self.states.iter().enumerate().skip(SINKS);
        for (left, state) in states() {
            // Only the state of a whole tree accepts, in the complement too.
            let acceptance = if state.shape == whole { state.acceptance } else { sink(negated) };
            copier.add_state(acceptance, state.shape.is_partial())?;
            for (right, other) in states().filter(|(_, other)| other.column != NO_LINE) {
                budget.spend(1)?;
                if let Some(root) = self.table.row(state.row).get(other.column) {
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
        let operand = Operand { listing: self, hidden: variable, budget };
        let letter_to = |root, state| {
            projected.diagrams.lightest_letter(root, |_| None, |leaf| leaf.index() == state).unwrap_or_default()
        };
        let mut subsets: Vec<Option<BTreeSet<usize>>> = vec![None; projected.states.len()];
        for state in projected.targets(projected.initial) {
            subsets[state] = Some(operand.initial(&letter_to(projected.initial, state))?);
        }
        let mut grown = true;
        while grown {
            grown = false;
            for ListedTransition { sources, root } in &projected.transitions {
                budget.spend(8)?;
                for state in projected.targets(*root) {
                    let known: Option<Vec<_>> = sources.iter().map(|&source| subsets[source].as_ref()).collect();
                    if let Some(known) = known
                        && subsets[state].is_none()
                    {
                        subsets[state] = Some(operand.step(&known, &letter_to(*root, state))?);
                        grown = true;
                    }
                }
            }
        }
        subsets[..SINKS].fill(None);
        Ok(subsets.into_iter().map(Option::unwrap_or_default).collect())
    }
}

/// The operand of a projection, run on subsets. Letters are those of the result, and no subset has the rejecting sink.
struct Operand<'a> {
    listing: &'a Listing,
    hidden: usize,
    budget: &'a Budget,
}

impl Operand<'_> {
    /// The states that a letter leads to, for each bit of the hidden variable.
    fn read(&self, root: Diagram, letter: &[Track]) -> [usize; 2] {
        [false, true].map(|bit| {
            let is_set = |track| match tracks::variable(track) {
                own if own == self.hidden => bit,
                own => letter.contains(&tracks::member(own - usize::from(own > self.hidden))),
            };
            self.listing.diagrams.evaluate(root, is_set).index()
        })
    }

    fn initial(&self, truths: &[Track]) -> Limited<BTreeSet<usize>> {
        let mut subset = BTreeSet::from(self.read(self.listing.initial, truths));
        let is_tree = self.listing.transitions.iter().any(|transition| transition.sources.len() > 1);
        // The hidden variable may have members in a subtree in which no other has.
        let mut last_size = 0;
        while is_tree && subset.len() > last_size {
            last_size = subset.len();
            subset.extend(self.step(&[&subset, &subset], &[])?);
        }
        subset.retain(|&state| state != REJECTED.index() && !self.listing.states[state].partial);
        Ok(subset)
    }

    /// The subset after a letter, given one for each source.
    fn step(&self, sources: &[&BTreeSet<usize>], letter: &[Track]) -> Limited<BTreeSet<usize>> {
        self.budget.spend(4 * self.listing.transitions.len())?;
        let mut reached = BTreeSet::new();
        for transition in &self.listing.transitions {
            if transition.sources.iter().zip(sources).all(|(state, subset)| subset.contains(state)) {
                reached.extend(self.read(transition.root, letter));
            }
        }
        if sources.iter().any(|subset| subset.contains(&ACCEPTED.index())) {
            reached.insert(ACCEPTED.index());
        }
        reached.remove(&REJECTED.index());
        Ok(reached)
    }
}
