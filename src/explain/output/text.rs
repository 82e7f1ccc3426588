//! An explanation for a terminal.

use crate::explain::document::{Block, Cell, Document, Table, branches};
use crate::explain::symbols::meaning;
use crate::render::style::{Style, Tone, counted};

const WIDTH: usize = 100;
/// A wider cell does not widen its column.
const COLUMN_WIDTH: usize = 48;

pub fn text(document: &Document, style: Style) -> String {
    let mut page = Page { text: String::new(), style };
    let verdict = style.paint(document.tone.unwrap_or(Tone::Strong), &document.verdict);
    page.text += &format!("{}: {verdict}\n", style.paint(Tone::Strong, &document.title));
    page.blocks(&document.summary, "");
    page.chapter("The formula", &document.formula);
    page.chapter("The automata", &document.method);
    page.text.push('\n');
    for twig in document.twigs() {
        let section = &document.steps[twig.step];
        let (label, call) = twig.texts(section);
        let call = call.map(|call| format!("  {call}")).unwrap_or_default();
        let note = format!("({}{})", section.size, if twig.repeated { ", as above" } else { "" });
        let (number, branches) = (twig.step + 1, branches(&twig.siblings));
        page.text += &format!("{number:>5}  {branches}{}{call}  {}\n", label, style.paint(Tone::Faint, note));
    }
    for (number, section) in (1..).zip(&document.steps) {
        page.text += &format!("\n{}\n", style.paint(Tone::Strong, format_args!("Step {number}: {}", section.formula)));
        page.blocks(&section.blocks, "  ");
    }
    page.chapter("The game", &document.game);
    page.chapter("The witness", &document.witnesses);
    page.text
}

struct Page {
    text: String,
    style: Style,
}

impl Page {
    fn chapter(&mut self, title: &str, blocks: &[Block]) {
        self.text += &format!("\n{}\n{}\n", self.style.paint(Tone::Strong, title), "─".repeat(title.len()));
        self.blocks(blocks, "");
    }

    fn paragraph(&mut self, text: &str, indent: &str, tone: Option<Tone>) {
        let mut lines = vec![String::new()];
        for word in text.split(' ') {
            match lines.last_mut() {
                Some(line) if line.is_empty() => *line += word,
                Some(line) if indent.len() + line.chars().count() + word.chars().count() < WIDTH => {
                    *line += &format!(" {word}")
                }
                _ => lines.push(word.to_owned()),
            }
        }
        for line in lines {
            self.text += &format!("{indent}{}\n", tone.map_or(line.clone(), |tone| self.style.paint(tone, &line)));
        }
    }

    fn blocks(&mut self, blocks: &[Block], indent: &str) {
        let deeper = format!("{indent}  ");
        for block in blocks {
            match block {
                Block::Heading(title) => self.paragraph(&format!("{title}:"), indent, Some(Tone::Strong)),
                Block::Text(text) => self.paragraph(text, indent, None),
                Block::Warning(text) => self.paragraph(text, indent, Some(Tone::Doubtful)),
                Block::Quotation(lines) => {
                    for line in lines {
                        self.paragraph(&format!("# {line}"), indent, Some(Tone::Faint));
                    }
                }
                Block::Formula(text) => self.paragraph(text, &deeper, None),
                Block::Code(text) | Block::Sketch(text) => {
                    let printable = |line: &str| line.replace(char::is_control, " ");
                    self.text.extend(text.lines().map(|line| format!("{deeper}{}\n", printable(line))));
                }
                Block::Table(table) => self.table(table, &deeper),
                Block::Aside { title, in_terminal: true, blocks } => {
                    self.paragraph(&format!("{title}:"), indent, None);
                    self.blocks(blocks, indent);
                }
                Block::Aside { .. } | Block::Figure(_) | Block::Play(..) | Block::Spare(_) => {}
            }
        }
    }

    fn table(&mut self, table: &Table, indent: &str) {
        let cell = |cell: &Cell| match cell {
            Cell::Text(text) => text.clone(),
            Cell::Meaning(own) => meaning(own),
        };
        let mut rows = vec![table.head.iter().map(|title| title.to_string()).collect::<Vec<_>>()];
        rows.extend(table.rows.iter().map(|row| row.iter().map(cell).collect()));
        let width =
            |column: usize| rows.iter().map(|row| row[column].chars().count().min(COLUMN_WIDTH)).max().unwrap_or(0);
        let widths: Vec<_> = (0..table.head.len()).map(width).collect();
        for (index, row) in rows.iter().enumerate() {
            let line: String = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}   ")).collect();
            let line =
                if index == 0 { self.style.paint(Tone::Faint, line.trim_end()) } else { line.trim_end().to_owned() };
            self.text += &format!("{indent}{line}\n");
        }
        if table.omitted > 0 {
            self.text += &format!("{indent}… and {}\n", counted(table.omitted, "more row"));
        }
    }
}
