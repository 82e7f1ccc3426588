//! The marks of a class as CSV, in which names stay text.

use std::io::{self, Write};

use csv::{QuoteStyle, WriterBuilder};

use crate::theory::class::{Mark, Paper, Sheet};

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

pub fn write(paper: &Paper, sheets: &[Sheet], output: &mut dyn Write) -> io::Result<()> {
    let mut names = sheets.iter().map(|sheet| &sheet.student.name).chain(&paper.questions);
    // Without a byte-order mark, Excel reads other letters in the code page of the machine.
    if names.any(|name| !name.is_ascii()) {
        output.write_all("\u{feff}".as_bytes())?;
    }
    // With quotes, a semicolon in a name starts no cell where that is the separator.
    let mut writer = WriterBuilder::new().quote_style(QuoteStyle::NonNumeric).from_writer(output);
    let questions = paper.questions.iter().map(|question| as_text(question));
    writer.write_record(["student".to_owned()].into_iter().chain(questions).chain(["right".to_owned()]))?;
    for sheet in sheets {
        let cells = [as_text(&sheet.student.name)].into_iter().chain(sheet.marks.iter().map(Mark::word));
        writer.write_record(cells.chain([sheet.equivalent().to_string()]))?;
    }
    writer.flush()
}

/// The name, after an apostrophe if a spreadsheet could take it for a formula, a number, a truth value or a date.
fn as_text(name: &str) -> String {
    let lower = name.to_lowercase();
    let (word, rest) = lower.split_at(lower.find(|letter: char| !letter.is_alphabetic()).unwrap_or(lower.len()));
    let is_month = word.len() >= 3 && MONTHS.iter().any(|month| month.starts_with(word));
    let is_date = is_month && !rest.is_empty() && !rest.contains(char::is_alphabetic);
    let is_value = ["true", "false", "inf", "infinity", "nan"].contains(&&*lower);
    if word.is_empty() || is_date || is_value { format!("'{name}") } else { name.to_owned() }
}

#[cfg(test)]
mod tests {
    use super::as_text;

    #[test]
    fn only_a_name_that_could_be_something_else_gets_an_apostrophe() {
        for name in ["=1+1", "+49", "-x", "@sum", "\t=1", "007", "1e5", "03-04", "TRUE", "March1", "sep-2"] {
            assert_eq!(as_text(name), format!("'{name}"));
        }
        for name in ["Ada", "Müller", "May", "May Li", "marco1", "a=b", "李"] {
            assert_eq!(as_text(name), name);
        }
    }
}
