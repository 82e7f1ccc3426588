//! `s2s normalize`: a theory in normal form.

use std::path::PathBuf;

use clap::Args;

use super::options::{LimitFlags, OneInput, ReadingFlags};
use super::output::Destination;
use super::status::{Abort, Status};
use super::supervise::supervise;
use crate::render::formula::normal_form;

/// Print the normal form, which has no first-order variables, as input with the same verdicts
#[derive(Args)]
#[command(after_help = "Examples:\n  s2s normalize -e 'all1 x: x < x.0;'\n  s2s normalize koenig.s2s | s2s check -")]
pub struct Normalize {
    #[command(flatten)]
    input: OneInput,
    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Normalize {
    pub fn run(self) -> Result<Status, Abort> {
        let (destination, input) = (Destination::new(self.output.as_deref())?, self.input.read()?);
        let text =
            supervise(self.limits.limits(), |work| Ok(normal_form(&work.load(input, &self.reading.load_options())?)))?;
        destination.write_text(&text).map(|()| Status::Success)
    }
}
