//! The two states that every automaton has, and that it never leaves.

use std::ops::{Index, IndexMut};

use crate::budget::Limited;
use crate::diagram::Diagram;

/// The number of sinks, and so the number of the first other state.
pub const SINKS: usize = 2;

pub const REJECTED: Diagram = Diagram::leaf(0);
pub const ACCEPTED: Diagram = Diagram::leaf(1);

pub fn sink(accepts: bool) -> Diagram {
    Diagram::leaf(accepts.into())
}

/// If the diagram is a sink, whether it accepts.
#[inline]
pub fn as_sink(diagram: Diagram) -> Option<bool> {
    (diagram == REJECTED || diagram == ACCEPTED).then_some(diagram == ACCEPTED)
}

/// The leaf of the state at this position among those that are no sinks.
#[inline]
pub fn state_after_sinks(position: usize) -> Limited<Diagram> {
    Diagram::try_leaf(SINKS + position)
}

/// A value for each sink, looked up by whether the sink accepts.
#[derive(Clone, Copy, Default)]
pub struct PerSink<T>([T; SINKS]);

impl<T> PerSink<T> {
    pub fn from_fn(value: impl FnMut(bool) -> T) -> Self {
        Self([false, true].map(value))
    }
}

impl<T> Index<bool> for PerSink<T> {
    type Output = T;

    fn index(&self, accepts: bool) -> &T {
        &self.0[usize::from(accepts)]
    }
}

impl<T> IndexMut<bool> for PerSink<T> {
    fn index_mut(&mut self, accepts: bool) -> &mut T {
        &mut self.0[usize::from(accepts)]
    }
}
