//! Variables, their kinds and their order.

use std::ops::{BitOr, Not};
use std::sync::Arc;

/// What the user called a variable.
pub type Name = Arc<str>;

/// What a variable ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    Bool,
    /// Singletons.
    Node,
    /// Finite sets.
    Finite,
    /// All sets.
    Set,
}

/// A variable: a kind and a rank. Variables are ordered by kind, then rank, and diagrams test them in that order.
///
/// Ranks are spaced out, so that the variable of a quantifier can be given its place between two others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(u64);

const RANK_BITS: u32 = 62;
const SPACING_BITS: u32 = 24;

impl Var {
    /// The variable numbered `index`; a formula's node numbers its parameters from zero.
    pub fn numbered(kind: Kind, index: usize) -> Self {
        Self((kind as u64) << RANK_BITS | (index as u64 + 1) << SPACING_BITS)
    }

    /// The variable just before the one numbered `index`.
    pub(super) fn before(kind: Kind, index: usize) -> Self {
        Self(Self::numbered(kind, index).0 - (1 << (SPACING_BITS - 1)))
    }

    /// A variable of the kind of `above` that lies below it and above `below`, if there is room.
    pub(super) fn between(below: Option<Self>, above: Self) -> Option<Self> {
        let floor = below.map_or(0, |var| var.0).max((above.kind() as u64) << RANK_BITS);
        (above.0 - floor > 4).then(|| Self(floor.midpoint(above.0) | 1))
    }

    /// The number of the first numbered variable that is not below this one.
    pub(super) fn index(self) -> usize {
        (((self.0 & ((1 << RANK_BITS) - 1)) - 1) >> SPACING_BITS) as usize
    }

    pub fn kind(self) -> Kind {
        [Kind::Bool, Kind::Node, Kind::Finite, Kind::Set][(self.0 >> RANK_BITS) as usize]
    }
}

/// How the truth of a formula may depend on a set or a truth value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polarity {
    /// Enlarging it may make the formula true.
    pub positive: bool,
    /// Enlarging it may make the formula false.
    pub negative: bool,
}

impl Polarity {
    pub const POSITIVE: Self = Self { positive: true, negative: false };
    pub const NEGATIVE: Self = Self { positive: false, negative: true };
    pub const BOTH: Self = Self { positive: true, negative: true };
}

impl Not for Polarity {
    type Output = Self;

    fn not(self) -> Self {
        Self { positive: self.negative, negative: self.positive }
    }
}

impl BitOr for Polarity {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { positive: self.positive || other.positive, negative: self.negative || other.negative }
    }
}
