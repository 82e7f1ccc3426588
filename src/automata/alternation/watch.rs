//! The traces that may be rejecting, and what follows them.
//!
//! A rejecting trace finally stays in a region whose top priority is odd, and meets that priority again and again. So
//! it is enough to watch each state once for each odd region around it. A rejecting weak component counts as one
//! region, and accepting and transient ones need no watching.

use std::hash::Hash;
use std::ops::Range;

use crate::automata::{Move, Priority, Recurrence, State, Structure};
use crate::budget::Limited;

/// A state together with an odd region that holds it. Watches are numbered in the order of their states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Watch(pub u32);

/// All watches of an automaton.
pub struct Watches<'a> {
    pub structure: &'a Structure,
    /// For each watch.
    entries: Vec<(State, usize)>,
    /// For each state, and one more: its first watch.
    first: Vec<u32>,
}

impl<'a> Watches<'a> {
    pub fn new(structure: &'a Structure) -> Self {
        let (mut entries, mut first) = (Vec::new(), vec![0]);
        for state in (0..structure.component.len() as u32).map(State) {
            let regions = structure.regions_of(state);
            match structure.recurrence_of(state) {
                Recurrence::Rejecting => entries.extend(regions.last().map(|region| (state, region))),
                Recurrence::Mixed => {
                    entries
                        .extend(regions.filter(|&region| !structure.regions[region].top.accepts()).map(|r| (state, r)));
                }
                Recurrence::Accepting | Recurrence::Transient => {}
            }
            first.push(entries.len() as u32);
        }
        Self { structure, entries, first }
    }

    pub fn of(&self, state: State) -> std::iter::Map<Range<u32>, fn(u32) -> Watch> {
        (self.first[state.index()]..self.first[state.index() + 1]).map(Watch)
    }

    pub fn state(&self, watch: Watch) -> State {
        self.entries[watch.0 as usize].0
    }

    pub fn region(&self, watch: Watch) -> usize {
        self.entries[watch.0 as usize].1
    }

    /// Whether the watch is on a rejecting weak component.
    pub fn is_weak(&self, watch: Watch) -> bool {
        self.structure.recurrence_of(self.state(watch)) == Recurrence::Rejecting
    }

    /// Where a watched trace goes with `step` if it stays in its region, and whether it meets the odd top priority.
    pub fn follow(&self, watch: Watch, step: Move) -> Option<(Watch, bool)> {
        let region = self.region(watch);
        let top = self.structure.regions[region].top;
        let next = self.of(step.state()).find(|&next| self.region(next) == region)?;
        (step.priority() <= top).then_some((next, step.priority() == top))
    }
}

/// A node of a watcher's tree, as the interval of its subtree in post-order. Where two traces meet, the one in the
/// smaller slot is the more threatening, and the other can be forgotten.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Slot(pub u32);

impl Slot {
    pub fn new(first_below: u16, own: u16) -> Self {
        Self(u32::from(own) << 16 | u32::from(first_below))
    }

    pub fn position(self) -> usize {
        (self.0 >> 16) as usize
    }

    /// Whether `other` lies in the subtree of this slot.
    pub fn spans(self, other: Self) -> bool {
        self.0 as u16 <= other.0 as u16 && other.position() <= self.position()
    }
}

/// The slots that the successors of a watched trace go to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    pub watch: Watch,
    pub plain: Slot,
    /// After a move with the odd top priority.
    pub marked: Slot,
}

/// A deterministic parity automaton on the choices along a path, which accepts if all traces do.
pub trait Watcher {
    /// The default remembers no trace.
    type Memory: Clone + Default + Eq + Hash;
    /// What [`Self::advance`] needs to know about the slots.
    type Layout;

    /// Whether it only runs on finitely many nodes.
    const FINITE: bool = false;

    /// The label of each remembered trace, in the order of the watches.
    fn labels(&self, memory: &Self::Memory) -> Limited<(Vec<Label>, Self::Layout)>;

    /// The memory at a successor that gets `states`, where the remembered traces have reached `traces`, in order.
    fn advance(
        &self,
        memory: &Self::Memory,
        layout: &Self::Layout,
        states: &[State],
        traces: &[(Watch, Slot)],
    ) -> (Self::Memory, Priority);

    /// The part of a memory that its transitions depend on, if that is not all of it.
    fn essence(_: &Self::Memory) -> Option<Self::Memory> {
        None
    }
}
