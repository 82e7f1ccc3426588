//! The command line. Nothing else prints or exits.
//!
//! A subcommand is a file with its arguments and a `run` method. They share [`inputs`], the flags in [`options`], the
//! limits and loading in [`supervise`], and the writing in [`output`].

mod check;
mod compare;
mod compile;
mod explain;
mod game;
mod inputs;
mod lsp;
mod manual;
mod mona;
mod normalize;
mod options;
mod output;
mod repl;
mod reporter;
mod status;
mod supervise;
mod terminal;
mod theories;
mod units;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use clap::error::{ContextKind, ErrorKind};
use clap::{CommandFactory, Parser, Subcommand};

use crate::syntax::Diagnostic;
use crate::theory::panic_message;
use status::{Abort, Status};

const EXAMPLES: &str = "\
Examples:
  s2s check -e 'all1 x: x < x.0;'    decide a sentence
  s2s check theories                 verify every claim below a directory
  s2s explain FILE -o page.html      see how a goal is decided
  s2s theories paths                 read a standard theory
  s2s game solve game.pg             solve a parity game
  s2s mona -q -w file.mona           stand in for MONA
  s2s check --help                   learn more about a command

Exit status:
  0  every goal was decided and every claim holds
  1  a claim failed
  2  bad input or usage, or output that cannot be written
  3  a limit was reached
  4  an internal error";

/// Decides monadic second-order logic over infinite trees and words: S2S, WS2S and their relatives
#[derive(Parser)]
#[command(name = "s2s", version, after_help = EXAMPLES, args_override_self = true)]
struct Program {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Check),
    Explain(explain::Explain),
    Normalize(normalize::Normalize),
    Compile(compile::Compile),
    Repl(repl::Repl),
    Compare(compare::Compare),
    Theories(theories::Theories),
    Game(game::Game),
    Mona(mona::Mona),
    Lsp(lsp::Lsp),
    Completions(manual::Completions),
    Man(manual::Man),
}

impl Command {
    fn run(self) -> Result<Status, Abort> {
        match self {
            Command::Check(command) => command.run(),
            Command::Explain(command) => command.run(),
            Command::Normalize(command) => command.run(),
            Command::Compile(command) => command.run(),
            Command::Repl(command) => command.run(),
            Command::Compare(command) => command.run(),
            Command::Theories(command) => command.run(),
            Command::Game(command) => command.run(),
            Command::Mona(command) => command.run(),
            Command::Lsp(command) => command.run(),
            Command::Completions(command) => command.run(Program::command()),
            Command::Man(command) => command.run(Program::command()),
        }
    }
}

/// Runs the program and exits, without waiting for threads that are still freeing memory.
pub fn main() -> ! {
    // With a handler, a write beyond `ulimit -f` fails like one to a full disk, and the unfinished file is removed.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
    let mut arguments = std::env::args_os();
    let is_called_mona = arguments.next().is_some_and(|name| Path::new(&name).file_stem() == Some("mona".as_ref()));
    let as_mona = || Ok(Program { command: Command::Mona(mona::Mona { arguments: arguments.collect() }) });
    let result = match if is_called_mona { as_mona() } else { Program::try_parse() } {
        Ok(Program { command }) => catch_unwind(AssertUnwindSafe(|| command.run()))
            .unwrap_or_else(|panic| Err(Abort::internal(panic_message(&*panic)))),
        Err(message) => usage(&message),
    };
    result.unwrap_or_else(Abort::report).exit()
}

/// Prints the help, the version or a complaint about the arguments.
fn usage(message: &clap::Error) -> Result<Status, Abort> {
    let word = message.get(ContextKind::InvalidSubcommand).filter(|_| message.kind() == ErrorKind::InvalidSubcommand);
    if let Some(word) = word.map(ToString::to_string).filter(|word| Path::new(word).is_file()) {
        let advice = format!("try `s2s {} {word}`", if word.ends_with(".pg") { "game solve" } else { "check" });
        return Err(Abort::advising(&Diagnostic::error(None, format!("{word} is a file, not a command")).help(advice)));
    }
    let (text, style) = (message.render(), if message.use_stderr() { terminal::stderr() } else { terminal::stdout() });
    let text = if style.colour { text.ansi().to_string() } else { text.to_string() };
    if message.use_stderr() {
        return Err(Abort::new(Status::BadInput, text));
    }
    output::print(&text).map(|()| Status::Success)
}
