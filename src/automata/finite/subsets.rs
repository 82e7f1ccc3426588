//! The union of many diagrams with one track hidden, whose leaves are sets of states.
//!
//! All the diagrams are descended together, so no partial union is ever built. Once there are many more sets than
//! the operand has states, new sets keep only their [most accepting](super::inclusion) members.

use super::inclusion::{Contexts, Inclusion};
use super::{ACCEPTED, REJECTED, sink};
use crate::automata::Context;
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Diagrams, Lists, Track};
use crate::tuning::Technique;

/// A diagram of the operand, and whether a hidden node variable is placed in the input read so far. In a tree it counts
/// as placed until the diagram tests it in vain: a diagram that does not test it allows it here, or has it below.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Member(u32);

const PLACED: u32 = 1 << 31;

impl Member {
    #[inline]
    pub fn new(diagram: Diagram, placed: bool) -> Self {
        Self(diagram.bits() | if placed { PLACED } else { 0 })
    }

    #[inline]
    pub fn diagram(self) -> Diagram {
        Diagram::from_bits(self.0 & !PLACED)
    }

    #[inline]
    pub fn is_placed(self) -> bool {
        self.0 & PLACED != 0
    }
}

pub struct Subsets<'a> {
    source: &'a Diagrams,
    hidden: Track,
    /// The sink in which the operand, with its sign, accepts; and the other.
    pub winning: Diagram,
    losing: Diagram,
    /// Whether the winning sink wins even before the node is placed. Only at the root of a tree is there no room left.
    always_room: bool,
    pub diagrams: Diagrams,
    /// Each list is a sort and then members in order.
    sets: Lists<Member>,
    /// For each list.
    results: Vec<Diagram>,
    /// The list of leaves that each state but the sinks stands for, from state 2 on.
    states: Vec<u32>,
    /// The lists being worked on, end to end.
    pub stack: Vec<Member>,
    /// For each sink, whether it has been reached since the caller cleared this, other than through a known list.
    pub sinks_met: [bool; 2],
    /// `None` if it is not wanted, or has proved too costly.
    inclusion: Option<Inclusion<'a>>,
    /// The number of states from which on sets are pruned.
    many: usize,
    /// The work spent before the construction.
    start: u64,
    budget: &'a Budget,
}

impl<'a> Subsets<'a> {
    pub fn new(
        operand: &'a dyn Contexts,
        negated: bool,
        hidden: Track,
        always_room: bool,
        context: Context<'a>,
    ) -> Self {
        Self {
            source: operand.diagrams(),
            hidden,
            winning: sink(!negated),
            losing: sink(negated),
            always_room,
            diagrams: Diagrams::default(),
            sets: Lists::default(),
            results: Vec::new(),
            states: Vec::new(),
            stack: Vec::new(),
            sinks_met: [false; 2],
            inclusion: context.uses(Technique::Antichains).then(|| Inclusion::new(operand, negated)),
            many: 2 * operand.states() + 100,
            start: context.budget.spent(),
            budget: context.budget,
        }
    }

    /// The number of states, with the sinks.
    pub fn state_count(&self) -> usize {
        self.states.len() + 2
    }

    /// The sort and the members of a state that is no sink.
    pub fn state(&self, state: usize) -> (u32, &[Member]) {
        let list = &self.sets[self.states[state - 2]];
        (list[0].0, &list[1..])
    }

    /// The name of a track of the operand in the result.
    pub fn renamed(&self, track: Track) -> Track {
        Track(track.0 - u32::from(track > self.hidden))
    }

    /// The track of the operand that a track of the result stands for.
    pub fn original(&self, track: Track) -> Track {
        Track(track.0 + u32::from(track >= self.hidden))
    }

    pub fn set_sort(&mut self, start: usize, sort: u32) {
        self.stack[start] = Member(sort);
    }

    /// Starts a list on the stack, and gives its position.
    #[inline]
    pub fn open(&mut self, sort: u32) -> usize {
        self.stack.push(Member(sort));
        self.stack.len() - 1
    }

    /// Adds to the topmost list.
    #[inline]
    pub fn push(&mut self, diagram: Diagram, placed: bool) {
        match self.source.node(diagram) {
            Some(node) if node.track == self.hidden => {
                let branches = [Member::new(node.low, placed && self.always_room), Member::new(node.high, true)];
                self.stack.extend(branches.into_iter().filter(|member| member.diagram() != self.losing));
            }
            _ if diagram == self.losing => {}
            _ => self.stack.push(Member::new(diagram, placed)),
        }
    }

    /// Starts a list with the branch for `bit` on `track` of each member between `start` and `end`.
    #[inline]
    pub fn open_branch(&mut self, sort: u32, start: usize, end: usize, track: Track, bit: bool) -> usize {
        let position = self.open(sort);
        for index in start + 1..end {
            let member = self.stack[index];
            match self.source.node(member.diagram()) {
                Some(node) if node.track == track => {
                    self.push(if bit { node.high } else { node.low }, member.is_placed())
                }
                _ => self.stack.push(member),
            }
        }
        position
    }

    /// Puts the topmost list in order, and gives the sink that it is, if any.
    #[inline]
    pub fn settle(&mut self, start: usize) -> Option<Diagram> {
        let members = &mut self.stack[start + 1..];
        let wins = |member: &Member| member.diagram() == self.winning && (self.always_room || member.is_placed());
        if members.is_empty() || members.iter().any(wins) {
            return Some(if members.is_empty() { REJECTED } else { ACCEPTED });
        }
        members.sort_unstable();
        let mut kept = 1;
        for index in 1..members.len() {
            members[kept] = members[index];
            kept += usize::from(members[kept] != members[kept - 1]);
        }
        self.stack.truncate(start + 1 + kept);
        None
    }

    /// The union of the topmost list, which is taken off the stack.
    pub fn close(&mut self, start: usize) -> Limited<Diagram> {
        let result = self.unite(start);
        self.stack.truncate(start);
        result
    }

    /// The state for the topmost list, which is new and has only leaves.
    fn new_state(&mut self, list: u32, start: usize) -> Limited<Diagram> {
        if self.states.len() >= self.many && self.prune(start)? {
            return self.unite(start);
        }
        self.states.push(list);
        Ok(Diagram::leaf(self.states.len() as u32 + 1))
    }

    /// Drops the members of the topmost list that accept no more than another. Gives whether there were any.
    /// Searching for inclusions gets as much work as the construction itself.
    fn prune(&mut self, start: usize) -> Limited<bool> {
        let (Some(inclusion), budget) = (&mut self.inclusion, self.budget) else { return Ok(false) };
        let (members, own_work) =
            (&self.stack[start + 1..], (budget.spent() - self.start).saturating_sub(inclusion.work));
        let search = inclusion.work <= own_work;
        let kept = budget.attempt(4 * own_work, || {
            let mut kept: Vec<Member> = Vec::new();
            'members: for &member in members {
                budget.spend(1 + kept.len() / 2)?;
                let mut index = 0;
                while let Some(&other) = kept.get(index) {
                    let comparable = member.is_placed() == other.is_placed();
                    if comparable && inclusion.holds(member.diagram(), other.diagram(), search, budget)? {
                        continue 'members;
                    } else if comparable && inclusion.holds(other.diagram(), member.diagram(), search, budget)? {
                        kept.swap_remove(index);
                    } else {
                        index += 1;
                    }
                }
                kept.push(member);
            }
            Ok(kept)
        })?;
        let Some(kept) = kept else {
            self.inclusion = None;
            return Ok(false);
        };
        let pruned = kept.len() < members.len();
        if pruned {
            self.stack.truncate(start + 1);
            self.stack.extend(kept);
        }
        Ok(pruned)
    }

    fn unite(&mut self, start: usize) -> Limited<Diagram> {
        if let Some(sink) = self.settle(start) {
            self.sinks_met[sink.index()] = true;
            return Ok(sink);
        }
        let end = self.stack.len();
        self.budget.spend(2 + (end - start) / 2)?;
        let (list, new) = self.sets.insert(&self.stack[start..]);
        if !new {
            return Ok(self.results[list as usize]);
        }
        self.results.push(Diagram::NONE);
        let tops = self.stack[start + 1..].iter().map(|member| self.source.top(member.diagram()));
        let track = tops.fold(Track(u32::MAX), Track::min);
        let result = if track == Track(u32::MAX) {
            self.new_state(list, start)?
        } else {
            let sort = self.stack[start].0;
            let low = self.open_branch(sort, start, end, track, false);
            let low = self.close(low)?;
            let high = self.open_branch(sort, start, end, track, true);
            let high = self.close(high)?;
            self.diagrams.branch(self.renamed(track), low, high)
        };
        self.results[list as usize] = result;
        Ok(result)
    }
}
