//! Text for people and for programs.

mod declaration;
pub mod diagnostic;
pub mod formula;
