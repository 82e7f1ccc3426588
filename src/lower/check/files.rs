//! Reading files: headers, `include` and `use`.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::scope::{Locals, Scope};
use super::{Checker, Setting, State, advise, counted, fail};
use crate::budget::Budget;
use crate::lower::program::{Header, Program, Reach, SourceFile, Unit};
use crate::lower::{Dialect, Input, LoadOptions, Lowered, Stage, Stop, standard};
use crate::platform::files;
use crate::span::{FileId, Span};
use crate::syntax::limits::{ERRORS, INCLUDE_DEPTH};
use crate::syntax::tree::{Automaton, Goal, Name, Statement, StatementKind, Symbol, Tree};
use crate::syntax::{Diagnostic, Sources, parse};

/// What makes two mentions of a file the same.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Identity {
    File(PathBuf),
    Standard(&'static str),
}

struct NamedFile {
    identity: Identity,
    /// What messages call it.
    name: String,
}

pub struct Reader<'a> {
    pub sources: Sources,
    pub tree: Tree,
    pub(super) state: State,
    pub errors: Vec<Diagnostic>,
    pub stage: Stage,
    /// Whether the user has said what the header is if there is none.
    has_default_header: bool,
    /// The dialect that the user insists on.
    dialect: Option<Dialect>,
    /// The instances of families that are to exist although the input may not call them.
    wanted: Vec<String>,
    budget: &'a Budget,
    /// The files being read, each included by the one before.
    open: Vec<NamedFile>,
    included: FxHashMap<Identity, FileId>,
    /// The names of each standard theory read so far.
    theories: FxHashMap<&'static str, Scope>,
}

fn identity(path: &Path) -> Identity {
    Identity::File(files::canonical(path))
}

impl<'a> Reader<'a> {
    pub fn new(input: &Input, options: &LoadOptions, budget: &'a Budget) -> Self {
        let forced = options.dialect;
        let dialect = forced.or(input.dialect()).unwrap_or(Dialect::Classical);
        // Only the name decides the logic: asking for another reading of `where` must not change the structure.
        let mona = input.dialect() == Some(Dialect::Mona);
        let header =
            options.header.unwrap_or(Header { directions: if mona { 1 } else { 2 }, weak: mona, bounded: false });
        let state = State {
            program: Program { in_place_of_mona: options.in_place_of_mona, ..Program::new(header, dialect) },
            scope: Scope::default(),
            setting: Setting { header, dialect, unit: Unit(FileId(0)), theory: None },
            open_files: vec![SourceFile { id: FileId(0), unit: Unit(FileId(0)) }],
            folder: None,
            overlay: options.overlay.clone(),
            fence: options.fence.clone(),
            automaton_file: None,
            notes: Vec::new(),
            bare: None,
            guide: Vec::new(),
            has_predicates: false,
            has_conditions: false,
            first_unique_existence: None,
            counts_classically: false,
            families: Vec::new(),
            alphabets: Vec::new(),
            labellings: Vec::new(),
            templates: Vec::new(),
            instances: FxHashMap::default(),
            slots: FxHashMap::default(),
            expressions: 0,
            defines: options.defines.clone(),
        };
        Self {
            sources: Sources::default(),
            tree: Tree::default(),
            state,
            errors: Vec::new(),
            stage: Stage::Opening,
            has_default_header: options.header.is_some(),
            dialect: forced,
            wanted: options.instances.clone(),
            budget,
            open: input
                .path()
                .map(|path| NamedFile { identity: identity(path), name: input.name.clone() })
                .into_iter()
                .collect(),
            included: FxHashMap::default(),
            theories: FxHashMap::default(),
        }
    }

    pub(in crate::lower) fn main(&mut self, input: &Input) -> Lowered<()> {
        let text = input.read().map_err(|message| Diagnostic::error(None, message))?;
        let (_, statements) = self.parse(input.name.clone(), text)?;
        let Some(first) = statements.first() else {
            let blank = self.sources.whole(FileId(0)).trim().is_empty();
            let message = format!("{} {}", input.name, if blank { "is empty" } else { "has nothing but comments" });
            return Err(Diagnostic::error(None, message).help("write a formula, such as `all1 x: x < x.0;`").into());
        };
        if let Some(header) = self.header(&statements)? {
            (self.state.program.header, self.state.setting.header) = (header, header);
        } else if self.state.setting.dialect == Dialect::Mona
            && input.dialect() != Some(Dialect::Mona)
            && !self.has_default_header
        {
            let note = Diagnostic::note(None, format!("{} has no header, so it is read as `s2s;`", input.name));
            self.state.notes.push(
                note.help("MONA's default is `ws1s;`, which holds in a .mona file and with `--default-header ws1s`"),
            );
        }
        if self.state.program.header.bounded {
            let symbol = self.tree.intern("$");
            self.checker().declare_structure(Name { symbol, span: first.span })?;
        }
        self.statements(&statements, input.path().and_then(Path::parent))?;
        let wanted = std::mem::take(&mut self.wanted);
        wanted.iter().try_for_each(|name| self.checker().in_frames(|checker| checker.instantiate_by_name(name)))
    }

    fn checker(&mut self) -> Checker<'_> {
        let Self { sources, tree, budget, state, .. } = self;
        let defaults_apply = state.setting.theory.is_none();
        let (locals, mentions, frames) = (Locals::default(), Vec::new(), Vec::new());
        Checker { sources, tree, budget, state, locals, mentions, defaults_apply, frames, depth: 0 }
    }

    /// A file with a syntax error is not checked, since what it failed to declare would bring more errors.
    fn parse(&mut self, name: String, text: String) -> Lowered<(FileId, Vec<Statement>)> {
        let (file, known) = (self.sources.add(name, text), self.errors.len());
        let mona = self.state.setting.dialect == Dialect::Mona;
        self.stage = if known == 0 { Stage::Parsing } else { self.stage };
        let statements = parse(&self.sources, file, mona, &mut self.tree, &mut self.errors, self.budget)?;
        if self.errors.len() > known { Err(Stop::Reported) } else { Ok((file, statements)) }
    }

    fn header(&self, statements: &[Statement]) -> Lowered<Option<Header>> {
        let Some(&Statement { kind: StatementKind::Header(name), span }) = statements.first() else { return Ok(None) };
        let word = self.tree.spelling(name.symbol).to_ascii_lowercase();
        Header::named(&word)
            .map_or_else(|| advise(span, format!("unknown logic `{word}`"), Header::CHOICES), |own| Ok(Some(own)))
    }

    fn statements(&mut self, statements: &[Statement], folder: Option<&Path>) -> Lowered<()> {
        let mut goals: FxHashMap<Symbol, Span> = FxHashMap::default();
        self.stage = Stage::Checking;
        for statement in statements {
            if let StatementKind::Type(name, _) = statement.kind {
                self.checker().announce_type(name)?;
            }
        }
        for statement in statements {
            self.state.folder = folder.map(Path::to_owned);
            if let StatementKind::Automaton(Automaton { file: Some(name), .. }) = statement.kind {
                self.state.automaton_file = Some(self.open_automaton(name));
            }
            match &statement.kind {
                // Without the names that these bring, the rest of the file cannot be judged.
                StatementKind::Include(name) => self.include(*name)?,
                StatementKind::Use(names) => names.iter().try_for_each(|&name| self.import(name))?,
                _ => match self.checker().in_frames(|checker| checker.statement(statement)) {
                    Ok(()) | Err(Stop::Reported) => {}
                    Err(Stop::Error(error)) => self.errors.push(*error),
                    Err(limit) => return Err(limit),
                },
            }
            if let StatementKind::Goal(Goal { name, .. }) = statement.kind
                && let Some(first) = goals.insert(name.symbol, name.span)
            {
                let message = format!("there is already a goal `{}`", self.tree.spelling(name.symbol));
                let help = format!("the other one is at {}", self.sources.locate(first));
                self.errors.push(Diagnostic::error(name.span, message).help(help));
            }
            if self.errors.len() >= ERRORS {
                return Err(Stop::Reported);
            }
        }
        Ok(())
    }

    fn open_automaton(&mut self, name: Name) -> Lowered<FileId> {
        let checker = self.checker();
        let input = checker.state.overlay.open(&checker.find_file(checker.spelling(name), name.span)?);
        let text = input.read().map_err(|message| Diagnostic::error(name.span, message))?;
        Ok(self.sources.add(input.name, text))
    }

    fn include(&mut self, name: Name) -> Lowered<()> {
        let checker = self.checker();
        let path = checker.find_file(checker.spelling(name), name.span)?;
        let (input, identity) = (self.state.overlay.open(&path), identity(&path));
        self.refuse_cycle(&identity, &input.name, name.span)?;
        if let Some(&file) = self.included.get(&identity) {
            // It is not read again, but its default restrictions reach this file as if it were.
            for default in &mut self.state.program.defaults {
                if let Reach::Units(files) = &mut default.reach
                    && files.iter().any(|reached| reached.id == file)
                {
                    files.extend_from_slice(&self.state.open_files);
                    files.sort_unstable_by_key(|reached| reached.id.0);
                    files.dedup_by_key(|reached| reached.id);
                }
            }
            return Ok(());
        }
        let text = input.read().map_err(|message| {
            let theory = path.file_stem().and_then(|stem| standard::find(stem.to_str()?));
            let help = theory.map(|theory| format!("for the standard theory, write `use {};`", theory.name));
            Diagnostic { help, ..Diagnostic::error(name.span, message) }
        })?;
        let dialect = self.dialect.or(input.dialect()).unwrap_or(self.state.setting.dialect);
        let setting = Setting { dialect, ..self.state.setting };
        self.nested(NamedFile { identity, name: input.name }, text, setting, name.span, path.parent())
    }

    fn import(&mut self, name: Name) -> Lowered<()> {
        let word = self.tree.spelling(name.symbol);
        let Some(theory) = standard::find(word) else {
            let names: Vec<_> = standard::all().iter().map(|theory| theory.name).collect();
            let error = Diagnostic::error(name.span, format!("there is no standard theory `{word}`"));
            return Err(error
                .help(format!("the standard theories are {}", names.join(", ")))
                .suggest(word, names)
                .into());
        };
        let (identity, file) = (Identity::Standard(theory.name), theory.file_name());
        self.refuse_cycle(&identity, &file, name.span)?;
        if !self.theories.contains_key(theory.name) {
            let header = Header { directions: 2, weak: false, bounded: false };
            let setting =
                Setting { header, dialect: Dialect::Classical, theory: Some(theory.name), ..self.state.setting };
            let outer = std::mem::take(&mut self.state.scope);
            self.nested(NamedFile { identity, name: file }, theory.text.replace('\r', ""), setting, name.span, None)?;
            self.theories.insert(theory.name, std::mem::replace(&mut self.state.scope, outer));
        }
        self.state.scope.import(&self.theories[theory.name]);
        Ok(())
    }

    fn refuse_cycle(&self, identity: &Identity, name: &str, place: Span) -> Lowered<()> {
        if let Some(start) = self.open.iter().position(|open| open.identity == *identity) {
            let cycle: Vec<_> = self.open[start..].iter().map(|open| open.name.as_str()).chain([name]).collect();
            return fail(place, format!("these files include one another in a cycle: {}", cycle.join(" -> ")));
        }
        if self.open.len() >= INCLUDE_DEPTH {
            return fail(place, format!("includes are nested too deeply: the limit is {INCLUDE_DEPTH} files"));
        }
        Ok(())
    }

    /// Reads the file that the statement at `place` asks for. `setting` holds unless its header says otherwise.
    fn nested(
        &mut self,
        file: NamedFile,
        text: String,
        setting: Setting,
        place: Span,
        folder: Option<&Path>,
    ) -> Lowered<()> {
        let outer = std::mem::replace(&mut self.state.setting, setting);
        let (id, statements) = self.parse(file.name.clone(), text)?;
        self.included.insert(file.identity.clone(), id);
        let own_header = self.header(&statements)?;
        let (header, main) = (own_header.unwrap_or(setting.header), self.state.program.header);
        if header.directions != main.directions {
            let (theirs, ours) = (counted(header.directions.into(), "successor"), main.directions);
            let logic = format!("{}s{}s", if header.weak { "w" } else { "" }, header.directions);
            let help = format!("start this input with a header such as `{logic};`");
            return advise(place, format!("{} is about {theirs}, but this input is about {ours}", file.name), help);
        }
        if header.bounded && !main.bounded {
            return fail(place, format!("{} has an `m2l` header, so this input needs the same", file.name));
        }
        self.state.setting.header = header;
        if own_header.is_some() {
            self.state.setting.unit = Unit(id);
        }
        self.state.open_files.push(SourceFile { id, unit: self.state.setting.unit });
        self.open.push(file);
        self.statements(&statements, folder)?;
        self.open.pop();
        self.state.open_files.pop();
        self.state.setting = outer;
        Ok(())
    }
}
