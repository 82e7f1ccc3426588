//! Lines from a terminal, with editing, completion and history, or from a pipe.

use std::io::{self, BufRead, IsTerminal, Read};
use std::path::PathBuf;
use std::{env, fs};

use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Editor};

use super::completion::Completing;
use crate::cli::status::Abort;
use crate::syntax::decode;
use crate::syntax::limits::FILE_BYTES;

const HISTORY_LINES: usize = 2_000;

pub enum Line {
    Text(String),
    /// Ctrl-C
    Cancelled,
    End,
}

pub enum Lines {
    Terminal { editor: Box<Editor<Completing, DefaultHistory>>, history: Option<PathBuf> },
    Pipe,
}

fn unreadable(cause: impl std::fmt::Display) -> Abort {
    Abort::bad_input(format!("cannot read standard input: {cause}"))
}

/// The file for the history, in a folder that exists.
fn history_file() -> Option<PathBuf> {
    let state = env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    let folder = state.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("s2s");
    fs::create_dir_all(&folder).ok().map(|()| folder.join("history"))
}

impl Lines {
    pub fn open() -> Result<Self, Abort> {
        if !io::stdin().is_terminal() {
            return Ok(Self::Pipe);
        }
        let config = Config::builder().max_history_size(HISTORY_LINES).map_err(unreadable)?.auto_add_history(true);
        let config = config.completion_type(CompletionType::List).build();
        let (mut editor, history) = (Box::new(Editor::with_config(config).map_err(unreadable)?), history_file());
        // Here and below: without its file, the history lasts as long as the program.
        let _ = history.as_ref().map(|path| editor.load_history(path));
        Ok(Self::Terminal { editor, history })
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Terminal { .. })
    }

    /// The next line, which goes on with the `pending` start of a statement. `declarations` gives the names to complete.
    pub fn next(&mut self, pending: &str, declarations: impl FnOnce() -> String) -> Result<Line, Abort> {
        let Self::Terminal { editor, history } = self else { return piped() };
        editor.set_helper(Some(Completing { before: declarations() + pending }));
        match editor.readline(if pending.is_empty() { "s2s> " } else { "...> " }) {
            Ok(line) => {
                let _ = history.as_ref().map(|path| editor.append_history(path));
                Ok(Line::Text(line))
            }
            Err(ReadlineError::Interrupted) => Ok(Line::Cancelled),
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(error) => Err(unreadable(error)),
        }
    }
}

fn piped() -> Result<Line, Abort> {
    let mut bytes = Vec::new();
    match io::stdin().lock().take(FILE_BYTES as u64 + 1).read_until(b'\n', &mut bytes).map_err(unreadable)? {
        0 => Ok(Line::End),
        length if length > FILE_BYTES => Err(unreadable(format!("a line is longer than {} MiB", FILE_BYTES >> 20))),
        _ => decode(bytes.strip_suffix(b"\n").unwrap_or(&bytes))
            .map(Line::Text)
            .ok_or_else(|| unreadable("it is not UTF-8 text")),
    }
}
