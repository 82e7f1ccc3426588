//! Shared multi-terminal decision diagrams: functions from letters to numbers, without listing the letters.
//!
//! A letter gives a bit to each track. A diagram tests tracks in increasing order and never tests in vain, so within
//! one [`Diagrams`] equal functions are equal [`Diagram`]s. What the numbers at the leaves mean is the caller's affair.
//! Nothing is ever freed from a store: a construction copies its result into a new one.

mod lists;

use hashbrown::HashTable;
use rustc_hash::{FxHashMap, FxHashSet};

pub use lists::Lists;

use crate::budget::{Exhausted, Limited};

/// The most nodes in a store, and the bound on the values of leaves. With it no diagram has [`Diagram::FREE_BIT`].
const CAPACITY: usize = 1 << 29;

/// Fails unless there is room for one more after `count` nodes, leaves or other parts of one automaton.
#[inline]
pub fn check_capacity(count: usize) -> Limited<()> {
    if count < CAPACITY { Ok(()) } else { Err(Exhausted::Size("an automaton has more than 2^29 states or nodes")) }
}

/// One bit of a letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Track(pub u32);

impl Track {
    /// Stands for the track that a leaf tests, so that the first track of several diagrams is their least.
    pub const AFTER_ALL: Self = Self(u32::MAX);
}

/// A leaf, or a node of some [`Diagrams`]. The lowest bit is set for a leaf, and those above it are the index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Diagram(u32);

impl Diagram {
    /// Marks the absence of a diagram in tables.
    pub const NONE: Self = Self(!Self::FREE_BIT);

    /// Clear in the [bits](Self::bits) of every diagram, for a caller's own use.
    pub const FREE_BIT: u32 = 1 << 31;

    /// For a value that is known to be within the capacity.
    pub const fn leaf(value: u32) -> Self {
        debug_assert!((value as usize) < CAPACITY);
        Self(value << 1 | 1)
    }

    #[inline]
    pub fn try_leaf(value: usize) -> Limited<Self> {
        check_capacity(value)?;
        Ok(Self::leaf(value as u32))
    }

    #[inline]
    fn of_node(position: u32) -> Self {
        Self(position << 1)
    }

    #[inline]
    pub fn is_leaf(self) -> bool {
        self.0 & 1 == 1
    }

    /// The value of a leaf, or the position of a node in its store. A node comes after its branches.
    #[inline]
    pub fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    #[inline]
    pub fn bits(self) -> u32 {
        self.0
    }

    #[inline]
    pub fn from_bits(bits: u32) -> Self {
        Self(bits)
    }
}

/// A test of one track.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    pub track: Track,
    /// Where a clear bit leads.
    pub low: Diagram,
    pub high: Diagram,
}

impl Node {
    #[inline]
    fn hash(&self) -> u64 {
        mix(u64::from(self.low.0) << 32 | u64::from(self.high.0), u64::from(self.track.0))
    }
}

/// Hashes two words by folding their wide product.
#[inline]
pub fn mix(a: u64, b: u64) -> u64 {
    let product = u128::from(a ^ 0x2545_f491_4f6c_dd1d) * u128::from(b ^ 0x9e37_79b9_7f4a_7c15);
    (product >> 64) as u64 ^ product as u64
}

/// A store of nodes.
#[derive(Clone, Default)]
pub struct Diagrams {
    nodes: Vec<Node>,
    /// The positions of all nodes; empty once the store is frozen.
    unique: HashTable<u32>,
}

impl Diagrams {
    /// Like [`Self::branch`], for a store that only the budget keeps from growing.
    #[inline]
    pub fn try_branch(&mut self, track: Track, low: Diagram, high: Diagram) -> Limited<Diagram> {
        check_capacity(self.nodes.len())?;
        Ok(self.branch(track, low, high))
    }

    /// The diagram that tests `track` first, which must come before every track of the branches.
    #[inline]
    pub fn branch(&mut self, track: Track, low: Diagram, high: Diagram) -> Diagram {
        if low == high {
            return low;
        }
        debug_assert!(track < self.top(low).min(self.top(high)) && self.unique.len() == self.nodes.len());
        let node = Node { track, low, high };
        let hash = node.hash();
        if let Some(&index) = self.unique.find(hash, |&index| self.nodes[index as usize] == node) {
            return Diagram::of_node(index);
        }
        if self.unique.len() == self.unique.capacity() {
            self.grow();
        }
        let position = self.nodes.len() as u32;
        self.unique.insert_unique(hash, position, |_| unreachable!("there is room"));
        self.nodes.push(node);
        Diagram::of_node(position)
    }

    /// Makes room for as many nodes again. Refilling in the order of the nodes reads them in sequence, where the
    /// table's own growth would read them at random.
    #[cold]
    fn grow(&mut self) {
        assert!(self.nodes.len() < CAPACITY, "a store holds 2^29 nodes");
        // The old table is freed before the new one is allocated.
        self.unique = HashTable::new();
        self.unique = HashTable::with_capacity((self.nodes.len() * 2).max(48));
        for (position, node) in (0..).zip(&self.nodes) {
            self.unique.insert_unique(node.hash(), position, |_| unreachable!("there is room"));
        }
    }

    /// Frees what only adding nodes needs.
    pub fn freeze(&mut self) {
        self.unique = HashTable::new();
        self.nodes.shrink_to_fit();
    }

    /// Forgets every node, and keeps the memory.
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.unique.clear();
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    #[inline]
    pub fn node(&self, diagram: Diagram) -> Option<Node> {
        (!diagram.is_leaf()).then(|| self.nodes[diagram.index()])
    }

    /// The first track tested; for a leaf, one after all others.
    #[inline]
    pub fn top(&self, diagram: Diagram) -> Track {
        self.node(diagram).map_or(Track::AFTER_ALL, |node| node.track)
    }

    /// The diagram for a clear and for a set bit on `track`, which must not come after its first.
    #[inline]
    pub fn cofactors(&self, diagram: Diagram, track: Track) -> [Diagram; 2] {
        match self.node(diagram) {
            Some(node) if node.track == track => [node.low, node.high],
            _ => [diagram; 2],
        }
    }

    /// The leaf that a letter leads to.
    pub fn evaluate(&self, mut diagram: Diagram, letter: impl Fn(Track) -> bool) -> Diagram {
        while let Some(node) = self.node(diagram) {
            diagram = if letter(node.track) { node.high } else { node.low };
        }
        diagram
    }

    /// The nodes and leaves of a diagram, each once, those of clear bits first.
    pub fn parts(&self, root: Diagram) -> Vec<Diagram> {
        if root.is_leaf() {
            return vec![root];
        }
        let (mut pending, mut parts, mut seen) = (vec![root], Vec::new(), FxHashSet::default());
        while let Some(diagram) = pending.pop() {
            let is_new = seen.insert(diagram);
            if is_new {
                parts.push(diagram);
                if let Some(node) = self.node(diagram) {
                    pending.extend([node.high, node.low]);
                }
            }
        }
        parts
    }

    /// The fewest tracks to set so as to reach a leaf that is `wanted`, apart from those that `fixed` gives a bit.
    pub fn lightest_letter(
        &self,
        root: Diagram,
        fixed: impl Fn(Track) -> Option<bool>,
        wanted: impl Fn(Diagram) -> bool,
    ) -> Option<Vec<Track>> {
        // The weight of a part is the fewest tracks to set from there on. One more than `NEVER` is `NEVER`.
        const NEVER: u32 = u32::MAX;
        let mut parts = self.parts(root);
        // In this order each node comes after its branches.
        parts.sort_unstable_by_key(|part| (!part.is_leaf(), part.index()));
        let mut weight: FxHashMap<Diagram, u32> = FxHashMap::default();
        let options = |node: Node, weight: &FxHashMap<Diagram, u32>| match fixed(node.track) {
            Some(false) => [weight[&node.low], NEVER],
            Some(true) => [NEVER, weight[&node.high]],
            None => [weight[&node.low], weight[&node.high].saturating_add(1)],
        };
        for part in parts {
            let least = match self.node(part) {
                Some(node) => options(node, &weight).into_iter().fold(NEVER, u32::min),
                None if wanted(part) => 0,
                None => NEVER,
            };
            weight.insert(part, least);
        }
        if weight[&root] == NEVER {
            return None;
        }
        let (mut diagram, mut letter) = (root, Vec::new());
        while let Some(node) = self.node(diagram) {
            let [low, high] = options(node, &weight);
            diagram = if low <= high { node.low } else { node.high };
            if high < low && fixed(node.track).is_none() {
                letter.push(node.track);
            }
        }
        Some(letter)
    }

    /// Copies a diagram from another store with new leaves. `copies` remembers the nodes copied so far, by position.
    pub fn copy(
        &mut self,
        source: &Self,
        root: Diagram,
        copies: &mut [Diagram],
        leaf: &mut impl FnMut(Diagram) -> Diagram,
    ) -> Diagram {
        let Some(node) = source.node(root) else { return leaf(root) };
        if copies[root.index()] == Diagram::NONE {
            let low = self.copy(source, node.low, copies, leaf);
            let high = self.copy(source, node.high, copies, leaf);
            copies[root.index()] = self.branch(node.track, low, high);
        }
        copies[root.index()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The number of set bits among the tracks from `from` to 39, plus `count`, modulo 3.
    fn counter(store: &mut Diagrams, from: u32) -> [Diagram; 3] {
        if from == 40 {
            return [0, 1, 2].map(Diagram::leaf);
        }
        let next = counter(store, from + 1);
        [0, 1, 2].map(|count| store.branch(Track(from), next[count], next[(count + 1) % 3]))
    }

    #[test]
    fn equal_functions_are_equal_diagrams() {
        let mut store = Diagrams::default();
        let first = counter(&mut store, 0);
        assert_eq!(counter(&mut store, 0), first);
        assert_eq!(store.nodes().len(), 120);
        assert_eq!(store.evaluate(first[0], |track| track.0 < 8), Diagram::leaf(2));
    }

    #[test]
    fn a_leaf_past_the_capacity_is_a_limit() {
        let last = Diagram::try_leaf(CAPACITY - 1).unwrap();
        assert_eq!((last.index(), last.bits() & Diagram::FREE_BIT), (CAPACITY - 1, 0));
        assert!(matches!(Diagram::try_leaf(CAPACITY), Err(Exhausted::Size(_))));
    }

    #[test]
    fn the_lightest_letter_respects_fixed_bits() {
        let mut store = Diagrams::default();
        let root = counter(&mut store, 0)[0];
        let two = |leaf: Diagram| leaf.index() == 2;
        assert_eq!(store.lightest_letter(root, |_| None, two).map(|letter| letter.len()), Some(2));
        assert_eq!(store.lightest_letter(root, |track| (track.0 > 0).then_some(true), two), None);
    }
}
