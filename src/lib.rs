#![doc = include_str!("../docs/library.md")]
#![warn(missing_docs)]

mod api;
mod automata;
mod budget;
mod cli;
mod decide;
mod diagram;
mod explain;
#[cfg(any(fuzzing, test))]
pub mod fuzzing;
mod game;
mod logic;
mod lower;
#[cfg(test)]
mod properties;
mod regular;
mod render;
mod span;
mod syntax;

mod theory;
mod tuning;

pub use api::{Checker, Error, Report, Witness, check};
pub use decide::Engine;
pub use lower::Dialect;
pub use theory::Verdict;

/// What the `s2s` program is made of. No part of the library's interface.
#[doc(hidden)]
pub mod program {
    pub use crate::budget::CountingAllocator;
    pub use crate::cli::main;
}
