//! What is in a picture: nodes and edges with their labels, but without places.

use crate::game::Player;
use crate::render::style::excerpt;

/// A graph to draw. The picture starts at its first node.
#[derive(Clone, Default)]
pub struct Graph {
    /// What it shows, for those who cannot see it.
    pub title: String,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub flow: Flow,
    /// The nodes that recede, with their edges.
    pub faint: Vec<usize>,
    /// The names of the sets that nodes are coloured for.
    pub legend: Vec<String>,
}

/// How a graph is laid out.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Flow {
    /// In layers, downwards or to the right, whichever fits a page better.
    #[default]
    Layers,
    /// A tree, downwards, with its children in order and no arrowheads.
    Tree,
    /// A path, to the right, likewise.
    Row,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Circle,
    DoubleCircle,
    Box,
    /// No outline.
    Text,
    /// A subtree with nothing in it.
    Triangle,
}

/// The colours in a legend.
pub const COLOURS: usize = 8;

#[derive(Clone)]
pub struct Node {
    pub shape: Shape,
    pub lines: Vec<String>,
    /// The player who wins here.
    pub region: Option<Player>,
    /// For each entry of the legend, whether the node has its colour.
    pub colours: Vec<bool>,
    /// Shown when the pointer rests on it.
    pub tip: String,
}

#[derive(Clone, Default)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub lines: Vec<String>,
    pub priority: Option<u16>,
    /// The player whose strategy takes it.
    pub strategy: Option<Player>,
}

/// A longer line of a label is broken.
const LINE_LENGTH: usize = 22;
/// A longer word is cut short.
const WORD_LENGTH: usize = 40;
const MOST_LINES: usize = 6;

/// A label as short lines, broken after a connective or a comma.
fn lines(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for piece in text.split_inclusive(['∧', '∨', '↔', ',', '\n']) {
        match lines.last_mut() {
            Some(line) if !line.ends_with('\n') && line.chars().count() + piece.chars().count() <= LINE_LENGTH => {
                *line += piece;
            }
            _ => lines.push(piece.to_owned()),
        }
    }
    if lines.len() > MOST_LINES {
        lines.splice(MOST_LINES - 1.., ["…".to_owned()]);
    }
    lines.iter().map(|line| excerpt(line, WORD_LENGTH)).collect()
}

impl Node {
    pub fn new(shape: Shape, text: &str) -> Self {
        Self { shape, lines: lines(text), region: None, colours: Vec::new(), tip: String::new() }
    }
}

impl Edge {
    pub fn new(from: usize, to: usize, text: &str) -> Self {
        Self { from, to, lines: lines(text), ..Self::default() }
    }
}

impl Graph {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    /// A graph whose first node says "start", for an edge to the node that is added next.
    pub fn starting(title: impl Into<String>) -> Self {
        Self { nodes: vec![Node::new(Shape::Text, "start")], edges: vec![Edge::new(0, 1, "")], ..Self::new(title) }
    }

    pub fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Nodes and edges together.
    pub fn size(&self) -> usize {
        self.nodes.len() + self.edges.len()
    }
}
