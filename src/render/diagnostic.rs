//! Errors and notes, with the source text underlined.

use ariadne::{Color, Config, Fmt, IndexType, Label, Report, ReportKind, Source};

use crate::lower::Rejection;
use crate::span::Span;
use crate::syntax::{Diagnostic, Severity, Sources};

/// Of a longer line, this many characters are shown on each side of the place.
const MARGIN: usize = 60;
/// Of a longer place only the beginning is underlined.
const MOST_CHARACTERS: usize = 400;
const MOST_LINES: usize = 6;

/// All the errors of a rejected input.
pub fn render_rejection(rejection: &Rejection, colour: bool) -> String {
    rejection.diagnostics.iter().map(|diagnostic| render(diagnostic, &rejection.sources, colour)).collect()
}

/// Lines of text, the last with its newline.
pub fn render(diagnostic: &Diagnostic, sources: &Sources, colour: bool) -> String {
    let (title, tint) = match diagnostic.severity {
        Severity::Error => ("error", Color::Red),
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
    let line_end = text.match_indices('\n').nth(MOST_LINES - 1).map(|(offset, _)| offset);
    let length = text.char_indices().nth(MOST_CHARACTERS).map(|(offset, _)| offset);
    let marked = &text[..line_end.into_iter().chain(length).min().unwrap_or(text.len())];
    let margin = |characters: &mut dyn Iterator<Item = char>| {
        let mut kept: Vec<_> = characters.take_while(|&c| c != '\n').take(2 * MARGIN).collect();
        if kept.len() == 2 * MARGIN {
            kept.truncate(MARGIN);
            kept.push('…');
        }
        kept
    };
    let before: String = margin(&mut whole[..span.start as usize].chars().rev()).into_iter().rev().collect();
    let after: String = margin(&mut whole[span.start as usize + marked.len()..].chars()).into_iter().collect();
    [&before, marked, &after].map(printable)
}

/// Keeps the control characters of a user's text away from the terminal.
fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() && !matches!(c, '\n' | '\t') { '\u{fffd}' } else { c }).collect()
}
