//! From a classical program to goals in normal form. A definition is translated once, and each call substitutes.

mod formula;
mod goal;
mod term;
mod translator;

pub use goal::Goals;
