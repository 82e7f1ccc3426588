//! Infinite labelled trees with finitely many different subtrees.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::Direction;
use crate::budget::{Budget, Exhausted, Limited};

/// The number of no vertex.
const UNNUMBERED: u32 = u32::MAX;

/// The unrolling of a finite graph from vertex 0. The graph is minimal and numbered breadth first, so two values are
/// equal exactly when their trees are.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RegularTree<L> {
    directions: u8,
    labels: Vec<L>,
    /// The successors of vertex `v` stand at `v * directions`.
    children: Vec<u32>,
}

impl<L: Clone + Eq + Hash> RegularTree<L> {
    /// The unrolling from vertex 0 of any graph; `children` lists `directions` successors for each vertex in turn.
    pub fn new(directions: u8, labels: Vec<L>, children: Vec<u32>) -> Self {
        assert_eq!(children.len(), labels.len() * usize::from(directions));
        let graph = Self { directions, labels, children };
        let class = graph.equal_subtrees();
        let mut number = vec![UNNUMBERED; graph.len()];
        number[class[0] as usize] = 0;
        let (mut order, mut children) = (vec![0], Vec::new());
        let mut next = 0;
        while let Some(&vertex) = order.get(next) {
            for &child in graph.children(vertex) {
                let known = &mut number[class[child as usize] as usize];
                if *known == UNNUMBERED {
                    *known = order.len() as u32;
                    order.push(child as usize);
                }
                children.push(*known);
            }
            next += 1;
        }
        Self { directions, labels: order.iter().map(|&vertex| graph.labels[vertex].clone()).collect(), children }
    }

    /// The tree whose subtrees are named by keys: `expand` gives the label of a key and pushes its children's keys.
    pub fn unfold<K: Clone + Eq + Hash>(
        directions: u8,
        root: K,
        budget: &Budget,
        mut expand: impl FnMut(&K, &mut Vec<K>) -> L,
    ) -> Limited<Self> {
        Self::try_unfold(directions, root, budget, |key, children| Ok(expand(key, children)))
    }

    /// Like [`Self::unfold`], where `expand` may reach a limit.
    pub fn try_unfold<K: Clone + Eq + Hash>(
        directions: u8,
        root: K,
        budget: &Budget,
        mut expand: impl FnMut(&K, &mut Vec<K>) -> Limited<L>,
    ) -> Limited<Self> {
        let mut numbers = FxHashMap::from_iter([(root.clone(), 0)]);
        let (mut keys, mut labels, mut children, mut found) = (vec![root], Vec::new(), Vec::new(), Vec::new());
        while labels.len() < keys.len() {
            budget.spend(8)?;
            labels.push(expand(&keys[labels.len()], &mut found)?);
            for key in found.drain(..) {
                let number = match numbers.entry(key) {
                    Entry::Occupied(known) => *known.get(),
                    Entry::Vacant(new) => {
                        let number = u32::try_from(keys.len()).ok().filter(|&number| number != UNNUMBERED);
                        let number = number.ok_or(Exhausted::Size("a regular tree has 2^32 vertices or more"))?;
                        keys.push(new.key().clone());
                        *new.insert(number)
                    }
                };
                children.push(number);
            }
        }
        Ok(Self::new(directions, labels, children))
    }

    /// The same tree with other labels.
    pub fn map<M: Clone + Eq + Hash>(&self, relabel: impl FnMut(&L) -> M) -> RegularTree<M> {
        RegularTree::new(self.directions, self.labels.iter().map(relabel).collect(), self.children.clone())
    }

    /// Numbers the vertices so that two agree exactly when they unroll to the same tree.
    ///
    /// Each round doubles the depth compared along every single direction, so the long chains that numbers and deep
    /// nodes make take logarithmically many rounds. Every comparison is necessary for equality, and the last round
    /// shows that the classes are closed under successors.
    fn equal_subtrees(&self) -> Vec<u32> {
        let width = usize::from(self.directions);
        let (mut class, mut count) = number(self.labels.iter());
        // Like `children`, but for 1, 2, 4, … steps in each direction.
        let mut leaps = self.children.clone();
        loop {
            let before = count;
            for edges in [&self.children, &leaps] {
                for direction in 0..width {
                    (class, count) =
                        number((0..self.len()).map(|v| (class[v], class[edges[v * width + direction] as usize])));
                }
            }
            if count == before {
                return class;
            }
            leaps = (0..leaps.len()).map(|edge| leaps[leaps[edge] as usize * width + edge % width]).collect();
        }
    }
}

/// Numbers keys in the order in which they first occur, and counts them.
fn number<K: Eq + Hash>(keys: impl Iterator<Item = K>) -> (Vec<u32>, usize) {
    let mut numbers = FxHashMap::default();
    let numbered = keys.map(|key| {
        let next = numbers.len() as u32;
        *numbers.entry(key).or_insert(next)
    });
    (numbered.collect(), numbers.len())
}

impl<L> RegularTree<L> {
    pub fn directions(&self) -> u8 {
        self.directions
    }

    /// The number of different subtrees.
    pub fn len(&self) -> usize {
        self.labels.len()
    }

    pub fn label(&self, vertex: usize) -> &L {
        &self.labels[vertex]
    }

    pub fn children(&self, vertex: usize) -> &[u32] {
        let width = usize::from(self.directions);
        &self.children[vertex * width..][..width]
    }

    pub fn child(&self, vertex: usize, direction: Direction) -> usize {
        self.children(vertex)[usize::from(direction)] as usize
    }

    /// The vertex that stands for the node at the end of `path`.
    pub fn vertex_at(&self, path: &[Direction]) -> usize {
        path.iter().fold(0, |vertex, &direction| self.child(vertex, direction))
    }
}
