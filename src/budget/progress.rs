//! What a computation is busy with, as another thread sees it.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::span::Span;

#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    /// The subformula whose automaton or game is being built.
    pub place: Option<Span>,
    pub activity: Option<Activity>,
    /// The most states that it has had so far.
    pub states: usize,
}

/// A construction at work.
#[derive(Clone, Copy, Debug)]
pub struct Activity {
    pub construction: Construction,
    /// The largest first.
    pub operands: [Option<Operand>; 3],
}

#[derive(Clone, Copy, Debug)]
pub struct Operand {
    pub place: Option<Span>,
    pub states: usize,
}

/// The steps of a decision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construction {
    Atom,
    ModalAtom,
    And,
    Or,
    Iff,
    Complement,
    ExistsSet,
    ExistsFiniteSet,
    /// Or a truth value.
    ExistsNode,
    EmptinessGame,
    SmallestExample,
}

impl Construction {
    /// The name in statistics.
    pub fn name(self) -> &'static str {
        match self {
            Self::Atom => "atom",
            Self::ModalAtom => "modal atom",
            Self::And => "and",
            Self::Or => "or",
            Self::Iff => "iff",
            Self::Complement => "complement",
            Self::ExistsSet | Self::ExistsFiniteSet | Self::ExistsNode => "exists",
            Self::EmptinessGame => "emptiness game",
            Self::SmallestExample => "smallest example",
        }
    }
}

/// One automaton or game that was built.
#[derive(Clone, Debug)]
pub struct Step {
    /// The subformula, or the one it was rewritten from.
    pub place: Option<Span>,
    /// The [name](Construction::name) of the construction.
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
    /// Without the states, which change too often for a lock.
    progress: Mutex<Progress>,
    states: AtomicUsize,
    steps: Mutex<Vec<Step>>,
    /// Called by the computation itself, whenever it looks at its limits.
    observer: Option<Observer>,
}

type Observer = Box<dyn Fn(&Monitor) + Send + Sync>;

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Monitor {
    /// One whose computation calls `observer` now and then, for a host that has no second thread to watch from.
    pub fn observed(observer: impl Fn(&Monitor) + Send + Sync + 'static) -> Self {
        Self(Arc::new(Watched { observer: Some(Box::new(observer)), ..Watched::default() }))
    }

    /// Makes the computation stop with [`Exhausted::Interrupted`](super::Exhausted::Interrupted).
    pub fn interrupt(&self) {
        self.0.interrupted.store(true, Relaxed);
    }

    pub fn progress(&self) -> Progress {
        Progress { states: self.0.states.load(Relaxed), ..*lock(&self.0.progress) }
    }

    /// The steps reported so far, for a computation that does not return in time to tell them itself.
    pub fn take_steps(&self) -> Vec<Step> {
        std::mem::take(&mut lock(&self.0.steps))
    }

    pub(super) fn call_observer(&self) {
        if let Some(observer) = &self.0.observer {
            observer(self);
        }
    }

    pub(super) fn is_interrupted(&self) -> bool {
        self.0.interrupted.load(Relaxed)
    }

    /// Without a place, the one before stays.
    pub(super) fn enter(&self, place: Option<Span>, activity: Option<Activity>) {
        let mut progress = lock(&self.0.progress);
        *progress = Progress { place: place.or(progress.place), activity, states: 0 };
        self.0.states.store(0, Relaxed);
    }

    pub(super) fn add_step(&self, step: Step) {
        lock(&self.0.steps).push(step);
    }

    pub(super) fn reach(&self, states: usize) {
        if states > self.0.states.load(Relaxed) {
            self.0.states.store(states, Relaxed);
        }
    }
}
