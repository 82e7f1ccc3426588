//! Chooses the layout of a graph.
//!
//! No crate does this for us: a picture must turn to fit a page, and keep every edge off every label.

use super::geometry::Layout;
use super::model::{Flow, Graph};
use super::{routes, tidy};

impl Graph {
    /// Where everything goes. The time grows faster than the size: keep that to some hundreds.
    pub fn layout(&self) -> Layout {
        match self.flow {
            Flow::Layers => routes::layout(self),
            Flow::Tree | Flow::Row => tidy::layout(self),
        }
    }
}
