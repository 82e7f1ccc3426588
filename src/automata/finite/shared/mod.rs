//! What automata on trees and on words share: their vocabulary, and the part of each construction that works on
//! diagrams alone.
//!
//! | construction | on diagrams |
//! |---|---|
//! | product | [`pairs`] |
//! | projection | [`subsets`] of [`members`], kept small by [`pruning`] with [`inclusion`] |
//! | minimisation | [`refine`] |

pub mod inclusion;
mod input;
pub mod members;
mod operands;
pub mod pairs;
mod pruning;
pub mod refine;
mod sinks;
pub mod subsets;

pub use input::{Example, INFINITE_INPUT, Signature, is_blank};
pub use operands::{Connective, Operands, Signed};
pub use sinks::{ACCEPTED, PerSink, REJECTED, SINKS, as_sink, sink, state_after_sinks};
