//! What has been declared so far. Each new statement is read as the last of a file that has those declarations.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Limits};
use crate::cli::output::{Destination, print};
use crate::cli::status::{Abort, Status};
use crate::cli::supervise::{Overstay, Work, supervise_with};
use crate::cli::terminal::{self, eprint};
use crate::decide::{Cache, Settings};
use crate::explain::{self, prepare};
use crate::lower::{Input, LoadOptions, NamedGoal, Theory};
use crate::render::diagnostic::render;
use crate::render::style::Tone;
use crate::render::text;
use crate::span::{FileId, Span};
use crate::syntax::{Role, decode, pieces};
use crate::theory::{Answer, GoalReport, Heading};

/// What messages call the input.
pub const NAME: &str = "<repl>";
/// Makes a formula a goal that has only the variables it mentions, apart from the bare formulas of included files.
const LABEL: &str = "example typed:\n";

#[derive(Clone, Default, PartialEq)]
struct Declarations {
    header: Option<String>,
    statements: Vec<Entry>,
}

/// A declaration or a definition, without its semicolon.
#[derive(Clone, PartialEq)]
struct Entry {
    text: String,
    role: Role,
}

impl Declarations {
    fn text(&self) -> String {
        let statements = self.header.iter().chain(self.statements.iter().map(|entry| &entry.text));
        let end =
            |statement: &str| if statement.starts_with("automaton") && statement.ends_with('}') { "" } else { ";" };
        statements.map(|statement| format!("{statement}{}\n", end(statement))).collect()
    }
}

/// A goal that can be asked again.
#[derive(Clone)]
enum Question {
    Formula(String),
    /// A claim, or whatever else was typed and is no declaration.
    Statement(String),
    /// The name of a goal of an included file.
    Included(String),
}

impl Question {
    /// What follows the declarations in the input.
    fn text(&self) -> String {
        match self {
            Self::Formula(formula) => format!("{LABEL}{formula}"),
            Self::Statement(statement) => statement.clone(),
            Self::Included(_) => String::new(),
        }
    }

    /// Its goal in that input, whose first `old` bytes are the declarations.
    fn goal<'t>(&self, theory: &'t Theory, old: usize) -> Option<&'t NamedGoal> {
        match self {
            Self::Included(name) => theory.goals.iter().find(|goal| goal.name.as_ref() == Some(name)),
            _ => theory.goals.iter().find(|goal| is_new(goal.span, old)),
        }
    }

    /// Likewise, without the label that the user has not typed.
    fn shown_goal(&self, theory: &Theory, old: usize) -> Option<NamedGoal> {
        let mut goal = self.goal(theory, old)?.clone();
        if let Self::Formula(_) = self {
            goal.span.start += LABEL.len() as u32;
            (goal.name, goal.claim, goal.goal.span) = (None, None, goal.span);
        }
        Some(goal)
    }
}

pub struct Session {
    current: Declarations,
    /// For `:undo`.
    earlier: Vec<Declarations>,
    /// For `:explain`.
    last_question: Option<Question>,
    /// The claims that have been typed, by their names.
    claims: FxHashMap<String, Question>,
    options: LoadOptions,
    pub settings: Settings,
    limits: Limits,
    cache: Cache,
    /// Set by Ctrl-C.
    interrupted: Arc<AtomicBool>,
}

impl Session {
    /// Ctrl-C ends the program unless the session is `interactive`.
    pub fn new(options: LoadOptions, settings: Settings, limits: Limits, interactive: bool) -> Self {
        let (interrupted, cache) = (Arc::default(), Cache::default());
        if interactive {
            // If no handler can be set, Ctrl-C still ends the program.
            let _ = signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&interrupted));
        }
        Self {
            current: Declarations::default(),
            earlier: Vec::new(),
            last_question: None,
            claims: FxHashMap::default(),
            options,
            settings,
            limits,
            cache,
            interrupted,
        }
    }

    /// The declarations as a file.
    pub fn text(&self) -> String {
        self.current.text()
    }

    pub fn undo(&mut self) -> Result<(), Abort> {
        self.current = self.earlier.pop().ok_or_else(|| Abort::bad_input("there is nothing to undo"))?;
        Ok(())
    }

    pub fn reset(&mut self) {
        self.earlier.push(std::mem::take(&mut self.current));
    }

    /// Includes a file under its own header. It is read anew for each statement, so edits take effect at once.
    pub fn load(&mut self, path: &Path) -> Result<(), Abort> {
        let mut changed = self.current.clone();
        let text = path.is_file().then(|| std::fs::read(path).ok()).flatten().and_then(|bytes| decode(&bytes));
        let text = text.unwrap_or_default();
        match pieces(&text).into_iter().next().filter(|piece| piece.role == Role::Header) {
            Some(header) => changed.header = Some(text[header.range].to_owned()),
            None if path.extension().is_some_and(|extension| extension == "mona") => {
                changed.header = Some("ws1s".into())
            }
            None => {}
        }
        let include = Entry { text: format!("include \"{}\"", path.display()), role: Role::Declaration };
        if !changed.statements.contains(&include) {
            changed.statements.push(include);
        }
        self.adopt(changed)
    }

    /// Runs a statement, which has no semicolon.
    pub fn statement(&mut self, statement: &str, role: Role) -> Result<Status, Abort> {
        let mut changed = self.current.clone();
        let entry = Entry { text: statement.to_owned(), role: role.clone() };
        match role {
            Role::Formula => return self.decide(Question::Formula(entry.text)),
            Role::Goal | Role::Unfinished | Role::Faulty(_) => return self.decide(Question::Statement(entry.text)),
            Role::Header => changed.header = Some(entry.text),
            Role::Declaration if changed.statements.contains(&entry) => {}
            Role::Declaration => changed.statements.push(entry),
            Role::Definition(_) => match changed.statements.iter().position(|old| old.role == role) {
                None => changed.statements.push(entry),
                Some(position) => {
                    // In its old place those that call it still can; at the end it can call later ones.
                    changed.statements[position] = entry;
                    let mut moved = changed.clone();
                    moved.statements[position..].rotate_left(1);
                    let result = self.adopt(changed).or_else(|abort| self.adopt(moved).map_err(|_| abort));
                    return result.map(|()| Status::Success);
                }
            },
        }
        self.adopt(changed).map(|()| Status::Success)
    }

    fn supervise<T: Send>(&self, compute: impl FnOnce(&Work) -> Result<T, Abort> + Send) -> Result<T, Abort> {
        self.interrupted.store(false, Relaxed);
        supervise_with(self.limits, Overstay::Wait(&self.interrupted), compute)
    }

    /// Reads `text`, and shows the notes on what stands after its first `old` bytes.
    fn read(&self, work: &Work, text: String, old: usize) -> Result<Theory, Abort> {
        let theory = work.load_quietly(Input::text(NAME, text), &self.options)?;
        for note in theory.notes.iter().filter(|note| note.span.is_some_and(|span| is_new(span, old))) {
            eprint(&render(note, &theory.sources, terminal::stderr().colour));
        }
        Ok(theory)
    }

    /// Keeps the declarations if they can be read.
    fn adopt(&mut self, changed: Declarations) -> Result<(), Abort> {
        self.supervise(|work| self.read(work, changed.text(), self.text().len()).map(drop))?;
        if changed != self.current {
            self.earlier.push(std::mem::replace(&mut self.current, changed));
        }
        Ok(())
    }

    fn decide(&mut self, question: Question) -> Result<Status, Abort> {
        let declarations = self.text();
        let report = self.supervise(|work| {
            let theory = self.read(work, declarations.clone() + &question.text(), declarations.len())?;
            let Some(goal) = question.shown_goal(&theory, declarations.len()) else { return Ok(None) };
            let answer = Answer::find(&theory, &goal, self.settings, &self.cache, &work.budget);
            Ok(Some(GoalReport { heading: Heading::of_goal(&NAME.into(), &theory, &goal), answer }))
        })?;
        let Some(report) = report else { return Ok(Status::Success) };
        self.claims.extend(report.heading.name.clone().map(|name| (name, question.clone())));
        self.last_question = Some(question);
        self.show(&report)
    }

    /// `argument` is a formula, a claim or the name of a goal; or for the last of these, nothing or the name of a page.
    pub fn explain(&mut self, argument: &str) -> Result<Status, Abort> {
        let path = Path::new(argument.trim_matches('"'));
        let page = path.extension().is_some_and(|end| end == "html" || end == "htm").then_some(path);
        if path.extension().is_some_and(|end| ["svg", "dot", "txt", "pdf", "png"].iter().any(|own| end == *own)) {
            return Err(Abort::bad_input(
                "`:explain` writes only pages, named .html; `s2s explain` also writes pictures",
            ));
        }
        let question = match page.is_some() || argument.is_empty() {
            true => self
                .last_question
                .clone()
                .ok_or_else(|| Abort::bad_input("type a formula first, or after `:explain`"))?,
            false => self.question(argument.trim_end_matches(';'))?,
        };
        let (destination, declarations) = (Destination::new(page)?, self.text());
        let (draft, report) = self.supervise(|work| {
            let (input, old) = (Input::text(NAME, declarations.clone() + &question.text()), declarations.len());
            let mut theory = work.load_quietly(input.clone(), &self.options)?;
            theory.goals =
                vec![question.shown_goal(&theory, old).ok_or_else(|| Abort::bad_input("this is no formula or goal"))?];
            let share = || Budget::monitored(self.limits.with_a_third_of_the_time(), work.budget.monitor());
            let prepared =
                prepare(input, self.options.clone(), &theory, |plain| question.goal(plain, old), self.settings, share);
            let (draft, finding) = prepared.map_err(|failure| work.abort(failure))?;
            let answer = finding.decide(&theory, self.settings, &work.budget).map_err(|failure| work.abort(failure))?;
            Ok((draft, GoalReport { heading: Heading::of_goal(&NAME.into(), &theory, &theory.goals[0]), answer }))
        })?;
        self.last_question = Some(question);
        let document = draft.finish(&report);
        destination.write_text(&match page {
            Some(_) => explain::html::page(&document),
            None => explain::text::text(&document, terminal::stdout()),
        })?;
        Ok(report.standing().into())
    }

    fn question(&self, text: &str) -> Result<Question, Abort> {
        if let Some(claim) = self.claims.get(text) {
            return Ok(claim.clone());
        }
        Ok(match pieces(text).first().map(|piece| &piece.role) {
            _ if self.included_goal(text)?.is_some() => Question::Included(text.to_owned()),
            Some(Role::Formula) => Question::Formula(text.to_owned()),
            _ => Question::Statement(text.to_owned()),
        })
    }

    /// The text of the claim with this name, which has been typed or is in an included file.
    pub fn claim(&self, name: &str) -> Result<Option<String>, Abort> {
        self.claims.get(name).map_or_else(|| self.included_goal(name), |claim| Ok(Some(claim.text())))
    }

    fn included_goal(&self, name: &str) -> Result<Option<String>, Abort> {
        self.supervise(|work| {
            let theory = work.load_quietly(Input::text(NAME, self.text() + "true"), &self.options)?;
            let goal = theory.goals.iter().find(|goal| goal.name.as_deref() == Some(name));
            Ok(goal.map(|goal| theory.sources.text(goal.span).to_owned()))
        })
    }

    fn show(&self, report: &GoalReport) -> Result<Status, Abort> {
        let status = Status::from(report.standing());
        let (tone, claim) = match report.holds() {
            Some(true) => (Tone::Good, ", so the claim holds"),
            Some(false) => (Tone::Bad, ", so the claim fails"),
            None if status == Status::Limit => (Tone::Doubtful, ""),
            None => (Tone::Strong, ""),
        };
        eprint(&text::remarks(report, terminal::stderr()));
        if report.decision().is_none() {
            self.cache.clear();
            eprint(&text::failure(report, terminal::stderr()).unwrap_or_default());
        }
        if status <= Status::ClaimFailed {
            print(&format!(
                "{}{claim}\n{}",
                terminal::stdout().paint(tone, report.verdict()),
                text::witnesses(report)
            ))?;
        }
        Ok(status)
    }
}

fn is_new(span: Span, old: usize) -> bool {
    span.file == FileId(0) && span.start as usize >= old
}
