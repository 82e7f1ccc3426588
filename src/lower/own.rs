//! What an input defines itself, apart from what it includes and uses.

use super::Theory;
use crate::span::FileId;

impl Theory {
    /// The names of its predicates and automata, in the order of the text.
    pub fn own_definitions(&self) -> Vec<&str> {
        let placed = self.program.visible.iter().map(|(name, id)| (self.program[*id].span, &**name));
        let mut own: Vec<_> = placed.filter(|(span, _)| span.file == FileId(0)).collect();
        own.sort_by_key(|(span, _)| span.start);
        own.into_iter().map(|(_, name)| name).collect()
    }
}
