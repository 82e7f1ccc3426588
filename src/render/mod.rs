//! Text for people and for programs.

pub mod bottleneck;
pub mod compiled;
mod declaration;
mod description;
pub mod deterministic;
pub mod diagnostic;
pub mod dot;
pub mod expression;
pub mod formula;
pub mod game;
pub mod graph;
pub mod guard;
pub mod hoa;
pub mod json;
pub mod junit;
pub mod marks;
pub mod markup;
pub mod mona;
pub mod names;
pub mod set;
pub mod style;
pub mod summary;
pub mod text;
pub mod view;
pub mod witness;
