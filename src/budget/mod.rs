//! Limits on time, memory and work, cancellation, and progress.
//!
//! Every loop that can run long calls [`Budget::spend`]. A unit of work is about one hash table operation. Work is
//! counted the same way on every run, so choices that depend on it are repeatable, unlike those that depend on time.

use std::cell::Cell;
use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use crate::platform::{self, Gauge, Instant};
use crate::span::Span;

/// Units of work between two looks at the clock and the memory.
const POLL_INTERVAL: u64 = 1 << 13;
/// How far a paced thread may run ahead, so that the other need not wait for it at the end.
const LEEWAY: u64 = 1 << 20;

/// What one goal may use.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    pub time: Option<Duration>,
    /// Bytes in use by the whole process.
    pub memory: Option<usize>,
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

/// What a computation is busy with.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    /// The subformula whose automaton or game is being built.
    pub place: Option<Span>,
    /// The states built for it so far.
    pub states: usize,
}

/// One automaton or game that was built.
#[derive(Clone, Debug)]
pub struct Step {
    /// The subformula, or the one it was rewritten from.
    pub place: Option<Span>,
    /// A word or two, such as "product" or "emptiness game".
    pub construction: &'static str,
    /// States before reduction.
    pub built: usize,
    /// States after reduction.
    pub states: usize,
    /// Decision diagram nodes after reduction; for a game, its vertices.
    pub nodes: usize,
    /// Without the steps below.
    pub time: Duration,
}

/// A handle through which another thread watches and interrupts a computation.
#[derive(Clone, Default)]
pub struct Monitor(Arc<Watched>);

#[derive(Default)]
struct Watched {
    interrupted: AtomicBool,
    place: Mutex<Option<Span>>,
    states: AtomicUsize,
    steps: Mutex<Vec<Step>>,
}

impl Monitor {
    /// Makes the computation stop with [`Exhausted::Interrupted`].
    pub fn interrupt(&self) {
        self.0.interrupted.store(true, Relaxed);
    }

    pub fn progress(&self) -> Progress {
        let place = *self.0.place.lock().unwrap_or_else(PoisonError::into_inner);
        Progress { place, states: self.0.states.load(Relaxed) }
    }

    /// The steps reported so far, for a computation that does not return in time to tell them itself.
    pub fn take_steps(&self) -> Vec<Step> {
        std::mem::take(&mut self.0.steps.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

/// One of two threads that work on a goal, as the other sees it.
#[derive(Clone)]
pub struct Lane(Arc<LaneState>);

struct LaneState {
    /// The work spent at the last poll.
    spent: AtomicU64,
    end: AtomicU64,
}

impl Lane {
    fn new() -> Self {
        Self(Arc::new(LaneState { spent: AtomicU64::new(0), end: AtomicU64::new(u64::MAX) }))
    }

    /// Makes the thread stop with [`Exhausted::Work`] once it has spent `work`.
    pub fn stop_at(&self, work: u64) {
        self.0.end.fetch_min(work, Relaxed);
    }

    /// Lets a thread that is paced by this one run freely.
    pub fn finish(&self) {
        self.0.spent.store(u64::MAX, Relaxed);
    }
}

/// How a second thread keeps behind the first: it waits while its work times `handicap`, plus `head_start`, is ahead.
#[derive(Clone, Copy)]
pub struct Pace {
    pub head_start: u64,
    pub handicap: u64,
}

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
    lane: Lane,
    /// The thread that this one keeps behind, and whose progress the monitor shows.
    leader: Option<(Lane, Pace)>,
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
        let deadline = limits.time.and_then(|time| Instant::now().checked_add(time));
        Self::with(deadline, limits.memory, Monitor::default())
    }

    pub fn unlimited() -> Self {
        Self::new(Limits::default())
    }

    fn with(deadline: Option<Instant>, memory: Option<usize>, monitor: Monitor) -> Self {
        Self {
            deadline,
            memory,
            monitor,
            lane: Lane::new(),
            leader: None,
            attempt_end: Cell::new(u64::MAX),
            spent: Cell::new(0),
            frozen_at: Cell::new(None),
            next_poll: Cell::new(0),
            alarm: Cell::new(None),
            gauge: Gauge::default(),
        }
    }

    /// Budgets for two threads with the limits of this one. The second shows no progress, keeps to `pace`, and gives
    /// way early when memory is short.
    pub fn pair(&self, pace: Pace) -> (Self, Self) {
        let first = Self::with(self.deadline, self.memory, self.monitor.clone());
        let mut second = Self::with(self.deadline, self.memory.map(|bytes| bytes / 4 * 3), self.monitor.clone());
        first.attempt_end.set(self.attempt_end.get().saturating_sub(self.spent.get()));
        second.attempt_end.set(first.attempt_end.get());
        second.leader = Some((first.lane(), pace));
        (first, second)
    }

    pub fn monitor(&self) -> Monitor {
        self.monitor.clone()
    }

    pub fn lane(&self) -> Lane {
        self.lane.clone()
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Calls `ring` as soon as `work` has been spent.
    pub fn set_alarm(&self, work: u64, ring: impl FnOnce() + Send + 'static) {
        self.alarm.set(Some(Alarm { work, ring: Box::new(ring) }));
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
        self.lane.0.spent.store(charged, Relaxed);
        while let Some((leader, pace)) = &self.leader
            && pace.head_start + pace.handicap * charged > leader.0.spent.load(Relaxed).saturating_add(LEEWAY)
            && charged < self.lane.0.end.load(Relaxed)
        {
            platform::sleep(Duration::from_millis(1));
        }
        if self.monitor.0.interrupted.load(Relaxed) {
            return Err(Exhausted::Interrupted);
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Exhausted::Time);
        }
        if self.memory.is_some_and(|limit| self.gauge.exceeds(limit)) {
            return Err(Exhausted::Memory);
        }
        if spent >= self.attempt_end.get() || charged >= self.lane.0.end.load(Relaxed) {
            return Err(Exhausted::Work);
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
        if self.leader.is_none() && place.is_some() {
            *self.monitor.0.place.lock().unwrap_or_else(PoisonError::into_inner) = place;
            self.report_states(0);
        }
    }

    pub fn report_step(&self, step: &Step) {
        if self.leader.is_none() {
            self.monitor.0.steps.lock().unwrap_or_else(PoisonError::into_inner).push(step.clone());
        }
    }

    pub fn report_states(&self, states: usize) {
        if self.leader.is_none() {
            self.monitor.0.states.store(states, Relaxed);
        }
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
