//! Whether an automaton accepts a regular tree: the acceptance game, played on the tree's finite graph.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Automaton, Priority, State};
use crate::budget::{Budget, Limited};
use crate::diagram::Track;
use crate::game::{self, GameBuilder, Player, Vertex};
use crate::regular::RegularTree;

/// A regular tree whose labels list the set tracks, in order.
pub type LetterTree = RegularTree<Vec<Track>>;

impl Automaton {
    /// Every way in the tree must end.
    pub fn accepts(&self, tree: &LetterTree, budget: &Budget) -> Limited<bool> {
        Ok(self.accepting(&[State::INITIAL], tree, budget)?[0])
    }

    /// For each of the distinct `states`, whether it accepts the tree.
    pub fn accepting(&self, states: &[State], tree: &LetterTree, budget: &Budget) -> Limited<Vec<bool>> {
        let starts = states.iter().map(|&state| (state, 0, Priority::ACCEPT));
        let mut positions = IndexSet::<_, FxBuildHasher>::from_iter(starts);
        let mut arena = GameBuilder::default();
        let mut vertices: Vec<Vertex> =
            states.iter().map(|_| arena.add_vertex(Player::Even, game::Priority(0))).collect();
        let mut next = 0;
        while let Some(&(state, node, _)) = positions.get_index(next) {
            let letter = |track| tree.label(node).binary_search(&track).is_ok();
            for clause in self.clauses(self.diagrams().evaluate(self.transition(state), letter)) {
                budget.spend(2 + 2 * clause.len())?;
                let choice = arena.add_vertex(Player::Odd, game::Priority(0));
                arena.add_edge(vertices[next], choice);
                for step in clause {
                    let (index, new) =
                        positions.insert_full((step.state(), tree.child(node, step.direction()), step.priority()));
                    if new {
                        vertices.push(arena.add_vertex(Player::Even, game::Priority(step.priority().0.into())));
                    }
                    arena.add_edge(choice, vertices[index]);
                }
            }
            next += 1;
        }
        let solution = game::solve_checked(&arena.build(), budget)?;
        Ok(vertices[..states.len()].iter().map(|&vertex| solution.winner(vertex) == Player::Even).collect())
    }
}
