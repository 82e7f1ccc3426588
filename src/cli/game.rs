//! `s2s game`: parity games in the PGSolver format.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};

use super::inputs::{OneInput, choose_goal, is_standard_input};
use super::options::{DecidingFlags, LimitFlags};
use super::output::Destination;
use super::status::{Abort, Status};
use super::supervise::{Work, supervise};
use crate::decide::emptiness_game;
use crate::game;
use crate::game::pgsolver::{self, GameFile, ReadError};
use crate::render::game::Solved;
use crate::span::Span;
use crate::syntax::{Diagnostic, Sources, decode};

/// The largest game file. Its text, which decoding can make three times as long, must be within reach of a [`Span`].
const MOST_BYTES: usize = 1 << 30;
/// How much is read between two looks at the limits.
const CHUNK_BYTES: u64 = 1 << 22;

/// Solve a parity game, or export the game that decides a goal
#[derive(Args)]
#[command(after_help = "Examples:\n  s2s game solve game.pg\n  s2s game export theory.s2s --goal NAME -o game.pg")]
pub struct Game {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(Solve),
    Export(Export),
}

impl Game {
    pub fn run(self) -> Result<Status, Abort> {
        match self.command {
            Command::Solve(command) => command.run(),
            Command::Export(command) => command.run(),
        }
        .map(|()| Status::Success)
    }
}

/// Solve a max-parity game in the PGSolver format: both regions, with checked strategies
#[derive(Args)]
#[command(after_help = "Examples:\n  s2s game solve game.pg\n  echo '0 1 0 0,1; 1 2 1 0;' | s2s game solve - --json")]
struct Solve {
    /// The game, or `-` for standard input
    file: PathBuf,
    /// Print one JSON object with the keys `even`, `odd` and `strategy`
    #[arg(long)]
    json: bool,
    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Solve {
    fn run(self) -> Result<(), Abort> {
        let destination = Destination::new(self.output.as_deref())?.sparing([&*self.file])?;
        let solved = supervise(self.limits.limits(), |work| {
            let file = read_game(&self.file, work)?;
            let solution = game::solve(&file.game, &work.budget).map_err(|cause| work.abort(cause))?;
            game::check(&file.game, &solution, &work.budget)
                .map_err(|cause| work.abort(cause))?
                .map_err(Abort::internal)?;
            Ok(Solved { file, solution })
        })?;
        destination.write(|output| if self.json { solved.write_json(output) } else { solved.write_text(output) })
    }
}

fn read_game(path: &Path, work: &Work) -> Result<GameFile, Abort> {
    let from_stdin = is_standard_input(path);
    let name = if from_stdin { "<stdin>".into() } else { path.to_string_lossy() };
    let unreadable = |cause: &dyn ToString| Abort::bad_input(format!("cannot read {name}: {}", cause.to_string()));
    let mut reader: Box<dyn Read> = if from_stdin {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path).map_err(|error| unreadable(&error))?)
    };
    let mut bytes = Vec::new();
    while reader.by_ref().take(CHUNK_BYTES).read_to_end(&mut bytes).map_err(|error| unreadable(&error))? > 0 {
        work.budget.poll().map_err(|cause| work.abort(cause))?;
        if bytes.len() > MOST_BYTES {
            return Err(unreadable(&"it is larger than 1 GiB, the limit for a game"));
        }
    }
    let text = decode(&bytes).ok_or_else(|| unreadable(&"it is not a text file"))?;
    drop(bytes);
    if text.trim().is_empty() {
        return Err(Abort::bad_input(format!("{name} is empty")));
    }
    pgsolver::read(&text, &work.budget).map_err(|error| match error {
        ReadError::Exhausted(cause) => work.abort(cause),
        ReadError::Malformed { span, cause } => {
            let mut sources = Sources::default();
            let span =
                Span { file: sources.add(name.to_string(), text), start: span.start as u32, end: span.end as u32 };
            Abort::at(Status::BadInput, &Diagnostic::error(span, cause), &sources)
        }
    })
}

/// Write a goal's emptiness game in the PGSolver format: Even wins vertex 0 unless the goal is unsatisfiable
#[derive(Args)]
#[command(after_help = "Examples:\n  s2s game export koenig.s2s --goal koenig -o koenig.pg\n  \
                        s2s game export -e 'var2 X; ~finite(X);' | s2s game solve -")]
struct Export {
    #[command(flatten)]
    input: OneInput,
    /// The goal, if there are several
    #[arg(long, value_name = "NAME")]
    goal: Option<String>,
    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    deciding: DecidingFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Export {
    fn run(self) -> Result<(), Abort> {
        let (input, destination) = self.input.open(self.output.as_deref())?;
        let game = supervise(self.limits.limits(), |work| {
            let theory = work.load(input, &self.deciding.reading.load_options())?;
            let goal = &choose_goal(&theory, self.goal.as_deref())?.goal;
            emptiness_game(goal, self.deciding.settings(), &work.budget).map_err(|failure| work.abort(failure))
        })?;
        destination.write(|output| pgsolver::write(&game, output))
    }
}
