//! The subset construction, for the way to a node or a finite top of the tree.
//!
//! Its loops reject, so a run leaves it on every path, and the traces are judged by the states that go on from there.

use super::watch::{Label, Trace, Watcher};
use crate::automata::{Priority, State};
use crate::budget::Limited;

pub struct Subsets;

impl Watcher for Subsets {
    type Memory = ();
    type Layout = ();

    const FINITE: bool = true;

    fn labels(&self, (): &()) -> Limited<(Vec<Label>, ())> {
        Ok((Vec::new(), ()))
    }

    fn advance(&self, (): &(), (): &(), _: &[State], _: &[Trace]) -> ((), Priority) {
        ((), Priority::REJECT)
    }
}
