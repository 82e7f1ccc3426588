//! Values for variables.

use crate::budget::{Budget, Limited};
use crate::logic::Name;
use crate::regular::{Path, RegularSet, RegularTree};

/// The value of a variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Bool(bool),
    Node(Path),
    Set(RegularSet),
}

impl Value {
    pub fn is_finite(&self) -> bool {
        !matches!(self, Self::Set(set) if !set.is_finite())
    }

    /// The value as a set: a node is a singleton, and a truth value says whether the root is a member.
    pub fn to_set(&self, directions: u8) -> RegularSet {
        match self {
            Self::Bool(value) => RegularSet::of_nodes(directions, value.then_some(&[][..])),
            Self::Node(path) => RegularSet::of_nodes(directions, [&path[..]]),
            Self::Set(set) => set.clone(),
        }
    }
}

/// An example or a counter-example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    pub directions: u8,
    /// In the order of the goal's variables; never empty.
    pub values: Vec<(Name, Value)>,
}

impl Witness {
    /// All values as one minimal tree, whose labels say for each variable in turn whether it holds the node.
    /// Values found apart can have a product far larger than themselves, so give it a limit.
    pub fn tree(&self, budget: &Budget) -> Limited<RegularTree<Vec<bool>>> {
        let sets: Vec<_> = self.values.iter().map(|(_, value)| value.to_set(self.directions)).collect();
        RegularTree::product(self.directions, &sets.iter().collect::<Vec<_>>(), budget)
    }
}
