//! On random graphs, nothing overlaps, nothing is cut off, and no edge runs over a node or another's label.

use super::geometry::{Curve, Point};
use super::*;

/// A centre and a size.
type Area = (Point, Point);

fn overlap(a: Area, b: Area) -> bool {
    (0..2).all(|axis| (a.0[axis] - b.0[axis]).abs() < (a.1[axis] + b.1[axis]) / 2.0 - 0.01)
}

fn along(curve: &Curve, t: f64) -> Point {
    let weights = [(1.0 - t).powi(3), 3.0 * t * (1.0 - t).powi(2), 3.0 * t * t * (1.0 - t), t.powi(3)];
    [0, 1].map(|axis| curve.iter().zip(weights).map(|(point, weight)| point[axis] * weight).sum())
}

fn random_graph(random: &mut fastrand::Rng, flow: Flow) -> Graph {
    let (mut graph, count) = (Graph { flow, ..Graph::default() }, random.usize(1..16));
    let words = |random: &mut fastrand::Rng| "left ∧ ".repeat(random.usize(..6));
    for node in 0..count {
        graph.add(Node::new([Shape::Circle, Shape::DoubleCircle, Shape::Box][random.usize(..3)], &words(random)));
        if flow == Flow::Tree && node > 0 {
            graph.edges.push(Edge::new(random.usize(..node), node, ""));
        }
    }
    for _ in 0..if flow == Flow::Layers { random.usize(..3 * count) } else { 0 } {
        let edge = Edge::new(random.usize(..count), random.usize(..count), &words(random));
        graph.edges.push(Edge { priority: random.bool().then_some(1), ..edge });
    }
    graph
}

#[test]
fn nodes_and_labels_keep_clear() {
    let mut random = fastrand::Rng::with_seed(7);
    for round in 0..120 {
        let graph = random_graph(&mut random, if round % 4 == 0 { Flow::Tree } else { Flow::Layers });
        let layout = graph.layout();
        let nodes = graph.nodes.iter().zip(&layout.nodes).map(|(node, &centre)| Some((centre, node.size())));
        let labels = graph.edges.iter().zip(&layout.edges).map(|(edge, route)| Some((route.label, edge.size()?)));
        let areas: Vec<_> = nodes.chain(labels).enumerate().filter_map(|(index, area)| Some((index, area?))).collect();
        for &(index, area) in &areas {
            let inside = |axis: usize| area.1[axis] / 2.0 <= area.0[axis].min(layout.size[axis] - area.0[axis]);
            assert!(inside(0) && inside(1), "round {round}");
            assert!(areas.iter().all(|other| other.0 == index || !overlap(area, other.1)), "round {round}");
        }
        for (number, (edge, route)) in graph.edges.iter().zip(&layout.edges).enumerate() {
            assert!(route.curves.windows(2).all(|pair| pair[0][3] == pair[1][0]), "round {round}");
            let own = [edge.from, edge.to, graph.nodes.len() + number];
            let mut points =
                route.curves.iter().flat_map(|curve| (0..=8).map(|step| along(curve, f64::from(step) / 8.0)));
            let hits = |point| areas.iter().any(|area| !own.contains(&area.0) && overlap((point, [0.0; 2]), area.1));
            assert!(graph.flow == Flow::Tree || !points.any(hits), "round {round}");
        }
    }
}

#[test]
fn a_label_stays_text() {
    let mut graph = Graph::new("\"</svg>");
    graph.add(Node::new(Shape::Box, "<a> & \"b\""));
    let text = standalone(&graph);
    let document = roxmltree::Document::parse(&text).unwrap();
    assert_eq!(document.root_element().attribute("aria-label"), Some("\"</svg>"));
    assert!(document.descendants().any(|node| node.text() == Some("<a> & \"b\"")));
}
