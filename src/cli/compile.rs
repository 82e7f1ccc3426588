//! `s2s compile`: the automaton of a formula, and the formula of an automaton.

use std::path::PathBuf;

use clap::Args;
use clap::builder::TypedValueParser;

use super::inputs::{OneInput, choose_goal};
use super::options::{LimitFlags, ReadingFlags, one_of};
use super::status::{Abort, Status};
use super::supervise::{Work, supervise};
use super::terminal;
use crate::decide::Settings;
use crate::decide::deterministic::deterministic;
use crate::decide::export::Class;
use crate::logic::{Outermost, Variable};
use crate::lower::{LoadOptions, NamedGoal, Theory};
use crate::render::compiled::{Format, Request};
use crate::render::deterministic::Named;
use crate::render::names::plain;
use crate::syntax::{Diagnostic, is_name};

/// The kinds of automata.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    OnInfiniteTrees(Class),
    Deterministic,
}

/// The forms of output.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Output {
    Of(Format),
    Table,
    Json,
}

fn kinds() -> impl TypedValueParser<Value = Kind> {
    one_of([
        (Kind::OnInfiniteTrees(Class::Alternating), "alternating", "an alternating automaton, weak if the formula is"),
        (Kind::OnInfiniteTrees(Class::Parity), "parity", "a nondeterministic parity automaton"),
        (
            Kind::OnInfiniteTrees(Class::Buchi),
            "buchi",
            "a nondeterministic Büchi automaton: always on words, and on trees for every weak formula",
        ),
        (
            Kind::OnInfiniteTrees(Class::DeterministicParity),
            "deterministic-parity",
            "a deterministic parity automaton on infinite words",
        ),
        (Kind::OnInfiniteTrees(Class::DeterministicParity), "dpa", "the same"),
        (Kind::Deterministic, "deterministic", "the minimal deterministic automaton on finite words or trees"),
        (Kind::Deterministic, "dfa", "the same"),
    ])
}

fn formats() -> impl TypedValueParser<Value = Output> {
    one_of([
        (Output::Of(Format::Automaton), "automaton", "an `automaton` declaration"),
        (Output::Of(Format::Dot), "dot", "a picture for Graphviz"),
        (Output::Of(Format::Formula), "formula", "a predicate that says in plain logic that the automaton accepts"),
        (Output::Of(Format::Hoa), "hoa", "the Hanoi Omega-Automata format, for one successor"),
        (Output::Table, "table", "the transitions of a deterministic automaton, a line each"),
        (Output::Json, "json", "a deterministic automaton as JSON"),
    ])
}

/// Print the automaton of a formula, a predicate or a declared automaton, or an automaton as a formula
#[derive(Args)]
#[command(after_help = "Examples:\n  s2s compile -e 'var2 X; finite(X);'\n  \
                        s2s compile -e 'use paths;' --goal path --kind buchi --format dot | dot -Tsvg > path.svg\n  \
                        s2s compile rare.s2s --complement --kind parity -o often.s2s\n  \
                        s2s compile trace.mona --kind deterministic --format json\n  \
                        s2s compile rare.s2s --format formula")]
pub struct Compile {
    #[command(flatten)]
    input: OneInput,
    /// The goal, predicate or automaton [default: the bare or only goal; without goals, the last definition]
    #[arg(long, value_name = "NAME")]
    goal: Option<String>,
    /// The kind of automaton [default: deterministic for a table or JSON, parity for HOA, else alternating]
    #[arg(long, value_parser = kinds())]
    kind: Option<Kind>,
    /// Accept exactly the other trees
    #[arg(long)]
    complement: bool,
    /// What to print [default: dot for an output file *.dot or *.gv, else automaton or table]
    #[arg(long, value_parser = formats())]
    format: Option<Output>,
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
        let (kind, output) = self.kind_and_output()?;
        let (input, destination) = self.input.open(self.output.as_deref())?;
        let text = supervise(self.limits.limits(), |work| {
            let options = LoadOptions { instances: Vec::from_iter(self.goal.clone()), ..self.reading.load_options() };
            let theory = work.load(input, &options)?;
            let subject = self.subject(&theory, work)?;
            let (hidden, NamedGoal { name, goal, .. }) = (subject.hidden(), subject);
            if goal.outermost != Outermost::Free || goal.variables.is_empty() {
                terminal::note(
                    "there is no free variable, so the automaton accepts every tree or none",
                    "declare the sets that label the tree with `var2`, or name a predicate with `--goal`",
                );
            }
            let own = name.map(|name| plain(&name)).filter(|name| is_name(name));
            let usual =
                format!("{}{}", if self.complement { "not_" } else { "" }, own.as_deref().unwrap_or("compiled"));
            let (name, tuning) = (self.name.as_ref().unwrap_or(&usual), self.reading.load_options().tuning);
            let (complement, budget) = (self.complement, &work.budget);
            if let (Kind::OnInfiniteTrees(class), Output::Of(format)) = (kind, output) {
                let request = Request { name, class, complement, format, tuning };
                return request.text(&goal, budget).map_err(|failure| work.abort(failure));
            }
            let automaton =
                deterministic(&goal, hidden, !complement, Settings { tuning, ..Settings::default() }, budget);
            let automaton = &automaton.map_err(|failure| work.abort(failure))?;
            let kind_of =
                |own: &Variable| goal.variables.iter().find(|old| old.name == own.name).unwrap_or(own).var.kind();
            let kinds = automaton.parameters.iter().map(kind_of).collect();
            let named = Named { name, automaton, directions: goal.directions, kinds, budget };
            match output {
                Output::Json => Ok(named.json()),
                Output::Table => named.table(),
                Output::Of(_) => named.dot(),
            }
            .map_err(|cause| work.abort(cause))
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

    fn kind_and_output(&self) -> Result<(Kind, Output), Abort> {
        let extension = self.output.as_ref().and_then(|path| path.extension());
        let is_picture = extension.is_some_and(|extension| extension == "dot" || extension == "gv");
        let output = self.format.or(is_picture.then_some(Output::Of(Format::Dot)));
        match (self.kind, output) {
            (Some(Kind::Deterministic), Some(Output::Of(Format::Automaton | Format::Formula | Format::Hoa))) => {
                Err(Abort::bad_input("a deterministic automaton has the formats table, dot and json"))
            }
            (Some(Kind::OnInfiniteTrees(_)), Some(Output::Table | Output::Json)) => {
                Err(Abort::bad_input("the formats table and json are for `--kind deterministic`"))
            }
            (Some(Kind::Deterministic), _) | (_, Some(Output::Table | Output::Json)) => {
                Ok((Kind::Deterministic, output.unwrap_or(Output::Table)))
            }
            (None, Some(hoa @ Output::Of(Format::Hoa))) => Ok((Kind::OnInfiniteTrees(Class::Parity), hoa)),
            (kind, _) => Ok((
                kind.unwrap_or(Kind::OnInfiniteTrees(Class::Alternating)),
                output.unwrap_or(Output::Of(Format::Automaton)),
            )),
        }
    }
}
