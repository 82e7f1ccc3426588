//! `s2s compare MODEL FOLDER`: the marks of a whole class.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use clap::{Args, ValueEnum, ValueHint};

use super::{Compare, spreadsheet, status_of};
use crate::budget::Limits;
use crate::cli::output::{Destination, prepare_folder};
use crate::cli::status::{Abort, Status};
use crate::cli::terminal::{self, ProgressLine};
use crate::cli::units;
use crate::decide::Settings;
use crate::lower::{LoadOptions, Theory};
use crate::platform::files;
use crate::render::marks;
use crate::render::style::{Style, counted};
use crate::syntax::Diagnostic;
use crate::theory::class::{Marking, Paper, Roll, Sheet, is_answer_file};

/// For each answer, unless the user gives another: one answer must not hold up the class.
const TIMEOUT: Duration = Duration::from_secs(10);
/// The files that a note names.
const MOST_NAMED: usize = 10;

// The flags for a folder of answers. This is a plain comment, since clap would take a doc comment for the help.
#[derive(Args)]
#[command(next_help_heading = "Marking a folder")]
pub struct ClassFlags {
    /// How to write the table [default: by the extension of the output file, else text]
    #[arg(long, conflicts_with = "json")]
    format: Option<Format>,
    /// Write the table to this file
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// Write each student's feedback into this folder, as STUDENT.txt
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    feedback: Option<PathBuf>,
    /// Mark this many answers at a time [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = units::jobs)]
    jobs: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Csv,
    Json,
}

impl ClassFlags {
    pub fn are_given(&self) -> bool {
        self.format.is_some() || self.output.is_some() || self.feedback.is_some() || self.jobs.is_some()
    }
}

impl Compare {
    pub(super) fn mark_class(&self, model: Theory, folder: &Path) -> Result<Status, Abort> {
        let model_files = Vec::from_iter(model.sources.files().map(|(name, _)| files::canonical(name.as_ref())));
        let roll = Roll::call(folder, &model_files)
            .map_err(|error| Abort::bad_input(format!("cannot read {}: {error}", folder.display())))?;
        note_skipped(&roll.skipped);
        if roll.students.is_empty() {
            return Err(Abort::bad_input(format!("there is no answer file in {}", folder.display())));
        }
        let answer_files = roll.students.iter().flat_map(|student| &student.files).map(|file| &file.path);
        let inputs = answer_files.chain(&model_files).map(PathBuf::as_path);
        let destination = Destination::new(self.class.output.as_deref())?.sparing(inputs)?;
        if let Some(output) = self.class.output.as_deref().filter(|output| is_answer_file(output)) {
            require_outside(output, folder)?;
        }
        let limits = Limits { time: self.limits.limits().time.or(Some(TIMEOUT)), ..self.limits.limits() };
        let paper = Arc::new(self.paper(model, limits)?);
        if let Some(feedback) = &self.class.feedback {
            require_outside(feedback, folder)?;
            prepare_folder(feedback)?;
        }

        let (count, mut line) = (roll.students.len(), ProgressLine::start());
        let marking = Marking::start(Arc::clone(&paper), roll.students, units::workers(self.class.jobs), limits);
        let sheets = marking.finish(|started| line.update(|| format!("student {started} of {count}")));
        let sheets = sheets.map_err(|error| Abort::saying(Status::Limit, format!("cannot start a thread: {error}")))?;
        line.erase();

        self.write_table(&paper, &sheets, &destination)?;
        let mut status = sheets.iter().flat_map(|sheet| &sheet.marks).map(status_of).max().unwrap_or(Status::Success);
        for (sheet, feedback) in sheets.iter().flat_map(|sheet| Some(sheet).zip(self.class.feedback.as_ref())) {
            let file = Destination::new(Some(&feedback.join(format!("{}.txt", sheet.student.name))));
            let file = file.and_then(|file| file.sparing(model_files.iter().map(PathBuf::as_path)));
            if let Err(abort) = file.and_then(|file| file.write_text(&marks::feedback(&paper, sheet))) {
                status = status.max(abort.report());
            }
        }
        Ok(status)
    }

    /// Each model answer is compared with itself first, so that a fault of the model is not charged to every student.
    fn paper(&self, model: Theory, limits: Limits) -> Result<Paper, Abort> {
        let mut questions = Vec::new();
        for name in
            if self.pred.is_empty() { model.own_definitions() } else { self.pred.iter().map(|name| &**name).collect() }
        {
            self.judge([&model; 2], [name; 2], limits)?;
            if !questions.iter().any(|question| question == name) {
                questions.push(name.to_owned());
            }
        }
        if questions.is_empty() {
            let error = Diagnostic::error(None, "the model defines no predicate or automaton");
            return Err(Abort::advising(&error.help("define the model answers in it, or name them with `--pred`")));
        }
        let options = LoadOptions { header: Some(model.header()), ..self.load_options() };
        let on_one_core = self.class.jobs == Some(NonZeroUsize::MIN);
        Ok(Paper { model, questions, options, settings: Settings { on_one_core, ..self.deciding.settings() } })
    }

    fn write_table(&self, paper: &Paper, sheets: &[Sheet], destination: &Destination) -> Result<(), Abort> {
        let extension =
            self.class.output.as_deref().and_then(Path::extension).map(|own| own.to_string_lossy().to_lowercase());
        let by_extension = match extension.as_deref() {
            Some("csv") => Format::Csv,
            Some("json" | "jsonl") => Format::Json,
            _ => Format::Text,
        };
        let style = if matches!(destination, Destination::Stdout) { terminal::stdout() } else { Style::default() };
        match self.class.format.or(self.json.then_some(Format::Json)).unwrap_or(by_extension) {
            Format::Text => destination.write_text(&marks::table(paper, sheets, style)),
            Format::Csv => destination.write(|output| spreadsheet::write(paper, sheets, output)),
            Format::Json => {
                destination.write_text(&String::from_iter(sheets.iter().map(|sheet| marks::json_line(paper, sheet))))
            }
        }
    }
}

fn note_skipped(files: &[PathBuf]) {
    if files.is_empty() {
        return;
    }
    let names = Vec::from_iter(files.iter().take(MOST_NAMED).map(|path| path.display().to_string())).join(", ");
    let more = if files.len() > MOST_NAMED { ", …" } else { "" };
    let message = format!("{} not marked: {names}{more}", counted(files.len(), "file"));
    terminal::note(&message, "the name of an answer file ends in .s2s, .mona or .txt");
}

/// Inside the folder of the class, what is written could replace answers, or be taken for some the next time.
fn require_outside(path: &Path, class: &Path) -> Result<(), Abort> {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let existing = absolute.ancestors().find(|above| above.exists()).unwrap_or(&absolute);
    if !files::canonical(existing).starts_with(files::canonical(class)) {
        return Ok(());
    }
    let error = Diagnostic::error(None, format!("{} lies in the folder of the answers", path.display()));
    Err(Abort::advising(&error.help("write it beside that folder")))
}
