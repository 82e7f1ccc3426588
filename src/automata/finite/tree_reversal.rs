//! From an alternating automaton, which runs top-down, to a deterministic bottom-up one on finite trees.
//!
//! The state of a subtree is the set of states that accept it. For the subtree with every track clear a game says
//! which do. The way to a node variable is known from which child has it; a state that follows a node that is not in
//! the subtree is never sent there, and counts as rejecting.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::table::{Line, Nodes, Sort};
use super::tree::{Rule, TreeAutomaton, TreeState};
use super::{REJECTED, Signature, sink};
use crate::automata::membership::LetterTree;
use crate::automata::{Automaton, Move, State, Structure, tracks};
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Diagrams, Track};
use crate::regular::Direction;

pub fn determinise(automaton: &Automaton, nodes: usize, budget: &Budget) -> Limited<TreeAutomaton> {
    let (directions, signature) = (automaton.directions(), Signature { bools: 0, nodes });
    let structure = Structure::of(automaton, budget)?;
    let ways = |reads: &Vec<Track>| {
        reads.iter().filter(|&&t| tracks::is_way(t)).fold(0, |all, &t| all | 1 << tracks::variable(t))
    };
    let mut sent = vec![FixedBitSet::with_capacity(automaton.state_count()); directions.into()];
    for clause in 0..automaton.transitions.clauses.len() as u32 {
        let moves = automaton.transitions.clauses[clause].iter();
        moves.for_each(|step| sent[usize::from(step.direction())].insert(step.state().index()));
    }
    let mut rule = Reversal {
        automaton,
        signature,
        whole: signature.whole()?,
        follows: structure.reads.iter().map(ways).collect(),
        sent,
        states: IndexSet::default(),
        keys: Default::default(),
        diagrams: Diagrams::default(),
        budget,
    };
    let blank = LetterTree::new(directions, vec![Vec::new()], vec![0; directions.into()]);
    let accepts_blank = automaton.accepting(&automaton.states().collect::<Vec<_>>(), &blank, budget)?;
    let accepting = (0..automaton.state_count()).filter(|&state| accepts_blank[state] && rule.follows[state] == 0);
    let subtree = Subtree { seen: 0, accepting: accepting.collect() };
    let mut result = TreeAutomaton::starting(directions, signature, rule.state(vec![subtree]));
    result.explore(&mut rule, budget)?;
    Ok(TreeAutomaton { diagrams: rule.diagrams, ..result })
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Subtree {
    seen: Nodes,
    /// The states that accept it, in order.
    accepting: Vec<usize>,
}

/// One subtree, or the first few children of a node.
type Forest = Vec<Subtree>;

struct Reversal<'a> {
    automaton: &'a Automaton,
    signature: Signature,
    whole: Sort,
    /// For each state of the automaton.
    follows: Vec<Nodes>,
    /// For each direction, the states that are ever sent there.
    sent: Vec<FixedBitSet>,
    /// From state 2 on.
    states: IndexSet<Forest, FxBuildHasher>,
    keys: [IndexSet<Forest, FxBuildHasher>; 2],
    diagrams: Diagrams,
    budget: &'a Budget,
}

/// The states whose acceptance the rest of the letter decides, each with what is left of its transition; then, with
/// no diagram, those that accept.
type Pending = Vec<(usize, Diagram)>;

impl Reversal<'_> {
    fn state(&mut self, forest: Forest) -> Diagram {
        Diagram::leaf(self.states.insert_full(forest).0 as u32 + 2)
    }

    /// Branches on the node variables from `next` on that no child has; `here` has those placed so far.
    fn place(&mut self, children: &[Subtree], below: Nodes, here: Nodes, next: usize) -> Limited<Diagram> {
        if let Some(index) = (next..self.signature.nodes).find(|index| below >> index & 1 == 0) {
            let low = self.place(children, below, here, index + 1)?;
            let high = self.place(children, below, here | 1 << index, index + 1)?;
            return Ok(self.diagrams.branch(self.signature.node_track(index), low, high));
        }
        self.budget.spend(self.follows.len() / 2)?;
        let sent = self.automaton.states().filter(|state| self.follows[state.index()] & !(below | here) == 0);
        let pending = sent.filter_map(|state| self.advance(children, state.index(), self.automaton.transition(state)));
        self.read(children, below | here, pending.collect(), &mut FxHashMap::default())
    }

    /// Passes the tracks of ways, and at a leaf decides whether the state accepts.
    fn advance(&self, children: &[Subtree], state: usize, mut diagram: Diagram) -> Option<(usize, Diagram)> {
        while let Some(node) = self.automaton.diagrams().node(diagram) {
            if !tracks::is_way(node.track) {
                return Some((state, diagram));
            }
            let way = children.iter().position(|child| child.seen >> tracks::variable(node.track) & 1 == 1);
            diagram = if tracks::way_bit(node.track, way.map(|way| way as Direction)) { node.high } else { node.low };
        }
        let is_met = |step: &Move| {
            children[usize::from(step.direction())].accepting.binary_search(&step.state().index()).is_ok()
        };
        self.automaton.clauses(diagram).any(|clause| clause.iter().all(is_met)).then_some((state, Diagram::NONE))
    }

    fn read(
        &mut self,
        children: &[Subtree],
        seen: Nodes,
        pending: Pending,
        known: &mut FxHashMap<Pending, Diagram>,
    ) -> Limited<Diagram> {
        self.budget.spend(4 + pending.len())?;
        let source = self.automaton.diagrams();
        let Some(track) =
            pending.iter().filter(|entry| entry.1 != Diagram::NONE).map(|entry| source.top(entry.1)).min()
        else {
            return Ok(self.state(vec![Subtree { seen, accepting: pending.iter().map(|entry| entry.0).collect() }]));
        };
        if let Some(&result) = known.get(&pending) {
            return Ok(result);
        }
        let mut branch = |bit: usize| {
            let rest = pending.iter().filter_map(|&(state, diagram)| match diagram {
                Diagram::NONE => Some((state, diagram)),
                _ => self.advance(children, state, source.cofactors(diagram, track)[bit]),
            });
            self.read(children, seen, rest.collect(), known)
        };
        let (low, high) = (branch(0)?, branch(1)?);
        let result = self.diagrams.branch(Track(tracks::variable(track) as u32), low, high);
        known.insert(pending, result);
        Ok(result)
    }

    /// The subtree with only the states that are sent in one of `directions`.
    fn as_child(&self, subtree: &Subtree, directions: std::ops::Range<usize>) -> Subtree {
        let is_sent = |&state: &usize| self.sent[directions.clone()].iter().any(|sent| sent.contains(state));
        Subtree { seen: subtree.seen, accepting: subtree.accepting.iter().copied().filter(is_sent).collect() }
    }
}

impl Rule for Reversal<'_> {
    fn state_count(&self) -> usize {
        self.states.len() + 2
    }

    fn describe(&mut self, state: usize) -> Limited<TreeState> {
        let forest = &self.states[state - 2];
        let sort =
            Sort { seen: forest.iter().fold(0, |all, subtree| all | subtree.seen), joins: forest.len() as u8 - 1 };
        let row = forest.iter().enumerate().map(|(index, subtree)| self.as_child(subtree, index..index + 1)).collect();
        let column = vec![self.as_child(&forest[0], 1..self.sent.len())];
        let accepts = forest[0].accepting.first() == Some(&State::INITIAL.index());
        let acceptance = if sort == self.whole { sink(accepts) } else { REJECTED };
        let (row, column) = (self.keys[0].insert_full(row).0 as Line, self.keys[1].insert_full(column).0 as Line);
        Ok(TreeState { sort, row, column, acceptance })
    }

    fn entry(&mut self, row: Line, column: Line, sort: Sort) -> Limited<Diagram> {
        let mut children = self.keys[0][row as usize].clone();
        children.push(self.as_child(&self.keys[1][column as usize][0], children.len()..children.len() + 1));
        self.budget.spend(8)?;
        if sort.joins > 0 { Ok(self.state(children)) } else { self.place(&children, sort.seen, 0, 0) }
    }
}
