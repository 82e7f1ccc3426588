//! What all the subtrees in one state have in common, whatever the automaton.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::automata::finite::shared::Signature;
use crate::budget::{Exhausted, Limited};

/// A set of node variables, a bit for each. Every construction first asks for [`Shape::whole`], which makes sure that
/// the bits suffice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Nodes(u64);

impl Nodes {
    pub const NONE: Self = Self(0);

    pub fn with(self, index: usize) -> Self {
        Self(self.0 | 1 << index)
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn contains(self, index: usize) -> bool {
        self.0 >> index & 1 == 1
    }

    pub fn is_subset(self, other: Self) -> bool {
        self.without(other) == Self::NONE
    }

    pub fn is_disjoint(self, other: Self) -> bool {
        self.0 & other.0 == 0
    }

    /// The first variable, and the others.
    pub fn split_first(self) -> Option<(usize, Self)> {
        (self.0 != 0).then(|| (self.0.trailing_zeros() as usize, Self(self.0 & (self.0 - 1))))
    }
}

/// Which node variables a state has below it, and whether it stands for a subtree or for some children of a node.
///
/// With more than two directions the children of a node are joined one at a time, from the left, and the last join
/// reads the letter. So with three, the first two children make a *partial* state, and that and the third a subtree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Shape {
    pub nodes: Nodes,
    /// The joins so far; zero for a subtree.
    pub joins: u8,
}

impl Shape {
    pub fn subtree(nodes: Nodes) -> Self {
        Self { nodes, joins: 0 }
    }

    /// The shape of a whole tree, which has every node variable.
    pub fn whole(signature: Signature) -> Limited<Self> {
        if signature.nodes > u64::BITS as usize {
            return Err(Exhausted::Size("a subformula has more than 64 free node variables"));
        }
        Ok(Self::subtree((0..signature.nodes).fold(Nodes::NONE, Nodes::with)))
    }

    pub fn is_partial(self) -> bool {
        self.joins > 0
    }

    /// The shape after joining the next child, before any letter is read.
    pub fn join(self, right: Self, directions: u8) -> Self {
        Self { nodes: self.nodes.union(right.nodes), joins: (self.joins + 1) % (directions - 1) }
    }

    /// The shape after a letter that has this node variable.
    pub fn with_node(self, index: usize) -> Self {
        Self { nodes: self.nodes.with(index), ..self }
    }

    /// The node variables that the letter of a join into this shape may have.
    pub fn placeable(self, whole: Self) -> Nodes {
        if self.is_partial() { Nodes::NONE } else { whole.nodes.without(self.nodes) }
    }

    /// All its bits, for a key that is a list of words.
    pub fn words(self) -> [u32; 3] {
        [self.nodes.0 as u32, (self.nodes.0 >> 32) as u32, self.joins.into()]
    }
}

/// The shapes met in a construction, numbered to serve as the tags of pairs and subsets.
#[derive(Default)]
pub struct Tags(IndexSet<Shape, FxBuildHasher>);

impl Tags {
    pub fn of(&mut self, shape: Shape) -> u32 {
        self.0.insert_full(shape).0 as u32
    }

    pub fn shape(&self, tag: u32) -> Shape {
        self.0[tag as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_node_variable_fits_and_one_more_is_a_limit() {
        let whole = |nodes| Shape::whole(Signature { bools: 0, nodes });
        let all_but_last = whole(63).unwrap();
        assert_eq!(all_but_last.placeable(whole(64).unwrap()).split_first(), Some((63, Nodes::NONE)));
        assert!(matches!(whole(65), Err(Exhausted::Size(_))));
    }
}
