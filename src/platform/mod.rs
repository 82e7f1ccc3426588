//! What the library needs of the machine: a clock, threads, files, and the size of its memory.
//!
//! There are two hosts with the same items, one for an operating system and one for a browser. A browser has neither
//! threads nor files, so whatever starts a thread or reads a file must be ready for an error. The rest of the library
//! stays off the standard library's versions of these things; `clippy.toml` lists them.

mod clock;
#[cfg_attr(all(target_arch = "wasm32", target_os = "unknown"), path = "browser.rs")]
#[cfg_attr(not(all(target_arch = "wasm32", target_os = "unknown")), path = "native.rs")]
mod host;
#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
#[cfg_attr(not(s2s_imported_clock), allow(dead_code, reason = "it is linted in every build for a browser"))]
mod imported_clock;
mod memory;

pub use clock::Instant;
pub use host::{HAS_THREADS, detached_deep_thread, files, on_deep_stack, release_freed_memory};
#[cfg(feature = "cli")]
pub use host::{STACK_BYTES, deep_thread};
pub use memory::{CountingAllocator, Gauge};
