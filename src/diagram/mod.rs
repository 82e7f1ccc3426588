//! Shared multi-terminal decision diagrams: functions from letters to numbers, without listing the letters.
//!
//! A letter gives a bit to each track. A diagram tests tracks in increasing order and never tests in vain, so within
//! one [`Diagrams`] equal functions are equal [`Diagram`]s. What the numbers at the leaves mean is the caller's affair.
//! Nothing is ever freed from a store: a construction copies its result into a new one.

mod lists;

use hashbrown::HashTable;
use rustc_hash::{FxHashMap, FxHashSet};

pub use lists::Lists;

/// One bit of a letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Track(pub u32);

/// A leaf, or a node of some [`Diagrams`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Diagram(u32);

impl Diagram {
    /// Marks the absence of a diagram in tables; also the bound on nodes and leaves, which keeps the top bit free.
    pub const NONE: Self = Self(u32::MAX >> 1);

    pub const fn leaf(value: u32) -> Self {
        Self(value << 1 | 1)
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
    /// The diagram that tests `track` first, which must come before every track of the branches.
    #[inline]
    pub fn branch(&mut self, track: Track, low: Diagram, high: Diagram) -> Diagram {
        if low == high {
            return low;
        }
        debug_assert!(track < self.top(low).min(self.top(high)) && self.unique.len() == self.nodes.len());
        let (node, nodes) = (Node { track, low, high }, &mut self.nodes);
        let hash = node.hash();
        if let Some(&index) = self.unique.find(hash, |&index| nodes[index as usize] == node) {
            return Diagram(index << 1);
        }
        if self.unique.len() == self.unique.capacity() {
            // Refilling in the order of the nodes reads them in sequence; the table's own growth reads at random.
            assert!(nodes.len() < Diagram::NONE.index() / 2, "a store holds 2^29 nodes");
            self.unique = HashTable::new();
            self.unique = HashTable::with_capacity((nodes.len() * 2).max(48));
            for (index, node) in nodes.iter().enumerate() {
                self.unique.insert_unique(node.hash(), index as u32, |_| unreachable!("there is room"));
            }
        }
        self.unique.insert_unique(hash, nodes.len() as u32, |_| unreachable!("there is room"));
        nodes.push(node);
        Diagram((nodes.len() as u32 - 1) << 1)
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
        self.node(diagram).map_or(Track(u32::MAX), |node| node.track)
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
        let (mut pending, mut parts, mut seen) = (vec![root], Vec::new(), FxHashSet::default());
        while let Some(diagram) = pending.pop() {
            if root.is_leaf() || seen.insert(diagram) {
                parts.push(diagram);
                pending.extend(self.node(diagram).into_iter().flat_map(|node| [node.high, node.low]));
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
        const NEVER: u32 = u32::MAX;
        let mut parts = self.parts(root);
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
        let (mut diagram, mut letter) = (Some(root).filter(|root| weight[root] != NEVER)?, Vec::new());
        while let Some(node) = self.node(diagram) {
            let [low, high] = options(node, &weight);
            diagram = if low <= high { node.low } else { node.high };
            letter.extend((low > high && fixed(node.track).is_none()).then_some(node.track));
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
    fn the_lightest_letter_respects_fixed_bits() {
        let mut store = Diagrams::default();
        let root = counter(&mut store, 0)[0];
        let two = |leaf: Diagram| leaf.index() == 2;
        assert_eq!(store.lightest_letter(root, |_| None, two).map(|letter| letter.len()), Some(2));
        assert_eq!(store.lightest_letter(root, |track| (track.0 > 0).then_some(true), two), None);
    }
}
