//! Watching a computation from another thread: when it is overdue, and why it panicked.

use std::any::Any;
use std::time::Duration;

use crate::budget::{Budget, Exhausted, Limits};
use crate::platform::Instant;

/// The longest that the watching thread sleeps.
pub const TICK: Duration = Duration::from_millis(40);
/// How long a task may stay beyond a limit before it is given up.
const GRACE: Duration = Duration::from_millis(150);

/// Tells when a computation has stayed beyond its limits for longer than it needs to notice.
pub struct Watch {
    limits: Limits,
    started: Instant,
    /// Since when the process has been above the memory limit.
    swollen: Option<Instant>,
}

impl Watch {
    pub fn start(limits: Limits) -> Watch {
        Watch { limits, started: Instant::now(), swollen: None }
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    pub fn overdue(&mut self) -> Option<Exhausted> {
        if self.limits.time.is_some_and(|time| self.elapsed() >= time.saturating_add(GRACE)) {
            return Some(Exhausted::Time);
        }
        let swollen = uses_more_than(self.limits.memory);
        self.swollen = swollen.then(|| self.swollen.unwrap_or_else(Instant::now));
        self.swollen.filter(|since| since.elapsed() >= GRACE).map(|_| Exhausted::Memory)
    }
}

/// Whether the process holds more than this many bytes.
pub fn uses_more_than(memory: Option<usize>) -> bool {
    Budget::new(Limits { time: None, memory }).poll().is_err()
}

/// The text that a panic carries.
pub fn panic_message(panic: &(dyn Any + Send)) -> String {
    let text = panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref::<&str>().copied());
    text.unwrap_or("a panic").to_owned()
}
