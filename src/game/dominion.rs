//! Looking for a small part of a large game that one player wins without leaving it: a *dominion*.
//!
//! The vertices near some seeds are copied into a game of their own, in which the player loses by leaving them.
//! Whatever the player wins there is a dominion of the large game.

use rustc_hash::FxHashMap;

use super::arena::{Game, GameBuilder, Player, Priority, Vertex};
use super::solution::Solution;
use crate::budget::{Budget, Limited};

/// Stands for all that was not copied. It is a dead end of the player's, and the copies come after it.
const OUTSIDE: Vertex = Vertex(0);

/// A vertex of a dominion.
pub(super) struct Won {
    pub vertex: Vertex,
    /// The winning move, if the player owns the vertex.
    pub choice: Option<Vertex>,
}

pub(super) struct Neighbourhood<'a> {
    whole: &'a Game,
    player: Player,
    /// The most vertices to copy.
    size: usize,
    /// The vertices that have a copy, in the order of their copies.
    originals: Vec<Vertex>,
    copies: FxHashMap<Vertex, Vertex>,
    builder: GameBuilder,
}

impl<'a> Neighbourhood<'a> {
    pub fn new(whole: &'a Game, player: Player, size: usize) -> Self {
        let mut builder = GameBuilder::default();
        builder.add_vertex(player, Priority(0));
        Self { whole, player, size, originals: Vec::new(), copies: FxHashMap::default(), builder }
    }

    /// The game on the vertices of the subgame `within` that are nearest to the seeds, which fill half of it at most.
    pub fn game_around(
        &mut self,
        seeds: impl Iterator<Item = Vertex>,
        within: impl Fn(Vertex) -> bool,
        budget: &Budget,
    ) -> Limited<Game> {
        for seed in seeds.filter(|&seed| within(seed)).take(self.size / 2) {
            self.copy(seed);
        }
        let mut explored = 0;
        while let Some(&vertex) = self.originals.get(explored) {
            explored += 1;
            let (from, successors) = (self.copy(vertex), self.whole.successors(vertex));
            budget.spend(successors.len())?;
            for &successor in successors.iter().filter(|&&successor| within(successor)) {
                let to = self.copy(successor);
                self.builder.add_edge(from, to);
            }
        }
        Ok(self.builder.build())
    }

    /// The copy of a vertex, which is made if there is room.
    fn copy(&mut self, vertex: Vertex) -> Vertex {
        if let Some(&copy) = self.copies.get(&vertex) {
            return copy;
        }
        if self.originals.len() == self.size {
            return OUTSIDE;
        }
        let copy = self.builder.add_vertex(self.whole.owner(vertex), self.whole.priority(vertex));
        self.originals.push(vertex);
        self.copies.insert(vertex, copy);
        copy
    }

    /// What the player wins, given the solution of the small game.
    pub fn dominion(&self, solution: &Solution) -> Vec<Won> {
        let original = |copy: Vertex| self.originals[copy.index() - 1];
        let won = |copy| Won { vertex: original(copy), choice: solution.choice(copy).map(original) };
        solution.region(self.player).map(won).collect()
    }
}
