//! Limits on time, memory and work, cancellation, and progress.
//!
//! Every loop that can run long calls [`Budget::spend`]. A unit of work is about one hash table operation. Work is
//! counted the same way on every run, so choices that depend on it are repeatable, unlike those that depend on time.

mod lanes;
mod progress;

use std::cell::Cell;
use std::fmt;
use std::time::Duration;

pub use lanes::Lane;
use lanes::Signal;
pub use progress::{Activity, Construction, Monitor, Operand, Progress, Step};

use crate::platform::{Gauge, Instant};
use crate::span::Span;

/// Units of work between two looks at the clock and the memory.
const POLL_INTERVAL: u64 = 1 << 13;

/// What one goal may use.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    pub time: Option<Duration>,
    /// Bytes in use by the whole process.
    pub memory: Option<usize>,
}

impl Limits {
    pub fn with_a_third_of_the_time(self) -> Self {
        Self { time: self.time.map(|time| time / 3), ..self }
    }
}

/// Why a computation stopped before its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exhausted {
    Time,
    Memory,
    Interrupted,
    /// The work allowed to an attempt or a [`Lane`] ran out. Whoever set it tries something else; users never see this.
    Work,
    /// A fixed bound of the implementation; the text says which.
    Size(&'static str),
    /// A check of our own work failed; the text says which. It becomes an internal error.
    Bug(&'static str),
}

impl Exhausted {
    pub const TOO_DEEP: Self = Self::Size("with its predicates expanded, the formula is nested more than 20,000 deep");
    pub const TOO_LARGE: Self = Self::Size("with its predicates and terms written out, this goal is past the limit");
}

impl fmt::Display for Exhausted {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Time => "the time limit was reached",
            Self::Memory => "the memory limit was reached",
            Self::Interrupted => "interrupted",
            Self::Work => "the work limit was reached",
            Self::Size(text) | Self::Bug(text) => text,
        })
    }
}

/// The result of a computation under a [`Budget`].
pub type Limited<T> = Result<T, Exhausted>;

/// A function to call once, when so much work has been spent.
struct Alarm {
    work: u64,
    ring: Box<dyn FnOnce() + Send>,
}

/// The resources left to one thread of a computation.
pub struct Budget {
    deadline: Option<Instant>,
    memory: Option<usize>,
    monitor: Monitor,
    /// Its part in a race. The monitor shows the progress of the first thread only.
    lane: Option<Lane>,
    /// The end of the innermost [`Budget::attempt`], in work spent.
    attempt_end: Cell<u64>,
    spent: Cell<u64>,
    /// The work that counts, inside [`Budget::free_of_charge`].
    frozen_at: Cell<Option<u64>>,
    /// The value of `spent` at which to poll next.
    next_poll: Cell<u64>,
    alarm: Cell<Option<Alarm>>,
    gauge: Gauge,
}

impl Budget {
    /// Starts the clock.
    pub fn new(limits: Limits) -> Self {
        Self::monitored(limits, Monitor::default())
    }

    /// Likewise, with a monitor that the caller has made.
    pub fn monitored(limits: Limits, monitor: Monitor) -> Self {
        let deadline = limits.time.and_then(|time| Instant::now().checked_add(time));
        Self::with(deadline, limits.memory, monitor)
    }

    pub fn unlimited() -> Self {
        Self::new(Limits::default())
    }

    fn with(deadline: Option<Instant>, memory: Option<usize>, monitor: Monitor) -> Self {
        Self {
            deadline,
            memory,
            monitor,
            lane: None,
            attempt_end: Cell::new(u64::MAX),
            spent: Cell::new(0),
            frozen_at: Cell::new(None),
            next_poll: Cell::new(0),
            alarm: Cell::new(None),
            gauge: Gauge::default(),
        }
    }

    /// A budget with the limits of this one for a thread of a race. All but the first give way early when memory is
    /// short.
    pub fn in_lane(&self, lane: Lane) -> Self {
        let memory = self.memory.map(|bytes| if lane.is_first() { bytes } else { bytes / 4 * 3 });
        let budget = Self { lane: Some(lane), ..Self::with(self.deadline, memory, self.monitor.clone()) };
        budget.attempt_end.set(self.attempt_end.get().saturating_sub(self.spent.get()));
        budget
    }

    pub fn monitor(&self) -> Monitor {
        self.monitor.clone()
    }

    pub fn has_deadline(&self) -> bool {
        self.deadline.is_some()
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Calls `ring` as soon as `work` has been spent.
    pub fn set_alarm(&self, work: u64, ring: impl FnOnce() + Send + 'static) {
        self.alarm.set(Some(Alarm { work, ring: Box::new(ring) }));
    }

    /// Calls the function of the alarm now, unless it has been called.
    pub fn ring_alarm(&self) {
        if let Some(Alarm { ring, .. }) = self.alarm.take() {
            ring();
        }
    }

    /// Records work, and fails if a limit has been reached.
    #[inline]
    pub fn spend(&self, work: usize) -> Limited<()> {
        let spent = self.spent.get() + work as u64;
        self.spent.set(spent);
        if spent < self.next_poll.get() { Ok(()) } else { self.poll() }
    }

    /// Runs a computation whose work does not count, under the limits on time and memory.
    pub fn free_of_charge<T>(&self, run: impl FnOnce() -> T) -> T {
        let (spent, end) = (self.spent.get(), self.attempt_end.replace(u64::MAX));
        let frozen_at = self.frozen_at.replace(self.frozen_at.get().or(Some(spent)));
        let result = run();
        self.frozen_at.set(frozen_at);
        self.spent.set(spent);
        self.attempt_end.set(end);
        self.next_poll.set(spent);
        result
    }

    /// Looks at every limit now.
    #[cold]
    pub fn poll(&self) -> Limited<()> {
        let (spent, charged) = (self.spent.get(), self.frozen_at.get().unwrap_or(self.spent.get()));
        loop {
            let signal = self.lane.as_ref().map_or(Signal::Run, |lane| lane.report(charged));
            self.monitor.call_observer();
            if self.monitor.is_interrupted() {
                return Err(Exhausted::Interrupted);
            }
            if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                return Err(Exhausted::Time);
            }
            if self.memory.is_some_and(|limit| self.gauge.exceeds(limit)) {
                return Err(Exhausted::Memory);
            }
            if spent >= self.attempt_end.get() || signal == Signal::Stop {
                return Err(Exhausted::Work);
            }
            if signal == Signal::Run {
                break;
            }
        }
        let mut next = (spent + POLL_INTERVAL).min(self.attempt_end.get());
        match self.alarm.take() {
            Some(Alarm { work, ring }) if charged >= work => ring(),
            pending => {
                next = pending.as_ref().map_or(next, |alarm| next.min(alarm.work + (spent - charged)));
                self.alarm.set(pending);
            }
        }
        self.next_poll.set(next);
        Ok(())
    }

    /// Runs an optional computation, and gives `None` if it needs more than `work`.
    pub fn attempt<T>(&self, work: u64, run: impl FnOnce() -> Limited<T>) -> Limited<Option<T>> {
        let outer = self.attempt_end.get();
        let end = self.spent.get().saturating_add(work).min(outer);
        self.attempt_end.set(end);
        self.next_poll.set(self.next_poll.get().min(end));
        let result = run();
        self.attempt_end.set(outer);
        match result {
            Err(Exhausted::Work) => {
                // The last piece of work may have been of any size; the caller goes on from a fixed point.
                self.spent.set(self.spent.get().min(end));
                self.poll().map(|()| None)
            }
            other => other.map(Some),
        }
    }

    /// Says which subformula the work that follows belongs to.
    pub fn enter(&self, place: Option<Span>) {
        if self.is_watched() {
            self.monitor.enter(place, None);
        }
    }

    /// Likewise, and which construction it is.
    pub fn begin(&self, place: Option<Span>, activity: Activity) {
        if self.is_watched() {
            self.monitor.enter(place, Some(activity));
        }
    }

    pub fn report_step(&self, step: &Step) {
        if self.is_watched() {
            self.monitor.add_step(step.clone());
        }
    }

    pub fn report_states(&self, states: usize) {
        if self.is_watched() {
            self.monitor.reach(states);
        }
    }

    fn is_watched(&self) -> bool {
        self.lane.as_ref().is_none_or(Lane::is_first)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn forever(budget: &Budget) -> Limited<()> {
        loop {
            budget.spend(7)?;
        }
    }

    #[test]
    fn an_attempt_ends_without_ending_its_caller() {
        let budget = Budget::unlimited();
        assert_eq!(budget.attempt(100, || forever(&budget)), Ok(None));
        assert_eq!(budget.spent(), 100);
        assert_eq!(budget.attempt(100, || budget.spend(50)), Ok(Some(())));
    }

    #[test]
    fn an_inner_attempt_cannot_outlast_an_outer_one() {
        let budget = Budget::unlimited();
        assert_eq!(budget.attempt(100, || budget.attempt(1000, || forever(&budget))), Ok(None));
    }

    #[test]
    fn each_limit_stops_work() {
        let timed = Budget::new(Limits { time: Some(Duration::ZERO), memory: None });
        assert_eq!(forever(&timed), Err(Exhausted::Time));
        let cramped = Budget::new(Limits { time: None, memory: Some(1) });
        assert_eq!(forever(&cramped), Err(Exhausted::Memory));
        let interrupted = Budget::unlimited();
        interrupted.monitor().interrupt();
        assert_eq!(forever(&interrupted), Err(Exhausted::Interrupted));
    }
}
