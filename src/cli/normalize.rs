//! `s2s normalize`: a theory in normal form.

use std::path::PathBuf;

use clap::Args;

use super::inputs::OneInput;
use super::options::{LimitFlags, ReadingFlags};
use super::status::{Abort, Status};
use super::supervise::supervise;
use super::terminal;
use crate::render::formula::normal_form;
use crate::render::text::ADD_A_GOAL;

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
        let (input, destination) = self.input.open(self.output.as_deref())?;
        let text = supervise(self.limits.limits(), |work| {
            let theory = work.load(input, &self.reading.load_options())?;
            if theory.goals.is_empty() {
                terminal::note("the input has no goal, so its normal form is empty", ADD_A_GOAL);
            }
            Ok(normal_form(&theory))
        })?;
        destination.write_text(&text).map(|()| Status::Success)
    }
}
