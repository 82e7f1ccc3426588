//! Marking a class: a folder of answers against one file of model answers.
//!
//! Each answer is read apart from the model and behind a [fence](crate::lower::Fence), so it can neither change nor
//! read the model. Whatever goes wrong with one answer becomes its mark, and the others go on.

mod marking;
mod roll;
mod salvage;

pub use marking::{Mark, Marking, Paper, Sheet};
pub use roll::{Roll, is_answer_file};
pub use salvage::Fault;
