//! What is known about the languages of pairs of states.

use fixedbitset::FixedBitSet;

use super::{Move, Recurrence, State, Structure};

/// A binary relation on states.
#[derive(Clone)]
pub struct Matrix {
    size: usize,
    bits: FixedBitSet,
}

impl Matrix {
    pub fn new(size: usize) -> Self {
        Self { size, bits: FixedBitSet::with_capacity(size * size) }
    }

    #[inline]
    pub fn has(&self, p: State, q: State) -> bool {
        self.bits.contains(p.index() * self.size + q.index())
    }

    pub fn set(&mut self, p: State, q: State, value: bool) {
        self.bits.set(p.index() * self.size + q.index(), value);
    }

    /// The states that `p` is related to.
    pub fn row(&self, p: State) -> impl Iterator<Item = State> {
        (0..self.size as u32).map(State).filter(move |&q| self.has(p, q))
    }
}

/// What is known about pairs of states. A missing pair claims nothing.
pub struct Relations {
    /// Every tree that `p` accepts, `q` accepts.
    pub included: Matrix,
    /// `p` and `q` lie in one component, and `q` simulates `p` with priorities no worse at every step, leaving the
    /// component only when `p` does. Unlike inclusion, this licenses changes inside a cycle.
    pub direct: Matrix,
    /// No tree is accepted by both.
    pub disjoint: Matrix,
}

impl Relations {
    /// Whether `v` simulates `u` directly, as moves of `source`.
    pub fn implies_directly(&self, structure: &Structure, source: State, u: Move, v: Move) -> bool {
        u.direction() == v.direction()
            && self.direct.has(u.state(), v.state())
            && (structure.recurrence_of(source) != Recurrence::Mixed || u.priority().reward() <= v.priority().reward())
    }

    /// Whether `source` may count `v` as met wherever `u` is, also inside a cycle: by direct simulation, or by
    /// inclusion if both moves leave its component.
    pub fn implies(&self, structure: &Structure, source: State, u: Move, v: Move) -> bool {
        let is_lower = |step: Move| structure.component[step.state().index()] < structure.component[source.index()];
        match is_lower(u) && is_lower(v) {
            true => u.direction() == v.direction() && self.included.has(u.state(), v.state()),
            false => self.implies_directly(structure, source, u, v),
        }
    }
}
