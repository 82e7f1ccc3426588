//! Automata as the operands of a construction, and the connectives between them.

use std::sync::Arc;

use crate::automata::Placed;

/// A shared automaton or its complement, which for a deterministic automaton costs nothing.
pub struct Signed<A> {
    pub automaton: Arc<A>,
    pub negated: bool,
}

impl<A> Clone for Signed<A> {
    fn clone(&self) -> Self {
        Self { automaton: self.automaton.clone(), negated: self.negated }
    }
}

/// The two operands of a product.
pub type Operands<'a, A> = [&'a Placed<Signed<A>>; 2];

/// A Boolean function of two arguments, as its table.
#[derive(Clone, Copy, Debug)]
pub struct Connective([[bool; 2]; 2]);

impl Connective {
    pub const AND: Self = Self([[false, false], [false, true]]);
    pub const IFF: Self = Self([[true, false], [false, true]]);

    pub fn value(self, a: bool, b: bool) -> bool {
        self.0[usize::from(a)][usize::from(b)]
    }

    /// The function of the arguments negated as told.
    pub fn with_negated(self, [negate_a, negate_b]: [bool; 2]) -> Self {
        Self([false, true].map(|a| [false, true].map(|b| self.value(a != negate_a, b != negate_b))))
    }
}
