//! The union of many diagrams with one track hidden, whose leaves are sets of states.
//!
//! All the diagrams are descended together, so no partial union is ever built. A diagram that tests the hidden track
//! is replaced by both its branches. When only leaves are left, their set is a state of the result.
//!
//! For example, with `Y` hidden, take the diagrams `X ? p : q` and `Y ? q : r`. The second is replaced by `q` and `r`.
//! The union then tests `X`, and leads to `{p, q, r}` if it is set and to `{q, r}` if not.
//!
//! The caller [opens](Subsets::open) a subset, [pushes](Subsets::push) diagrams, and [closes](Subsets::close) it to get
//! their union. The operand's losing sink is left out of every subset, and its winning sink ends the descent.

use super::inclusion::Comparable;
use super::members::{Member, Open, Stack, Subset};
use super::pruning::Pruner;
use super::sinks::{PerSink, SINKS, sink, state_after_sinks};
use crate::automata::Context;
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Diagrams, Lists, Track, check_capacity};

/// The kind of the hidden variable, which says when a [`Member`] has placed it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hidden {
    /// A set or a truth value needs no place, so every member counts as placed.
    SetOrTruth,
    /// A member starts unplaced, and is placed for good once it takes a set branch on the hidden track. A word can
    /// always be made longer, so the winning sink wins even before that.
    NodeOfWord,
    /// Each transition starts as placed: if it does not test the hidden track, the node lies below or may lie here.
    /// One that does test it has no node below, so its clear branch is unplaced. Above the root there is no place
    /// left, so an unplaced member in the winning sink has not yet won.
    NodeOfTree,
}

pub struct Subsets<'a> {
    source: &'a Diagrams,
    hidden: Track,
    kind: Hidden,
    /// The sink in which the operand, with its sign, accepts.
    pub winning: Diagram,
    /// The other sink.
    losing: Diagram,
    /// Those of the result.
    pub diagrams: Diagrams,
    /// Every [`Subset`] met so far, with its members in order.
    known: Lists<Member>,
    /// For each known subset, its union.
    unions: Vec<Diagram>,
    /// The known subset of leaves that each state after the sinks stands for.
    states: Vec<u32>,
    pub stack: Stack,
    /// The sinks that have been reached since the caller cleared this, other than through a known subset.
    pub sinks_met: PerSink<bool>,
    pruner: Pruner<'a>,
    budget: &'a Budget,
}

impl<'a> Subsets<'a> {
    pub fn new(operand: &'a dyn Comparable, negated: bool, hidden: Track, kind: Hidden, context: Context<'a>) -> Self {
        Self {
            source: operand.diagrams(),
            hidden,
            kind,
            winning: sink(!negated),
            losing: sink(negated),
            diagrams: Diagrams::default(),
            known: Lists::default(),
            unions: Vec::new(),
            states: Vec::new(),
            stack: Stack::default(),
            sinks_met: PerSink::default(),
            pruner: Pruner::new(operand, negated, context),
            budget: context.budget,
        }
    }

    /// The number of states met so far, with the sinks.
    pub fn state_count(&self) -> usize {
        SINKS + self.states.len()
    }

    /// The subset of a state that is no sink.
    pub fn state(&self, state: usize) -> Subset<'_> {
        Subset { words: &self.known[self.states[state - SINKS]] }
    }

    /// The name of a track of the operand in the result.
    fn renamed(&self, track: Track) -> Track {
        Track(track.0 - u32::from(track > self.hidden))
    }

    /// The track of the operand that a track of the result stands for.
    pub fn original(&self, track: Track) -> Track {
        Track(track.0 + u32::from(track >= self.hidden))
    }

    /// Starts an empty subset on top of the stack.
    #[inline]
    pub fn open(&mut self, tag: u32) -> Open {
        self.stack.open(tag)
    }

    /// Adds a diagram to the topmost subset, or both its branches if it starts with the hidden track. So no member
    /// ever starts with that track.
    #[inline]
    pub fn push(&mut self, diagram: Diagram, placed: bool) {
        match self.source.node(diagram) {
            Some(node) if node.track == self.hidden => {
                self.push_unless_lost(node.low, placed && self.kind != Hidden::NodeOfTree);
                self.push_unless_lost(node.high, true);
            }
            _ => self.push_unless_lost(diagram, placed),
        }
    }

    #[inline]
    fn push_unless_lost(&mut self, diagram: Diagram, placed: bool) {
        if diagram != self.losing {
            self.stack.push(Member::new(diagram, placed));
        }
    }

    /// Starts a subset with what each member of the topmost one becomes for `bit` on a track of the operand. No member
    /// may test an earlier track.
    #[inline]
    pub fn open_branch(&mut self, top: Open, track: Track, bit: bool) -> Open {
        let positions = self.stack.positions(top);
        let branch = self.open(self.stack.subset(top).tag());
        for position in positions {
            let member = self.stack.member(position);
            match self.source.node(member.diagram()) {
                Some(node) if node.track == track => {
                    self.push(if bit { node.high } else { node.low }, member.is_placed());
                }
                _ => self.stack.push(member),
            }
        }
        branch
    }

    /// If the topmost subset is a sink whatever the letter, whether that accepts.
    #[inline]
    pub fn as_sink(&self, top: Open) -> Option<bool> {
        let members = self.stack.subset(top).members();
        if members.is_empty() {
            return Some(false);
        }
        let needs_place = self.kind == Hidden::NodeOfTree;
        let has_won = |member: &Member| member.diagram() == self.winning && (!needs_place || member.is_placed());
        members.iter().any(has_won).then_some(true)
    }

    /// The union of the topmost subset, which is taken off the stack.
    pub fn close(&mut self, top: Open) -> Limited<Diagram> {
        let union = self.unite(top);
        self.stack.discard(top);
        union
    }

    fn unite(&mut self, top: Open) -> Limited<Diagram> {
        if let Some(accepts) = self.as_sink(top) {
            self.sinks_met[accepts] = true;
            return Ok(sink(accepts));
        }
        self.stack.sort(top);
        let subset = self.stack.subset(top);
        self.budget.spend(2 + subset.words.len() / 2)?;
        let (number, is_new) = self.known.insert(subset.words);
        if !is_new {
            return Ok(self.unions[number as usize]);
        }
        check_capacity(self.unions.len())?;
        // Nothing reads this before it is filled in: a branch has later tracks, and a pruned subset fewer members.
        self.unions.push(Diagram::NONE);
        let tracks = subset.members().iter().map(|member| self.source.top(member.diagram()));
        let track = tracks.fold(Track::AFTER_ALL, Track::min);
        let union = if track == Track::AFTER_ALL {
            self.new_state(top, number)?
        } else {
            let low = self.open_branch(top, track, false);
            let low = self.close(low)?;
            let high = self.open_branch(top, track, true);
            let high = self.close(high)?;
            self.diagrams.try_branch(self.renamed(track), low, high)?
        };
        self.unions[number as usize] = union;
        Ok(union)
    }

    /// The state for the topmost subset, which has only leaves and has just become known under `number`.
    fn new_state(&mut self, top: Open, number: u32) -> Limited<Diagram> {
        if let Some(fewer) = self.pruner.prune(self.stack.subset(top).members(), self.states.len())? {
            self.stack.set_members(top, &fewer);
            return self.unite(top);
        }
        let state = state_after_sinks(self.states.len())?;
        self.states.push(number);
        Ok(state)
    }
}
