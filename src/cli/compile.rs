//! `s2s compile`: the automaton of a formula, and the formula of an automaton.

use std::path::PathBuf;

use clap::Args;
use clap::builder::TypedValueParser;

use super::inputs::{OneInput, choose_goal};
use super::options::{LimitFlags, ReadingFlags, one_of};
use super::status::{Abort, Status};
use super::supervise::{Work, supervise};
use super::terminal;
use crate::decide::export::Class;
use crate::logic::Outermost;
use crate::lower::{NamedGoal, Theory};
use crate::render::compiled::{Format, Request};
use crate::syntax::{Diagnostic, is_name};

fn classes() -> impl TypedValueParser<Value = Class> {
    one_of([
        (Class::Alternating, "alternating", "an alternating automaton, weak if it can be"),
        (Class::Parity, "parity", "a nondeterministic parity automaton"),
        (Class::Buchi, "buchi", "a nondeterministic Büchi automaton, which every weak formula has"),
    ])
}

fn formats() -> impl TypedValueParser<Value = Format> {
    one_of([
        (Format::Automaton, "automaton", "an `automaton` declaration"),
        (Format::Dot, "dot", "a picture for Graphviz"),
        (Format::Formula, "formula", "a predicate that says in plain logic that the automaton accepts"),
    ])
}

/// Print the automaton of a formula, a predicate or a declared automaton, or an automaton as a formula
#[derive(Args)]
#[command(after_help = "Examples:\n  s2s compile -e 'var2 X; finite(X);'\n  \
                        s2s compile -e 'use paths;' --goal path --kind buchi --format dot | dot -Tsvg > path.svg\n  \
                        s2s compile rare.s2s --complement --kind parity -o often.s2s\n  \
                        s2s compile rare.s2s --format formula")]
pub struct Compile {
    #[command(flatten)]
    input: OneInput,
    /// The goal, predicate or automaton [default: the bare or only goal; without goals, the last definition]
    #[arg(long, value_name = "NAME")]
    goal: Option<String>,
    /// The kind of automaton
    #[arg(long, value_parser = classes(), default_value = "alternating")]
    kind: Class,
    /// Accept exactly the other trees
    #[arg(long)]
    complement: bool,
    /// What to print [default: dot for an output file *.dot or *.gv, else automaton]
    #[arg(long, value_parser = formats())]
    format: Option<Format>,
    /// What to call the result [default: the name of the goal, after `not_` for a complement]
    #[arg(long, value_parser = name)]
    name: Option<String>,
    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

fn name(word: &str) -> Result<String, &'static str> {
    is_name(word).then(|| word.to_owned()).ok_or("a name has letters, digits and `_`, and is no keyword")
}

impl Compile {
    pub fn run(self) -> Result<Status, Abort> {
        let (input, destination) = self.input.open(self.output.as_deref())?;
        let text = supervise(self.limits.limits(), |work| {
            let theory = work.load(input, &self.reading.load_options())?;
            let NamedGoal { name, goal, .. } = self.subject(&theory, work)?;
            if goal.outermost != Outermost::Free || goal.variables.is_empty() {
                terminal::note(
                    "there is no free variable, so the automaton accepts every tree or none",
                    "declare the sets that label the tree with `var2`, or name a predicate with `--goal`",
                );
            }
            let own = name.map(|name| name.replace('-', "_")).filter(|name| is_name(name));
            let usual =
                format!("{}{}", if self.complement { "not_" } else { "" }, own.as_deref().unwrap_or("compiled"));
            let (name, tuning) = (self.name.as_ref().unwrap_or(&usual), self.reading.load_options().tuning);
            let request =
                Request { name, class: self.kind, complement: self.complement, format: self.format(), tuning };
            request.text(&goal, &work.budget).map_err(|failure| work.abort(failure))
        })?;
        destination.write_text(&text).map(|()| Status::Success)
    }

    fn subject(&self, theory: &Theory, work: &Work) -> Result<NamedGoal, Abort> {
        let goals = || theory.goals.iter().filter_map(|goal| goal.name.as_deref());
        let definitions = || theory.definitions().map(|(name, _)| name);
        match (self.goal.as_deref(), theory.own_definitions().last()) {
            (Some(name), _) if goals().all(|goal| goal != name) => {
                if definitions().all(|definition| definition != name) {
                    let error = Diagnostic::error(None, format!("there is no goal, predicate or automaton `{name}`"));
                    return Err(Abort::advising(&error.suggest(name, goals().chain(definitions()))));
                }
                work.definition(theory, name)
            }
            (None, Some(last)) if theory.goals.is_empty() => work.definition(theory, last),
            (name, _) => choose_goal(theory, name).cloned(),
        }
    }

    fn format(&self) -> Format {
        let extension = self.output.as_ref().and_then(|path| path.extension());
        let picture = extension.is_some_and(|extension| extension == "dot" || extension == "gv");
        self.format.unwrap_or(if picture { Format::Dot } else { Format::Automaton })
    }
}
