//! Standard error, and colour and the progress line where a terminal is there to show them.
//!
//! Progress is one line of our own words, redrawn by a loop that ticks anyway, so a crate for bars would save nothing.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use anstream::{AutoStream, ColorChoice};

use crate::budget::Progress;
use crate::render::diagnostic::render;
use crate::render::style::{Style, counted, excerpt};
use crate::syntax::{Diagnostic, Sources};

/// Work that is shorter shows no progress.
const PATIENCE: Duration = Duration::from_millis(300);
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);
/// Goes to the start of the line and erases it.
const ERASE: &str = "\r\x1b[K";

/// The style of standard output: colour on a terminal, unless `NO_COLOR` or `CLICOLOR_FORCE` says otherwise.
pub fn stdout() -> Style {
    Style { colour: AutoStream::choice(&io::stdout()) != ColorChoice::Never }
}

/// The style of standard error.
pub fn stderr() -> Style {
    Style { colour: AutoStream::choice(&io::stderr()) != ColorChoice::Never }
}

/// Writes text to standard error. If that fails there is nowhere left to say so.
pub fn eprint(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Prints a note that has no place in the source.
pub fn note(message: &str, help: &str) {
    eprint(&render(&Diagnostic::note(None, message).help(help), &Sources::default(), stderr().colour));
}

/// A line at the foot of a terminal that is redrawn in place.
pub struct ProgressLine {
    /// `None` if standard error is no terminal.
    next_drawing: Option<Instant>,
    shown: bool,
}

impl ProgressLine {
    pub fn start() -> ProgressLine {
        let capable = io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb");
        ProgressLine { next_drawing: capable.then(|| Instant::now() + PATIENCE), shown: false }
    }

    /// Draws the line, if it is time to.
    pub fn update(&mut self, text: impl FnOnce() -> String) {
        if self.next_drawing.is_some_and(|time| Instant::now() >= time) {
            let width = terminal_size::terminal_size_of(io::stderr()).map_or(80, |(width, _)| usize::from(width.0));
            eprint(&format!("{ERASE}{}", excerpt(&text(), width.saturating_sub(2))));
            (self.next_drawing, self.shown) = (Some(Instant::now() + REDRAW_INTERVAL), true);
        }
    }

    /// Makes way for other output.
    pub fn erase(&mut self) {
        if std::mem::take(&mut self.shown) {
            eprint(ERASE);
        }
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.erase();
    }
}

/// The time so far, and the subformula at work with its states.
pub fn activity(elapsed: Duration, progress: Progress, sources: Option<&Sources>) -> String {
    let mut text = format!("{:.1} s", elapsed.as_secs_f64());
    if progress.states > 0 {
        text += &format!(", {}", counted(progress.states, "state"));
    }
    if let Some((place, sources)) = progress.place.zip(sources) {
        text += &format!(", line {}: {}", sources.locate(place).line, excerpt(sources.text(place), 200));
    }
    text
}
