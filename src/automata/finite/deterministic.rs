//! What the engine asks of a deterministic automaton, be it on trees or on words.

use super::shared::{Connective, Example, Operands, Signature, Signed};
use crate::automata::{Automaton, Context};
use crate::budget::{Budget, Limited};
use crate::diagram::Track;

/// Constructions give automata that are not yet minimal.
pub trait Deterministic: Sized {
    fn constant(directions: u8, value: bool) -> Self;

    /// Accepts when the only variable, a truth value, is true.
    fn truth_value(directions: u8) -> Self;

    /// Accepts what an alternating automaton without truth values accepts; its first `nodes` variables are nodes.
    fn from_alternating(automaton: &Automaton, nodes: usize, budget: &Budget) -> Limited<Self>;

    fn product(
        connective: Connective,
        operands: Operands<Self>,
        signature: Signature,
        budget: &Budget,
    ) -> Limited<Self>;

    /// Quantifies one variable with "exists". The later variables move up.
    fn project(operand: &Signed<Self>, variable: Track, context: Context) -> Limited<Self>;

    fn minimise(self, context: Context) -> Limited<Self>;

    /// A smallest input that both operands accept. Their product is built only until that is found.
    fn example(operands: Operands<Self>, signature: Signature, budget: &Budget) -> Limited<Option<Example>>;

    /// The input must have each node variable exactly once. One with an infinite set is an internal error.
    fn accepts(&self, input: &Example) -> Limited<bool>;

    /// Whether a minimal automaton accepts everything or nothing.
    fn as_constant(&self) -> Option<bool>;

    fn state_count(&self) -> usize;

    /// Diagram nodes and table entries.
    fn volume(&self) -> usize;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::finite::shared::INFINITE_INPUT;
    use crate::automata::finite::tree::TreeAutomaton;
    use crate::automata::finite::word::WordAutomaton;

    #[test]
    fn an_infinite_input_is_refused() {
        let (words, trees) = (WordAutomaton::constant(1, true), TreeAutomaton::constant(2, true));
        let marked_then_blank = || vec![vec![Track(0)], Vec::new()];
        assert_eq!(words.accepts(&Example::new(1, marked_then_blank(), vec![1, 1])), Ok(true));
        assert_eq!(trees.accepts(&Example::new(2, marked_then_blank(), vec![1, 1, 1, 1])), Ok(true));
        for children in [vec![0, 1], vec![1, 0]] {
            assert_eq!(words.accepts(&Example::new(1, marked_then_blank(), children)), Err(INFINITE_INPUT));
        }
        for children in [vec![0, 0, 1, 1], vec![0, 1, 1, 1], vec![1, 1, 0, 0]] {
            assert_eq!(trees.accepts(&Example::new(2, marked_then_blank(), children)), Err(INFINITE_INPUT));
        }
    }
}
