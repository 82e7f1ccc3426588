//! Sizes and places in a picture, in pixels.

use super::model::{Edge, Node, Shape};

pub const FONT: f64 = 13.0;
pub const LINE: f64 = 16.0;
/// The diameter of the disc around a priority.
pub const BADGE: f64 = 17.0;
pub const ARROW: f64 = 7.0;
pub const MARGIN: f64 = 6.0;

/// Across, then down.
pub type Point = [f64; 2];

/// A cubic Bézier curve: its start, two control points, and its end.
pub type Curve = [Point; 4];

pub struct Layout {
    pub size: Point,
    /// The centre of each node.
    pub nodes: Vec<Point>,
    pub edges: Vec<Route>,
}

pub struct Route {
    /// Each starts where the one before it ends.
    pub curves: Vec<Curve>,
    /// The point of the arrowhead, whose base is the end of the last curve.
    pub tip: Option<Point>,
    /// The centre of the label.
    pub label: Point,
}

pub fn straight(from: Point, to: Point) -> Curve {
    [from, from, to, to]
}

/// The width of a text in the widest of the usual sans-serif fonts, or a little more.
pub fn text_width(text: &str) -> f64 {
    let width = |character| match character {
        ' ' | ',' | '.' | ':' | '\'' | '′' | 'i' | 'j' | 'l' | 'I' => 0.33,
        '(' | ')' | '/' | 'f' | 'r' | 't' | '₀'..='₉' => 0.42,
        'm' | 'w' | 'M' | 'W' => 0.99,
        'a'..='z' | '0'..='9' | '_' | '$' => 0.64,
        'A'..='Z' => 0.76,
        '¬' | '∧' | '∨' | '↔' | '✓' => 0.85,
        _ => 1.0,
    };
    text.chars().map(width).sum::<f64>() * FONT
}

pub fn text_size(lines: &[String]) -> Point {
    [lines.iter().map(|line| text_width(line)).fold(0.0, f64::max), LINE * lines.len() as f64]
}

impl Node {
    pub(super) fn size(&self) -> Point {
        let [width, height] = text_size(&self.lines);
        let diameter = (width.hypot(height) + 2.0).max(if self.colours.is_empty() { 34.0 } else { 28.0 });
        match self.shape {
            Shape::Circle => [diameter; 2],
            Shape::DoubleCircle => [diameter + 6.0; 2],
            Shape::Box => [(width + 14.0).max(32.0), height + 10.0],
            Shape::Text => [width + 4.0, height + 2.0],
            Shape::Triangle => [16.0, 16.0],
        }
    }

    pub(super) fn is_round(&self) -> bool {
        matches!(self.shape, Shape::Circle | Shape::DoubleCircle)
    }
}

impl Edge {
    /// The size of the label with its priority, if there is one.
    pub(super) fn size(&self) -> Option<Point> {
        let [width, height] = text_size(&self.lines);
        match (self.lines.is_empty(), self.priority) {
            (true, None) => None,
            (true, Some(_)) => Some([BADGE; 2]),
            (false, None) => Some([width + 6.0, height]),
            (false, Some(_)) => Some([width + 6.0 + BADGE, height.max(BADGE)]),
        }
    }
}
