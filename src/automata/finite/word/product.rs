//! The product of two automata on words: the pairs of states that some word reaches, found breadth first.

use super::automaton::WordAutomaton;
use crate::automata::finite::shared::pairs::Pairs;
use crate::automata::finite::shared::{Connective, Operands, SINKS, Signature};
use crate::budget::{Budget, Limited};
use crate::diagram::Diagram;

/// The pair of states says all there is to know, so one tag serves.
const TAG: u32 = 0;

/// How much of a product to build.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    /// Stop at the first state that accepts, which is then the last in `accepting`. Nothing leads to the accepting
    /// sink, and the later states have no transition.
    UntilAccepting,
}

pub fn product(
    connective: Connective,
    operands: Operands<WordAutomaton>,
    signature: Signature,
    extent: Extent,
    budget: &Budget,
) -> Limited<WordAutomaton> {
    let mut pairs = Pairs::new(connective, operands, |automaton| &automaton.diagrams, budget);
    pairs.keeps_accepted = extent == Extent::UntilAccepting;
    let [a, b] = operands.map(|operand| &*operand.automaton.automaton);
    let mut product = WordAutomaton::starting(signature, pairs.apply([a.initial, b.initial], TAG)?);
    'explore: while product.transitions.len() < pairs.state_count() {
        for new_state in product.accepting.len()..pairs.state_count() {
            let [p, q] = pairs.state(new_state).parts.map(Diagram::index);
            let accepts = pairs.value(a.accepting[p], b.accepting[q]);
            product.accepting.push(accepts);
            if accepts && extent == Extent::UntilAccepting {
                break 'explore;
            }
        }
        budget.report_states(pairs.state_count() - SINKS);
        let [p, q] = pairs.state(product.transitions.len()).parts.map(Diagram::index);
        product.transitions.push(pairs.apply([a.transitions[p], b.transitions[q]], TAG)?);
    }
    product.diagrams = pairs.diagrams;
    Ok(product)
}
