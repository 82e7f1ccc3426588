//! An explanation as one page that needs nothing else.
//!
//! Everything is in the markup, so the page can be read without its script, which only chooses, zooms and plays.

use std::cell::Cell as Counter;

use crate::explain::document::{Block, Cell, Document, Figure, MOST_DRAWN, Section, Table};
use crate::explain::symbols;
use crate::render::graph::{self, svg};
use crate::render::markup::escape;
use crate::render::style::{Tone, counted};

const TEMPLATE: &str = include_str!("page.html");
const PLAY: &str = include_str!("play.html");
const STYLE: &str = include_str!("page.css");
const SCRIPT: &str =
    concat!(include_str!("page.js"), include_str!("frames.js"), include_str!("growth.js"), include_str!("play.js"));

/// A lower picture is enlarged as far as the width allows.
const ROOMY_HEIGHT: f64 = 520.0;
/// The nodes and edges of all pictures. Past that, only tiny ones are drawn.
const TOTAL_DRAWN: usize = 12_000;
const TINY: usize = 16;

/// `template` with each `{{name}}` replaced. What is put in is not searched again.
fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let mut pieces = template.split("{{");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for (name, rest) in pieces.filter_map(|piece| piece.split_once("}}")) {
        text.extend(values.iter().filter(|(key, _)| *key == name).map(|&(_, value)| value).chain([rest]));
    }
    text
}

pub fn page(document: &Document) -> String {
    let setter = Setter { room: Counter::new(TOTAL_DRAWN) };
    let (game, witnesses) = (setter.blocks(&document.game, 3), setter.blocks(&document.witnesses, 3));
    let mut steps: Vec<_> =
        document.steps.iter().enumerate().rev().map(|(index, own)| setter.section(index + 1, own)).collect();
    steps.reverse();
    let tone = match document.tone {
        Some(Tone::Good) => "good",
        Some(Tone::Bad) => "bad",
        Some(Tone::Doubtful) => "doubtful",
        _ => "neutral",
    };
    fill(
        TEMPLATE,
        &[
            ("title", &escape(&document.title)),
            ("style", &[graph::STYLE, STYLE].concat()),
            ("tone", tone),
            ("verdict", &escape(&document.verdict)),
            ("summary", &setter.blocks(&document.summary, 3)),
            ("formula", &setter.blocks(&document.formula, 3)),
            ("method", &setter.blocks(&document.method, 3)),
            ("tree", &tree(document)),
            ("steps", &steps.concat()),
            ("game", &game),
            ("witnesses", &witnesses),
            ("script", SCRIPT),
        ],
    )
}

/// Mathematical text, with its variables in italics.
fn mathematics(text: &str) -> String {
    let is_letter =
        |character: char| character.is_alphanumeric() && !"ᶠⁱⁿ⁰¹²μν".contains(character) || character == '_';
    let characters: Vec<_> = text.chars().collect();
    let word = |word: &[char]| {
        let text = escape(&word.iter().collect::<String>());
        let is_variable = is_letter(word[0]) && word.iter().filter(|own| own.is_alphabetic()).count() == 1;
        if is_variable { format!("<var>{text}</var>") } else { text.to_string() }
    };
    characters.chunk_by(|&a, &b| is_letter(a) == is_letter(b)).map(word).collect()
}

fn tree(document: &Document) -> String {
    let mut markup = String::new();
    for twig in document.twigs() {
        let (section, number, depth) = (&document.steps[twig.step], twig.step + 1, twig.siblings.len());
        let rail = |(index, &more): (usize, &bool)| match (index + 1 == depth, more) {
            (true, true) => "<i class=\"fork on\"></i>",
            (true, false) => "<i class=\"fork\"></i>",
            (false, true) => "<i class=\"on\"></i>",
            (false, false) => "<i></i>",
        };
        let (label, call) = twig.texts(section);
        let call = call.map(|call| format!(" <span class=\"call\">{}</span>", mathematics(call)));
        markup += &format!(
            "<a role=\"treeitem\" aria-level=\"{}\" href=\"#step-{number}\" title=\"{}\"{}><span class=\"number\">{number}</span>{}\
             <span class=\"math\">{}{}{}</span><span class=\"size\">{}</span></a>\n",
            depth + 1,
            escape(&section.formula),
            if section.is_culprit(&document.steps) { " class=\"stopped\"" } else { "" },
            twig.siblings.iter().enumerate().map(rail).collect::<String>(),
            mathematics(label),
            call.unwrap_or_default(),
            if twig.repeated { " <span class=\"again\">as above</span>" } else { "" },
            escape(&section.size),
        );
    }
    markup
}

struct Setter {
    /// The nodes and edges that may still be drawn.
    room: Counter<usize>,
}

impl Setter {
    fn section(&self, number: usize, section: &Section) -> String {
        let call = section.call.as_ref().map(|call| format!(": <span class=\"math\">{}</span>", mathematics(call)));
        format!(
            "<article id=\"step-{number}\"><h3>Step {number}{}</h3>\n<p class=\"math formula\">{}</p>\n{}</article>\n",
            call.unwrap_or_default(),
            mathematics(&section.formula),
            self.blocks(&section.blocks, 4)
        )
    }

    /// With headings of this `level`.
    fn blocks(&self, blocks: &[Block], level: u8) -> String {
        let block = |block: &Block| match block {
            Block::Heading(text) => format!("<h{level}>{}</h{level}>\n", escape(text)),
            Block::Text(text) => format!("<p>{}</p>\n", escape(text)),
            Block::Warning(text) => format!("<p class=\"warning\">{}</p>\n", escape(text)),
            Block::Quotation(lines) => format!("<blockquote>{}</blockquote>\n", escape(&lines.join("\n"))),
            Block::Formula(text) => format!("<p class=\"math formula\">{}</p>\n", mathematics(text)),
            Block::Code(text) => format!("<pre>{}</pre>\n", escape(text)),
            Block::Table(own) => table(own),
            Block::Figure(figure) => self.figure(figure),
            Block::Aside { title, blocks, .. } => {
                format!("<details><summary>{}</summary>\n{}</details>\n", escape(title), self.blocks(blocks, level))
            }
            Block::Play(game, board) => {
                fill(PLAY, &[("game", &game.to_string().replace('<', "\\u003c")), ("board", &self.figure(board))])
            }
            Block::Sketch(_) | Block::Spare(_) => String::new(),
        };
        blocks.iter().map(block).collect()
    }

    fn figure(&self, Figure { name, graph, caption }: &Figure) -> String {
        let most = if graph.flow == graph::Flow::Layers { self.room.get().clamp(TINY, MOST_DRAWN) } else { usize::MAX };
        let layout = (graph.size() <= most).then(|| graph.layout());
        let option = format!("<code>--picture {}</code>", escape(name));
        let Some(layout) = layout else {
            let (nodes, edges) = (counted(graph.nodes.len(), "node"), counted(graph.edges.len(), "arrow"));
            return format!(
                "<p class=\"note\">With {nodes} and {edges}, the picture is too large for this page; {option} writes it.</p>\n"
            );
        };
        self.room.set(self.room.get().saturating_sub(graph.size()));
        let class = if layout.size[1] <= ROOMY_HEIGHT { " class=\"roomy\"" } else { "" };
        format!(
            "<figure{class}><div class=\"frame\" style=\"--width: {}px\">{}</div><figcaption>{} {option}</figcaption></figure>\n",
            graph::width(graph, &layout),
            svg(graph, &layout),
            escape(caption)
        )
    }
}

fn table(table: &Table) -> String {
    let cell = |cell: &Cell| match cell {
        Cell::Text(text) => format!("<td>{}</td>", escape(text)),
        Cell::Meaning(meaning) => {
            let node = |age, inside| format!("<span class=\"safra\"><b>{age}</b> {inside}</span>");
            let trees = symbols::safra_trees(&meaning.forest, None, &node);
            format!("<td class=\"meaning\">{} {}</td>", symbols::subset(meaning), trees.join(" "))
        }
    };
    let row = |row: &Vec<Cell>| {
        let class = if row[0].is_empty() { " class=\"more\"" } else { "" };
        format!("<tr{class}>{}</tr>\n", row.iter().map(cell).collect::<String>())
    };
    let head: String = table.head.iter().map(|title| format!("<th scope=\"col\">{title}</th>")).collect();
    let rest =
        (table.omitted > 0).then(|| format!("<p class=\"note\">… and {}</p>\n", counted(table.omitted, "more row")));
    let rows: String = table.rows.iter().map(row).collect();
    format!("<table><thead><tr>{head}</tr></thead><tbody>\n{rows}</tbody></table>\n{}", rest.unwrap_or_default())
}
