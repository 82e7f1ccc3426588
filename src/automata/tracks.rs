//! Which tracks of an alternating automaton's letters belong to which variable. Variables are numbered from zero.
//!
//! A set has one track, and so has a truth value, which is read at the root. A node is given by the *way* to it: at
//! each node of the way, one track says whether it lies further below, and a few more say in which direction. Off the
//! way these tracks mean nothing.
//!
//! Every construction keeps two facts true. An automaton is only asked about trees in which each way ends. And a state
//! that reads the tracks of a node variable, or *follows* it, is only ever sent along the way. So no trace stays among
//! such states for ever, their priorities do not matter, and atoms about nodes are deterministic and self-dual.

use crate::diagram::Track;
use crate::regular::Direction;

const BITS: u32 = 3;
const BELOW: u32 = 1;
const FIRST_DIRECTION_BIT: u32 = 2;

/// The track of a set or a truth value.
pub fn member(variable: usize) -> Track {
    Track((variable as u32) << BITS)
}

/// Set while the node lies strictly below, so that a way ends where its tracks are left clear.
pub fn below(variable: usize) -> Track {
    Track(member(variable).0 | BELOW)
}

/// The tracks that spell the direction of the way in binary, lowest bit first.
pub fn direction_bits(variable: usize, directions: u8) -> impl Iterator<Item = Track> + Clone {
    let count = u32::from(directions).next_power_of_two().ilog2();
    (0..count).map(move |bit| Track(member(variable).0 | (FIRST_DIRECTION_BIT + bit)))
}

/// The direction that a binary code stands for; the codes past the last direction repeat it.
pub fn decode(code: u32, directions: u8) -> Direction {
    code.min(u32::from(directions) - 1) as Direction
}

/// Where the way to `variable` goes on from a node with this letter.
pub fn way_on(variable: usize, directions: u8, letter: impl Fn(Track) -> bool) -> Option<Direction> {
    let code = direction_bits(variable, directions).enumerate().map(|(bit, track)| u32::from(letter(track)) << bit);
    letter(below(variable)).then(|| decode(code.sum(), directions))
}

/// The bit on a track of a node variable, where its way goes on in `direction` or ends.
pub fn way_bit(track: Track, direction: Option<Direction>) -> bool {
    let offset = track.0 & ((1 << BITS) - 1);
    direction.is_some_and(|direction| offset == BELOW || direction >> (offset - FIRST_DIRECTION_BIT) & 1 == 1)
}

pub fn variable(track: Track) -> usize {
    (track.0 >> BITS) as usize
}

pub fn is_way(track: Track) -> bool {
    track != member(variable(track))
}

/// The same track of another variable.
pub fn moved(track: Track, to: usize) -> Track {
    Track(member(to).0 | track.0 & ((1 << BITS) - 1))
}
