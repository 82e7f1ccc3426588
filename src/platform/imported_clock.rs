//! The clock of a module that is loaded without `wasm-bindgen`, as the playground's is. Its loader gives it the time.

use std::time::Duration;

#[link(wasm_import_module = "s2s")]
// SAFETY: the function takes nothing, and WebAssembly turns whatever it returns into a number.
unsafe extern "C" {
    /// `performance.now()`
    safe fn milliseconds() -> f64;
}

/// The time since the loader's clock started.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Instant(Duration);

impl Instant {
    pub fn now() -> Instant {
        Instant(Duration::try_from_secs_f64(milliseconds() / 1000.0).unwrap_or_default())
    }

    pub fn elapsed(self) -> Duration {
        Instant::now().0.saturating_sub(self.0)
    }

    pub fn checked_add(self, time: Duration) -> Option<Instant> {
        self.0.checked_add(time).map(Instant)
    }
}
