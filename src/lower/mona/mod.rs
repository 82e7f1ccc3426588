//! From a checked program to a classical one: MONA's three truth values and its other constructs, spelt out.
//!
//! A formula becomes a [`Reading`](reading::Reading): the *conditions* under which it has a truth value, and a
//! classical formula that gives that value where they hold. A variable brings its restriction into the conditions
//! wherever it occurs, connectives unite them, and a quantifier takes up those that mention its variables. So
//!
//! ```text
//! ex1 x where x in A: x < y    has the condition    ex1 x: x in A
//!                              and the value        ex1 x: x in A & x < y
//! ```
//!
//! The restrictions of free variables are assumed for the goal as a whole, so their occurrences carry none.
//!
//! A variable of a classical file has *guards* in place of conditions: `ex1 x where R: F` is read as `ex1 x: R & F`.
//! So is a bound, `x in X` after a quantifier, in either dialect. A program with only such variables has no conditions
//! at all, and comes out as it went in.

mod binding;
mod call;
mod compound;
mod equations;
mod formula;
mod goal;
mod hint;
mod length;
mod pass;
mod quantifier;
mod reading;
mod substitute;
mod term;
mod types;
mod writer;

pub use pass::Pass;
