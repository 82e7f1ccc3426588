//! The product of two diagrams, whose leaves are pairs of states.
//!
//! The two are descended together, along the earlier of their tracks. A pair of leaves becomes a state of the product
//! when it is first met. The descent stops early where a sink decides the connective: under "and", the rejecting sink
//! beside any diagram is the rejecting sink.

use hashbrown::HashTable;

use super::operands::{Connective, Operands};
use super::sinks::{PerSink, SINKS, as_sink, sink, state_after_sinks};
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Diagrams, Track, mix};

/// A diagram of each operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pair {
    pub parts: [Diagram; 2],
    /// The caller's number for what else it knows of the states. Pairs with different tags lead to different states.
    pub tag: u32,
}

/// The tag of pairs that lead only to sinks.
const NO_STATES: u32 = u32::MAX;

impl Pair {
    #[inline]
    fn hash(&self) -> u64 {
        mix(u64::from(self.parts[0].bits()) << 32 | u64::from(self.parts[1].bits()), self.tag.into())
    }
}

/// A pair whose product has been built.
struct Known {
    pair: Pair,
    product: Diagram,
}

/// The first test of an operand's diagram, on the tracks of the product.
#[derive(Clone, Copy)]
struct Test {
    diagram: Diagram,
    track: Track,
    branches: [Diagram; 2],
}

impl Test {
    /// What is left for a clear and for a set bit on `track`, which comes no later than the one tested.
    #[inline]
    fn cofactors(self, track: Track) -> [Diagram; 2] {
        if self.track == track { self.branches } else { [self.diagram; 2] }
    }
}

pub struct Pairs<'a> {
    /// With the signs of the operands worked in.
    connective: Connective,
    /// For each operand and each of its sinks, the value of the product if that sink alone decides it.
    decides: [PerSink<Option<bool>>; 2],
    sources: [&'a Diagrams; 2],
    /// For each operand, the new number of each track.
    tracks: [&'a [usize]; 2],
    /// Those of the product.
    pub diagrams: Diagrams,
    /// The pair of leaves that each state after the sinks stands for.
    states: Vec<Pair>,
    /// Whether an accepting pair of sinks is a state like any other, as the search for an example needs.
    pub keeps_accepted: bool,
    /// The sinks that have been reached since the caller cleared this, other than through a known pair.
    pub sinks_met: PerSink<bool>,
    known: HashTable<Known>,
    budget: &'a Budget,
}

impl<'a> Pairs<'a> {
    pub fn new<A>(
        connective: Connective,
        operands: Operands<'a, A>,
        diagrams: impl Fn(&A) -> &Diagrams,
        budget: &'a Budget,
    ) -> Self {
        let connective = connective.with_negated(operands.map(|operand| operand.automaton.negated));
        let if_equal = |a: bool, b: bool| (a == b).then_some(a);
        let first = PerSink::from_fn(|a| if_equal(connective.value(a, false), connective.value(a, true)));
        let second = PerSink::from_fn(|b| if_equal(connective.value(false, b), connective.value(true, b)));
        Self {
            connective,
            decides: [first, second],
            sources: operands.map(|operand| diagrams(&operand.automaton.automaton)),
            tracks: operands.map(|operand| &operand.variables[..]),
            diagrams: Diagrams::default(),
            states: Vec::new(),
            keeps_accepted: false,
            sinks_met: PerSink::default(),
            known: HashTable::new(),
            budget,
        }
    }

    /// The number of states met so far, with the sinks.
    pub fn state_count(&self) -> usize {
        SINKS + self.states.len()
    }

    /// The pair of leaves of a state that is no sink.
    pub fn state(&self, state: usize) -> Pair {
        self.states[state - SINKS]
    }

    /// Whether the product accepts, given whether each operand does without its sign.
    pub fn value(&self, a: bool, b: bool) -> bool {
        self.connective.value(a, b)
    }

    /// If the operands' sinks put the product in a sink whatever the letter, whether that accepts.
    #[inline]
    pub fn as_sink(&self, parts: [Diagram; 2]) -> Option<bool> {
        let accepts = match parts.map(as_sink) {
            [None, None] => return None,
            [Some(a), Some(b)] => self.connective.value(a, b),
            [Some(a), None] => self.decides[0][a]?,
            [None, Some(b)] => self.decides[1][b]?,
        };
        if accepts && self.keeps_accepted { None } else { Some(accepts) }
    }

    #[inline]
    fn first_test(&self, operand: usize, diagram: Diagram) -> Test {
        match self.sources[operand].node(diagram) {
            Some(node) => {
                let track = Track(self.tracks[operand][node.track.0 as usize] as u32);
                Test { diagram, track, branches: [node.low, node.high] }
            }
            None => Test { diagram, track: Track::AFTER_ALL, branches: [diagram; 2] },
        }
    }

    /// The operands for a clear and for a set bit on `track`, which comes no later than their first tracks.
    #[inline]
    pub fn split(&self, parts: [Diagram; 2], track: Track) -> [[Diagram; 2]; 2] {
        let [a_low, a_high] = self.first_test(0, parts[0]).cofactors(track);
        let [b_low, b_high] = self.first_test(1, parts[1]).cofactors(track);
        [[a_low, b_low], [a_high, b_high]]
    }

    /// The connective of two diagrams whose leaves are all sinks.
    pub fn truth(&mut self, parts: [Diagram; 2]) -> Limited<Diagram> {
        let keeps_accepted = std::mem::take(&mut self.keeps_accepted);
        let result = self.apply(parts, NO_STATES);
        self.keeps_accepted = keeps_accepted;
        result
    }

    /// The product of two diagrams. The states at its leaves have the `tag`.
    pub fn apply(&mut self, parts: [Diagram; 2], tag: u32) -> Limited<Diagram> {
        if let Some(accepts) = self.as_sink(parts) {
            self.sinks_met[accepts] = true;
            return Ok(sink(accepts));
        }
        let pair = Pair { parts, tag };
        let hash = pair.hash();
        if let Some(known) = self.known.find(hash, |known| known.pair == pair) {
            return Ok(known.product);
        }
        self.budget.spend(3)?;
        let (a, b) = (self.first_test(0, parts[0]), self.first_test(1, parts[1]));
        let track = a.track.min(b.track);
        let product = if track == Track::AFTER_ALL {
            let state = state_after_sinks(self.states.len())?;
            self.states.push(pair);
            state
        } else {
            let ([a_low, a_high], [b_low, b_high]) = (a.cofactors(track), b.cofactors(track));
            let low = self.apply([a_low, b_low], tag)?;
            let high = self.apply([a_high, b_high], tag)?;
            self.diagrams.try_branch(track, low, high)?
        };
        self.known.insert_unique(hash, Known { pair, product }, |known| known.pair.hash());
        Ok(product)
    }
}
