//! Chooses the words, tables and pictures of an explanation, whatever it is shown on.

mod board;
mod construction;
mod draft;
mod finite;
mod game;
mod notation;
mod overview;
mod parity;
mod step;
mod terms;
mod witness;
mod writer;
mod written;

pub use draft::Draft;
pub use witness::figures as witness_figures;
