//! From bytes to syntax trees.

mod advice;
mod context;
mod decode;
mod diagnostic;
mod fragments;
mod grow;
mod habits;
pub mod limits;
mod lookahead;
mod parse;
mod pieces;
mod sources;
mod token;
pub mod tree;
pub mod words;

pub use decode::{decode, with_plain_line_ends};
pub use diagnostic::{Diagnostic, Severity, nearest};
pub use fragments::{Fragment, fragments};
pub use parse::parse;
pub use pieces::{Piece, Role, is_name, pieces};
pub use sources::{Location, Sources};
