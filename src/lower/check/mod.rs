//! The first pass: reads files, resolves names and checks sorts. An error ends its statement, not the pass.

mod acceptance;
mod alphabet;
mod arguments;
mod automaton;
mod binder;
mod call;
mod constant;
mod definition;
mod family;
mod files;
mod formula;
mod guard;
mod guide;
mod hint;
mod hoa;
mod import;
mod monotone;
mod numbers;
mod quantifier;
mod scope;
mod statement;
pub mod survey;
mod term;
mod types;
mod unknown;

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::program::{Connective, Form, Header, Mention, Predicate, Program, Proposition, SourceFile, Task, Unit};
use super::{Dialect, Fence, Input, LoadOptions, Lowered, Overlay, Rejection, Stop};
use crate::budget::Budget;
use crate::logic::Alphabet;
use crate::lower::arena::{Arena, Id};
use crate::span::{FileId, Span};
use crate::syntax::limits::ERRORS;
use crate::syntax::tree::{Name, Tree};
use crate::syntax::{Diagnostic, Sources};
use definition::{Instance, Template};
use family::{Family, Slot};
use numbers::Frame;
use scope::{Entity, Locals, Scope};

pub struct Checked {
    pub sources: Sources,
    pub syntax: Tree,
    pub program: Program,
    pub notes: Vec<Diagnostic>,
}

/// What a file declares about all of its text.
#[derive(Clone, Copy)]
struct Setting {
    header: Header,
    dialect: Dialect,
    unit: Unit,
    /// Its name if it is a standard theory, which is read for its definitions alone.
    theory: Option<&'static str>,
}

/// What outlasts a statement.
struct State {
    program: Program,
    scope: Scope,
    setting: Setting,
    /// The files being read, each included by the one before.
    open_files: Vec<SourceFile>,
    /// The folder of the file being read, if it has one.
    folder: Option<PathBuf>,
    /// The texts that count in place of files.
    overlay: Overlay,
    fence: Option<Fence>,
    /// The file that the statement being checked takes its automaton from.
    automaton_file: Option<Lowered<FileId>>,
    notes: Vec<Diagnostic>,
    /// The bare formulas so far, as one task with its place among the others.
    bare: Option<(usize, Vec<Id<Proposition>>)>,
    /// The successors of each state space of the guide, the first of which is that of the root.
    guide: Vec<[u32; 2]>,
    /// Whether the user has defined a predicate or a macro.
    has_predicates: bool,
    /// Whether there is a variable or a `restrict` in MONA's reading, so that a formula may lack a value.
    has_conditions: bool,
    /// The user's first `∃!`.
    first_unique_existence: Option<Span>,
    /// Whether one of the user's was spelled out as for formulas that always have a value.
    counts_classically: bool,
    families: Vec<Rc<Family>>,
    alphabets: Vec<Arc<Alphabet>>,
    labellings: Vec<Rc<alphabet::Tracks>>,
    templates: Vec<Rc<Template>>,
    instances: FxHashMap<Instance, Id<Predicate>>,
    /// The parameters of a predicate as they are written, unless each is one variable.
    slots: FxHashMap<Id<Predicate>, Rc<[Slot]>>,
    /// The expressions checked so far.
    expressions: usize,
    /// The values that the user has given to constants, until each meets its declaration.
    defines: Vec<(String, i64)>,
}

/// Checks one statement.
struct Checker<'a> {
    sources: &'a Sources,
    tree: &'a Tree,
    budget: &'a Budget,
    state: &'a mut State,
    locals: Locals,
    /// The free variables and predicates that it has named.
    mentions: Vec<Mention>,
    /// Whether the variables bound here take the default restriction.
    defaults_apply: bool,
    /// The values of indices and the instances around the expression being checked. An error leaves them as they are.
    frames: Vec<Frame>,
    /// The expressions around it, through instances.
    depth: u32,
}

pub fn check(input: Input, options: &LoadOptions, budget: &Budget) -> Result<Checked, Rejection> {
    let mut reader = files::Reader::new(&input, options, budget);
    let stop = reader.main(&input).err();
    let files::Reader { sources, tree, mut state, mut errors, stage, .. } = reader;
    if let Some(place) = state.first_unique_existence.filter(|_| state.program.depends_on_length) {
        let help = "each value may need a word of another length, so they cannot be counted; spell out what you mean";
        let cause =
            "\"exactly one\" cannot be used in an input that has `prefix`, or an `import` that depends on the length";
        errors.push(Diagnostic::error(place, cause).help(help));
    }
    if stop.is_some() || !errors.is_empty() {
        let mut rejection = Rejection::new(&Arc::new(sources), stop.unwrap_or(Stop::Reported), None);
        rejection.stage = stage;
        if !errors.is_empty() {
            errors.truncate(ERRORS);
            (rejection.diagnostics, rejection.limit) = (errors, false);
        }
        return Err(rejection);
    }
    state.finish(&tree);
    Ok(Checked { sources, syntax: tree, program: state.program, notes: state.notes })
}

impl State {
    fn finish(&mut self, tree: &Tree) {
        let program = &mut self.program;
        if self.bare.is_none()
            && (program.in_place_of_mona || program.tasks.is_empty() && program.dialect == Dialect::Mona)
        {
            // MONA decides the empty conjunction, which tells whether the restrictions and assertions can hold.
            let span = Span::default();
            let formula = program.add(Proposition { form: Form::Truth(true), span });
            program.tasks.push(Task {
                name: None,
                claim: None,
                span,
                written: Vec::new(),
                formula,
                statements: Vec::new(),
                mentions: Vec::new(),
                hints: None,
            });
            self.bare = Some((program.tasks.len() - 1, vec![formula]));
        }
        if let Some((index, formulas)) = self.bare.take().filter(|bare| bare.1.len() > 1) {
            program.tasks[index].statements.clone_from(&formulas);
            let form = Form::Connective(Connective::And, formulas);
            program.tasks[index].formula = program.add(Proposition { form, span: program.tasks[index].span });
        }
        let mut templates = FxHashMap::default();
        for (symbol, entity) in self.scope.visible() {
            match entity {
                Entity::Predicate(predicate) => program.visible.push((tree.spelling(symbol).into(), predicate)),
                Entity::Template(template) => templates.extend([(template, tree.spelling(symbol))]),
                _ => {}
            }
        }
        for (instance, &predicate) in self.instances.iter().filter(|(instance, _)| instance.predicates.is_empty()) {
            let name = templates.get(&instance.template).map(|name| family::indexed(name, &instance.indices).into());
            program.visible.extend(name.map(|name| (name, predicate)));
        }
        for (name, _) in &self.defines {
            self.notes.push(Diagnostic::note(None, format!("`--define` changes nothing: there is no `const {name}`")));
        }
        program.visible.sort_by(|a, b| a.0.cmp(&b.0));
    }
}

fn fail<T>(span: Span, message: impl Into<String>) -> Lowered<T> {
    Err(Diagnostic::error(span, message).into())
}

fn advise<T>(span: Span, message: impl Into<String>, help: impl Into<String>) -> Lowered<T> {
    Err(Diagnostic::error(span, message).help(help).into())
}

/// "1 argument", "2 arguments".
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl<'a> Checker<'a> {
    fn spelling(&self, name: Name) -> &'a str {
        self.tree.spelling(name.symbol)
    }

    fn directions(&self) -> u8 {
        self.state.program.header.directions
    }

    fn proposition(&mut self, form: Form, span: Span) -> Id<Proposition> {
        self.state.program.add(Proposition { form, span })
    }

    fn all_of(&mut self, mut conjuncts: Vec<Id<Proposition>>, span: Span) -> Id<Proposition> {
        match conjuncts.len() {
            1 => conjuncts.remove(0),
            _ => self.proposition(Form::Connective(Connective::And, conjuncts), span),
        }
    }

    /// A file that the text names: beside the file that has the text, or else in the working directory.
    fn find_file(&self, name: &str, place: Span) -> Lowered<PathBuf> {
        if let Some(fence) = &self.state.fence {
            // The message is the same whether or not the file exists.
            let path = self.state.folder.clone().unwrap_or_default().join(name);
            let refusal = || fail(place, format!("{name} is not among the files that were handed in with this one"));
            return if fence.admits(&path) { Ok(path) } else { refusal() };
        }
        self.state.overlay.find(name, self.state.folder.as_deref()).or_else(|message| fail(place, message))
    }

    /// Tells the user something about a place of their own files, once however often that is checked.
    fn remark(&mut self, remark: Diagnostic) {
        let notes = &mut self.state.notes;
        if self.state.setting.theory.is_none()
            && notes.len() < ERRORS
            && notes.iter().all(|old| old.span != remark.span)
        {
            notes.push(remark);
        }
    }

    /// Tells the user something, once however often the input gives cause.
    fn note(&mut self, span: Span, message: &str) {
        if self.state.notes.iter().all(|note| note.message != message) {
            self.state.notes.push(Diagnostic::note(span, message));
        }
    }
}
