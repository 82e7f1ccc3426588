//! Errors and notes, with the source text underlined.

use ariadne::{Color, Config, Fmt, IndexType, Label, Report, ReportKind, Source};

use crate::lower::Rejection;
use crate::span::Span;
use crate::syntax::{Diagnostic, Severity, Sources};

/// An excerpt with a line of more characters is cut, since its underline would be wrapped away from it.
const WIDEST: usize = 120;
/// What is then kept of the place, and on each side of it.
const MARKED: usize = 44;
const MARGIN: usize = 20;
/// Of a longer place only the beginning is underlined.
const MOST_LINES: usize = 6;

/// All the errors of a rejected input.
pub fn render_rejection(rejection: &Rejection, colour: bool) -> String {
    rejection.diagnostics.iter().map(|diagnostic| render(diagnostic, &rejection.sources, colour)).collect()
}

/// Lines of text, the last with its newline.
pub fn render(diagnostic: &Diagnostic, sources: &Sources, colour: bool) -> String {
    let (title, tint) = match diagnostic.severity {
        Severity::Error => ("error", Color::Red),
        Severity::Warning => ("warning", Color::Yellow),
        Severity::Note => ("note", Color::Cyan),
    };
    let title = title.fg(colour.then_some(tint));
    let heading = format!("{title}: {}\n", printable(&diagnostic.message));
    let help = diagnostic.help.as_deref().map(printable);
    let Some(span) = diagnostic.span else {
        return heading + &help.map_or(String::new(), |help| format!("  help: {help}\n"));
    };
    let (location, [before, marked, after]) = (sources.locate(span), excerpt(sources, span));
    let (name, start) = (printable(&location.file), before.chars().count());
    let place = (name.as_str(), start..start + marked.chars().count());
    let label = Label::new(place.clone()).with_color(tint);
    let config = Config::new().with_color(colour).with_index_type(IndexType::Char);
    let mut report = Report::build(ReportKind::Error, place).with_config(config);
    report.add_label(label.with_message(printable(diagnostic.label.as_deref().unwrap_or("here"))));
    report.with_helps(help);
    let (source, mut bytes) = (Source::from(format!("{before}{marked}{after}\n")), Vec::new());
    report.finish().write((name.as_str(), source), &mut bytes).expect("writing to memory succeeds");
    // ariadne sees only the excerpt, however large the file, so its lines and columns have to be put right.
    let text = String::from_utf8_lossy(&bytes);
    let text = text.replacen(&format!("{name}:1:{}", start + 1), &printable(&location.to_string()), 1);
    let width = (location.line + marked.matches('\n').count()).to_string().len();
    let lines = text.lines().skip(1).map(|line| renumber(line.trim_end(), location.line, width) + "\n");
    std::iter::once(heading).chain(lines).collect()
}

/// A line of a report with a margin of `width` digits, where it had one, and line 1 called `first`.
fn renumber(line: &str, first: usize, width: usize) -> String {
    let margin = line.split_once(" │").map_or("", |(margin, _)| margin);
    match margin.chars().next_back().and_then(|digit| digit.to_digit(10)).filter(|_| !margin.contains(['│', '╭'])) {
        Some(digit) => {
            format!("{}{:>width$}{}", &line[..margin.len() - 1], first + digit as usize - 1, &line[margin.len()..])
        }
        None => {
            format!("{}{line}", if line.contains("─╯") && !line.contains('│') { "─" } else { " " }.repeat(width - 1))
        }
    }
}

/// The text of `span` with the rest of its first and last line, each cut to what fits a terminal.
fn excerpt(sources: &Sources, span: Span) -> [String; 3] {
    let (whole, text) = (sources.whole(span.file), sources.text(span));
    let (head, tail) = whole.split_at(span.start as usize);
    let marked = &text[..text.match_indices('\n').nth(MOST_LINES - 1).map_or(text.len(), |(offset, _)| offset)];
    let around = |marked: &str, most: usize| {
        let margin = |characters: &mut dyn Iterator<Item = char>| {
            let mut kept: Vec<_> = characters.take_while(|&c| c != '\n').take(most + 1).collect();
            if let Some(excess) = kept.get_mut(most) {
                *excess = '…';
            }
            kept.into_iter()
        };
        let before: String = margin(&mut head.chars().rev()).rev().collect();
        let after: String = margin(&mut tail[marked.len()..].chars()).collect();
        [&before, marked, &after].map(printable)
    };
    let fits = |text: &str| text.lines().all(|line| line.chars().nth(WIDEST).is_none());
    fits(marked).then(|| around(marked, WIDEST)).filter(|parts| fits(&parts.concat())).unwrap_or_else(|| {
        let end = marked.char_indices().enumerate().find(|&(count, (_, c))| count == MARKED || c == '\n');
        around(end.map_or(marked, |(_, (offset, _))| &marked[..offset]), MARGIN)
    })
}

/// Keeps the control characters of a user's text away from the terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() && !matches!(c, '\n' | '\t') { '\u{fffd}' } else { c }).collect()
}
