//! `s2s check`: its arguments, and the loop that watches a batch.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use clap::Args;

use super::inputs::ManyInputs;
use super::options::{DecidingFlags, LimitFlags};
use super::output::{Destination, prepare_folder};
use super::reporter::{Format, Reporter};
use super::status::{Abort, Status};
use super::terminal::{self, activity};
use super::units;
use crate::decide::Settings;
use crate::render::text::title;
use crate::syntax::Diagnostic;
use crate::theory::{Batch, Plan, Position, Selection, Shard, is_theory_file};

const EXAMPLES: &str = "\
Examples:
  s2s check -e 'all1 x: ex1 y: x < y;'
  s2s check -e 'use paths; theorem t: ex2 P: path(P);'
  s2s check --timeout 10 --stats slow.s2s
  s2s check theories/koenig.s2s --goal koenig
  s2s check --json model.mona
  s2s check --certificates proofs theories
  s2s check theories --shard 2/4 --junit report.xml

Exit status, the first that applies:
  4 internal error, 2 bad input or usage, 1 a claim failed, 3 a limit was reached, 0 otherwise";

/// Decide the goals of files, and verify their claims
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    #[command(flatten)]
    inputs: ManyInputs,
    #[command(flatten)]
    deciding: DecidingFlags,
    /// Decide this many goals at a time [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = units::jobs)]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    limits: LimitFlags,
    /// Take only the goal with this name, or the goals of this family; may be repeated
    #[arg(long, value_name = "NAME", help_heading = "Choosing goals")]
    goal: Vec<String>,
    /// Take only goals whose name contains this text (for a bare goal: whose file's); may be repeated
    #[arg(long, value_name = "TEXT", help_heading = "Choosing goals")]
    filter: Vec<String>,
    /// Take only every Nth goal, from the Kth on
    #[arg(long, value_name = "K/N", value_parser = units::shard, help_heading = "Choosing goals")]
    shard: Option<Shard>,
    /// List the goals and decide none
    #[arg(long, help_heading = "Choosing goals", conflicts_with = "junit")]
    list: bool,
    /// Print one JSON object a line for each goal, and nothing else
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Show the size and time of the automaton of each subformula
    #[arg(long, help_heading = "Output")]
    stats: bool,
    /// Show the witnesses of all goals, as for a single file
    #[arg(long, help_heading = "Output")]
    witnesses: bool,
    /// Print only what failed, and the summary
    #[arg(short, long, help_heading = "Output", conflicts_with_all = ["json", "list", "stats", "witnesses"])]
    quiet: bool,
    /// Also write a JUnit XML report
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    junit: Option<PathBuf>,
    /// Write a proof of each verdict into this folder, for `s2s-verify` to check
    #[arg(long, value_name = "DIR", help_heading = "Output", conflicts_with = "list")]
    certificates: Option<PathBuf>,
}

impl Check {
    pub fn run(self) -> Result<Status, Abort> {
        let (junit, inputs, single) = (self.junit()?, self.inputs.read()?, self.inputs.is_single());
        let format = Format {
            json: self.json,
            quiet: self.quiet,
            list: self.list,
            witnesses: self.witnesses || single,
            statistics: self.stats,
            style: terminal::stdout(),
        };
        let plan = Plan {
            load: self.deciding.reading.load_options(),
            settings: Settings {
                statistics: self.stats,
                on_one_core: self.jobs == Some(NonZeroUsize::MIN),
                ..self.deciding.settings()
            },
            limits: self.limits.limits(),
            jobs: units::workers(self.jobs),
            list: self.list,
            certificates: self.certificates()?,
            present: Box::new(move |report| format.present(report)),
        };
        // A shard may be empty, so it always gets a summary.
        let mut reporter = Reporter::start(format, single && self.shard.is_none(), junit);
        // Never dropped: the process ends sooner than it could free a large theory.
        let selection = Selection::new(self.goal.clone(), self.filter.clone(), self.shard);
        let batch = Box::leak(Box::new(Batch::new(inputs, selection, plan)));

        let interrupted = Arc::new(AtomicBool::new(false));
        // If no handler can be set, Ctrl-C still ends the program.
        let _ = signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&interrupted));
        while !batch.is_finished() {
            if interrupted.load(Relaxed) {
                let (events, position) = batch.interrupt();
                reporter.report(events)?;
                return reporter.finish(Some(&position));
            }
            let events = batch.advance();
            reporter.report(
                events.map_err(|error| Abort::saying(Status::Limit, format!("cannot start a thread: {error}")))?,
            )?;
            reporter.progress.update(|| progress_bar(&batch.position()));
        }
        let status = reporter.finish(None)?;
        if let Some(name) = batch.selection().missing_goal().filter(|_| status < Status::BadInput) {
            let diagnostic =
                Diagnostic::error(None, format!("there is no goal `{name}`")).help("`--list` shows the goals");
            return Err(Abort::advising(&diagnostic.suggest(name, batch.selection().names_seen())));
        }
        if status == Status::Success && !self.filter.is_empty() && batch.selection().matches() == 0 {
            let diagnostic = Diagnostic::error(None, format!("no goal matches `{}`", self.filter.join("` or `")));
            return Err(Abort::advising(&diagnostic.help("`--list` without `--filter` shows the goals")));
        }
        Ok(status)
    }

    /// The folder for certificates, if there are to be any. It is made if need be.
    fn certificates(&self) -> Result<Option<PathBuf>, Abort> {
        let Some(folder) = &self.certificates else { return Ok(None) };
        // In `--certificates *.s2s` the first theory would be taken for the folder.
        if folder.is_file() {
            let error =
                Diagnostic::error(None, format!("`--certificates` needs a folder, and {} is a file", folder.display()));
            return Err(Abort::advising(&error.help("name the folder first, as in `--certificates proofs`")));
        }
        prepare_folder(folder)?;
        Ok(Some(folder.clone()))
    }

    /// Where the JUnit report goes, if there is to be one.
    fn junit(&self) -> Result<Option<Destination>, Abort> {
        let Some(path) = &self.junit else { return Ok(None) };
        // In `--junit *.s2s` the first theory would be taken for the report.
        if is_theory_file(path) {
            let error = Diagnostic::error(None, format!("`--junit` would write to {}, a theory", path.display()));
            return Err(Abort::advising(&error.help("name the report first, as in `--junit report.xml`")));
        }
        match Destination::new(Some(path))?.sparing(self.inputs.paths())? {
            Destination::Stdout if self.json => {
                Err(Abort::bad_input("`--json` needs standard output for itself; give `--junit` a file"))
            }
            destination => Ok(Some(destination)),
        }
    }
}

/// The goals done, of those known, and what the slowest running one is doing.
fn progress_bar(position: &Position) -> String {
    const WIDTH: usize = 20;
    let Position { goals_answered, goals, files_opened, files, oldest } = position;
    let mut text = String::new();
    if *goals > 1 || *files > 1 {
        // Files not yet opened are taken to be like the others.
        let filled = WIDTH * goals_answered * files_opened / (goals * files).max(1);
        let more = if files_opened < files { "+" } else { "" };
        text = format!("[{:-<WIDTH$}] {goals_answered}/{goals}{more} ", "#".repeat(filled));
    }
    if let Some((heading, elapsed, progress)) = oldest {
        let sources = heading.span.map(|_| &*heading.sources);
        text += &format!(
            "{}: {}",
            heading.name.clone().unwrap_or_else(|| title(heading)),
            activity(*elapsed, *progress, sources)
        );
    }
    text
}
