//! A picture for Graphviz, in the colours of `picture.css`.

use super::model::{COLOURS, Edge, Flow, Graph, Node, Shape};
use crate::game::Player;
use crate::render::dot::quoted;

const PALETTE: [&str; COLOURS] =
    ["#7fc4f5", "#f7b955", "#6fd3a8", "#eb9fc9", "#f0e65a", "#b3a4f2", "#f58f78", "#b4bcc6"];

/// The colours of a player's lines and region.
fn colours(player: Player) -> [&'static str; 2] {
    if player == Player::Even { ["#1a63c4", "#d9e9fd"] } else { ["#b8500a", "#fde6cf"] }
}

pub fn dot(graph: &Graph) -> String {
    let flow = match graph.flow {
        Flow::Layers => "rankdir=LR",
        Flow::Tree => "ordering=out; edge [arrowhead=none]",
        Flow::Row => "rankdir=LR; edge [arrowhead=none]",
    };
    let mut text = format!("digraph {} {{\n  {flow};\n", quoted(&graph.title));
    text.extend(graph.nodes.iter().enumerate().map(|(number, own)| format!("  n{number} [{}];\n", node(own))));
    text.extend(graph.edges.iter().map(|own| format!("  n{} -> n{} [{}];\n", own.from, own.to, edge(own))));
    for (index, (name, colour)) in graph.legend.iter().zip(PALETTE).enumerate() {
        text += &format!(
            "  legend{index} [shape=plaintext, style=filled, fillcolor=\"{colour}\", label={}];\n",
            quoted(name)
        );
    }
    text + "}\n"
}

fn node(node: &Node) -> String {
    let shape = match node.shape {
        Shape::Circle => "circle",
        Shape::DoubleCircle => "doublecircle",
        Shape::Box => "box",
        Shape::Text => "plaintext",
        Shape::Triangle => "triangle, width=0.25, height=0.25",
    };
    let own = PALETTE.into_iter().zip(&node.colours).filter(|(_, has)| **has).map(|(colour, _)| colour);
    let fills: Vec<_> = own.chain(node.region.map(|player| colours(player)[1])).collect();
    let fill = match fills.len() {
        0 => String::new(),
        1 => format!(", style=filled, fillcolor=\"{}\"", fills[0]),
        _ => format!(", style=wedged, fillcolor=\"{}\"", fills.join(":")),
    };
    format!("shape={shape}, label={}{fill}", quoted(&node.lines.join("\n")))
}

fn edge(edge: &Edge) -> String {
    let priority = edge.priority.map(|priority| format!(" [{priority}]")).unwrap_or_default();
    let strategy = edge.strategy.map(|player| format!(", penwidth=2.5, color=\"{}\"", colours(player)[0]));
    format!("label={}{}", quoted((edge.lines.join("\n") + &priority).trim_start()), strategy.unwrap_or_default())
}
