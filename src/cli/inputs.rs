//! What a command line names: files, directories, standard input, `-e` texts, and a goal in them.

use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use clap::{ArgMatches, Args, Command, FromArgMatches, ValueHint};

use super::output::Destination;
use super::status::Abort;
use crate::lower::{Input, NamedGoal, Theory};
use crate::render::text::ADD_A_GOAL;
use crate::syntax::Diagnostic;
use crate::syntax::limits::FILE_BYTES;
use crate::theory::search;

// The comments on these groups are plain ones, because clap would take doc comments for the help of the subcommand.

// The one theory that a subcommand works on.
#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct OneInput {
    /// The file to read, or `-` for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,
    /// Read this text instead of a file
    #[arg(short = 'e', long = "eval", value_name = "TEXT")]
    text: Option<String>,
}

impl OneInput {
    /// The input, and where the result goes, which must be somewhere else.
    pub fn open(&self, output: Option<&Path>) -> Result<(Input, Destination), Abort> {
        let destination = Destination::new(output)?.sparing(self.file.as_deref())?;
        let text = || Ok(text_input(self.text.as_deref().unwrap_or_default()));
        Ok((self.file.as_deref().map_or_else(text, file_input)?, destination))
    }
}

// The arguments of `ManyInputs`.
#[derive(Args)]
struct Unordered {
    /// Files, directories to search for .s2s and .mona files, or `-` for standard input
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// Check this text; may be repeated
    #[arg(short = 'e', long = "eval", value_name = "TEXT")]
    texts: Vec<String>,
}

enum Named {
    Path(PathBuf),
    Text(String),
}

/// Any number of paths and texts, in the order of the command line.
pub struct ManyInputs(Vec<Named>);

impl FromArgMatches for ManyInputs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let Unordered { paths, texts } = Unordered::from_arg_matches(matches)?;
        let positions = |id| matches.indices_of(id).into_iter().flatten();
        let mut named: Vec<_> = positions("paths").zip(paths.into_iter().map(Named::Path)).collect();
        named.extend(positions("texts").zip(texts.into_iter().map(Named::Text)));
        named.sort_by_key(|&(position, _)| position);
        Ok(Self(named.into_iter().map(|(_, named)| named).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|new| *self = new)
    }
}

impl Args for ManyInputs {
    fn augment_args(command: Command) -> Command {
        Unordered::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Unordered::augment_args_for_update(command)
    }
}

impl ManyInputs {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().filter_map(|named| if let Named::Path(path) = named { Some(&**path) } else { None })
    }

    /// Whether there is just one file or text, rather than a library.
    pub fn is_single(&self) -> bool {
        self.0.len() <= 1 && !self.paths().any(is_directory)
    }

    /// With directories searched. If nothing is named, standard input.
    pub fn read(&self) -> Result<Vec<Input>, Abort> {
        if self.0.is_empty() {
            let nothing = Diagnostic::error(None, "there is nothing to check")
                .help("name a file or a directory, `-` for standard input, or a formula with `-e 'TEXT'`");
            return match io::stdin().is_terminal() {
                true => Err(Abort::advising(&nothing)),
                false => Ok(vec![file_input("-".as_ref())?]),
            };
        }
        if self.paths().filter(|path| is_standard_input(path)).count() > 1 {
            return Err(Abort::bad_input("`-` is named twice, but standard input can be read only once"));
        }
        let mut inputs = Vec::new();
        for named in &self.0 {
            match named {
                Named::Path(path) if is_directory(path) => inputs.extend(search(path)),
                Named::Path(path) => inputs.push(file_input(path)?),
                Named::Text(text) => inputs.push(text_input(text)),
            }
        }
        match self.paths().next().filter(|_| inputs.is_empty()) {
            Some(path) => Err(Abort::bad_input(format!("there is no .s2s or .mona file in {}", path.display()))),
            None => Ok(inputs),
        }
    }
}

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn is_directory(path: &Path) -> bool {
    !is_standard_input(path) && path.is_dir()
}

/// The text of `-e`.
pub fn text_input(text: &str) -> Input {
    Input::text("<text>", text)
}

/// A file, or for `-` what is on standard input. Waiting for that is no part of any time limit.
pub fn file_input(path: &Path) -> Result<Input, Abort> {
    if !is_standard_input(path) {
        return Ok(Input::file(path));
    }
    let mut bytes = Vec::new();
    // One byte too many is enough for the loader to refuse the input.
    match io::stdin().take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes) {
        Ok(_) => Ok(Input::bytes("<stdin>", bytes)),
        Err(error) => Err(Abort::bad_input(format!("cannot read standard input: {error}"))),
    }
}

/// The goal that `--goal` names. Without a name: the bare goal, or else the only one.
pub fn choose_goal<'a>(theory: &'a Theory, name: Option<&str>) -> Result<&'a NamedGoal, Abort> {
    const LISTED: usize = 20;
    let names = || theory.goals.iter().filter_map(|goal| goal.name.as_deref());
    let listed = || {
        let more = if names().count() > LISTED { ", …" } else { "" };
        format!("the goals are {}{more}", names().take(LISTED).collect::<Vec<_>>().join(", "))
    };
    let diagnostic = match (theory.goals.iter().find(|goal| goal.name.as_deref() == name), name, &theory.goals[..]) {
        (Some(goal), ..) | (None, None, [goal]) => return Ok(goal),
        (None, _, []) => Diagnostic::error(None, "the input has no goal").help(ADD_A_GOAL),
        (None, None, _) => {
            Diagnostic::error(None, "the input has several goals; choose one with `--goal NAME`").help(listed())
        }
        (None, Some(name), _) if names().count() == 0 => {
            Diagnostic::error(None, format!("there is no goal `{name}`")).help("the only goal has no name")
        }
        (None, Some(name), _) => {
            Diagnostic::error(None, format!("there is no goal `{name}`")).help(listed()).suggest(name, names())
        }
    };
    Err(Abort::advising(&diagnostic))
}
