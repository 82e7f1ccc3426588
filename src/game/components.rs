//! Strongly connected components of a subgame: Tarjan's algorithm with a stack of its own.

use super::{Game, Vertex};
use crate::budget::{Budget, Exhausted};

/// The number of a vertex that the search has not reached.
const UNSEEN: u32 = 0;
/// The number of a vertex outside the subgame or in a finished component. Being highest, it lowers no link.
const CLOSED: u32 = u32::MAX;

/// A vertex on the search path.
struct Visit {
    vertex: Vertex,
    /// How many of its successors have been looked at.
    tried: usize,
    /// The lowest number of an open vertex known to be reachable from it.
    link: u32,
}

/// Working memory that serves every decomposition of one game.
pub(super) struct Decomposer {
    /// Depth-first numbers. Between decompositions all are `CLOSED`.
    numbers: Vec<u32>,
    /// Vertices that are reached and in no finished component.
    open: Vec<Vertex>,
    path: Vec<Visit>,
    /// The finished components, end to end.
    finished: Vec<Vertex>,
    /// The size of each finished component.
    sizes: Vec<usize>,
}

impl Decomposer {
    pub(super) fn new(game: &Game) -> Decomposer {
        let numbers = vec![CLOSED; game.vertex_count()];
        Decomposer { numbers, open: Vec::new(), path: Vec::new(), finished: Vec::new(), sizes: Vec::new() }
    }

    /// Reorders `subgame` so that each component is contiguous and edges lead only to the same or an earlier one.
    /// Returns the components' sizes in that order.
    pub(super) fn decompose(
        &mut self,
        game: &Game,
        subgame: &mut [Vertex],
        budget: &Budget,
    ) -> Result<&[usize], Exhausted> {
        self.finished.clear();
        self.sizes.clear();
        for vertex in subgame.iter() {
            self.numbers[vertex.index()] = UNSEEN;
        }
        for &root in subgame.iter() {
            if self.numbers[root.index()] == UNSEEN {
                self.search(game, root, budget)?;
            }
        }
        subgame.copy_from_slice(&self.finished);
        Ok(&self.sizes)
    }

    fn search(&mut self, game: &Game, root: Vertex, budget: &Budget) -> Result<(), Exhausted> {
        self.enter(root);
        while let Some(visit) = self.path.last_mut() {
            if let Some(&next) = game.successors(visit.vertex).get(visit.tried) {
                visit.tried += 1;
                match self.numbers[next.index()] {
                    UNSEEN => self.enter(next),
                    number => visit.link = visit.link.min(number),
                }
                continue;
            }
            budget.spend(1)?;
            let (link, number) = (visit.link, self.numbers[visit.vertex.index()]);
            self.path.pop();
            if link == number {
                let component = self.open.drain(number as usize - 1..);
                self.sizes.push(component.len());
                self.finished.extend(component.inspect(|member| self.numbers[member.index()] = CLOSED));
            } else if let Some(parent) = self.path.last_mut() {
                parent.link = parent.link.min(link);
            }
        }
        Ok(())
    }

    /// Numbers a vertex by its height on the stack of open vertices, which orders them as the search reached them.
    fn enter(&mut self, vertex: Vertex) {
        self.open.push(vertex);
        let number = self.open.len() as u32;
        self.numbers[vertex.index()] = number;
        self.path.push(Visit { vertex, tried: 0, link: number });
    }
}
