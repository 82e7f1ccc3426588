//! Regular sets of nodes.

use super::{Direction, Path, RegularTree};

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

    pub fn contains(&self, node: &[Direction]) -> bool {
        *self.label(self.vertex_at(node))
    }

    /// Whether no member lies at or below `vertex`.
    pub fn is_barren(&self, vertex: usize) -> bool {
        !self.label(vertex) && self.children(vertex).iter().all(|&child| child as usize == vertex)
    }

    /// The number of members, up to `u64::MAX`, or `None` if it is infinite.
    pub fn count(&self) -> Option<u64> {
        let mut parents = vec![0u32; self.len()];
        let fertile = || (0..self.len()).filter(|&vertex| !self.is_barren(vertex));
        fertile().flat_map(|vertex| self.children(vertex)).for_each(|&child| parents[child as usize] += 1);
        let mut paths = vec![0u64; self.len()];
        paths[0] = 1;
        let mut ready: Vec<usize> = fertile().filter(|&vertex| parents[vertex] == 0).collect();
        let (mut members, mut left) = (0u64, fertile().count());
        while let Some(vertex) = ready.pop() {
            left -= 1;
            members = members.saturating_add(if *self.label(vertex) { paths[vertex] } else { 0 });
            for child in self.children(vertex).iter().map(|&child| child as usize) {
                paths[child] = paths[child].saturating_add(paths[vertex]);
                parents[child] -= 1;
                if parents[child] == 0 && !self.is_barren(child) {
                    ready.push(child);
                }
            }
        }
        (left == 0).then_some(members)
    }

    pub fn is_finite(&self) -> bool {
        self.count().is_some()
    }

    /// The members, shortest first, if there are at most `most`.
    pub fn nodes(&self, most: usize) -> Option<Vec<Path>> {
        self.count().filter(|&count| count <= most as u64)?;
        let (mut nodes, mut path) = (Vec::new(), Path::new());
        let mut pending = vec![(0, 0, None)];
        while let Some((vertex, depth, last)) = pending.pop() {
            path.truncate(depth);
            path.extend(last);
            if *self.label(vertex) {
                nodes.push(path.clone());
            }
            let below = (0..self.directions()).map(|d| (self.child(vertex, d), path.len(), Some(d)));
            pending.extend(below.filter(|&(child, ..)| !self.is_barren(child)));
        }
        nodes.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        Some(nodes)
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
