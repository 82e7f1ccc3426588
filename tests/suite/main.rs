//! End-to-end tests of the program and the library. They are one test program, with a module for each topic.

mod analysis;
mod arguments;
mod batch;
mod certificates;
mod check;
mod class;
mod commands;
mod compare;
mod compile;
mod definitions;
mod engines;
mod explain;
mod games;
mod hoa;
mod language;
mod limits;
mod lsp;
mod output;
mod program;
mod reach;
mod readings;
mod repl;
mod stand_in;
mod theories;
mod tutorial;
mod witnesses;
