//! Small summaries of clauses, which show at a glance that most pairs are not comparable.

use std::ops::BitOr;

use crate::regular::Direction;

/// A set of numbered things sent in directions, folded into 256 bits.
#[derive(Clone, Copy, Default)]
pub struct Mask([u128; 2]);

/// Two masks of a clause: `own` of an easier clause lies within `implied` of a harder one.
#[derive(Clone, Copy, Default)]
pub struct Masks {
    pub own: Mask,
    pub implied: Mask,
}

/// The bit of a numbered thing, before it is given a direction.
pub fn bit(number: u32) -> u128 {
    1 << (number % u128::BITS)
}

impl Mask {
    #[inline]
    pub fn new(bits: u128, direction: Direction) -> Self {
        let bits = bits.rotate_left(u32::from(direction / 2) * 29);
        Self(if direction.is_multiple_of(2) { [bits, 0] } else { [0, bits] })
    }

    #[inline]
    pub fn meets(self, other: Self) -> bool {
        self.0[0] & other.0[0] | self.0[1] & other.0[1] != 0
    }
}

impl BitOr for Mask {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }
}

impl Masks {
    #[inline]
    pub fn may_be_easier(&self, hard: &Self) -> bool {
        self.own.0[0] & !hard.implied.0[0] | self.own.0[1] & !hard.implied.0[1] == 0
    }
}
