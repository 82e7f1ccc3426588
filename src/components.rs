//! The strongly connected components of a graph, by Tarjan's algorithm with a stack of its own.
//!
//! A depth-first search keeps the vertices that it has reached on a stack until their component is complete. When it
//! leaves a vertex from which nothing lower on that stack can be reached, the vertex and all above it are a component.
//! So a component is found after every other that it leads to.

/// A vertex of a graph whose vertices are numbered from zero.
pub trait Numbered: Copy {
    fn number(self) -> usize;
}

impl Numbered for usize {
    fn number(self) -> usize {
        self
    }
}

/// The most vertices that a graph may have, so that no position on the stack is one of the marks below.
pub const MOST_VERTICES: usize = UNSEEN as usize;

/// Marks a vertex that the search has yet to reach.
const UNSEEN: u32 = u32::MAX - 1;
/// Marks a vertex outside the search or in a complete component. Being highest, it never counts as the lowest reached.
const CLOSED: u32 = u32::MAX;

/// Working memory that serves any number of searches in parts of one graph.
pub struct ComponentSearch<V> {
    /// For each vertex, its position in `open` or a mark. Between searches all are `CLOSED`.
    positions: Vec<u32>,
    /// The vertices that are reached and in no complete component.
    open: Vec<V>,
}

/// A vertex on the path of the search.
struct Visit<Successors> {
    /// Where it stands among the open vertices.
    position: u32,
    /// The lowest position known to be reachable from it.
    lowest: u32,
    /// Those that have not been looked at.
    successors: Successors,
}

impl<V: Numbered> ComponentSearch<V> {
    pub fn new(vertex_count: usize) -> Self {
        assert!(vertex_count <= MOST_VERTICES);
        Self { positions: vec![CLOSED; vertex_count], open: Vec::new() }
    }

    /// Calls `found` with each component of the subgraph on `vertices`, those that others lead to first.
    ///
    /// `successors` is asked once about each vertex, and may stop the search with an error. The object is then of no
    /// more use.
    pub fn run<Successors: Iterator<Item = V>, E>(
        &mut self,
        vertices: &[V],
        mut successors: impl FnMut(V) -> Result<Successors, E>,
        mut found: impl FnMut(&[V]),
    ) -> Result<(), E> {
        for vertex in vertices {
            self.positions[vertex.number()] = UNSEEN;
        }
        let mut path = Vec::new();
        for &root in vertices {
            if self.positions[root.number()] == UNSEEN {
                path.push(self.enter(root, successors(root)?));
            }
            while let Some(visit) = path.last_mut() {
                if let Some(next) = visit.successors.next() {
                    match self.positions[next.number()] {
                        UNSEEN => path.push(self.enter(next, successors(next)?)),
                        position => visit.lowest = visit.lowest.min(position),
                    }
                    continue;
                }
                let Visit { position, lowest, .. } = *visit;
                path.pop();
                if lowest == position {
                    found(&self.open[position as usize..]);
                    self.close_from(position);
                } else if let Some(parent) = path.last_mut() {
                    parent.lowest = parent.lowest.min(lowest);
                }
            }
        }
        Ok(())
    }

    fn enter<Successors>(&mut self, vertex: V, successors: Successors) -> Visit<Successors> {
        let position = self.open.len() as u32;
        self.positions[vertex.number()] = position;
        self.open.push(vertex);
        Visit { position, lowest: position, successors }
    }

    fn close_from(&mut self, position: u32) {
        for vertex in self.open.drain(position as usize..) {
            self.positions[vertex.number()] = CLOSED;
        }
    }
}

/// For each vertex of a whole graph, the number of its component. No edge leads to a higher number.
pub fn component_numbers(successors: &[Vec<usize>]) -> Vec<usize> {
    let vertices: Vec<usize> = (0..successors.len()).collect();
    let mut numbers = vec![0; vertices.len()];
    let mut count = 0;
    let successors = |vertex: usize| Ok::<_, std::convert::Infallible>(successors[vertex].iter().copied());
    let Ok(()) = ComponentSearch::new(vertices.len()).run(&vertices, successors, |component| {
        for &vertex in component {
            numbers[vertex] = count;
        }
        count += 1;
    });
    numbers
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reaches(successors: &[Vec<usize>], from: usize, to: usize) -> bool {
        let mut reached = vec![from];
        for _ in successors {
            reached.extend(reached.clone().into_iter().flat_map(|vertex| &successors[vertex]));
            reached.sort_unstable();
            reached.dedup();
        }
        reached.contains(&to)
    }

    #[test]
    fn components_are_the_classes_of_mutual_reachability_from_the_bottom_up() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let count = random.usize(1..10);
            let successors: Vec<Vec<usize>> =
                (0..count).map(|_| (0..random.usize(..3)).map(|_| random.usize(..count)).collect()).collect();
            let numbers = component_numbers(&successors);
            for (a, b) in (0..count).flat_map(|a| (0..count).map(move |b| (a, b))) {
                let (forth, back) = (reaches(&successors, a, b), reaches(&successors, b, a));
                assert_eq!(numbers[a] == numbers[b], forth && back, "{successors:?}");
                assert!(!forth || numbers[b] <= numbers[a], "{successors:?}");
            }
        }
    }

    #[test]
    fn a_search_stays_inside_its_vertices() {
        let mut search = ComponentSearch::new(3);
        let mut sizes = |vertices: &[usize]| {
            let mut sizes = Vec::new();
            let round = |vertex: usize| Ok::<_, ()>(std::iter::once((vertex + 1) % 3));
            search.run(vertices, round, |component| sizes.push(component.len())).unwrap();
            sizes
        };
        assert_eq!(sizes(&[0, 2]), [1, 1]);
        assert_eq!(sizes(&[0, 1, 2]), [3]);
    }
}
