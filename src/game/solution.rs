//! The winning regions and strategies of a game.

use super::arena::{Player, Vertex};

/// Who wins from each vertex, and a positional strategy for each player on that player's region.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    /// The winner of each vertex.
    pub(super) winners: Vec<Player>,
    /// The winning move of each vertex that its owner wins.
    pub(super) choices: Vec<Option<Vertex>>,
}

impl Solution {
    /// The player who wins a play that starts at the vertex.
    pub fn winner(&self, vertex: Vertex) -> Player {
        self.winners[vertex.index()]
    }

    /// The winning move, if the vertex's owner is its winner.
    pub fn choice(&self, vertex: Vertex) -> Option<Vertex> {
        self.choices[vertex.index()]
    }

    /// The vertices that the player wins, in ascending order.
    pub fn region(&self, player: Player) -> impl Iterator<Item = Vertex> {
        (0..self.winners.len() as u32).map(Vertex).filter(move |&vertex| self.winner(vertex) == player)
    }
}
