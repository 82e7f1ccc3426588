//! The formulas of the tests. They share nothing with the normal form.

use crate::regular::{Direction, RegularSet};
pub use crate::syntax::tree::Sort;

/// Variables are numbered by how many are in scope where they are bound.
#[derive(Clone, Debug)]
pub enum Node {
    Root,
    Variable(usize),
    Child(Box<Self>, Direction),
    Parent(Box<Self>),
}

#[derive(Clone, Debug)]
pub enum Set {
    Variable(usize),
    Constant(RegularSet),
    Listed(Vec<Node>),
    Between(Node, Node),
    Complement(Box<Self>),
    Inter(Box<[Self; 2]>),
    Union(Box<[Self; 2]>),
    Minus(Box<[Self; 2]>),
    Children(Box<Self>, Direction),
    Parents(Box<Self>),
    Step(Direction, Box<Self>),
    /// `[]` or `<>`
    Successors {
        all: bool,
        set: Box<Self>,
    },
    Fixpoint {
        greatest: bool,
        variable: usize,
        body: Box<Self>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
    Implies,
    Iff,
}

/// What a quantifier ranges over, among the values of its sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Range {
    All,
    Finite,
    /// The root and its successors, or the sets of them: few enough to try.
    Top,
}

#[derive(Clone, Debug)]
pub enum Formula {
    Variable(usize),
    In(Node, Set),
    Equal(Node, Node),
    Prefix { proper: bool, nodes: [Node; 2] },
    Subset(Set, Set),
    Same(Set, Set),
    Empty(Set),
    Singleton(Set),
    Finite(Set),
    Not(Box<Self>),
    Binary(Connective, Box<[Self; 2]>),
    Quantified { universal: bool, sort: Sort, range: Range, variable: usize, body: Box<Self> },
}

/// A formula with its logic and its free variables.
#[derive(Clone, Debug)]
pub struct Problem {
    pub directions: u8,
    pub weak: bool,
    pub free: Vec<Sort>,
    pub formula: Formula,
}

impl Problem {
    pub fn negated(&self) -> Self {
        Self { formula: Formula::Not(self.formula.clone().into()), ..self.clone() }
    }
}
