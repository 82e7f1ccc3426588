//! The declarations of an input that may be half written, and which of them a name stands for where.
//!
//! A survey parses the files that [`check`](super::check) would read, and follows its rules of scope. But it checks
//! nothing, and passes over whatever is faulty or missing, so it is quick and always gives a result.

use std::mem::{replace, take};
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::Scope;
use crate::budget::Budget;
use crate::lower::standard::{self, Standard};
use crate::lower::{Dialect, Input, Overlay};
use crate::platform::files;
use crate::span::{FileId, Span};
use crate::syntax::limits::INCLUDE_DEPTH;
use crate::syntax::tree::{Automaton, Name, Statement, StatementKind, Symbol, Tree};
use crate::syntax::{Sources, parse};

#[derive(Default)]
pub struct Survey {
    /// The input is the first.
    pub sources: Sources,
    /// The syntax of all the sources.
    pub syntax: Tree,
    /// For each source, the statements that parse.
    pub statements: Vec<Vec<Statement>>,
    /// Every mention of another file, whether or not that can be read.
    pub references: Vec<Reference>,
    /// For each name, what it stands for in the input as the text goes on.
    meanings: FxHashMap<Symbol, Vec<Meaning>>,
}

/// A mention of a file by `include`, `use` or `from`.
pub struct Reference {
    pub target: Target,
    /// What messages call the file.
    pub file_name: String,
    /// Where its name is written.
    pub written: Span,
    /// The name in the input that leads to it, perhaps through other files.
    pub entry: Span,
}

pub enum Target {
    File(PathBuf),
    Standard(&'static Standard),
}

/// What a name stands for from some offset of the input on.
struct Meaning {
    from: u32,
    /// The name in its declaration.
    declared: Span,
}

impl Survey {
    /// Call it on a deep stack.
    pub fn of(input: &Input, overlay: &Overlay) -> Survey {
        let mut surveyor = Surveyor {
            survey: Survey::default(),
            overlay,
            scope: Scope::default(),
            included: input.path().map(files::canonical).into_iter().collect(),
            theories: FxHashMap::default(),
        };
        let context = Context {
            dialect: input.dialect().unwrap_or(Dialect::Classical),
            folder: input.path().and_then(Path::parent),
            entry: None,
            is_standard: false,
            depth: 0,
        };
        surveyor.file(input.name.clone(), input.read().unwrap_or_default(), context);
        surveyor.survey
    }

    /// The declaration that a name stands for at an offset of the input, unless something binds it there.
    pub fn declaration(&self, symbol: Symbol, offset: u32) -> Option<Span> {
        Some(self.meanings.get(&symbol)?.iter().rfind(|meaning| meaning.from <= offset)?.declared)
    }

    /// The declarations of all the names that are visible at an offset of the input, in no particular order.
    pub fn visible(&self, offset: u32) -> impl Iterator<Item = Span> {
        self.meanings.keys().filter_map(move |&symbol| self.declaration(symbol, offset))
    }

    /// The statement that has this offset, or ends there.
    pub fn statement_at(&self, file: FileId, offset: u32) -> Option<&Statement> {
        let statements = &self.statements[file.0 as usize];
        let started = statements.partition_point(|statement| statement.span.start <= offset);
        statements[..started].last().filter(|statement| offset <= statement.span.end)
    }
}

struct Surveyor<'a> {
    survey: Survey,
    overlay: &'a Overlay,
    /// The names of the user's files, or of the standard theory that is being read.
    scope: Scope,
    /// The user's files so far.
    included: FxHashSet<PathBuf>,
    /// The names of each standard theory so far.
    theories: FxHashMap<&'static str, Scope>,
}

/// How a file was reached.
#[derive(Clone, Copy)]
struct Context<'a> {
    dialect: Dialect,
    /// Where the files that it names are looked for.
    folder: Option<&'a Path>,
    /// The name in the input that leads to it. The input itself has none.
    entry: Option<Span>,
    /// Whether it is a standard theory.
    is_standard: bool,
    /// The number of files on the way to it.
    depth: usize,
}

impl Surveyor<'_> {
    fn file(&mut self, name: String, text: String, context: Context) {
        let Survey { sources, syntax, statements: all_statements, .. } = &mut self.survey;
        let (file, is_mona) = (sources.add(name, text), context.dialect == Dialect::Mona);
        all_statements.push(Vec::new());
        let statements = parse(sources, file, is_mona, syntax, &mut Vec::new(), &Budget::unlimited());
        let statements = statements.unwrap_or_default();
        for statement in &statements {
            match &statement.kind {
                StatementKind::Include(name) => self.include(*name, context),
                StatementKind::Use(names) => {
                    for &name in names {
                        self.import(name, context);
                    }
                }
                StatementKind::Automaton(Automaton { file: Some(name), .. }) => drop(self.find(*name, context)),
                // A theory keeps its free variables to itself.
                StatementKind::Variables(..) if context.is_standard => continue,
                _ => {}
            }
            for name in statement.kind.declared_names() {
                self.scope.declare_unchecked(name);
            }
            if context.entry.is_none() {
                self.record_meanings(statement);
            }
        }
        self.survey.statements[file.0 as usize] = statements;
    }

    /// Notes what a statement of the input has changed about the names.
    fn record_meanings(&mut self, statement: &Statement) {
        let from = match &statement.kind {
            // In its own text, the name of a plain definition still stands for what it will hide.
            StatementKind::Definition(definition) if definition.indices.is_empty() => statement.span.end + 1,
            _ => statement.span.start,
        };
        let symbols: Vec<Symbol> = match &statement.kind {
            StatementKind::Include(_) | StatementKind::Use(_) => self.scope.visible().map(|(own, _)| own).collect(),
            other => other.declared_names().iter().map(|name| name.symbol).collect(),
        };
        for symbol in symbols {
            let Some(declared) = self.scope.get(symbol) else { continue };
            let meanings = self.survey.meanings.entry(symbol).or_default();
            if meanings.last().is_none_or(|last| last.declared != declared.span) {
                meanings.push(Meaning { from, declared: declared.span });
            }
        }
    }

    /// The path of the file that `name` refers to.
    fn find(&mut self, name: Name, context: Context) -> Option<PathBuf> {
        let path = self.overlay.find(self.survey.syntax.spelling(name.symbol), context.folder).ok()?;
        self.refer(Target::File(path.clone()), Input::file(&path).name, name, context);
        Some(path)
    }

    fn refer(&mut self, target: Target, file_name: String, name: Name, context: Context) {
        let entry = context.entry.unwrap_or(name.span);
        self.survey.references.push(Reference { target, file_name, written: name.span, entry });
    }

    fn include(&mut self, name: Name, context: Context) {
        let Some(path) = self.find(name, context) else { return };
        if context.depth >= INCLUDE_DEPTH || !self.included.insert(files::canonical(&path)) {
            return;
        }
        let input = self.overlay.open(&path);
        let Ok(text) = input.read() else { return };
        let dialect = input.dialect().unwrap_or(context.dialect);
        self.file(input.name, text, Context { dialect, folder: path.parent(), ..context.through(name) });
    }

    fn import(&mut self, name: Name, context: Context) {
        let Some(theory) = standard::find(self.survey.syntax.spelling(name.symbol)) else { return };
        self.refer(Target::Standard(theory), theory.file_name(), name, context);
        if !self.theories.contains_key(theory.name) {
            let outer = take(&mut self.scope);
            let inner = Context { dialect: Dialect::Classical, is_standard: true, ..context.through(name) };
            self.file(theory.file_name(), theory.text.replace('\r', ""), inner);
            self.theories.insert(theory.name, replace(&mut self.scope, outer));
        }
        self.scope.import(&self.theories[theory.name]);
    }
}

impl Context<'_> {
    /// That of a file which this one names.
    fn through(self, name: Name) -> Self {
        Self { entry: self.entry.or(Some(name.span)), depth: self.depth + 1, ..self }
    }
}
