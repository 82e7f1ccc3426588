//! Minimal deterministic automata for finite sets: bottom-up on [trees](tree), left to right on [words](word).
//!
//! Here variable `n` is track `n`; truth values come first, then nodes, then sets. A transition is a decision diagram
//! whose leaves are states. States 0 and 1 are the *sinks*, which reject and accept whatever the rest of the input is,
//! and which cut every construction short.
//!
//! Both kinds have the operations of [`Deterministic`]. What a construction does to diagrams is the same for both, and
//! is in [`shared`].

mod deterministic;
pub mod listing;
mod shared;
pub mod tree;
pub mod word;

pub use deterministic::Deterministic;
pub use shared::{Connective, Signature, Signed};
