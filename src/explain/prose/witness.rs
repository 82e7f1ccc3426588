//! A witness as a finite graph, and unrolled as a tree.

use super::terms::{Fan, Terms, arrow_label};
use crate::budget::Budget;
use crate::decide::{Shown, Value, Witness};
use crate::explain::data::{Sprig, Unrolling};
use crate::explain::document::{Block, Figure, Table, branches};
use crate::explain::symbols::{VERTEX, indexed};
use crate::regular::RegularTree;
use crate::render::graph::{COLOURS, Edge, Flow, Graph, Node, Shape};
use crate::render::set::node;
use crate::render::style::excerpt;
use crate::render::witness::witness as equations;

const TREE_WORK: u64 = 200_000;
const MOST_ROWS: usize = 100;
/// Of the values as text, in characters.
const MOST_TEXT: usize = 20_000;
/// Longer names of sets do not fit in a circle.
const MOST_INSCRIBED: usize = 7;

/// All the values of a witness in one tree.
pub struct Labelled<'a> {
    variables: Vec<Shown<'a>>,
    pub tree: RegularTree<Vec<bool>>,
}

impl<'a> Labelled<'a> {
    /// `None` if the tree is too large.
    pub fn of(witness: &'a Witness) -> Option<Self> {
        let budget = Budget::unlimited();
        let tree = budget.attempt(TREE_WORK, || witness.tree(&budget)).ok()??;
        Some(Self { variables: witness.shown(), tree })
    }

    /// The variables that hold a vertex, and its letters.
    pub fn holders(&self, vertex: usize) -> String {
        let (label, has_one_labelling) = (self.tree.label(vertex), self.variables.len() - self.sets().count() == 1);
        let letter = |own: &Shown| own.letter(label).filter(|_| has_one_labelling).map(ToString::to_string);
        Vec::from_iter(self.variables.iter().filter_map(|own| letter(own).or_else(|| own.mark(label)))).join(", ")
    }

    /// The variables that are no labellings.
    fn sets(&self) -> impl Iterator<Item = &Shown<'a>> {
        self.variables.iter().filter(|own| own.alphabet.is_none())
    }

    fn has_letters(&self) -> bool {
        self.sets().count() < self.variables.len()
    }

    /// The first levels. With letters, no subtree is bare.
    fn sprigs(&self, most_levels: usize, most_leaves: usize) -> Vec<Sprig> {
        Unrolling::of(&self.tree, most_levels, most_leaves, !self.has_letters()).sprigs
    }

    /// The names of the variables that have colours.
    pub fn legend(&self) -> Vec<String> {
        self.sets().take(COLOURS).map(|set| excerpt(&set.name, 30)).collect()
    }

    /// For each of those, whether it holds a vertex.
    pub fn colours(&self, vertex: usize) -> Vec<bool> {
        self.sets().take(COLOURS).map(|set| set.holds(self.tree.label(vertex))).collect()
    }

    fn canvas(&self, title: String) -> Graph {
        Graph { legend: self.legend(), ..Graph::new(title) }
    }

    fn node(&self, vertex: usize, text: &str, place: &str) -> Node {
        let (colours, holders) = (self.colours(vertex), self.holders(vertex));
        let tip = format!("{place}: {}", if holders.is_empty() { "in no set" } else { &holders });
        Node { colours, tip, ..Node::new(Shape::Circle, text) }
    }

    fn graph(&self, title: &str) -> Graph {
        let (Graph { nodes, edges, .. }, directions) = (Graph::starting(""), self.tree.directions());
        let mut graph = Graph { nodes, edges, ..self.canvas(format!("the {title} as a finite graph")) };
        for vertex in 0..self.tree.len() {
            let (name, holders) = (indexed(VERTEX, vertex), self.holders(vertex));
            let inscribed = if holders.chars().count() <= MOST_INSCRIBED { &holders } else { "" };
            let from = graph.add(self.node(vertex, &format!("{name}\n{inscribed}"), &name));
            let children = self.tree.children(vertex);
            for (_, &child) in children.iter().enumerate().filter(|&(index, child)| !children[..index].contains(child))
            {
                let own =
                    Vec::from_iter((0..directions).filter(|&direction| children[usize::from(direction)] == child));
                graph.edges.push(Edge::new(from, child as usize + 1, &arrow_label(&own, Fan::All, directions)));
            }
        }
        graph
    }

    fn unrolled(&self, title: &str) -> Graph {
        let directions = self.tree.directions();
        let (flow, levels, more) = if directions == 1 { (Flow::Row, 18, "⋯") } else { (Flow::Tree, 7, "⋮") };
        let start = if directions == 1 { "positions" } else { "levels" };
        let mut graph = Graph { flow, ..self.canvas(format!("the first {start} of the {title}")) };
        let sprigs = self.sprigs(levels, 27);
        for (from, Sprig { path, vertex, bare, children }) in sprigs.iter().enumerate() {
            let place = node(path, directions);
            graph.add(match directions {
                _ if self.has_letters() => self.node(*vertex, &excerpt(&self.holders(*vertex), MOST_INSCRIBED), &place),
                1 => self.node(*vertex, &place, &indexed(VERTEX, *vertex)),
                _ if *bare && children.is_empty() => Node { tip: place, ..Node::new(Shape::Triangle, "") },
                _ => self.node(*vertex, &indexed(VERTEX, *vertex), &place),
            });
            graph.edges.extend(children.iter().map(|&child| Edge::new(from, child, "")));
        }
        for (from, sprig) in sprigs.iter().enumerate() {
            if sprig.children.is_empty() && (!sprig.bare || directions == 1) {
                let to = graph.add(Node::new(Shape::Text, more));
                graph.edges.push(Edge::new(from, to, ""));
            }
        }
        graph
    }

    fn table(&self) -> Table {
        let row = |vertex| {
            let successors: Vec<_> =
                self.tree.children(vertex).iter().map(|&child| indexed(VERTEX, child as usize)).collect();
            vec![indexed(VERTEX, vertex).into(), self.holders(vertex).into(), successors.join(", ").into()]
        };
        Table::new(vec!["vertex", "held by", "successors"], (0..self.tree.len()).map(row).collect(), MOST_ROWS)
    }

    /// A row of positions for each variable.
    fn word_sketch(&self) -> String {
        const POSITIONS: usize = 24;
        let names = || self.variables.iter().map(|variable| &*variable.name);
        let width = names().map(|name| name.chars().count()).max().unwrap_or(0);
        let row = |name: &str, cell: &dyn Fn(usize) -> String| {
            format!(
                "{name:width$}{} …\n",
                (0..POSITIONS).map(|position| format!("{:>3}", cell(position))).collect::<String>()
            )
        };
        let mark = |set: usize, position| {
            let (variable, label) = (&self.variables[set], self.tree.label(self.tree.vertex_at(&vec![0; position])));
            variable
                .letter(label)
                .map_or(if variable.holds(label) { "●" } else { "·" }.to_owned(), |letter| format!(" {letter}"))
        };
        let rows = names().enumerate().map(|(set, name)| row(name, &|position| mark(set, position)));
        [row("", &|position| position.to_string())].into_iter().chain(rows).collect()
    }

    /// A line for each node, indented by its level.
    fn tree_sketch(&self) -> String {
        let (sprigs, mut text) = (self.sprigs(6, 16), String::new());
        let mut pending = vec![(0, Vec::new())];
        while let Some((index, siblings)) = pending.pop() {
            let Sprig { path, vertex, bare, children } = &sprigs[index];
            let holders = match self.holders(*vertex) {
                _ if *bare => "∅".to_owned(),
                holders if holders.is_empty() => "·".to_owned(),
                holders => format!("● {holders}"),
            };
            let more = if children.is_empty() && !bare { " …" } else { "" };
            text += &format!("{}{}  {holders}{more}\n", branches(&siblings), node(path, self.tree.directions()));
            pending.extend(
                children
                    .iter()
                    .rev()
                    .enumerate()
                    .map(|(later, &child)| (child, [&siblings[..], &[later > 0]].concat())),
            );
        }
        text + "(● the variables that hold the node, · none, ∅ none here or below, … it goes on)\n"
    }

    fn sketch(&self) -> String {
        if self.tree.directions() == 1 { self.word_sketch() } else { self.tree_sketch() }
    }
}

/// The section of a witness. Its pictures are named after `picture`.
pub fn blocks(witness: &Witness, declares_full: bool, title: &str, picture: &str) -> Vec<Block> {
    let mut text = equations(witness, declares_full, "");
    if let Some((end, _)) = text.char_indices().nth(MOST_TEXT) {
        text.replace_range(end.., "…\n");
    }
    let mut blocks = vec![Block::Heading(format!("The {title}")), Block::Code(text)];
    let Some(labelled) = Labelled::of(witness) else {
        blocks.push(Block::Text("Together the values make a graph that is too large to draw.".to_owned()));
        return blocks;
    };
    let Terms { node, subtree, root, .. } = Terms::of(witness.directions);
    let mut folded = format!("As a finite graph: {node}s with the same {subtree} share a vertex.");
    if witness.values.iter().any(|(_, value)| matches!(value, Value::Bool(_))) {
        folded += &format!(" A truth value that is true marks {root}.");
    }
    if labelled.sets().count() > COLOURS {
        folded += &format!(" The first {COLOURS} variables have colours; the table has all.");
    }
    let unrolled = match witness.directions {
        1 => "Unrolled: the first positions.",
        _ => "Unrolled, with child 0 on the left. A grey triangle is a subtree with no member of any set.",
    };
    let figure = |name, graph, caption| Block::Figure(Figure { name, graph, caption });
    let table = vec![Block::Table(labelled.table())];
    blocks.extend([
        figure(picture.to_owned(), labelled.graph(title), folded),
        figure(format!("{picture}-tree"), labelled.unrolled(title), unrolled.to_owned()),
        Block::Sketch(labelled.sketch()),
        Block::Aside { title: "The graph as a table".to_owned(), in_terminal: true, blocks: table },
    ]);
    blocks
}

/// The pictures of that section alone.
pub fn figures(witness: &Witness, title: &str) -> Vec<Figure> {
    let figure = |block| if let Block::Figure(figure) = block { Some(figure) } else { None };
    blocks(witness, false, title, title).into_iter().filter_map(figure).collect()
}
