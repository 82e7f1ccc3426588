//! Regular trees that the search has come upon, each with all the states that accept it.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::conjunction::Conjunction;
use super::family::{Family, Members};
use crate::automata::membership::LetterTree;
use crate::automata::{Move, State};
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Track};
use crate::game::{self, GameBuilder, Player, Priority, Vertex};

/// The number of a sample. The first is the tree on which every track is clear.
pub type SampleId = usize;

/// The root of a sample.
#[derive(Clone)]
pub struct Root {
    /// The set tracks, in order.
    pub letter: Vec<Track>,
    pub children: SmallVec<[SampleId; 2]>,
}

pub struct Samples<'a> {
    conjunction: &'a Conjunction,
    budget: &'a Budget,
    roots: Vec<Root>,
    /// For each sample, the states that accept it.
    accepting: Vec<FixedBitSet>,
    /// The samples whose states did not all accept an earlier one.
    useful: Vec<SampleId>,
    /// The states that accept each of the useful samples.
    family: Family,
    /// Sets of states that Pathfinder should not confine himself to, although they accept no sample.
    decoys: Family,
}

impl<'a> Samples<'a> {
    pub fn new(conjunction: &'a Conjunction, budget: &'a Budget) -> Limited<Self> {
        let (roots, accepting, useful, family, decoys) = Default::default();
        let mut samples = Self { conjunction, budget, roots, accepting, useful, family, decoys };
        let children = SmallVec::from_elem(0, usize::from(conjunction.automaton.directions()));
        samples.add_cycle(vec![Root { letter: Vec::new(), children }])?;
        Ok(samples)
    }

    /// The number of the next sample.
    pub fn len(&self) -> usize {
        self.roots.len()
    }

    /// A sample that all the states accept. Later ones tend to suit more states, and are preferred.
    pub fn accepted_by(&self, states: &[State]) -> Limited<Option<SampleId>> {
        if states.is_empty() {
            return Ok(Some(0));
        }
        self.budget.spend(1 + self.family.words() / 2)?;
        Ok(self.family.last_around(states, 0).map(|member| self.useful[member]))
    }

    pub fn decoy_count(&self) -> usize {
        self.decoys.len()
    }

    /// Notes that Pathfinder lost against a sample with only the `kept` states, and needs another that rejects it.
    pub fn add_decoy(&mut self, sample: SampleId, kept: &[State]) {
        let accepting = self.accepting[sample].ones().map(|state| State(state as u32));
        self.decoys.push(accepting.chain(kept.iter().copied()), self.accepting[sample].len());
    }

    /// Whether `kept` lies within one of the decoys from number `first` on, while `all` does not.
    pub fn is_decoyed(&self, kept: &[State], all: &[State], first: usize) -> Limited<bool> {
        self.budget.spend(1 + self.decoys.words() - first / 64)?;
        Ok(self.decoys.around(kept, first).zip(self.decoys.around(all, first)).any(|(kept, all)| kept & !all != 0))
    }

    /// A least subset of `states` that lies within no sample's states and no decoy, unless all of them do. Earlier
    /// states are dropped first.
    pub fn core(&self, states: &[State]) -> Limited<Vec<State>> {
        let words = self.family.words() + self.decoys.words();
        self.budget.spend(2 + states.len() * (2 + words) / 4)?;
        let with = |state: State| self.family.with(state).chain(self.decoys.with(state));
        // Row `n` has the members that have all states from the `n`th on.
        let mut of_later: Members = vec![u64::MAX; (states.len() + 1) * words];
        for (position, &state) in states.iter().enumerate().rev() {
            for (word, members) in with(state).enumerate() {
                of_later[position * words + word] = of_later[(position + 1) * words + word] & members;
            }
        }
        // The members that are still to be escaped.
        let mut around_kept: Members = of_later[..words].iter().map(|around_all| !around_all).collect();
        let mut kept = Vec::new();
        for (position, &state) in states.iter().enumerate() {
            let around_rest = &of_later[(position + 1) * words..][..words];
            if around_kept.iter().zip(around_rest).any(|(kept, rest)| kept & rest != 0) {
                kept.push(state);
                for (around, members) in around_kept.iter_mut().zip(with(state)) {
                    *around &= members;
                }
            }
        }
        kept.sort_unstable();
        Ok(kept)
    }

    /// Adds a tree whose subtrees are samples.
    pub fn add(&mut self, root: Root) -> Limited<()> {
        let Conjunction { automaton, complemented, .. } = self.conjunction;
        let mut accepting = FixedBitSet::with_capacity(automaton.state_count());
        for state in automaton.states() {
            let is_complement = complemented[state.index()];
            // Whether the state that a move sends accepts, as its own automaton has it.
            let is_met =
                |step: &Move| self.accepts(step.state(), root.children[usize::from(step.direction())]) != is_complement;
            let mut clauses = automaton.clauses(self.leaf(state, &root));
            self.budget.spend(2 + clauses.len() / 4)?;
            accepting.set(state.index(), clauses.any(|clause| clause.iter().all(is_met)) != is_complement);
        }
        self.push(root, accepting)
    }

    /// Adds trees whose subtrees are samples or one another, by playing the membership game of every state on them.
    pub fn add_cycle(&mut self, roots: Vec<Root>) -> Limited<()> {
        let (Conjunction { automaton, complemented, .. }, first) = (self.conjunction, self.len());
        let (count, mut arena) = (automaton.state_count(), GameBuilder::default());
        // The game is that of the automata as they are, so a complement accepts where Even loses.
        let vertex = |sample: SampleId, state: State| Vertex(((sample - first) * count + state.index()) as u32);
        for _ in 0..roots.len() * count {
            arena.add_vertex(Player::Even, Priority(0));
        }
        let mut entrances = FxHashMap::default();
        for (sample, root) in (first..).zip(&roots) {
            let child = |step: &Move| root.children[usize::from(step.direction())];
            for state in automaton.states() {
                self.budget.spend(6)?;
                let fails = |step: &Move| {
                    child(step) < first && self.accepts(step.state(), child(step)) == complemented[state.index()]
                };
                for clause in automaton.clauses(self.leaf(state, root)).filter(|clause| !clause.iter().any(fails)) {
                    self.budget.spend(2 + 2 * clause.len())?;
                    let choice = arena.add_vertex(Player::Odd, Priority(0));
                    arena.add_edge(vertex(sample, state), choice);
                    for step in clause.iter().filter(|step| child(step) >= first) {
                        let (target, priority) =
                            (vertex(child(step), step.state()), Priority(step.priority().0.into()));
                        let entrance = *entrances.entry((target, priority)).or_insert_with(|| {
                            let entrance = arena.add_vertex(Player::Even, priority);
                            arena.add_edge(entrance, target);
                            entrance
                        });
                        arena.add_edge(choice, entrance);
                    }
                }
            }
        }
        let solution = game::solve(&arena.build(), self.budget)?;
        for (sample, root) in (first..).zip(roots) {
            let mut accepting = FixedBitSet::with_capacity(count);
            for state in automaton.states() {
                let even_wins = solution.winner(vertex(sample, state)) == Player::Even;
                accepting.set(state.index(), even_wins != complemented[state.index()]);
            }
            self.push(root, accepting)?;
        }
        Ok(())
    }

    pub fn tree(&self, sample: SampleId) -> Limited<LetterTree> {
        LetterTree::unfold(self.conjunction.automaton.directions(), sample, self.budget, |&own, children| {
            children.extend_from_slice(&self.roots[own].children);
            self.roots[own].letter.clone()
        })
    }

    fn accepts(&self, state: State, sample: SampleId) -> bool {
        self.accepting[sample].contains(state.index())
    }

    fn leaf(&self, state: State, root: &Root) -> Diagram {
        let automaton = &self.conjunction.automaton;
        automaton.diagrams().evaluate(automaton.transition(state), |track| root.letter.binary_search(&track).is_ok())
    }

    fn push(&mut self, root: Root, accepting: FixedBitSet) -> Limited<()> {
        let states: Vec<State> = accepting.ones().map(|state| State(state as u32)).collect();
        if self.accepted_by(&states)?.is_none() {
            self.family.push(states.into_iter(), accepting.len());
            self.useful.push(self.roots.len());
        }
        self.roots.push(root);
        self.accepting.push(accepting);
        Ok(())
    }
}
