//! From text to goals in normal form.
//!
//! | pass | gives |
//! |---|---|
//! | `check` reads the files, resolves names and checks sorts | a `program` without errors |
//! | `mona` spells out restrictions, headers and MONA's other constructs | a `classical` program |
//! | `translate` hands it to the builder of formulas | the normal form of each goal |
//!
//! The first two are apart because MONA lets a later declaration, such as `defaultwhere1`, change what an earlier
//! formula means. The last knows no dialect.

mod arena;
mod check;
pub mod classical;
mod fence;
pub mod geography;
mod input;
mod mona;
mod own;
mod program;
pub mod standard;
mod stored;
#[cfg(test)]
mod tests;
mod translate;

use std::fmt;
use std::sync::Arc;

pub use arena::Id;
pub use check::survey;
pub use fence::Fence;
pub use input::{Input, Overlay};
pub use program::{Header, Order};
use rustc_hash::FxHashSet;

use crate::budget::{Budget, Exhausted, Limited};
use crate::logic::{Goal, Hidden, Name, Variable};
use crate::span::Span;
use crate::syntax::limits::EXPANSION;
pub use crate::syntax::tree::{Claim, Sort};
use crate::syntax::tree::{ExprId, Tree};
use crate::syntax::{Diagnostic, Location, Sources};
use crate::tuning::Tuning;
use mona::Pass;
use program::Program;
use translate::Goals;

/// How `where` is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// `ex1 x where R: F` is `ex1 x: R & F`.
    Classical,
    /// A formula has no truth value where a restriction fails, as in MONA.
    Mona,
}

#[derive(Clone, Debug, Default)]
pub struct LoadOptions {
    /// Overrides what the names of the files say.
    pub dialect: Option<Dialect>,
    /// Overrides what the name says about the header of an input without one.
    pub header: Option<Header>,
    pub tuning: Tuning,
    /// For `s2s mona`: there is always a bare goal, no goal has a leading block, and exports are kept.
    pub in_place_of_mona: bool,
    /// Values for constants, in place of those that the input gives them.
    pub defines: Vec<(String, i64)>,
    /// Instances of families, such as `wins[3]`, that are to be among the definitions.
    pub instances: Vec<String>,
    /// Texts to read in place of the files that the input names.
    pub overlay: Overlay,
    /// Without one, the input may name any file.
    pub fence: Option<Fence>,
}

/// An input that has been read: its goals, and what it defines.
pub struct Theory {
    pub sources: Arc<Sources>,
    /// The syntax of all the sources.
    pub syntax: Tree,
    /// In the order of the input. The bare goal stands where its first formula does.
    pub goals: Vec<NamedGoal>,
    /// The formulas of `export` as goals, each named by its file, if they were to be kept.
    pub exports: Vec<NamedGoal>,
    /// What the user should know, although it is no error.
    pub notes: Vec<Diagnostic>,
    program: Program,
    tuning: Tuning,
}

#[derive(Clone)]
pub struct NamedGoal {
    /// `None` for the bare goal.
    pub name: Option<String>,
    pub claim: Option<Claim>,
    /// The statement; of a bare goal, from its first formula to its last in that file.
    pub span: Span,
    /// The formulas as written, in [`Theory::syntax`]. The goal is their conjunction.
    pub formulas: Vec<ExprId>,
    pub goal: Goal,
    pub classical: Classical,
    /// With the hints put in: if that goal is valid, so is this. Its place is that of the hints.
    pub hinted: Option<Box<NamedGoal>>,
}

impl NamedGoal {
    pub fn hidden(&self) -> Hidden {
        let first = |wanted: fn(&Variable) -> bool| self.goal.variables.iter().position(wanted);
        Hidden { positions: first(|variable| variable.is_positions), length: first(Variable::is_length) }
    }
}

/// A goal before its translation into the normal form, which is what a certificate is about.
#[derive(Clone)]
pub struct Classical {
    pub program: Arc<classical::Program>,
    pub goal: classical::Goal,
}

/// Why an input has no goals to decide.
#[derive(Clone, Debug)]
pub struct Rejection {
    pub sources: Arc<Sources>,
    /// At least one.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the input may be fine, but time or memory ran out or the user interrupted.
    pub limit: bool,
    pub stage: Stage,
}

/// How far reading an input has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Opening,
    Parsing,
    Checking,
}

/// Why a pass gives up on a statement or a goal.
enum Stop {
    Error(Box<Diagnostic>),
    /// It depends on something whose error has been reported.
    Reported,
    Limit(Exhausted),
}

type Lowered<T> = Result<T, Stop>;

impl From<Diagnostic> for Stop {
    fn from(error: Diagnostic) -> Self {
        Self::Error(Box::new(error))
    }
}

impl From<Exhausted> for Stop {
    fn from(limit: Exhausted) -> Self {
        Self::Limit(limit)
    }
}

/// Reads an input with everything it includes and uses. Call it on a deep stack.
pub fn load(input: Input, options: &LoadOptions, budget: &Budget) -> Result<Theory, Rejection> {
    let check::Checked { sources, syntax, program, mut notes } = check::check(input, options, budget)?;
    let sources = Arc::new(sources);
    let reject = |stop, task: &program::Task| Rejection::new(&sources, stop, Some(task.span));
    let (mut pass, mut classical_goals) = (Pass::new(&program, program.depends_on_length, budget), Vec::new());
    for task in &program.tasks {
        let with_hints = || {
            let goal = pass.goal(task)?;
            Ok((if task.hints.is_some() { pass.hinted(&goal)? } else { None }, goal))
        };
        classical_goals.push(within_expansion(budget, with_hints).map_err(|stop| reject(stop, task))?);
    }
    let exported = within_expansion(budget, || pass.exports()).map_err(|stop| Rejection::new(&sources, stop, None))?;
    let classical = Arc::new(pass.finish());
    let (mut translator, mut goals) = (Goals::new(&classical, options.tuning, budget), Vec::new());
    for (task, (hinted, goal)) in program.tasks.iter().zip(classical_goals) {
        let named = |translator: &mut Goals, goal, span| -> Limited<_> {
            let classical = Classical { program: classical.clone(), goal };
            let goal = translator.translate(&classical.goal)?;
            let (name, formulas) = (task.name.clone(), task.written.clone());
            Ok(NamedGoal { name, claim: task.claim, span, formulas, goal, classical, hinted: None })
        };
        let plain = named(&mut translator, goal, task.span).map_err(|limit| reject(limit.into(), task))?;
        let hinted = match hinted.zip(task.hints).map(|(goal, span)| named(&mut translator, goal, span)).transpose() {
            Err(Exhausted::Size(_)) => {
                translator = Goals::new(&classical, options.tuning, budget);
                None
            }
            other => other.map_err(|limit| reject(limit.into(), task))?.map(Box::new),
        };
        if hinted.is_none() && task.hints.is_some() && notes.iter().all(|note| note.span != task.hints) {
            let help = "its \"exists\" must not stand under `<=>` or `let`, it can mention only the goal's variables, and it must not be too large";
            notes.push(Diagnostic::note(task.hints, "this hint cannot be used").help(help));
        }
        goals.push(NamedGoal { hinted, ..plain });
    }
    let mut exports = Vec::new();
    for (file, goal) in exported {
        let (name, span, classical) =
            (Some(file.to_string()), goal.span, Classical { program: classical.clone(), goal });
        let goal = translator
            .translate(&classical.goal)
            .map_err(|limit| Rejection::new(&sources, limit.into(), Some(span)))?;
        exports.push(NamedGoal { name, claim: None, span, formulas: Vec::new(), goal, classical, hinted: None });
    }
    Ok(Theory { sources, syntax, goals, exports, notes, program, tuning: options.tuning })
}

/// Runs a pass over one goal, within the limit on expanding predicates.
fn within_expansion<T>(budget: &Budget, run: impl FnOnce() -> Lowered<T>) -> Lowered<T> {
    let finished = budget.attempt(EXPANSION, || match run() {
        Err(Stop::Limit(limit)) => Err(limit),
        other => Ok(other),
    })?;
    finished.unwrap_or(Err(Exhausted::TOO_LARGE.into()))
}

impl Theory {
    pub fn header(&self) -> Header {
        self.program.header
    }

    pub fn directions(&self) -> u8 {
        self.program.header.directions
    }

    /// Whether its header has set variables range over finite sets.
    pub fn is_weak(&self) -> bool {
        self.program.header.weak
    }

    pub fn geography(&self) -> &geography::Geography {
        &self.program.geography
    }

    /// The predicates and automata that the input can name at its end, sorted, each with its parameters.
    pub fn definitions(&self) -> impl Iterator<Item = (&str, Vec<(Name, Sort)>)> {
        self.program.visible.iter().map(|(name, predicate)| {
            let parameters = self.program[*predicate].parameters.iter().map(|&parameter| &self.program[parameter]);
            (&**name, parameters.map(|parameter| (parameter.name.clone(), parameter.sort)).collect())
        })
    }

    /// A predicate or an automaton as a goal whose first variables are its parameters. Call it on a deep stack.
    pub fn definition(&self, name: &str, budget: &Budget) -> Result<NamedGoal, Rejection> {
        self.definition_with(name, &[], budget)
    }

    /// Likewise, and also with each free variable of this input that is one of `others`, under its restriction.
    pub fn definition_with(&self, name: &str, others: &[Variable], budget: &Budget) -> Result<NamedGoal, Rejection> {
        let Some(&(_, id)) = self.program.visible.iter().find(|entry| *entry.0 == *name) else {
            let error = Diagnostic::error(None, format!("there is no predicate or automaton `{name}`"));
            let error = error.suggest(name, self.program.visible.iter().map(|entry| &*entry.0));
            return Err(Rejection::new(&self.sources, error.into(), None));
        };
        let (span, formulas) = (self.program[id].span, self.program[id].written.into_iter().collect());
        let identities: FxHashSet<&Name> = others.iter().filter_map(|other| other.identity.as_ref()).collect();
        let mut others = self.program.all_globals.clone();
        others.retain(|&global| identities.contains(&self.program[global].identity()));
        let has_length = self.program.depends_on_length || identities.contains(&Name::from(Variable::LENGTH));
        let mut pass = Pass::new(&self.program, has_length, budget);
        let goal = within_expansion(budget, || pass.definition(id, &others));
        let goal = goal.and_then(|goal| self.translated(pass, goal, budget));
        let goal = goal.map_err(|stop| Rejection::new(&self.sources, stop, Some(span)))?;
        Ok(NamedGoal { name: Some(name.to_owned()), formulas, ..goal })
    }

    /// The statements of the bare goal as goals of their own, if there are several and they are sentences. It ends
    /// early at a limit. Call it on a deep stack.
    pub fn sentences(&self, budget: &Budget) -> impl Iterator<Item = NamedGoal> {
        let statements = self.program.tasks.iter().flat_map(|task| task.statements.iter().map(move |&own| (task, own)));
        statements.map_while(|(task, statement)| {
            let mut pass = Pass::new(&self.program, self.program.depends_on_length, budget);
            let goal = pass.statement(task, statement).ok()??;
            self.translated(pass, goal, budget).ok()
        })
    }

    /// The one goal that a pass has read.
    fn translated(&self, pass: Pass, goal: classical::Goal, budget: &Budget) -> Lowered<NamedGoal> {
        let classical = Classical { program: Arc::new(pass.finish()), goal };
        let goal = Goals::new(&classical.program, self.tuning, budget).translate(&classical.goal)?;
        Ok(NamedGoal { name: None, claim: None, span: goal.span, formulas: Vec::new(), goal, classical, hinted: None })
    }
}

impl Rejection {
    fn new(sources: &Arc<Sources>, stop: Stop, place: Option<Span>) -> Self {
        let (error, limit) = match stop {
            Stop::Error(error) => (*error, false),
            Stop::Reported => (Diagnostic::error(place, "this depends on a declaration with an error"), false),
            Stop::Limit(Exhausted::Size(bound)) => (Diagnostic::error(place, format!("too large: {bound}")), false),
            Stop::Limit(limit) => (Diagnostic::error(place, format!("reading stopped: {limit}")), true),
        };
        Self { sources: sources.clone(), diagnostics: vec![error], limit, stage: Stage::Checking }
    }

    /// The message of the first error.
    pub fn message(&self) -> &str {
        &self.diagnostics[0].message
    }

    /// The place of the first error, unless the input could not be read at all.
    pub fn location(&self) -> Option<Location> {
        self.diagnostics[0].span.map(|span| self.sources.locate(span))
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(location) = self.location() {
            write!(f, "{location}: ")?;
        }
        f.write_str(self.message())
    }
}

impl std::error::Error for Rejection {}
