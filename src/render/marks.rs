//! A comparison as text and as JSON, and the marks of a class as a table and as feedback.

use serde_json::{Value, json};

use super::diagnostic::render;
use super::style::{Style, Tone, counted, excerpt};
use super::{json, witness};
use crate::syntax::limits::ERRORS;
use crate::theory::class::{Fault, Mark, Paper, Sheet};
use crate::theory::comparison::Comparison;

/// A longer name is cut short in the table for a terminal.
const NAME_WIDTH: usize = 60;

pub fn tone(mark: &Mark) -> Tone {
    match mark {
        _ if mark.is_equivalent() => Tone::Good,
        Mark::Compared(_) | Mark::Error(_) => Tone::Bad,
        Mark::Missing(_) => Tone::Faint,
        Mark::Unknown(_) | Mark::Crashed(_) => Tone::Doubtful,
    }
}

/// Why a mark is no relation.
fn reason(mark: &Mark) -> Option<String> {
    match mark {
        Mark::Compared(_) | Mark::Missing(None) => None,
        Mark::Missing(Some(near)) => Some(format!("is `{near}` meant to be the answer?")),
        Mark::Error(faults) => faults.first().map(|fault| fault.diagnostic.message.clone()),
        Mark::Unknown(cause) => Some(cause.to_string()),
        Mark::Crashed(message) => Some(format!("internal error: {message}")),
    }
}

fn errors(faults: &[Fault]) -> String {
    let shown = faults.iter().take(ERRORS).map(|fault| render(&fault.diagnostic, &fault.sources, false));
    shown.chain((faults.len() > ERRORS).then(|| format!("… and {} more\n", faults.len() - ERRORS))).collect()
}

/// The mark of the answer `name`, with the values that tell it from the model or with its errors.
pub fn text(name: &str, mark: &Mark, declares_full: bool, style: Style) -> String {
    let heading = format!("{name}: {}", style.paint(tone(mark), mark.word()));
    let Mark::Compared(Comparison { wrongly_accepted, wrongly_rejected, .. }) = mark else {
        return match mark {
            Mark::Error(faults) => format!("{heading}\n{}", errors(faults)),
            _ => format!("{heading}{}\n", reason(mark).map_or(String::new(), |reason| format!(" ({reason})"))),
        };
    };
    let mut text = heading + "\n";
    for (values, label) in [
        (wrongly_accepted, "the answer accepts, but the model rejects"),
        (wrongly_rejected, "the model accepts, but the answer rejects"),
    ] {
        text.extend(
            values.iter().map(|values| format!("  {label}:\n{}", witness::witness(values, declares_full, "    "))),
        );
    }
    text
}

/// Adds the keys for a mark to an object. `reason` is there only if the mark has one.
pub fn describe(object: &mut Value, mark: &Mark, declares_full: bool) {
    let comparison = if let Mark::Compared(comparison) = mark { Some(comparison) } else { None };
    let shown = |values: Option<&_>| values.map_or(Value::Null, |values| json::witness(values, declares_full));
    object["relation"] = mark.word().into();
    object["wrongly_accepted"] = shown(comparison.and_then(|own| own.wrongly_accepted.as_ref()));
    object["wrongly_rejected"] = shown(comparison.and_then(|own| own.wrongly_rejected.as_ref()));
    if let Some(reason) = reason(mark) {
        object["reason"] = reason.into();
    }
}

/// A row for each student, a column for each question, and a last row with the number of equivalent answers.
pub fn table(paper: &Paper, sheets: &[Sheet], style: Style) -> String {
    let plain = |text: String| (text, None);
    let head = ["student".to_owned()].into_iter().chain(paper.questions.clone()).chain(["right".to_owned()]);
    let mut rows = vec![Vec::from_iter(head.map(|title| (title, Some(Tone::Strong))))];
    for sheet in sheets {
        let mut row = vec![plain(excerpt(&sheet.student.name, NAME_WIDTH))];
        row.extend(sheet.marks.iter().map(|mark| (mark.word(), Some(tone(mark)))));
        row.push(plain(sheet.equivalent().to_string()));
        rows.push(row);
    }
    let right = |question: usize| sheets.iter().filter(|sheet| sheet.marks[question].is_equivalent()).count();
    let totals = (0..paper.questions.len()).map(|question| format!("{} right", right(question)));
    let foot = [counted(sheets.len(), "student")].into_iter().chain(totals).chain([String::new()]);
    rows.push(foot.map(|total| (total, Some(Tone::Strong))).collect());

    let width = |column: usize| rows.iter().map(|row| row[column].0.chars().count()).max().unwrap_or(0);
    let widths = Vec::from_iter((0..rows[0].len()).map(width));
    let cell = |((text, tone), width): (&(String, Option<Tone>), &usize)| {
        let painted = tone.filter(|_| !text.is_empty()).map_or(text.clone(), |tone| style.paint(tone, text));
        painted + &" ".repeat(width + 2 - text.chars().count())
    };
    rows.iter().map(|row| format!("{}\n", String::from_iter(row.iter().zip(&widths).map(cell)).trim_end())).collect()
}

/// One line of JSON.
pub fn json_line(paper: &Paper, sheet: &Sheet) -> String {
    let answer = |(question, mark)| {
        let mut object = json!({ "question": question });
        describe(&mut object, mark, paper.model.syntax.declares("full"));
        object
    };
    let line = json!({
        "student": sheet.student.name,
        "files": Vec::from_iter(sheet.student.files.iter().map(|file| file.path.to_string_lossy())),
        "right": sheet.equivalent(),
        "answers": Vec::from_iter(paper.questions.iter().zip(&sheet.marks).map(answer)),
        "errors": Vec::from_iter(sheet.other_faults.iter().take(ERRORS).map(|fault| &fault.diagnostic.message)),
    });
    format!("{line}\n")
}

/// What a student gets back. It quotes nothing of the model but the names and sorts of its variables.
pub fn feedback(paper: &Paper, sheet: &Sheet) -> String {
    let (name, declares_full) = (excerpt(&sheet.student.name, usize::MAX), paper.model.syntax.declares("full"));
    let mut page = format!("{name}: {} of {} right\n", sheet.equivalent(), counted(sheet.marks.len(), "answer"));
    for (question, mark) in paper.questions.iter().zip(&sheet.marks) {
        page += &format!("\n{}", text(question, mark, declares_full, Style::default()));
    }
    if !sheet.other_faults.is_empty() {
        page += &format!("\nOther errors:\n{}", errors(&sheet.other_faults));
    }
    page
}
