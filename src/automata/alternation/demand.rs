//! What a choice of clauses demands of the successors: states that must accept, and slots for the remembered traces.

use super::watch::{Slot, Trace, Watch};
use crate::automata::State;
use crate::automata::mask::{Mask, bit};
use crate::regular::Direction;

/// A state sent to a successor, or a trace and its slot there.
///
/// It is packed so that comparing numbers orders demands by direction, then states before traces, then by state or
/// watch, and the more threatening slot first.
///
/// | bits | 63 to 60 | 59 | 58 to 32 | 31 to 0 |
/// |---|---|---|---|---|
/// | | direction | whether it is a trace | state or watch | slot |
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Demand(u64);

/// A demand without its slot. A clause has at most one demand on each subject.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Subject(u32);

const DIRECTION_SHIFT: u32 = 60;
const IS_TRACE: u64 = 1 << 59;
const NUMBER_SHIFT: u32 = 32;

impl Demand {
    /// [`Watches::new`](super::watch::Watches::new) sees to it that the numbers of states and watches fit.
    pub fn state(direction: Direction, state: State) -> Self {
        Self(u64::from(direction) << DIRECTION_SHIFT | u64::from(state.0) << NUMBER_SHIFT)
    }

    pub fn trace(direction: Direction, Trace { watch, slot }: Trace) -> Self {
        let number = u64::from(watch.0) << NUMBER_SHIFT;
        Self(u64::from(direction) << DIRECTION_SHIFT | IS_TRACE | number | u64::from(slot.0))
    }

    pub fn direction(self) -> Direction {
        (self.0 >> DIRECTION_SHIFT) as Direction
    }

    /// The same demand of the first successor.
    pub fn undirected(self) -> Self {
        Self(self.0 & ((1 << DIRECTION_SHIFT) - 1))
    }

    #[inline]
    pub fn as_state(self) -> Option<State> {
        (self.0 & IS_TRACE == 0).then_some(State(self.number()))
    }

    pub fn as_trace(self) -> Option<Trace> {
        (self.0 & IS_TRACE != 0).then_some(Trace { watch: Watch(self.number()), slot: self.slot() })
    }

    fn number(self) -> u32 {
        ((self.0 & (IS_TRACE - 1)) >> NUMBER_SHIFT) as u32
    }

    /// The demand for a state has slot zero, which spans itself.
    pub fn slot(self) -> Slot {
        Slot(self.0 as u32)
    }

    pub fn subject(self) -> Subject {
        Subject((self.0 >> NUMBER_SHIFT) as u32)
    }

    /// Traces are numbered from the other end, to keep clear of the states.
    pub fn mask(self) -> Mask {
        let number = if self.as_state().is_some() { self.number() } else { !self.number() };
        Mask::new(bit(number), self.direction())
    }
}

/// The demands of a choice, one successor at a time. A successor without demands may be any tree.
pub fn by_direction(choice: &[Demand]) -> impl Iterator<Item = &[Demand]> {
    choice.chunk_by(|a, b| a.direction() == b.direction())
}
