//! Running the one computation of a subcommand within the limits.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::thread;

use super::status::{Abort, Status};
use super::terminal::{self, ProgressLine, activity, eprint};
use crate::budget::{Budget, Exhausted, Limits, Progress};
use crate::decide::Failure;
use crate::lower::{Input, LoadOptions, NamedGoal, Rejection, Theory, load};
use crate::platform::deep_thread;
use crate::render::bottleneck::stopped_here;
use crate::render::diagnostic::{render, render_rejection};
use crate::syntax::{Diagnostic, Sources};
use crate::theory::{TICK, Watch, panic_message};

/// What a supervised computation works with.
pub struct Work<'a> {
    pub budget: Budget,
    /// Those of the theory, once it is loaded, for the supervisor to quote from.
    sources: &'a OnceLock<Arc<Sources>>,
}

impl Work<'_> {
    /// Loads a theory and prints its notes. Progress and failures quote from the first one loaded.
    pub fn load(&self, input: Input, options: &LoadOptions) -> Result<Theory, Abort> {
        let theory = self.load_quietly(input, options)?;
        for note in &theory.notes {
            eprint(&render(note, &theory.sources, terminal::stderr().colour));
        }
        Ok(theory)
    }

    /// Like [`Self::load`], without the notes.
    pub fn load_quietly(&self, input: Input, options: &LoadOptions) -> Result<Theory, Abort> {
        let theory = load(input, options, &self.budget).map_err(rejected)?;
        self.sources.get_or_init(|| Arc::clone(&theory.sources));
        Ok(theory)
    }

    /// A predicate or an automaton as a goal.
    pub fn definition(&self, theory: &Theory, name: &str) -> Result<NamedGoal, Abort> {
        theory.definition(name, &self.budget).map_err(rejected)
    }

    /// The message and exit status for a [`Failure`] or an exhausted budget.
    pub fn abort(&self, failure: impl Into<Failure>) -> Abort {
        abort(failure.into(), self.budget.monitor().progress(), self.sources)
    }
}

pub fn rejected(rejection: Rejection) -> Abort {
    let status = if rejection.limit { Status::Limit } else { Status::BadInput };
    Abort::new(status, render_rejection(&rejection, terminal::stderr().colour))
}

fn abort(failure: Failure, progress: Progress, sources: &OnceLock<Arc<Sources>>) -> Abort {
    let known = sources.get();
    let (status, diagnostic) = match failure {
        Failure::Exhausted(cause) => {
            let diagnostic = Diagnostic::error(known.and(progress.place), cause.to_string());
            (Status::Limit, diagnostic.label(stopped_here(progress)))
        }
        Failure::Refused { reason, place } => (Status::BadInput, Diagnostic::error(known.and(place), reason)),
        Failure::Internal(message) => return Abort::internal(message),
    };
    Abort::at(status, &diagnostic, &known.cloned().unwrap_or_default())
}

/// Runs `compute` on a deep stack and shows its progress. If it overstays a limit, the program ends with status 3.
/// Write the result afterwards, so that this cannot happen in the middle of it.
pub fn supervise<T: Send>(limits: Limits, compute: impl FnOnce(&Work) -> Result<T, Abort> + Send) -> Result<T, Abort> {
    supervise_with(limits, Overstay::End(&|_, _| None), compute)
}

/// What becomes of a computation that overstays a limit.
#[derive(Clone, Copy)]
pub enum Overstay<'a> {
    /// The program ends. The function may report that in its own way, and say with which status.
    End(&'a dyn Fn(Exhausted, Progress) -> Option<Result<Status, Abort>>),
    /// The program outlives the computation: it waits for it, and interrupts it once the flag is set.
    Wait(&'a AtomicBool),
}

/// Like [`supervise`], with a say in what happens past a limit.
pub fn supervise_with<T: Send>(
    limits: Limits,
    overstay: Overstay,
    compute: impl FnOnce(&Work) -> Result<T, Abort> + Send,
) -> Result<T, Abort> {
    let sources = OnceLock::new();
    let work = Work { budget: Budget::new(limits), sources: &sources };
    let (monitor, mut watch, mut line) = (work.budget.monitor(), Watch::start(limits), ProgressLine::start());
    let (running, ended) = mpsc::channel::<()>();
    thread::scope(|scope| {
        let worker = deep_thread(scope, move || {
            let _running = running;
            compute(&work)
        });
        let worker = worker.map_err(|error| Abort::saying(Status::Limit, format!("cannot start a thread: {error}")))?;
        while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            if matches!(overstay, Overstay::Wait(stop) if stop.load(Relaxed)) {
                monitor.interrupt();
            } else if let (Overstay::End(last_words), Some(cause)) = (overstay, watch.overdue()) {
                line.erase();
                let progress = monitor.progress();
                let end = last_words(cause, progress).unwrap_or_else(|| Err(abort(cause.into(), progress, &sources)));
                end.unwrap_or_else(Abort::report).exit();
            }
            line.update(|| activity(watch.elapsed(), monitor.progress(), sources.get().map(Arc::as_ref)));
        }
        worker.join().unwrap_or_else(|panic| Err(Abort::internal(panic_message(&*panic))))
    })
}
