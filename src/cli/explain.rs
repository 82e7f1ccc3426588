//! `s2s explain`: how a goal is decided, as a page, as text, or as one picture.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use clap::{Args, ValueEnum, ValueHint};

use super::inputs::{OneInput, choose_goal};
use super::options::{DecidingFlags, LimitFlags};
use super::output::Destination;
use super::status::{Abort, Status};
use super::supervise::{Overstay, Work, supervise_with};
use super::terminal::{self, eprint};
use crate::budget::{Budget, Exhausted};
use crate::explain::{Document, Draft, html, prepare, text};
use crate::lower::Input;
use crate::render::graph::{self, Flow, Graph};
use crate::render::style::Style;
use crate::syntax::Diagnostic;
use crate::theory::{Answer, GoalReport, Heading};

const EXAMPLES: &str = "\
Examples:
  s2s explain -e 'ex2 X: root in X & ~finite(X);'    the steps as text
  s2s explain koenig.s2s -o page.html                one page, with a game to play
  s2s explain koenig.s2s --engine textbook           the constructions of a course
  s2s explain koenig.s2s --picture 7 -o step.svg     one picture for a slide";

/// The most nodes and edges that are laid out in layers.
const MOST_LAID_OUT: usize = 500;

/// Show how a goal is decided: its automata, its game and its witness
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Explain {
    #[command(flatten)]
    input: OneInput,
    /// Explain the goal with this name
    #[arg(long, value_name = "NAME")]
    goal: Option<String>,
    /// Write to this file: a page, or by its extension .svg, .dot or .txt
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// What to write [default: by the file's extension; without a file, text]
    #[arg(long)]
    format: Option<Format>,
    /// The one picture to write: a step's number, formula, game, example, counterexample, example-tree or
    /// counterexample-tree [default: game]
    #[arg(long, value_name = "NAME")]
    picture: Option<String>,
    #[command(flatten)]
    deciding: DecidingFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Html,
    Svg,
    Dot,
}

/// An explanation that waits for its verdict.
type Pending = Mutex<Option<(Draft, Heading)>>;

impl Explain {
    pub fn run(self) -> Result<Status, Abort> {
        let format = self.format()?;
        let (input, destination) = self.input.open(self.output.as_deref())?;
        let pending = Pending::default();
        let publish = |answer| {
            let (draft, heading) = pending.lock().unwrap_or_else(PoisonError::into_inner).take()?;
            Some(self.publish(draft, &GoalReport { heading, answer }, format, &destination))
        };
        let give_up = |cause: Exhausted, progress| {
            publish(Answer::missing(cause.into(), None, self.deciding.settings(), progress, Duration::ZERO))
        };
        let answer =
            supervise_with(self.limits.limits(), Overstay::End(&give_up), |work| self.decide(work, input, &pending))?;
        publish(answer).unwrap_or_else(|| Err(Abort::internal("a verdict has no explanation")))
    }

    fn format(&self) -> Result<Format, Abort> {
        let extension =
            self.output.as_deref().and_then(Path::extension).map(|own| own.to_string_lossy().to_lowercase());
        let format = match (self.format, extension.as_deref()) {
            (Some(format), _) => format,
            (_, Some("html" | "htm")) => Format::Html,
            (_, Some("svg")) => Format::Svg,
            (_, Some("dot" | "gv")) => Format::Dot,
            (_, Some("txt")) => Format::Text,
            (_, Some(other @ ("png" | "pdf" | "jpg" | "jpeg" | "eps" | "tex"))) => {
                let error = Diagnostic::error(None, format!("`explain` does not write .{other} files"));
                return Err(Abort::advising(&error.help("write .html, .svg or .dot, and convert that")));
            }
            _ if self.picture.is_some() => Format::Svg,
            _ if self.output.is_some() => Format::Html,
            _ => Format::Text,
        };
        match format {
            Format::Text | Format::Html if self.picture.is_some() => {
                Err(Abort::bad_input("`--picture` writes SVG or DOT; name an .svg or .dot file, or give `--format`"))
            }
            _ => Ok(format),
        }
    }

    /// Leaves the explanation in `pending`, and then decides the goal as `check` does. The explanation comes first so
    /// that there is one whatever happens later, but its two stages get only a third of the time each.
    fn decide(&self, work: &Work, input: Input, pending: &Pending) -> Result<Answer, Abort> {
        let (settings, options, limits) =
            (self.deciding.settings(), self.deciding.reading.load_options(), self.limits.limits());
        let share = || Budget::new(limits.with_a_third_of_the_time());
        let file: Arc<str> = input.name().into();
        let mut theory = work.load(input.clone(), &options)?;
        theory.goals = vec![choose_goal(&theory, self.goal.as_deref())?.clone()];
        let rewritten = &theory.goals[0];

        let prepared =
            prepare(input, options, &theory, |own| choose_goal(own, self.goal.as_deref()).ok(), settings, share);
        let (draft, finding) = prepared.map_err(|failure| work.abort(failure))?;
        let heading = Heading::of_goal(&file, &theory, rewritten);
        *pending.lock().unwrap_or_else(PoisonError::into_inner) = Some((draft, heading));
        finding.decide(&theory, settings, &work.budget).map_err(|failure| work.abort(failure))
    }

    fn publish(
        &self,
        draft: Draft,
        report: &GoalReport,
        format: Format,
        destination: &Destination,
    ) -> Result<Status, Abort> {
        let document = draft.finish(report);
        let style = if matches!(destination, Destination::Stdout) { terminal::stdout() } else { Style::default() };
        destination.write_text(&match format {
            Format::Text => text::text(&document, style),
            Format::Html => html::page(&document),
            Format::Dot => graph::dot(self.picture(&document)?),
            Format::Svg => match self.picture(&document)? {
                own if own.flow != Flow::Layers || own.size() <= MOST_LAID_OUT => graph::standalone(own),
                _ => return Err(Abort::bad_input("the picture is too large to lay out; write it as DOT for Graphviz")),
            },
        })?;
        eprint(&crate::render::text::remarks(report, terminal::stderr()));
        if let Some(complaint) = crate::render::text::complaint(report) {
            eprint(&crate::render::diagnostic::render(&complaint, &report.heading.sources, terminal::stderr().colour));
        }
        Ok(report.standing().into())
    }

    fn picture<'d>(&self, document: &'d Document) -> Result<&'d Graph, Abort> {
        let (wanted, figures) = (self.picture.as_deref().unwrap_or("game"), document.figures());
        figures.iter().find(|figure| figure.name == wanted).map(|figure| &figure.graph).ok_or_else(|| {
            let (names, last) = (figures.iter().map(|figure| &*figure.name), document.steps.len());
            let words: Vec<_> = names.clone().filter(|name| name.starts_with(char::is_alphabetic)).collect();
            let help = format!("there are {}, and the steps from 1 to {last} that are not too large", words.join(", "));
            Abort::advising(
                &Diagnostic::error(None, format!("there is no picture `{wanted}`")).help(help).suggest(wanted, names),
            )
        })
    }
}
