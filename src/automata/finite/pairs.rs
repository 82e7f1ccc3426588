//! The product of two diagrams, whose leaves are pairs of states.

use hashbrown::HashTable;

use super::{Connective, Operands, as_sink, sink};
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Diagrams, Track, mix};

/// Two diagrams, and a number that tells apart uses of the same two.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pair {
    pub parts: [Diagram; 2],
    pub sort: u32,
}

impl Pair {
    #[inline]
    fn hash(&self) -> u64 {
        mix(u64::from(self.parts[0].bits()) << 32 | u64::from(self.parts[1].bits()), self.sort.into())
    }
}

pub struct Pairs<'a> {
    connective: Connective,
    /// For each operand and each of its sinks, the value of the product if that settles it.
    settles: [[Option<bool>; 2]; 2],
    sources: [&'a Diagrams; 2],
    /// For each operand, the new number of each track.
    tracks: [&'a [usize]; 2],
    pub diagrams: Diagrams,
    /// The pair of leaves that each state but the sinks stands for, from state 2 on.
    pub states: Vec<Pair>,
    /// Whether an accepting pair of sinks is a state like any other.
    pub keeps_accepted: bool,
    /// For each sink, whether it has been reached since the caller cleared this, other than through a known pair.
    pub sinks_met: [bool; 2],
    known: HashTable<(Pair, Diagram)>,
    budget: &'a Budget,
}

impl<'a> Pairs<'a> {
    pub fn new<A>(
        connective: Connective,
        operands: Operands<'a, A>,
        diagrams: impl Fn(&A) -> &Diagrams,
        budget: &'a Budget,
    ) -> Self {
        let connective = connective.after(operands.map(|operand| operand.automaton.negated));
        let constant = |a: bool, b: bool| (a == b).then_some(a);
        let first = [false, true].map(|a| constant(connective.value(a, false), connective.value(a, true)));
        let second = [false, true].map(|b| constant(connective.value(false, b), connective.value(true, b)));
        Self {
            connective,
            settles: [first, second],
            sources: operands.map(|operand| diagrams(&operand.automaton.automaton)),
            tracks: operands.map(|operand| &operand.variables[..]),
            diagrams: Diagrams::default(),
            states: Vec::new(),
            keeps_accepted: false,
            sinks_met: [false; 2],
            known: HashTable::new(),
            budget,
        }
    }

    pub fn value(&self, a: bool, b: bool) -> bool {
        self.connective.value(a, b)
    }

    /// The sink that the product is in whatever the letter, if the operands' sinks settle that.
    #[inline]
    pub fn settled(&self, parts: [Diagram; 2]) -> Option<Diagram> {
        let value = match parts.map(as_sink) {
            [None, None] => return None,
            [Some(a), Some(b)] => self.connective.value(a, b),
            [Some(a), None] => self.settles[0][usize::from(a)]?,
            [None, Some(b)] => self.settles[1][usize::from(b)]?,
        };
        (!(value && self.keeps_accepted)).then_some(sink(value))
    }

    #[inline]
    fn top(&self, side: usize, part: Diagram) -> (u32, [Diagram; 2]) {
        match self.sources[side].node(part) {
            Some(node) => (self.tracks[side][node.track.0 as usize] as u32, [node.low, node.high]),
            None => (u32::MAX, [part; 2]),
        }
    }

    /// The operands for a clear and for a set bit on `track`, which comes no later than their first tracks.
    #[inline]
    pub fn split(&self, parts: [Diagram; 2], track: Track) -> [[Diagram; 2]; 2] {
        let [a, b] = [0, 1].map(|side| match self.top(side, parts[side]) {
            (top, branches) if top == track.0 => branches,
            _ => [parts[side]; 2],
        });
        [[a[0], b[0]], [a[1], b[1]]]
    }

    /// The connective of two diagrams whose leaves are all sinks.
    pub fn truth(&mut self, parts: [Diagram; 2]) -> Limited<Diagram> {
        let keeps_accepted = std::mem::take(&mut self.keeps_accepted);
        let result = self.apply(parts, u32::MAX);
        self.keeps_accepted = keeps_accepted;
        result
    }

    pub fn apply(&mut self, parts: [Diagram; 2], sort: u32) -> Limited<Diagram> {
        if let Some(sink) = self.settled(parts) {
            self.sinks_met[sink.index()] = true;
            return Ok(sink);
        }
        let pair = Pair { parts, sort };
        let hash = pair.hash();
        if let Some(entry) = self.known.find(hash, |entry| entry.0 == pair) {
            return Ok(entry.1);
        }
        self.budget.spend(3)?;
        let ((first, a), (second, b)) = (self.top(0, parts[0]), self.top(1, parts[1]));
        let track = first.min(second);
        let result = if track == u32::MAX {
            self.states.push(pair);
            Diagram::leaf(self.states.len() as u32 + 1)
        } else {
            let a = if first == track { a } else { [parts[0]; 2] };
            let b = if second == track { b } else { [parts[1]; 2] };
            let (low, high) = (self.apply([a[0], b[0]], sort)?, self.apply([a[1], b[1]], sort)?);
            self.diagrams.branch(Track(track), low, high)
        };
        self.known.insert_unique(hash, (pair, result), |entry| entry.0.hash());
        Ok(result)
    }
}
