//! The automaton on words, and its run.

use crate::automata::finite::shared::{ACCEPTED, Example, INFINITE_INPUT, REJECTED, Signature, is_blank};
use crate::budget::Limited;
use crate::diagram::{Diagram, Diagrams};

pub struct WordAutomaton {
    pub(super) signature: Signature,
    /// Tests only truth values.
    pub(in crate::automata::finite) initial: Diagram,
    /// For each state.
    pub(in crate::automata::finite) transitions: Vec<Diagram>,
    /// For each state.
    pub(in crate::automata::finite) accepting: Vec<bool>,
    pub(in crate::automata::finite) diagrams: Diagrams,
}

impl WordAutomaton {
    /// An automaton that has only the sinks so far.
    pub(super) fn starting(signature: Signature, initial: Diagram) -> Self {
        let (transitions, accepting) = (vec![REJECTED, ACCEPTED], vec![false, true]);
        Self { signature, initial, transitions, accepting, diagrams: Diagrams::default() }
    }

    /// The state after a word.
    pub(super) fn run(&self, input: &Example) -> Limited<Diagram> {
        // The vertices of a word are its positions in order, and the last leads back to where it repeats.
        if !is_blank(input, input.len() - 1) {
            return Err(INFINITE_INPUT);
        }
        let read = |root, position| self.diagrams.evaluate(root, |track| input.label(position).contains(&track));
        let mut state = read(self.initial, 0);
        for position in 0..input.len() {
            state = read(self.transitions[state.index()], position);
        }
        Ok(state)
    }
}
