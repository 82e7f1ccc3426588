//! The solver of the playground: `s2s::analysis` behind requests and replies in JSON.
//!
//! `web/src/solver/protocol.ts` has the other side's types. The two are built together, so the protocol is private.

// Only WebAssembly has the loader that calls it.
#![cfg_attr(not(target_arch = "wasm32"), allow(dead_code))]

#[cfg(target_arch = "wasm32")]
mod loader;
mod offsets;
mod replies;
mod session;
