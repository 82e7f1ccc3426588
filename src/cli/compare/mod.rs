//! `s2s compare`: a student's predicates against the model answers.

mod class;
mod spreadsheet;

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use clap::{Args, ValueHint};
use serde_json::json;

use super::inputs::{file_input, is_directory, text_input};
use super::options::{DecidingFlags, LimitFlags};
use super::output::print;
use super::status::{Abort, Status};
use super::supervise::{Overstay, rejected, supervise, supervise_with};
use super::terminal::{self, eprint};
use crate::budget::Limits;
use crate::decide::{Cache, Failure};
use crate::lower::{Input, LoadOptions, Theory};
use crate::render::diagnostic::render;
use crate::render::{json, marks};
use crate::syntax::Diagnostic;
use crate::theory::class::Mark;
use crate::theory::comparison::{Obstacle, Side, compare_definitions, require_same_structure};
use class::ClassFlags;

const EXAMPLES: &str = "\
An answer is too weak if it holds of more trees than the model. The exit status is 1 unless every answer is equivalent.
In a folder, each file and each folder is a student, and an answer gets 10 seconds unless --timeout says otherwise.

Examples:
  s2s compare model.s2s answer.s2s
  s2s compare model.s2s answer.s2s --pred chain --json
  s2s compare model.s2s answers -o marks.csv --feedback feedback
  s2s compare -e 'use paths; pred mine(var2 P) = root in P;' --model path --answer mine";

/// Compare predicates with model answers, or mark a class: equivalent, too weak, too strong or neither
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Compare {
    /// The file with the model answers, or `-` for standard input
    #[arg(value_name = "MODEL", value_hint = ValueHint::FilePath, required_unless_present = "text")]
    models: Option<PathBuf>,
    /// The file with the answers, if it is another; or a folder with the answers of a class
    #[arg(value_name = "ANSWERS", value_hint = ValueHint::AnyPath)]
    answers: Option<PathBuf>,
    /// Read this text instead of files
    #[arg(short = 'e', long = "eval", value_name = "TEXT", conflicts_with = "models")]
    text: Option<String>,
    /// A predicate that has this name in both files [default: all that both define; for a folder, all of the model]
    #[arg(long, value_name = "NAME", requires = "answers", conflicts_with = "model")]
    pred: Vec<String>,
    /// The name of the model answer, a predicate or an automaton
    #[arg(long, value_name = "NAME", requires = "answer")]
    model: Option<String>,
    /// The name of the answer
    #[arg(long, value_name = "NAME", requires = "model")]
    answer: Option<String>,
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    deciding: DecidingFlags,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    class: ClassFlags,
}

impl Compare {
    pub fn run(self) -> Result<Status, Abort> {
        let folder = self.answers.as_deref().filter(|path| is_directory(path));
        let misuse = |message: &str, help: &str| Err(Abort::advising(&Diagnostic::error(None, message).help(help)));
        if self.answers.is_none() && self.model.is_none() {
            return misuse(
                "there is nothing to compare with",
                "give a second file, or two names with `--model` and `--answer`",
            );
        } else if folder.is_none() && self.class.are_given() {
            return misuse(
                "`--format`, `--output`, `--feedback` and `--jobs` are for marking a class",
                "give a folder of answers after the model",
            );
        } else if folder.is_some() && self.model.is_some() {
            return misuse("in a class, an answer has the name of its model", "choose the questions with `--pred`");
        }
        let load = |input: Input| supervise(self.limits.limits(), |work| work.load(input, &self.load_options()));
        let models = load(
            self.models
                .as_deref()
                .map_or_else(|| Ok(text_input(self.text.as_deref().unwrap_or_default())), file_input)?,
        )?;
        if let Some(folder) = folder {
            return self.mark_class(models, folder);
        }
        let answers = self.answers.as_deref().map(|path| load(file_input(path)?)).transpose()?;
        let theories = [&models, answers.as_ref().unwrap_or(&models)];
        require_same_structure(theories[0], theories[1]).map_err(|error| Abort::advising(&error))?;
        let mut status = Status::Success;
        for names in self.pairs(theories)? {
            let started = Instant::now();
            status = status.max(match self.judge(theories, names, self.limits.limits()) {
                Ok(mark) => self.report(names, models.syntax.declares("full"), &mark, started.elapsed())?,
                Err(abort) => abort.report(),
            });
        }
        Ok(status)
    }

    fn load_options(&self) -> LoadOptions {
        let instances = self.pred.iter().chain(&self.model).chain(&self.answer).cloned().collect();
        LoadOptions { instances, ..self.deciding.reading.load_options() }
    }

    /// The names of each model and its answer.
    fn pairs<'a>(&'a self, theories: [&'a Theory; 2]) -> Result<Vec<[&'a str; 2]>, Abort> {
        if let (Some(model), Some(answer)) = (&self.model, &self.answer) {
            return Ok(vec![[model, answer]]);
        } else if !self.pred.is_empty() {
            return Ok(self.pred.iter().map(|name| [&**name; 2]).collect());
        }
        let [models, answers] = theories.map(Theory::own_definitions);
        let (common, missing): (Vec<_>, Vec<_>) = models.into_iter().partition(|name| answers.contains(name));
        if common.is_empty() {
            let error = Diagnostic::error(None, "the two files define no predicate of the same name");
            return Err(Abort::advising(&error.help("name the two with `--model` and `--answer`")));
        } else if !missing.is_empty() {
            let note =
                Diagnostic::note(None, format!("not compared, since only the model has them: {}", missing.join(", ")));
            eprint(&render(&note, &theories[0].sources, terminal::stderr().colour));
        }
        Ok(common.into_iter().map(|name| [name; 2]).collect())
    }

    /// The work quotes no source, since its formulas mix two theories.
    fn judge(&self, theories: [&Theory; 2], names: [&str; 2], limits: Limits) -> Result<Mark, Abort> {
        let [model, answer] = [0, 1].map(|side| Side { theory: theories[side], name: names[side] });
        // A pair that is slow to stop is waited for, so that it gets its line and the next one its turn.
        supervise_with(limits, Overstay::Wait(&AtomicBool::new(false)), |work| {
            match compare_definitions(model, answer, self.deciding.settings(), &Cache::default(), &work.budget) {
                Ok(comparison) => Ok(Mark::Compared(comparison)),
                Err(Obstacle::Failure(Failure::Exhausted(cause))) => Ok(Mark::Unknown(cause)),
                Err(Obstacle::Failure(failure)) => Err(work.abort(failure)),
                Err(Obstacle::Model(rejection) | Obstacle::Answer(rejection)) => Err(rejected(rejection)),
            }
        })
    }

    fn report(&self, names: [&str; 2], declares_full: bool, mark: &Mark, time: Duration) -> Result<Status, Abort> {
        if self.json {
            let mut line = json!({ "model": names[0], "answer": names[1] });
            marks::describe(&mut line, mark, declares_full);
            line["seconds"] = json::seconds(time).into();
            print(&format!("{line}\n"))?;
        } else {
            print(&marks::text(names[1], mark, declares_full, terminal::stdout()))?;
        }
        Ok(status_of(mark))
    }
}

fn status_of(mark: &Mark) -> Status {
    match mark {
        _ if mark.is_equivalent() => Status::Success,
        Mark::Compared(_) | Mark::Missing(_) | Mark::Error(_) => Status::ClaimFailed,
        Mark::Unknown(_) => Status::Limit,
        Mark::Crashed(_) => Status::Internal,
    }
}
