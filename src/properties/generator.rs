//! Random formulas, terms and values.

use fastrand::Rng;

use super::formula::{Connective, Formula, Node, Problem, Range, Set, Sort};
use super::pick;
use crate::decide::Value;
use crate::regular::{Direction, RegularSet};

/// A set with up to `most` different subtrees.
pub fn regular_set(random: &mut Rng, directions: u8, most: u32) -> RegularSet {
    let count = random.u32(most.min(2)..=most);
    let children = (0..count * u32::from(directions)).map(|_| random.u32(..count)).collect();
    RegularSet::new(directions, (0..count).map(|_| random.bool()).collect(), children)
}

pub fn value(random: &mut Rng, problem: &Problem, sort: Sort) -> Value {
    let path = |random: &mut Rng| (0..random.usize(..3)).map(|_| random.u8(..problem.directions)).collect::<Vec<_>>();
    match sort {
        Sort::Boolean => Value::Bool(random.bool()),
        Sort::Node => Value::Node(path(random)),
        Sort::Set if problem.weak || random.bool() => {
            let paths: Vec<_> = (0..random.usize(..5)).map(|_| path(random)).collect();
            Value::Set(RegularSet::of_nodes(problem.directions, paths.iter().map(Vec::as_slice)))
        }
        Sort::Set => Value::Set(regular_set(random, problem.directions, 3)),
    }
}

pub struct Generator<'a> {
    random: &'a mut Rng,
    pub directions: u8,
    pub weak: bool,
    /// Those of the set quantifiers. With only `Top`, node quantifiers have it too.
    pub ranges: &'a [Range],
    /// Whether `^` may occur.
    pub parents: bool,
    scope: Vec<Sort>,
}

impl<'a> Generator<'a> {
    /// For a random logic.
    pub fn new(random: &'a mut Rng) -> Self {
        let (directions, weak) = (pick(random, &[1, 1, 2, 2, 2, 2, 3]), random.u8(..3) == 0);
        let ranges = pick::<&[Range]>(random, &[&[Range::All], &[Range::All, Range::Finite], &[Range::Finite]]);
        Self { random, directions, weak, ranges, parents: true, scope: Vec::new() }
    }

    /// A formula with a number of free variables in `free`.
    pub fn problem(&mut self, free: std::ops::RangeInclusive<usize>, depth: u32) -> Problem {
        self.scope = (0..self.random.usize(free)).map(|_| self.sort()).collect();
        Problem { directions: self.directions, weak: self.weak, free: self.scope.clone(), formula: self.formula(depth) }
    }

    /// A term of the μ-calculus over `count` sets.
    pub fn mu_term(&mut self, count: usize, depth: u32) -> Set {
        self.scope = vec![Sort::Set; count];
        self.fixpoint(count, depth)
    }

    fn sort(&mut self) -> Sort {
        if self.random.u8(..12) == 0 { Sort::Boolean } else { pick(self.random, &[Sort::Node, Sort::Set]) }
    }

    fn direction(&mut self) -> Direction {
        self.random.u8(..self.directions)
    }

    /// A variable of the sort, more likely an inner one.
    fn variable(&mut self, sort: Sort) -> Option<usize> {
        let fitting: Vec<_> = (0..self.scope.len()).filter(|&variable| self.scope[variable] == sort).collect();
        (!fitting.is_empty()).then(|| pick(self.random, &fitting).max(pick(self.random, &fitting)))
    }

    fn node(&mut self) -> Node {
        match self.random.u8(..16) {
            0 => Node::Root,
            1 if self.parents => Node::Parent(self.node().into()),
            2..=4 => Node::Child(self.node().into(), self.direction()),
            _ => self.variable(Sort::Node).map_or(Node::Root, Node::Variable),
        }
    }

    fn set(&mut self, depth: u32) -> Set {
        if let Some(variable) = self.variable(Sort::Set).filter(|_| self.random.u32(..10) > 2 * depth) {
            return Set::Variable(variable);
        }
        let pair = |this: &mut Self| [this.set(depth - 1), this.set(depth - 1)].into();
        match self.random.u8(..if depth == 0 { 3 } else { 12 }) {
            0 => Set::Constant(regular_set(self.random, self.directions, 3)),
            1 => Set::Listed((0..self.random.u8(..3)).map(|_| self.node()).collect()),
            2 => Set::Between(self.node(), self.node()),
            3 => Set::Complement(self.set(depth - 1).into()),
            4 => Set::Inter(pair(self)),
            5 => Set::Union(pair(self)),
            6 => Set::Minus(pair(self)),
            7 => Set::Children(self.set(depth - 1).into(), self.direction()),
            8 if self.parents => Set::Parents(self.set(depth - 1).into()),
            9 => Set::Step(self.direction(), self.set(depth - 1).into()),
            10 => Set::Successors { all: self.random.bool(), set: self.set(depth - 1).into() },
            _ => self.fixpoint(self.scope.len(), 3),
        }
    }

    /// The variables from `first` on belong to fixed points, and occur only positively.
    fn fixpoint(&mut self, first: usize, depth: u32) -> Set {
        let variable = self.scope.len();
        self.scope.push(Sort::Set);
        let body = self.monotone(first, depth - 1).into();
        self.scope.pop();
        Set::Fixpoint { greatest: self.random.bool(), variable, body }
    }

    fn monotone(&mut self, first: usize, depth: u32) -> Set {
        let step = |this: &mut Self, set: Set| match this.random.u8(..3) {
            0 => Set::Step(this.direction(), set.into()),
            kind => Set::Successors { all: kind == 1, set: set.into() },
        };
        match if depth == 0 { self.random.u8(..2) } else { self.random.u8(2..9) } {
            0 => {
                let bound = self.scope.split_off(first);
                let set = self.set(0);
                self.scope.extend(bound);
                if self.random.u8(..3) == 0 { Set::Complement(set.into()) } else { set }
            }
            1 => {
                let variable = Set::Variable(self.random.usize(first..self.scope.len()));
                if self.random.u8(..6) == 0 { variable } else { step(self, variable) }
            }
            2 => {
                let inner = self.monotone(first, depth - 1);
                step(self, inner)
            }
            3 | 4 => self.fixpoint(first, depth),
            _ => {
                let shallower = self.random.u32(..depth);
                let sides = [self.monotone(first, depth - 1), self.monotone(first, shallower)].into();
                if self.random.bool() { Set::Inter(sides) } else { Set::Union(sides) }
            }
        }
    }

    fn atom(&mut self) -> Formula {
        if let Some(variable) = self.variable(Sort::Boolean).filter(|_| self.random.u8(..4) == 0) {
            return Formula::Variable(variable);
        }
        let first = if self.scope.contains(&Sort::Node) { 0 } else { 8 };
        match self.random.u8(first..16) {
            0 => Formula::Equal(self.node(), self.node()),
            1..=3 => Formula::Prefix { proper: self.random.bool(), nodes: [self.node(), self.node()] },
            4..=9 => Formula::In(self.node(), self.set(1)),
            10 | 11 => Formula::Subset(self.set(2), self.set(2)),
            12 => Formula::Same(self.set(1), self.set(2)),
            13 => Formula::Empty(self.set(2)),
            14 => Formula::Singleton(self.set(2)),
            _ => Formula::Finite(self.set(2)),
        }
    }

    fn formula(&mut self, depth: u32) -> Formula {
        use Connective::{And, Iff, Implies, Or};
        match self.random.u8(..10) {
            0 => Formula::Not(self.formula(depth).into()),
            _ if depth == 0 => self.atom(),
            1..=4 if !self.scope.is_empty() => {
                let shallower = self.random.u32(..depth);
                let mut sides = [self.formula(depth - 1), self.formula(shallower)];
                self.random.shuffle(&mut sides);
                Formula::Binary(pick(self.random, &[And, And, Or, Implies, Iff]), sides.into())
            }
            _ => {
                let (universal, sort, variable) = (self.random.bool(), self.sort(), self.scope.len());
                let range = match (sort, pick(self.random, self.ranges)) {
                    (Sort::Boolean, _) | (Sort::Node, Range::Finite) => Range::All,
                    (_, range) => range,
                };
                self.scope.push(sort);
                let mut body = self.formula(depth - 1);
                if self.random.bool() {
                    body = Formula::Binary(if universal { Implies } else { And }, [self.atom(), body].into());
                }
                self.scope.pop();
                Formula::Quantified { universal, sort, range, variable, body: body.into() }
            }
        }
    }
}
