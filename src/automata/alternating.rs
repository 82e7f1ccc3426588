//! Alternating parity tree automata.
//!
//! At a node, in a state, the letter selects a leaf of the state's diagram. Automaton picks a clause of the leaf, and
//! Pathfinder one of its moves. Automaton wins an infinite play if the greatest priority met infinitely often is even.

use super::clauses::{FALSE, Order, TRUE, Transitions};
use super::mask::{Mask, Masks, bit};
use crate::diagram::{Diagram, Diagrams};
use crate::regular::Direction;

/// A state of an [`Automaton`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct State(pub u32);

impl State {
    pub const INITIAL: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Even priorities accept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Priority(pub u16);

impl Priority {
    pub const ACCEPT: Self = Self(0);
    pub const REJECT: Self = Self(1);

    pub fn accepts(self) -> bool {
        self.0.is_multiple_of(2)
    }

    /// Orders priorities as Automaton likes them: … 3, 1, 0, 2 ….
    pub fn reward(self) -> i32 {
        if self.accepts() { i32::from(self.0) } else { -i32::from(self.0) }
    }
}

/// Sends a state to a successor of the node. Moves are ordered by state, then direction.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Move(u64);

impl Move {
    pub fn new(direction: Direction, state: State, priority: Priority) -> Self {
        Self(u64::from(state.0) << 24 | u64::from(direction) << 16 | u64::from(priority.0))
    }

    pub fn direction(self) -> Direction {
        (self.0 >> 16) as Direction
    }

    pub fn state(self) -> State {
        State((self.0 >> 24) as u32)
    }

    pub fn priority(self) -> Priority {
        Priority(self.0 as u16)
    }

    pub fn to(self, state: State) -> Self {
        Self::new(self.direction(), state, self.priority())
    }

    pub fn with(self, priority: Priority) -> Self {
        Self::new(self.direction(), self.state(), priority)
    }

    /// The state and the direction.
    fn destination(self) -> u64 {
        self.0 >> 16
    }
}

/// A clause is easier if it has fewer moves, or the same with better priorities.
pub struct ByMoves;

impl Order for ByMoves {
    type Entry = Move;

    fn tidy(&self, clause: &mut Vec<Move>) -> bool {
        clause.dedup_by(|later, kept| {
            let same = later.destination() == kept.destination();
            if same && later.priority().reward() < kept.priority().reward() {
                *kept = *later;
            }
            same
        });
        true
    }

    fn is_easier(&self, easy: &[Move], hard: &[Move]) -> bool {
        let mut hard = hard.iter();
        easy.iter().all(|e| {
            let same = hard.find(|h| h.destination() >= e.destination()).filter(|h| h.destination() == e.destination());
            same.is_some_and(|h| h.priority().reward() <= e.priority().reward())
        })
    }

    fn masks(&self, clause: &[Move]) -> Masks {
        let own = clause.iter().fold(Mask::default(), |mask, m| mask | Mask::new(bit(m.state().0), m.direction()));
        Masks { own, implied: own }
    }
}

/// An alternating parity automaton on trees with a fixed number of directions. It starts in [`State::INITIAL`].
#[derive(Clone)]
pub struct Automaton {
    pub(super) directions: u8,
    /// For each state.
    pub(super) roots: Vec<Diagram>,
    pub(super) transitions: Transitions<Move>,
}

impl Automaton {
    pub fn directions(&self) -> u8 {
        self.directions
    }

    pub fn state_count(&self) -> usize {
        self.roots.len()
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = State> + Clone + use<> {
        (0..self.roots.len() as u32).map(State)
    }

    /// The diagram of a state, in [`Self::diagrams`].
    pub fn transition(&self, state: State) -> Diagram {
        self.roots[state.index()]
    }

    pub fn diagrams(&self) -> &Diagrams {
        &self.transitions.diagrams
    }

    /// The clauses that a leaf offers.
    pub fn clauses(&self, leaf: Diagram) -> impl ExactSizeIterator<Item = &[Move]> + Clone {
        self.transitions.clauses_of(leaf)
    }

    /// Whether it accepts every tree or none, if its initial transition shows that.
    pub fn as_constant(&self) -> Option<bool> {
        [FALSE, TRUE].contains(&self.roots[0]).then_some(self.roots[0] == TRUE)
    }

    /// Whether no clause has two moves in one direction.
    pub fn is_nondeterministic(&self) -> bool {
        (0..self.transitions.clauses.len() as u32).all(|clause| {
            let moves = &self.transitions.clauses[clause];
            moves.iter().fold(0u32, |seen, m| seen | 1 << m.direction()).count_ones() as usize == moves.len()
        })
    }

    /// States, nodes, and the items of leaves and clauses together.
    pub fn volume(&self) -> usize {
        let Transitions { diagrams, clauses, leaves } = &self.transitions;
        self.roots.len() + diagrams.nodes().len() + clauses.volume() + leaves.volume()
    }
}
