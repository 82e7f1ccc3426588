//! Pictures of graphs: what is in one, where it goes, and the picture as SVG or DOT.

mod dot;
mod geometry;
mod layers;
mod layout;
mod model;
mod routes;
mod svg;
#[cfg(test)]
mod tests;
mod tidy;

pub use dot::dot;
pub use model::{COLOURS, Edge, Flow, Graph, Node, Shape};
pub use svg::{STYLE, standalone, svg, width};
