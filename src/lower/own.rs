//! What an input defines itself, apart from what it includes and uses.

use super::{Theory, standard};
use crate::span::FileId;

impl Theory {
    /// The names of its predicates and automata, in the order of the text.
    pub fn own_definitions(&self) -> Vec<&str> {
        let placed = self.program.visible.iter().map(|(name, id)| (self.program[*id].span, &**name));
        let mut own: Vec<_> = placed.filter(|(span, _)| span.file == FileId(0)).collect();
        own.sort_by_key(|(span, _)| span.start);
        own.into_iter().map(|(_, name)| name).collect()
    }

    /// Whether a name stands for a predicate or an automaton of a file that it includes, and not of a standard theory.
    pub fn includes_a_definition_of(&self, name: &str) -> bool {
        let Some((_, id)) = self.program.visible.iter().find(|(own, _)| **own == *name) else { return false };
        let (span, is_standard) =
            (self.program[*id].span, |file| standard::all().iter().any(|own| own.file_name() == file));
        span.file != FileId(0) && !is_standard(self.sources.locate(span).file.as_str())
    }
}
