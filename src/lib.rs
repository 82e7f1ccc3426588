//! A decision procedure for S2S and WS2S.

mod budget;
mod decide;
mod game;
mod logic;
mod lower;
mod regular;
mod render;
mod span;
mod syntax;
mod technique;
