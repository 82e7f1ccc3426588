//! An explanation put into words, tables and pictures, before it becomes a page or text for a terminal.

use serde_json::Value;

use crate::automata::alternation::account::Meaning;
use crate::render::graph::Graph;
use crate::render::style::Tone;

/// The most nodes and edges in a picture on a page.
pub const MOST_DRAWN: usize = 400;

#[derive(Default)]
pub struct Document {
    pub title: String,
    pub verdict: String,
    /// `None` until there is a verdict.
    pub tone: Option<Tone>,
    /// Whether the goal has no free variables.
    pub is_sentence: bool,
    /// What the verdict means, and the user's comment.
    pub summary: Vec<Block>,
    pub formula: Vec<Block>,
    /// What goes before the steps.
    pub method: Vec<Block>,
    /// Each after its parts; the last is the root of the tree.
    pub steps: Vec<Section>,
    pub game: Vec<Block>,
    pub witnesses: Vec<Block>,
}

/// A subformula with its automaton.
pub struct Section {
    /// Its connective or quantifier, or all of it if it has no parts.
    pub label: String,
    /// The call of a predicate that it is.
    pub call: Option<String>,
    pub formula: String,
    /// The number of states, or why there is none.
    pub size: String,
    pub built: bool,
    pub parts: Vec<usize>,
    pub blocks: Vec<Block>,
}

impl Section {
    /// What stands for it where its parts are not shown again.
    fn reminder(&self) -> &str {
        const SHORT: usize = 24;
        self.call.as_ref().unwrap_or(if self.formula.chars().count() <= SHORT { &self.formula } else { &self.label })
    }

    /// Whether its automaton is missing although those of its parts are there.
    pub fn is_culprit(&self, steps: &[Self]) -> bool {
        !self.built && self.parts.iter().all(|&part| steps[part].built)
    }
}

pub enum Block {
    Heading(String),
    Text(String),
    /// Something that the reader must not miss.
    Warning(String),
    /// The lines of the user's comment.
    Quotation(Vec<String>),
    Formula(String),
    /// Input of the program.
    Code(String),
    Table(Table),
    Figure(Figure),
    /// What a terminal shows in place of a figure.
    Sketch(String),
    /// Folded away on a page.
    Aside {
        title: String,
        in_terminal: bool,
        blocks: Vec<Block>,
    },
    /// What the script of a page needs to play the game, and the board.
    Play(Value, Figure),
    /// A figure that is only shown when it is asked for by name.
    Spare(Figure),
}

pub struct Figure {
    /// For `--picture`.
    pub name: String,
    pub graph: Graph,
    /// How to read it.
    pub caption: String,
}

pub struct Table {
    pub head: Vec<&'static str>,
    /// A row whose first cell is empty continues the one before it.
    pub rows: Vec<Vec<Cell>>,
    /// How many more rows there would be.
    pub omitted: usize,
}

pub enum Cell {
    Text(String),
    Meaning(Meaning),
}

impl<T: Into<String>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self::Text(text.into())
    }
}

impl Cell {
    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Text(text) if text.is_empty())
    }
}

impl Table {
    /// The first `most` rows, without the columns that are empty in all of them.
    pub fn new(mut head: Vec<&'static str>, mut rows: Vec<Vec<Cell>>, most: usize) -> Self {
        let omitted = rows.len().saturating_sub(most);
        rows.truncate(most);
        for column in (0..head.len()).rev() {
            if rows.iter().all(|row| row[column].is_empty()) {
                head.remove(column);
                for row in &mut rows {
                    row.remove(column);
                }
            }
        }
        Self { head, rows, omitted }
    }
}

/// A line of the tree of subformulas.
pub struct Twig {
    pub step: usize,
    /// For it and each of its ancestors below the root, from the top: whether a sibling follows.
    pub siblings: Vec<bool>,
    /// Whether its parts are shown further up.
    pub repeated: bool,
}

impl Twig {
    /// The text of the line, and the call that goes beside it.
    pub fn texts<'a>(&self, section: &'a Section) -> (&'a str, Option<&'a str>) {
        if self.repeated { (section.reminder(), None) } else { (&section.label, section.call.as_deref()) }
    }
}

/// The lines before a node of a tree: for it and each ancestor below the root, whether a sibling follows.
pub fn branches(siblings: &[bool]) -> String {
    let Some((&own, above)) = siblings.split_last() else { return String::new() };
    above.iter().map(|&more| if more { "│ " } else { "  " }).chain([if own { "├─" } else { "└─" }]).collect()
}

impl Document {
    /// The tree of subformulas in pre-order.
    pub fn twigs(&self) -> Vec<Twig> {
        let (mut twigs, mut seen) = (Vec::new(), vec![false; self.steps.len()]);
        let mut pending = Vec::from_iter(self.steps.len().checked_sub(1).map(|root| (root, Vec::new())));
        while let Some((step, siblings)) = pending.pop() {
            let parts = &self.steps[step].parts;
            let repeated = seen[step] && !parts.is_empty();
            seen[step] = true;
            let below =
                parts.iter().rev().enumerate().map(|(later, &part)| (part, [&siblings[..], &[later > 0]].concat()));
            pending.extend(below.filter(|_| !repeated));
            twigs.push(Twig { step, siblings, repeated });
        }
        twigs
    }

    pub fn figures(&self) -> Vec<&Figure> {
        fn collect<'a>(blocks: &'a [Block], figures: &mut Vec<&'a Figure>) {
            for block in blocks {
                match block {
                    Block::Figure(figure) | Block::Play(_, figure) | Block::Spare(figure) => figures.push(figure),
                    Block::Aside { blocks, .. } => collect(blocks, figures),
                    _ => {}
                }
            }
        }
        let mut figures = Vec::new();
        let steps = self.steps.iter().map(|section| &section.blocks);
        for blocks in [&self.formula, &self.game, &self.witnesses].into_iter().chain(steps) {
            collect(blocks, &mut figures);
        }
        figures
    }
}

/// `a, b and c`, with at most a dozen.
pub fn enumerated(items: impl IntoIterator<Item = String>) -> String {
    const MOST: usize = 12;
    let mut items: Vec<_> = items.into_iter().collect();
    if items.len() > MOST {
        items.splice(MOST - 1.., [format!("{} more", items.len() + 1 - MOST)]);
    }
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}
