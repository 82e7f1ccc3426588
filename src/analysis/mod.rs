//! What an editor needs: text in; diagnostics, goals, definitions and verdicts out.
//!
//! The language server and the playground are both built on this. A [`Document`] is a text as an editor has it. Its
//! [`Outline`] knows what the names stand for; it is quick to make, and does with a text that is half written. Its
//! [`Analysis`] has the diagnostics and the goals, and decides one goal at a time, under a [`Control`].
//!
//! Every offset counts bytes of the text as it was given, whatever its line ends.
//!
//! ```
//! use s2s::analysis::{Analysis, Control, Document};
//!
//! let text = "use paths;  theorem every_tree: all2 T: tree(T) => (ex2 P: branch(P, T));";
//! let analysis = Analysis::new(&Document::new("draft.s2s", text), &Control::new());
//! assert!(analysis.diagnostics().is_empty());
//!
//! let finding = analysis.decide(0, &Control::new());
//! assert_eq!(finding.holds, Some(false));
//! assert_eq!(finding.counterexample.unwrap().value("T").as_deref(), Some("{}"));
//! assert_eq!(&text[finding.diagnostics[0].range.clone()], "every_tree");
//!
//! let (_, branch) = analysis.outline().definition_at(text.find("branch").unwrap()).unwrap();
//! assert_eq!(branch.comment, "P is a path that stays in T.");
//! ```

mod binders;
mod completion;
mod control;
mod definition;
mod diagnostic;
mod document;
mod finding;
mod goals;
mod outline;
mod place;
#[doc(hidden)]
pub mod teaching;

pub use completion::Completion;
pub use control::Control;
pub use definition::{Definition, Kind};
pub use diagnostic::{Diagnostic, Severity};
pub use document::Document;
pub use finding::Finding;
pub use goals::{Analysis, Goal};
pub use outline::Outline;
pub use place::{Origin, Place};
