//! Lines from a terminal, with editing and history, or from a pipe.

use std::io::{self, BufRead, IsTerminal, Read};
use std::path::PathBuf;
use std::{env, fs};

use rustyline::error::ReadlineError;
use rustyline::{Config, DefaultEditor};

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
    Terminal { editor: Box<DefaultEditor>, history: Option<PathBuf> },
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
        let (mut editor, history) =
            (Box::new(DefaultEditor::with_config(config.build()).map_err(unreadable)?), history_file());
        // Here and below: without its file, the history lasts as long as the program.
        let _ = history.as_ref().map(|path| editor.load_history(path));
        Ok(Self::Terminal { editor, history })
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Terminal { .. })
    }

    /// The next line, which is `continuing` a statement or not.
    pub fn next(&mut self, continuing: bool) -> Result<Line, Abort> {
        let Self::Terminal { editor, history } = self else { return piped() };
        match editor.readline(if continuing { "...> " } else { "s2s> " }) {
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
