//! Ordering a subgame by its strongly connected components.

use super::arena::{Game, Vertex};
use crate::budget::{Budget, Limited};
use crate::components::{ComponentSearch, Numbered};

impl Numbered for Vertex {
    fn number(self) -> usize {
        self.index()
    }
}

/// Working memory that serves every decomposition of one game.
pub(super) struct Decomposer {
    search: ComponentSearch<Vertex>,
    /// The components, end to end.
    ordered: Vec<Vertex>,
    /// The size of each component.
    sizes: Vec<usize>,
}

impl Decomposer {
    pub(super) fn new(game: &Game) -> Decomposer {
        Decomposer { search: ComponentSearch::new(game.vertex_count()), ordered: Vec::new(), sizes: Vec::new() }
    }

    /// Reorders `subgame` so that each component is contiguous and edges lead only to the same or an earlier one.
    /// Returns the components' sizes in that order.
    pub(super) fn decompose(&mut self, game: &Game, subgame: &mut [Vertex], budget: &Budget) -> Limited<&[usize]> {
        self.ordered.clear();
        self.sizes.clear();
        let successors = |vertex| budget.spend(1).map(|()| game.successors(vertex).iter().copied());
        self.search.run(subgame, successors, |component| {
            self.ordered.extend_from_slice(component);
            self.sizes.push(component.len());
        })?;
        subgame.copy_from_slice(&self.ordered);
        Ok(&self.sizes)
    }
}
