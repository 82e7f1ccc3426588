//! A decision procedure for S2S and WS2S.

mod budget;
mod game;
mod regular;
mod span;
