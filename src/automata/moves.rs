//! States, priorities, and the moves that carry them.

use super::clauses::Order;
use super::mask::{Mask, Masks, bit};
use crate::regular::Direction;

/// A state of an [`Automaton`](super::Automaton).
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
///
/// It is packed for quick comparison: the state above bit 24, the direction in the next 8 bits, the priority in the last 16.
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
        // Both are in order, so one pass through `hard` finds the move to each destination.
        let mut rest = hard.iter();
        easy.iter().all(|own| match rest.find(|other| other.destination() >= own.destination()) {
            Some(other) => {
                other.destination() == own.destination() && other.priority().reward() <= own.priority().reward()
            }
            None => false,
        })
    }

    fn masks(&self, clause: &[Move]) -> Masks {
        let own = clause.iter().fold(Mask::default(), |mask, m| mask | Mask::new(bit(m.state().0), m.direction()));
        Masks { own, implied: own }
    }
}
