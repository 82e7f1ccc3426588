#![doc = include_str!("../docs/library.md")]
#![warn(missing_docs)]
// The clock, threads and files come from `platform`; see clippy.toml.
#![cfg_attr(not(test), warn(clippy::disallowed_methods, clippy::disallowed_types))]
// Explanations, batches and most renderers have no caller but the program. They need no terminal, so every build has
// them, and the build with the program is the one that finds unused code.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod acceptance;
pub mod analysis;
mod api;
mod automata;
mod budget;
mod certificate;
#[cfg(feature = "cli")]
#[allow(clippy::disallowed_methods, clippy::disallowed_types, reason = "the program has an operating system")]
mod cli;
mod components;
mod decide;
mod diagram;
mod explain;
#[cfg(any(fuzzing, test))]
pub mod fuzzing;
mod game;
mod hoa;
mod logic;
mod lower;
mod platform;
#[cfg(test)]
mod properties;
mod reading;
mod regular;
mod render;
mod sat;
mod span;
mod syntax;
mod theory;
mod tuning;

pub use api::{Checker, Error, Report, Witness, check};
pub use decide::Engine;
pub use lower::Dialect;
pub use theory::Verdict;

/// What the `s2s` program is made of. No part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod program {
    pub use crate::cli::main;
    pub use crate::platform::CountingAllocator;
}
