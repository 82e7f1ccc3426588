//! What an automaton reads: which track is which kind of variable, and one input.

use crate::budget::Exhausted;
use crate::diagram::Track;
use crate::regular::RegularTree;

/// An input: at each node its set tracks, in order. Truth values are at the root.
pub type Example = RegularTree<Vec<Track>>;

pub const INFINITE_INPUT: Exhausted = Exhausted::Bug("an automaton for finite sets was given an infinite set");

/// Whether no track is set at or below a vertex of an input.
pub fn is_blank(input: &Example, vertex: usize) -> bool {
    input.label(vertex).is_empty() && input.children(vertex).iter().all(|&child| child as usize == vertex)
}

/// How many variables of each kind an automaton has, apart from sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signature {
    pub bools: usize,
    pub nodes: usize,
}

impl Signature {
    pub const EMPTY: Self = Self { bools: 0, nodes: 0 };

    fn is_bool(self, track: Track) -> bool {
        (track.0 as usize) < self.bools
    }

    /// Which node variable a track is.
    pub fn node(self, track: Track) -> Option<usize> {
        (track.0 as usize).checked_sub(self.bools).filter(|&index| index < self.nodes)
    }

    pub fn node_track(self, index: usize) -> Track {
        Track((self.bools + index) as u32)
    }

    pub fn without(self, track: Track) -> Self {
        let (is_bool, is_node) = (self.is_bool(track), self.node(track).is_some());
        Self { bools: self.bools - usize::from(is_bool), nodes: self.nodes - usize::from(is_node) }
    }
}
