//! Sets a document as a page or as text, and adds no words about the goal.

pub mod html;
pub mod text;
