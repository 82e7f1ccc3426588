//! Moments in time.

#![allow(clippy::disallowed_types, reason = "this wraps the host's clock")]

use std::time::Duration;

use super::host;

/// A reading of a clock that never goes back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Instant(host::Instant);

impl Instant {
    pub fn now() -> Instant {
        Instant(host::Instant::now())
    }

    pub fn elapsed(self) -> Duration {
        self.0.elapsed()
    }

    /// `None` if that is further off than the clock can count.
    pub fn checked_add(self, time: Duration) -> Option<Instant> {
        self.0.checked_add(time).map(Instant)
    }
}
