//! A picture as SVG. Its looks are in `picture.css`.

use std::f64::consts::TAU;

use super::geometry::{BADGE, Curve, FONT, LINE, Layout, MARGIN, Point, Route, text_width};
use super::model::{Edge, Graph, Node, Shape};
use crate::game::Player;
use crate::render::markup::escape;

pub const STYLE: &str = include_str!("picture.css");

const LEGEND_LINE: f64 = 24.0;
const SWATCH: f64 = 8.0;
/// A legend is broken at this width, unless the picture is wider.
const LEGEND_WIDTH: f64 = 420.0;

/// A file of its own.
pub fn standalone(graph: &Graph) -> String {
    let head = format!("<style>\n{STYLE}</style>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n");
    element(graph, &graph.layout(), " xmlns=\"http://www.w3.org/2000/svg\"", &head)
}

/// An element for a page that has [`STYLE`].
pub fn svg(graph: &Graph, layout: &Layout) -> String {
    element(graph, layout, "", "")
}

/// That of the element, in pixels.
pub fn width(graph: &Graph, layout: &Layout) -> f64 {
    let (_, [legend_width, _]) = legend(&graph.legend, layout.size);
    layout.size[0].max(legend_width).ceil()
}

fn element(graph: &Graph, layout: &Layout, attributes: &str, head: &str) -> String {
    let (legend, [_, legend_height]) = legend(&graph.legend, layout.size);
    let (width, height) = (width(graph, layout), (layout.size[1] + legend_height).ceil());
    let edges = || graph.edges.iter().zip(&layout.edges);
    let shaded = |nodes: [usize; 2], markup: String| match nodes.iter().any(|node| graph.faint.contains(node)) {
        true => format!("<g class=\"faint\">{markup}</g>"),
        false => markup,
    };
    let lines: String = edges().map(|(edge, route)| shaded([edge.from, edge.to], line(edge, route))).collect();
    let labels: String =
        edges().filter_map(|(edge, route)| Some(shaded([edge.from, edge.to], label(edge, route.label)?))).collect();
    let nodes: String = (0..graph.nodes.len())
        .map(|number| shaded([number; 2], node(number, &graph.nodes[number], layout.nodes[number])))
        .collect();
    format!(
        "<svg{attributes} class=\"picture\" role=\"img\" aria-label=\"{}\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\">\n{head}{lines}{labels}{nodes}{legend}</svg>\n",
        escape(&graph.title)
    )
}

fn spelt([x, y]: Point) -> String {
    format!("{x:.1},{y:.1}")
}

fn side(player: Option<Player>) -> &'static str {
    player.map_or("", |player| if player == Player::Even { " even" } else { " odd" })
}

fn text(lines: &[String], [x, y]: Point) -> String {
    let first = y - LINE * (lines.len() as f64 - 1.0) / 2.0 + 0.35 * FONT;
    let line = |(index, line): (usize, &String)| {
        format!("<text x=\"{x:.1}\" y=\"{:.1}\">{}</text>", first + LINE * index as f64, escape(line))
    };
    lines.iter().enumerate().map(line).collect()
}

fn circle(class: &str, [x, y]: Point, radius: f64) -> String {
    format!("<circle class=\"{class}\" cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\"/>")
}

fn rectangle(class: &str, [x, y]: Point, [width, height]: Point) -> String {
    let (x, y) = (x - width / 2.0, y - height / 2.0);
    format!("<rect class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"3\"/>")
}

fn line(edge: &Edge, Route { curves, tip, .. }: &Route) -> String {
    let piece = |&[from, a, b, to]: &Curve| match (from == to, from == a) {
        (true, _) => String::new(),
        (_, true) => format!("L{}", spelt(to)),
        _ => format!("C{} {} {}", spelt(a), spelt(b), spelt(to)),
    };
    let head = tip.map(|tip| {
        let [x, y] = curves[curves.len() - 1][3];
        let (dx, dy) = ((tip[1] - y) / 2.0, (x - tip[0]) / 2.0);
        format!("<polygon points=\"{} {} {}\"/>", spelt(tip), spelt([x + dx, y + dy]), spelt([x - dx, y - dy]))
    });
    format!(
        "<g class=\"edge{}\" data-edge=\"{} {}\"><path d=\"M{}{}\"/>{}</g>\n",
        side(edge.strategy),
        edge.from,
        edge.to,
        spelt(curves[0][0]),
        curves.iter().map(piece).collect::<String>(),
        head.unwrap_or_default()
    )
}

fn label(edge: &Edge, [x, y]: Point) -> Option<String> {
    let size = edge.size()?;
    let words = text(&edge.lines, [x - edge.priority.map_or(0.0, |_| BADGE / 2.0), y]);
    let badge = edge.priority.map(|priority| {
        let (centre, class) = ([x + (size[0] - BADGE) / 2.0, y], ["even", "odd"][usize::from(priority % 2)]);
        let (disc, number) = (circle("disc", centre, BADGE / 2.0), text(&[priority.to_string()], centre));
        format!("<g class=\"badge {class}\">{disc}{number}</g>")
    });
    let ground = rectangle("ground", [x, y], size);
    Some(format!(
        "<g class=\"label\" data-edge=\"{} {}\">{ground}{words}{}</g>\n",
        edge.from,
        edge.to,
        badge.unwrap_or_default()
    ))
}

/// A sector for each colour that is there, each in a place of its own.
fn sectors(colours: &[bool], centre: Point, radius: f64) -> String {
    let rim = |index: usize| {
        let angle = TAU * index as f64 / colours.len() as f64;
        spelt([centre[0] - radius * angle.sin(), centre[1] - radius * angle.cos()])
    };
    let sector = |index| match colours.len() {
        1 => circle("colour0", centre, radius),
        _ => {
            // Rounded up, the radius would flatten a half disc.
            let (from, to, radius) = (rim(index), rim(index + 1), radius - 0.2);
            format!(
                "<path class=\"colour{index}\" d=\"M{}L{from}A{radius:.1},{radius:.1} 0 0 0 {to}Z\"/>",
                spelt(centre)
            )
        }
    };
    (0..colours.len()).filter(|&index| colours[index]).map(sector).collect()
}

fn disc(colours: &[bool], centre: Point, radius: f64) -> String {
    circle("shape", centre, radius) + &sectors(colours, centre, radius - 0.6)
}

fn node(number: usize, node: &Node, centre: Point) -> String {
    let (size, [x, y]) = (node.size(), centre);
    let radius = size[0] / 2.0;
    let shape = match node.shape {
        Shape::Circle => disc(&node.colours, centre, radius),
        Shape::DoubleCircle => circle("shape", centre, radius) + &circle("ring", centre, radius - 3.5),
        Shape::Box => rectangle("shape box", centre, size),
        Shape::Text => String::new(),
        Shape::Triangle => {
            let corners = [[x, y - radius], [x + radius, y + radius], [x - radius, y + radius]];
            format!("<polygon class=\"bare\" points=\"{}\"/>", corners.map(spelt).join(" "))
        }
    };
    let tip = if node.tip.is_empty() { String::new() } else { format!("<title>{}</title>", escape(&node.tip)) };
    let class = if node.shape == Shape::Text { " plain" } else { side(node.region) };
    format!("<g class=\"node{class}\" data-node=\"{number}\">{tip}{shape}{}</g>\n", text(&node.lines, centre))
}

/// The legend below a picture of this size, and its own size.
fn legend(names: &[String], [width, top]: Point) -> (String, Point) {
    let (mut markup, mut x, mut size) = (String::new(), f64::INFINITY, [0.0f64; 2]);
    for (index, name) in names.iter().enumerate() {
        let own = text_width(name);
        if x + own + 3.0 * SWATCH > width.max(LEGEND_WIDTH) {
            (x, size[1]) = (MARGIN, size[1] + LEGEND_LINE);
        }
        let (y, colours) =
            (top + size[1] - LEGEND_LINE / 2.0, Vec::from_iter((0..names.len()).map(|other| other == index)));
        let words = text(std::slice::from_ref(name), [x + 2.5 * SWATCH + own / 2.0, y]);
        markup += &format!("<g class=\"node\">{}{words}</g>\n", disc(&colours, [x + SWATCH, y], SWATCH));
        x += own + 4.5 * SWATCH;
        size[0] = size[0].max(x);
    }
    (markup, size)
}
