//! How a goal is decided, as data to show: each subformula with its automaton, and the emptiness game.
//!
//! The verdict does not come from here. An explanation follows the formula as it was written and builds every
//! automaton whole, which takes more work than deciding does, so it has an allowance of its own and may end early.

mod exhibit;
mod explanation;
mod game;
mod gap;
mod steps;
mod strategy;
mod subformula;
mod unrolling;

pub use exhibit::{Derivation, Exhibit, Parity};
pub use explanation::{Explanation, Finding};
pub use game::{Emptiness, Position};
pub use gap::Gap;
pub use steps::Step;
pub use strategy::{Strategy, Visit};
pub use subformula::{Subformula, Top};
pub use unrolling::{Sprig, Unrolling};
