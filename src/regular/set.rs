//! Regular sets of nodes.

use super::tree::RegularTree;
use super::{Direction, Path};
use crate::budget::{Budget, Limited};

/// A set of nodes as the tree that marks its members; read otherwise, a minimal automaton on paths.
pub type RegularSet = RegularTree<bool>;

impl RegularSet {
    pub fn empty(directions: u8) -> Self {
        Self::of_nodes(directions, [])
    }

    /// The finite set of the given nodes.
    pub fn of_nodes<'a>(directions: u8, nodes: impl IntoIterator<Item = &'a [Direction]>) -> Self {
        const OUTSIDE: u32 = 1;
        let width = usize::from(directions);
        let (mut members, mut children) = (vec![false; 2], vec![OUTSIDE; 2 * width]);
        for path in nodes {
            let mut vertex = 0;
            for &direction in path {
                let edge = vertex * width + usize::from(direction);
                if children[edge] == OUTSIDE {
                    children[edge] = members.len() as u32;
                    members.push(false);
                    children.resize(children.len() + width, OUTSIDE);
                }
                vertex = children[edge] as usize;
            }
            members[vertex] = true;
        }
        Self::new(directions, members, children)
    }

    /// The set of the prefixes of `path` whose lengths are `wanted`.
    pub fn along(directions: u8, path: &[Direction], wanted: impl Fn(usize) -> bool) -> Self {
        let outside = path.len() as u32 + 1;
        let labels = (0..=path.len()).map(wanted).chain([false]).collect();
        let child = |done: u32, direction| if path.get(done as usize) == Some(&direction) { done + 1 } else { outside };
        let children = (0..=outside).flat_map(|done| (0..directions).map(move |direction| child(done, direction)));
        Self::new(directions, labels, children.collect())
    }

    /// The nodes at or below one of `tops`.
    pub(crate) fn below(directions: u8, tops: &[Path], budget: &Budget) -> Limited<Self> {
        let tops = Self::of_nodes(directions, tops.iter().map(|top| &top[..]));
        Self::unfold(directions, 0, budget, |&vertex, children| {
            let is_member = *tops.label(vertex);
            children.extend((0..directions).map(|own| if is_member { vertex } else { tops.child(vertex, own) }));
            is_member
        })
    }

    pub fn contains(&self, node: &[Direction]) -> bool {
        *self.label(self.vertex_at(node))
    }

    /// Whether no member lies at or below `vertex`.
    pub fn is_barren(&self, vertex: usize) -> bool {
        !self.label(vertex) && self.children(vertex).iter().all(|&child| child as usize == vertex)
    }

    /// The number of members, or `None` if it is infinite. `u64::MAX` stands for that many or more.
    ///
    /// A set is finite exactly if the vertices with members below them form no cycle. They are taken in an order in
    /// which each comes after its parents, while the paths to each are counted; a cycle leaves some over.
    pub fn count(&self) -> Option<u64> {
        let fertile = || (0..self.len()).filter(|&vertex| !self.is_barren(vertex));
        let mut parents_left = vec![0usize; self.len()];
        for &child in fertile().flat_map(|vertex| self.children(vertex)) {
            parents_left[child as usize] += 1;
        }
        let mut paths = vec![0u64; self.len()];
        paths[0] = 1;
        let mut ready: Vec<usize> = fertile().filter(|&vertex| parents_left[vertex] == 0).collect();
        let (mut members, mut vertices_left) = (0u64, fertile().count());
        while let Some(vertex) = ready.pop() {
            vertices_left -= 1;
            if *self.label(vertex) {
                members = members.saturating_add(paths[vertex]);
            }
            for child in self.children(vertex).iter().map(|&child| child as usize) {
                paths[child] = paths[child].saturating_add(paths[vertex]);
                parents_left[child] -= 1;
                if parents_left[child] == 0 && !self.is_barren(child) {
                    ready.push(child);
                }
            }
        }
        (vertices_left == 0).then_some(members)
    }

    pub fn is_finite(&self) -> bool {
        self.count().is_some()
    }

    /// The members, shortest first, if there are at most `most`.
    pub fn nodes(&self, most: usize) -> Option<Vec<Path>> {
        /// A node to visit. The path to its parent is the first `parent_depth` steps of the last path.
        struct Visit {
            vertex: usize,
            parent_depth: usize,
            step: Option<Direction>,
        }

        if self.count()? > most as u64 {
            return None;
        }
        let (mut nodes, mut path) = (Vec::new(), Path::new());
        let mut pending = vec![Visit { vertex: 0, parent_depth: 0, step: None }];
        while let Some(Visit { vertex, parent_depth, step }) = pending.pop() {
            path.truncate(parent_depth);
            path.extend(step);
            if *self.label(vertex) {
                nodes.push(path.clone());
            }
            for direction in 0..self.directions() {
                let child = self.child(vertex, direction);
                if !self.is_barren(child) {
                    pending.push(Visit { vertex: child, parent_depth: path.len(), step: Some(direction) });
                }
            }
        }
        nodes.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        Some(nodes)
    }
}

impl RegularTree<Vec<bool>> {
    /// The tree whose label at a node says which of `sets` hold the node.
    pub fn product(directions: u8, sets: &[&RegularSet], budget: &Budget) -> Limited<Self> {
        Self::unfold(directions, vec![0; sets.len()], budget, |vertices: &Vec<usize>, children| {
            let parts = || sets.iter().zip(vertices);
            children.extend((0..directions).map(|d| parts().map(|(set, &v)| set.child(v, d)).collect()));
            parts().map(|(set, &v)| *set.label(v)).collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_finite_set_lists_its_nodes() {
        let nodes = vec![vec![], vec![1], vec![0, 1], vec![1, 1, 0]];
        let set = RegularSet::of_nodes(2, nodes.iter().rev().map(Vec::as_slice));
        assert_eq!(set.nodes(4), Some(nodes));
        assert_eq!(set.nodes(3), None);
        assert_eq!(RegularSet::empty(3).count(), Some(0));
    }

    #[test]
    fn graphs_with_the_same_unrolling_are_equal() {
        let short = RegularSet::new(1, vec![true, false], vec![1, 0]);
        let long = RegularSet::new(1, vec![true, false, true, false, true], vec![1, 2, 3, 4, 3]);
        assert_eq!(short, long);
        assert!(!long.is_finite() && long.contains(&[0, 0]) && !long.contains(&[0]));
    }
}
