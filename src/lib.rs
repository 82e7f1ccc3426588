//! A decision procedure for S2S and WS2S.

mod budget;
mod decide;
mod game;
mod logic;
mod regular;
mod span;
mod technique;
