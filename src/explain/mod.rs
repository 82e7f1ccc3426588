//! How a goal is decided, for a person to read: each subformula with its automaton, the emptiness game, the witness.
//!
//! An explanation passes through three stages:
//!
//! 1. [`data`] builds the automata and the game, as an [`Explanation`].
//! 2. [`prose`] chooses the words, tables and pictures once, as a [`Document`].
//! 3. [`output`] sets that document as a page or as text.

mod data;
mod document;
mod output;
mod preparation;
mod prose;
mod symbols;

pub use document::Document;
pub use output::{html, text};
pub use preparation::prepare;
pub use prose::{Draft, witness_figures};
