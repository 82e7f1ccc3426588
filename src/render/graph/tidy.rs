//! The layout of a tree: each subtree has a strip of its own, and a parent stands midway over its children.

use super::geometry::{Layout, MARGIN, Route, straight};
use super::model::{Edge, Flow, Graph};

const SIBLING_GAP: f64 = 8.0;
const LEVEL_GAP: f64 = 26.0;
const ROW_GAP: f64 = 10.0;

/// Every edge must lead to a later node.
pub fn layout(graph: &Graph) -> Layout {
    let (axis, gap) = if graph.flow == Flow::Row { (0, ROW_GAP) } else { (1, LEVEL_GAP) };
    let (count, sizes) = (graph.nodes.len(), graph.nodes.iter().map(|node| node.size()).collect::<Vec<_>>());
    let mut children = vec![Vec::new(); count];
    for edge in &graph.edges {
        children[edge.from].push(edge.to);
    }

    // The breadth of each strip, and where in it the node and the strip of its first child stand.
    let (mut breadth, mut own, mut indent) = (vec![0.0; count], vec![0.0; count], vec![0.0; count]);
    for node in (0..count).rev() {
        let (half, below) =
            ((sizes[node][1 - axis] + SIBLING_GAP) / 2.0, children[node].iter().map(|&c| breadth[c]).sum::<f64>());
        let ends = children[node].first().zip(children[node].last());
        let middle = ends.map_or(0.0, |(&first, &last)| f64::midpoint(own[first], below - breadth[last] + own[last]));
        own[node] = middle.max(half);
        indent[node] = own[node] - middle;
        breadth[node] = (indent[node] + below).max(own[node] + half);
    }
    let (mut start, mut level, mut thickness) = (vec![0.0; count], vec![0; count], vec![0.0f64; count]);
    for node in 0..count {
        let mut next = start[node] + indent[node];
        for &child in &children[node] {
            (start[child], level[child]) = (next, level[node] + 1);
            next += breadth[child];
        }
        thickness[level[node]] = thickness[level[node]].max(sizes[node][axis]);
    }
    let (mut middles, mut depth) = (Vec::new(), MARGIN);
    for thickness in thickness.into_iter().take_while(|&thickness| thickness > 0.0) {
        middles.push(depth + thickness / 2.0);
        depth += thickness + gap;
    }
    let point = |across, deep| if axis == 0 { [deep, across] } else { [across, deep] };
    let shifted = |node: usize, halves: f64| {
        point(start[node] + own[node], middles[level[node]] + halves * sizes[node][axis] / 2.0)
    };
    let route = |edge: &Edge| {
        // An edge runs on beneath a circle to its centre.
        let end = |node: usize, side| shifted(node, if graph.nodes[node].is_round() { 0.0 } else { side });
        let (from, to) = (end(edge.from, 1.0), end(edge.to, -1.0));
        Route {
            curves: vec![straight(from, to)],
            tip: None,
            label: [0, 1].map(|axis| f64::midpoint(from[axis], to[axis])),
        }
    };
    Layout {
        size: point(breadth[0], depth - gap + MARGIN),
        nodes: (0..count).map(|node| shifted(node, 0.0)).collect(),
        edges: graph.edges.iter().map(route).collect(),
    }
}
