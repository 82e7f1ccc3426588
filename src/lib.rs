//! A decision procedure for S2S and WS2S.

mod budget;
mod regular;
mod span;
