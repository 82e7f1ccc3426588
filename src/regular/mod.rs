//! Regular sets of nodes and regular labelled trees: the constants of formulas and the values of witnesses.

mod expression;
mod pattern;
mod set;
mod tree;

pub use expression::expression;
pub use pattern::Pattern;
pub use set::RegularSet;
pub use tree::RegularTree;

/// Which successor of a node, from zero.
pub type Direction = u8;

/// A node: the directions that lead to it from the root.
pub type Path = Vec<Direction>;
