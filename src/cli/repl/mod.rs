//! `s2s repl`: statements one at a time.

mod completion;
mod lines;
mod session;
mod show;

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::options::{DecidingFlags, LimitFlags};
use super::output::print;
use super::status::{Abort, Status};
use crate::decide::Engine;
use crate::syntax::{Diagnostic, Piece, Role, pieces};
use lines::{Line, Lines};
use session::Session;

const HELP: &str = "\
Type statements as in a file. A formula is decided at once, and a declaration is kept.
  all1 x: x < x.0                         a sentence
  var2 X                                  a free variable
  pred closed(var2 X) = X.0 sub X         a predicate; defining it again replaces it
  closed(X) & root in X                   an open formula, with an example and a counter-example
  use paths                               a standard theory; `s2s theories` lists them
  ws1s                                    another logic
An unfinished statement goes on in the next line. Ctrl-C drops a line or stops a decision.
Tab completes names and commands, and turns \\forall into ∀.
Commands:
  :explain        show how the last formula is decided; also `:explain FORMULA`, `:explain GOAL`
  :explain F.html write that as a page, with a game to play
  :show NAME      show a definition with its comment, or a standard theory
  :list           show the declarations
  :undo           take back the last change to them
  :reset          forget them
  :load FILE      bring the header and the declarations of a file
  :save FILE      write the declarations to a file
  :engine NAME    decide with auto, textbook, parity, weak or finite
  :help
  :quit           or Ctrl-D
";
const ENGINES: [Engine; 5] = [Engine::Auto, Engine::Textbook, Engine::Parity, Engine::Weak, Engine::Finite];
const COMMANDS: [&str; 10] = ["explain", "show", "list", "undo", "reset", "load", "save", "engine", "help", "quit"];

/// A longer statement is parsed again only at a line that may end it.
const SHORT_STATEMENT: usize = 4_000;
/// In bytes. Statements are cut apart before any other limit applies.
const LONGEST_STATEMENT: usize = 2 << 20;

/// Declare predicates and decide formulas, one at a time
#[derive(Args)]
#[command(after_help = "Type `:help` there for its commands.\n\n\
                        Examples:\n  s2s repl\n  s2s repl lesson.s2s\n  echo 'var2 X; ~finite(X);' | s2s repl")]
pub struct Repl {
    /// Start with the header and the declarations of this file
    #[arg(value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,
    #[command(flatten)]
    deciding: DecidingFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Repl {
    pub fn run(self) -> Result<Status, Abort> {
        let mut lines = Lines::open()?;
        let interactive = lines.is_terminal();
        let options = self.deciding.reading.load_options();
        let mut session = Session::new(options, self.deciding.settings(), self.limits.limits(), interactive);
        if interactive {
            print(&format!("s2s {}. Type a formula, or :help.\n", env!("CARGO_PKG_VERSION")))?;
        }
        if let Some(file) = &self.file {
            session.load(file)?;
        }
        let mut dialogue = Dialogue { session, pending: String::new(), interactive, status: Status::Success };
        loop {
            match lines.next(&dialogue.pending, || dialogue.session.text())? {
                Line::Text(line) => {
                    let goes_on = dialogue.take(&line)?;
                    if !goes_on {
                        break;
                    }
                }
                Line::Cancelled => dialogue.pending.clear(),
                Line::End => break,
            }
        }
        dialogue.run(true)?;
        Ok(if interactive { Status::Success } else { dialogue.status })
    }
}

/// Puts lines together to statements and commands.
struct Dialogue {
    session: Session,
    /// The start of a statement.
    pending: String,
    interactive: bool,
    /// The worst outcome so far.
    status: Status,
}

impl Dialogue {
    /// Takes a line, or several pasted ones, and says whether to go on.
    fn take(&mut self, text: &str) -> Result<bool, Abort> {
        for line in text.split('\n') {
            let trimmed = line.trim();
            let (word, argument) = trimmed.split_once(char::is_whitespace).unwrap_or((trimmed, ""));
            let habit = matches!(trimmed, "quit" | "exit" | "help") && !self.session.text().contains(trimmed);
            match word.strip_prefix(':').or((habit && self.pending.is_empty()).then_some(word)) {
                // A line that starts with a colon may also go on with a quantifier.
                Some(command) if COMMANDS.contains(&command) || self.pending_is_complete() => {
                    self.run(true)?;
                    if matches!(command, "quit" | "q" | "exit") {
                        return Ok(false);
                    }
                    let result = match command {
                        "explain" => self.session.explain(argument.trim()),
                        _ => self.command(command, argument.trim()).map(|()| Status::Success),
                    };
                    self.note(result)?;
                }
                _ => self.extend(line)?,
            }
        }
        if self.interactive && (text.trim().is_empty() || self.pending_is_complete()) {
            self.run(true)?;
        }
        Ok(true)
    }

    fn pending_is_complete(&self) -> bool {
        pieces(&self.pending).iter().all(|piece| piece.role != Role::Unfinished)
    }

    /// Adds a line. A complete statement without its semicolon ends before a line that cannot go on with it.
    fn extend(&mut self, line: &str) -> Result<(), Abort> {
        let joint = self.pending.len();
        self.pending.extend([line, "\n"]);
        if self.pending.len() > LONGEST_STATEMENT {
            let (limit, advice) = (LONGEST_STATEMENT >> 20, "put it in a file, and use `:load`");
            return Err(Abort::bad_input(format!("a line or a statement is longer than {limit} MiB; {advice}")));
        } else if joint > SHORT_STATEMENT {
            let ends = if self.pending.starts_with("automaton") { '}' } else { ';' };
            return if line.contains(ends) { self.run(false) } else { Ok(()) };
        }
        let first_token = pieces(line).first().map(|piece| joint + piece.range.start);
        let stuck = |piece: &Piece| Some(&piece.role) == first_token.map(Role::Faulty).as_ref();
        let ended = |piece: &Piece| piece.role != Role::Unfinished && !piece.closed;
        let in_automaton = self.pending.starts_with("automaton");
        let before = pieces(&self.pending[..joint]);
        let spoilt = before.first().is_some_and(|piece| matches!(piece.role, Role::Faulty(_)));
        if !in_automaton
            && before.first().is_some_and(ended)
            && (spoilt || pieces(&self.pending).first().is_some_and(stuck))
        {
            let rest = self.pending.split_off(joint);
            self.run(true)?;
            self.pending = rest;
        }
        self.run(false)
    }

    /// Runs the pending statements that have ended, or `all`.
    fn run(&mut self, all: bool) -> Result<(), Abort> {
        let text = std::mem::take(&mut self.pending);
        for Piece { range, role, closed } in pieces(&text) {
            if closed || all {
                let result = self.session.statement(&text[range], role);
                self.note(result)?;
            } else {
                self.pending = text[range.start..].to_owned();
            }
        }
        Ok(())
    }

    /// Reports an error and goes on, unless nobody reads the output any more.
    fn note(&mut self, result: Result<Status, Abort>) -> Result<(), Abort> {
        self.status = self.status.max(result.unwrap_or_else(Abort::report));
        if self.status == Status::ClosedPipe { Err(Abort::closed_pipe()) } else { Ok(()) }
    }

    fn command(&mut self, command: &str, argument: &str) -> Result<(), Abort> {
        let path = Path::new(argument.trim_matches('"'));
        match (command, argument) {
            ("help" | "h" | "?", _) => print(HELP),
            ("show", "") => Err(Abort::bad_input("`:show` needs a name; `:list` shows all declarations")),
            ("show", _) => print(&show::meaning(&self.session, argument)?),
            ("list", "") => print(&self.session.text()),
            ("undo", "") => self.session.undo(),
            ("reset", "") => {
                self.session.reset();
                Ok(())
            }
            ("list" | "undo" | "reset", _) => Err(Abort::bad_input(format!("`:{command}` takes no argument"))),
            ("load" | "save", "") => Err(Abort::bad_input(format!("`:{command}` needs the name of a file"))),
            ("load", _) => self.session.load(path),
            ("save", _) => super::output::Destination::new(Some(path))?.write_text(&self.session.text()),
            ("engine", "") => print(&format!("{}\n", self.session.settings.engine.name())),
            ("engine", _) => {
                let unknown = || Abort::bad_input(format!("the engines are {}", ENGINES.map(Engine::name).join(", ")));
                self.session.settings.engine =
                    ENGINES.into_iter().find(|e| e.name() == argument).ok_or_else(unknown)?;
                Ok(())
            }
            _ => {
                let error = Diagnostic::error(None, format!("there is no command `:{command}`")).help("type `:help`");
                Err(Abort::advising(&error.suggest(command, COMMANDS)))
            }
        }
    }
}
