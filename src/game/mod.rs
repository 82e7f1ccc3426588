//! Max-parity games: the arena, a solver, a strategy checker and the PGSolver format.
//!
//! Even wins an infinite play if the highest priority seen infinitely often is even. A player who cannot move loses.

mod arena;
mod checker;
mod components;
mod dominion;
pub mod pgsolver;
mod solution;
#[cfg(test)]
mod tests;
mod zielonka;

pub use arena::{Game, GameBuilder, Player, Priority, Vertex};
pub use checker::check;
pub use solution::Solution;
pub use zielonka::solve;
