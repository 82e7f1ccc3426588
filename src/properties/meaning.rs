//! What a formula means for given values, by the definitions: fixed points by iteration, and quantifiers over the top
//! of the tree by trying every value. There is no automaton and no game here.

use super::formula::{Connective, Formula, Node, Range, Set, Sort};
use crate::budget::Budget;
use crate::decide::Value;
use crate::regular::{Direction, Path, RegularSet, RegularTree};

pub struct Meaning {
    pub directions: u8,
    /// Of the variables in scope.
    pub values: Vec<Value>,
}

impl Meaning {
    fn node(&self, node: &Node) -> Path {
        match node {
            Node::Root => Path::new(),
            Node::Variable(number) => match &self.values[*number] {
                Value::Node(path) => path.clone(),
                other => panic!("{other:?} is no node"),
            },
            Node::Child(node, direction) => [self.node(node), vec![*direction]].concat(),
            Node::Parent(node) => self.node(node).split_last().map_or(Path::new(), |(_, above)| above.to_vec()),
        }
    }

    fn listed(&self, paths: &[Path]) -> RegularSet {
        RegularSet::of_nodes(self.directions, paths.iter().map(Vec::as_slice))
    }

    /// The set that has `first` at the root, and `next(key, direction)` below a key.
    fn unfold<K: Clone + Eq + std::hash::Hash>(
        &self,
        first: K,
        next: impl Fn(&K, Direction) -> K,
        member: impl Fn(&K) -> bool,
    ) -> RegularSet {
        let expand = |key: &K, children: &mut Vec<K>| {
            children.extend((0..self.directions).map(|direction| next(key, direction)));
            member(key)
        };
        RegularSet::unfold(self.directions, first, &Budget::unlimited(), expand).unwrap()
    }

    /// The nodes whose vertex in `set` passes the test.
    fn marked(&self, set: &RegularSet, test: impl Fn(usize) -> bool) -> RegularSet {
        self.unfold(0, |&vertex, direction| set.child(vertex, direction), |&vertex| test(vertex))
    }

    fn pointwise(&mut self, [left, right]: [&Set; 2], combine: fn(bool, bool) -> bool) -> RegularSet {
        let sets = [&self.set(left), &self.set(right)];
        RegularTree::product(self.directions, &sets, &Budget::unlimited())
            .unwrap()
            .map(|bits| combine(bits[0], bits[1]))
    }

    fn with<T>(&mut self, value: Value, run: impl FnOnce(&mut Self) -> T) -> T {
        self.values.push(value);
        let result = run(self);
        self.values.pop();
        result
    }

    pub fn set(&mut self, term: &Set) -> RegularSet {
        let successors =
            |set: &RegularSet, vertex| set.children(vertex).iter().filter(|&&child| *set.label(child as usize)).count();
        match term {
            Set::Variable(number) => self.values[*number].to_set(self.directions),
            Set::Constant(set) => set.clone(),
            Set::Listed(nodes) => self.listed(&nodes.iter().map(|node| self.node(node)).collect::<Vec<_>>()),
            Set::Between(top, bottom) => {
                let (top, bottom) = (self.node(top), self.node(bottom));
                let above = (0..=bottom.len()).map(|length| bottom[..length].to_vec());
                self.listed(&above.filter(|path| path.starts_with(&top)).collect::<Vec<_>>())
            }
            Set::Complement(set) => self.set(set).map(|member| !member),
            Set::Inter(sides) => self.pointwise(sides.each_ref(), |a, b| a && b),
            Set::Union(sides) => self.pointwise(sides.each_ref(), |a, b| a || b),
            Set::Minus(sides) => self.pointwise(sides.each_ref(), |a, b| a && !b),
            Set::Children(set, wanted) => {
                let set = self.set(set);
                let next =
                    |&(vertex, _): &(usize, bool), way| (set.child(vertex, way), way == *wanted && *set.label(vertex));
                self.unfold((0, false), next, |key| key.1)
            }
            Set::Parents(set) => {
                let set = self.set(set);
                let member =
                    |&(vertex, root): &(usize, bool)| successors(&set, vertex) > 0 || root && *set.label(vertex);
                self.unfold((0, true), |key, direction| (set.child(key.0, direction), false), member)
            }
            Set::Step(direction, set) => {
                let set = self.set(set);
                self.marked(&set, |vertex| *set.label(set.child(vertex, *direction)))
            }
            Set::Successors { all, set } => {
                let (set, least) = (self.set(set), if *all { usize::from(self.directions) } else { 1 });
                self.marked(&set, |vertex| successors(&set, vertex) >= least)
            }
            // Each stage is a union of vertices of the product of the sets that the body mentions, so this ends.
            Set::Fixpoint { greatest, body, .. } => {
                let mut stage = self.listed(&[]).map(|_| *greatest);
                loop {
                    let next = self.with(Value::Set(stage.clone()), |this| this.set(body));
                    if std::mem::replace(&mut stage, next) == stage {
                        return stage;
                    }
                }
            }
        }
    }

    fn top_values(&self, sort: Sort) -> Vec<Value> {
        let top: Vec<Path> = (0..self.directions).map(|direction| vec![direction]).chain([Path::new()]).collect();
        let subset = |mask: usize| {
            (0..top.len()).filter(|bit| mask >> bit & 1 == 1).map(|bit| top[bit].clone()).collect::<Vec<_>>()
        };
        match sort {
            Sort::Boolean => vec![Value::Bool(false), Value::Bool(true)],
            Sort::Node => top.iter().cloned().map(Value::Node).collect(),
            Sort::Set => (0..1 << top.len()).map(|mask| Value::Set(self.listed(&subset(mask)))).collect(),
        }
    }

    pub fn holds(&mut self, formula: &Formula) -> bool {
        match formula {
            Formula::Variable(number) => self.values[*number] == Value::Bool(true),
            Formula::In(node, set) => self.set(set).contains(&self.node(node)),
            Formula::Equal(left, right) => self.node(left) == self.node(right),
            Formula::Prefix { proper, nodes } => {
                let [top, bottom] = nodes.each_ref().map(|node| self.node(node));
                bottom.starts_with(&top) && !(*proper && top == bottom)
            }
            Formula::Subset(small, large) => self.pointwise([small, large], |a, b| a && !b).count() == Some(0),
            Formula::Same(left, right) => self.set(left) == self.set(right),
            Formula::Empty(set) => self.set(set).count() == Some(0),
            Formula::Singleton(set) => self.set(set).count() == Some(1),
            Formula::Finite(set) => self.set(set).is_finite(),
            Formula::Not(inner) => !self.holds(inner),
            Formula::Binary(connective, sides) => match (connective, self.holds(&sides[0])) {
                (Connective::And, false) => false,
                (Connective::Or, true) | (Connective::Implies, false) => true,
                (Connective::Iff, left) => left == self.holds(&sides[1]),
                _ => self.holds(&sides[1]),
            },
            Formula::Quantified { universal, sort, range, body, .. } => {
                assert!(*range == Range::Top || *sort == Sort::Boolean, "only finitely many values can be tried");
                let mut values = self.top_values(*sort).into_iter();
                values.any(|value| self.with(value, |this| this.holds(body)) != *universal) != *universal
            }
        }
    }
}
