//! From an alternating automaton, which runs top-down, to a deterministic bottom-up one on finite trees.
//!
//! The state of a subtree is the set of states that accept it. A state accepts at a node if, for the letter there, some
//! clause sends only states to each child that accept that child. For the blank subtree a game says which states do.
//!
//! The way to a node variable is known from which child has it. A state that follows a node that is not in the subtree
//! is never sent there, and counts as rejecting.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::automaton::TreeAutomaton;
use super::explore::{Description, Key, Rule, explore};
use super::shape::{Nodes, Shape};
use crate::automata::finite::shared::{REJECTED, SINKS, Signature, sink, state_after_sinks};
use crate::automata::membership::LetterTree;
use crate::automata::{Automaton, Move, State, Structure, tracks};
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Diagrams, Track};
use crate::regular::Direction;

pub fn determinise(automaton: &Automaton, nodes: usize, budget: &Budget) -> Limited<TreeAutomaton> {
    let signature = Signature { bools: 0, nodes };
    let whole = Shape::whole(signature)?;
    let structure = Structure::of(automaton, budget)?;
    let mut rule = Reversal {
        automaton,
        signature,
        whole,
        follows: structure.reads.iter().map(|reads| followed_nodes(reads)).collect(),
        sent: states_sent(automaton),
        states: IndexSet::default(),
        row_keys: IndexSet::default(),
        column_keys: IndexSet::default(),
        diagrams: Diagrams::default(),
        budget,
    };
    let mut result = TreeAutomaton::starting(automaton.directions(), signature, rule.initial()?);
    explore(&mut result, &mut rule, budget)?;
    Ok(TreeAutomaton { diagrams: rule.diagrams, ..result })
}

/// The node variables whose ways are among these tracks.
fn followed_nodes(reads: &[Track]) -> Nodes {
    let ways = reads.iter().copied().filter(|&track| tracks::is_way(track));
    ways.map(tracks::variable).fold(Nodes::NONE, Nodes::with)
}

/// For each direction, the states that are ever sent there.
fn states_sent(automaton: &Automaton) -> Vec<FixedBitSet> {
    let mut sent = vec![FixedBitSet::with_capacity(automaton.state_count()); automaton.directions().into()];
    let clauses = &automaton.transitions.clauses;
    for clause in 0..clauses.len() as u32 {
        for step in &clauses[clause] {
            sent[usize::from(step.direction())].insert(step.state().index());
        }
    }
    sent
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Subtree {
    nodes: Nodes,
    /// The states that accept it, in order.
    accepting: Vec<State>,
}

/// One subtree, or the first few children of a node.
type Forest = Vec<Subtree>;

/// A state that may accept at the node whose letter is being read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Candidate {
    state: State,
    /// What is left of its transition, which starts with the track of a set; `None` once it is known to accept.
    rest: Option<Diagram>,
}

struct Reversal<'a> {
    automaton: &'a Automaton,
    signature: Signature,
    whole: Shape,
    /// For each state of the automaton, the node variables that it follows.
    follows: Vec<Nodes>,
    /// For each direction, the states that are ever sent there.
    sent: Vec<FixedBitSet>,
    /// What each state after the sinks stands for.
    states: IndexSet<Forest, FxBuildHasher>,
    row_keys: IndexSet<Forest, FxBuildHasher>,
    column_keys: IndexSet<Subtree, FxBuildHasher>,
    diagrams: Diagrams,
    budget: &'a Budget,
}

impl Reversal<'_> {
    fn initial(&mut self) -> Limited<Diagram> {
        let directions = self.automaton.directions();
        let blank = LetterTree::new(directions, vec![Vec::new()], vec![0; directions.into()]);
        let states: Vec<State> = self.automaton.states().collect();
        let accepts_blank = self.automaton.accepting(&states, &blank, self.budget)?;
        let accepts = |state: &State| accepts_blank[state.index()] && self.follows[state.index()] == Nodes::NONE;
        let accepting = states.into_iter().filter(accepts).collect();
        self.state(vec![Subtree { nodes: Nodes::NONE, accepting }])
    }

    fn state(&mut self, forest: Forest) -> Limited<Diagram> {
        let (position, _) = self.states.insert_full(forest);
        state_after_sinks(position)
    }

    /// The transition above `children`. It branches on the `placeable` node variables, then on the sets. The subtree
    /// has `nodes` so far.
    fn place(&mut self, children: &[Subtree], nodes: Nodes, placeable: Nodes) -> Limited<Diagram> {
        if let Some((index, later)) = placeable.split_first() {
            let low = self.place(children, nodes, later)?;
            let high = self.place(children, nodes.with(index), later)?;
            return self.diagrams.try_branch(self.signature.node_track(index), low, high);
        }
        self.budget.spend(self.follows.len() / 2)?;
        let states = self.automaton.states().filter(|state| self.follows[state.index()].is_subset(nodes));
        let candidates = states.filter_map(|state| self.advance(children, state, self.automaton.transition(state)));
        self.read_sets(children, nodes, candidates.collect(), &mut FxHashMap::default())
    }

    /// Follows a part of a state's transition past the tracks of ways. `None` if it ends in a leaf that rejects.
    fn advance(&self, children: &[Subtree], state: State, mut rest: Diagram) -> Option<Candidate> {
        while let Some(node) = self.automaton.diagrams().node(rest) {
            if !tracks::is_way(node.track) {
                return Some(Candidate { state, rest: Some(rest) });
            }
            // The node is in the subtree, so if no child has it the way ends here.
            let way = children.iter().position(|child| child.nodes.contains(tracks::variable(node.track)));
            rest = if tracks::way_bit(node.track, way.map(|way| way as Direction)) { node.high } else { node.low };
        }
        let is_met =
            |step: &Move| children[usize::from(step.direction())].accepting.binary_search(&step.state()).is_ok();
        let accepts = self.automaton.clauses(rest).any(|clause| clause.iter().all(is_met));
        accepts.then_some(Candidate { state, rest: None })
    }

    /// Branches on the sets until each candidate is known to accept or has dropped out.
    fn read_sets(
        &mut self,
        children: &[Subtree],
        nodes: Nodes,
        candidates: Vec<Candidate>,
        known: &mut FxHashMap<Vec<Candidate>, Diagram>,
    ) -> Limited<Diagram> {
        self.budget.spend(4 + candidates.len())?;
        let source = self.automaton.diagrams();
        let undecided = candidates.iter().filter_map(|candidate| candidate.rest);
        let Some(track) = undecided.map(|rest| source.top(rest)).min() else {
            let accepting = candidates.iter().map(|candidate| candidate.state).collect();
            return self.state(vec![Subtree { nodes, accepting }]);
        };
        if let Some(&result) = known.get(&candidates) {
            return Ok(result);
        }
        let mut branch = |bit: bool| {
            let left = candidates.iter().filter_map(|&candidate| match candidate.rest {
                Some(rest) => self.advance(children, candidate.state, source.cofactors(rest, track)[usize::from(bit)]),
                None => Some(candidate),
            });
            self.read_sets(children, nodes, left.collect(), known)
        };
        let low = branch(false)?;
        let high = branch(true)?;
        let result = self.diagrams.try_branch(Track(tracks::variable(track) as u32), low, high)?;
        known.insert(candidates, result);
        Ok(result)
    }

    /// The subtree with only the states that are sent in one of `directions`. No parent asks about the others.
    fn as_child(&self, subtree: &Subtree, directions: Range<usize>) -> Subtree {
        let is_sent = |state: &State| self.sent[directions.clone()].iter().any(|sent| sent.contains(state.index()));
        Subtree { nodes: subtree.nodes, accepting: subtree.accepting.iter().copied().filter(is_sent).collect() }
    }
}

impl Rule for Reversal<'_> {
    fn state_count(&self) -> usize {
        SINKS + self.states.len()
    }

    fn describe(&mut self, state: usize) -> Limited<Description> {
        let forest = &self.states[state - SINKS];
        let nodes = forest.iter().map(|subtree| subtree.nodes).fold(Nodes::NONE, Nodes::union);
        let shape = Shape { nodes, joins: forest.len() as u8 - 1 };
        let row = forest.iter().enumerate().map(|(index, subtree)| self.as_child(subtree, index..index + 1)).collect();
        let column = self.as_child(&forest[0], 1..self.sent.len());
        let accepts = forest[0].accepting.first() == Some(&State::INITIAL);
        let acceptance = if shape == self.whole { sink(accepts) } else { REJECTED };
        let (row_key, _) = self.row_keys.insert_full(row);
        let (column_key, _) = self.column_keys.insert_full(column);
        Ok(Description { shape, row_key: row_key as Key, column_key: column_key as Key, acceptance })
    }

    fn entry(&mut self, row_key: Key, column_key: Key, shape: Shape) -> Limited<Diagram> {
        let mut children = self.row_keys[row_key as usize].clone();
        let direction = children.len();
        children.push(self.as_child(&self.column_keys[column_key as usize], direction..direction + 1));
        self.budget.spend(8)?;
        if shape.is_partial() {
            return self.state(children);
        }
        self.place(&children, shape.nodes, shape.placeable(self.whole))
    }
}
