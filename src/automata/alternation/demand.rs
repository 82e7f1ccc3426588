//! What a choice of clauses demands of the successors, and when one choice makes another needless.
//!
//! A choice sends states to each successor, and puts the remembered traces into slots.
//!
//! **Dropping a choice** never accepts a wrong tree. It loses none if, whenever a positional winning strategy `σ` makes
//! the dropped choice, a kept one is *justified*: its states accept their subtrees, and each of its traces sits in a
//! slot at or above one to which a move of `σ` takes that trace. For then a node of the watcher that lived for ever and
//! was green infinitely often would yield, by König's lemma, a rejecting trace of `σ`. Justification passes from a
//! harder choice to an easier one and survives merging, so choices can be dropped while they are still partial. A state
//! may stand in for one whose language it includes, unless it follows another way: a guessed way might then never end.
//!
//! **Dropping a state** from a choice never loses a tree. It is sound if the state's language includes that of another
//! in the choice whose acceptance does not in turn rest on it. That holds
//! - on finitely many nodes, by induction upwards: so for a finite watcher, and when the other state follows a way;
//! - when the other's component comes earlier in a fixed order that extends reachability, by induction on that order;
//! - inside a rejecting weak component, if the other state owes whenever this one does, since the debt gets paid;
//! - inside an accepting weak component, under direct simulation;
//! - inside any other, under direct simulation, if both lie in the same odd regions and the other's traces are as
//!   threatening. The dropped state copies the other's run, so a rejecting trace of its own would show as one that now
//!   and then jumps to a slot further left, and the watcher sees that like any trace that merges into another. It
//!   stays in one odd region because each move has the top priority of the smallest region around it.

use fixedbitset::FixedBitSet;

use super::watch::{Slot, Watch, Watches};
use crate::automata::clauses::Order;
use crate::automata::mask::{Mask, Masks, bit};
use crate::automata::reduce::simulation::{Matrix, Relations};
use crate::automata::{Recurrence, State, Structure};
use crate::budget::{Budget, Limited};
use crate::regular::Direction;

/// A state sent to a successor, or a trace and its slot there. Demands are ordered by direction; then states come
/// before traces, and the more threatening slot first.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Demand(u64);

const TRACE: u64 = 1 << 59;

impl Demand {
    pub fn state(direction: Direction, state: State) -> Self {
        Self(u64::from(direction) << 60 | u64::from(state.0) << 32)
    }

    pub fn trace(direction: Direction, watch: Watch, slot: Slot) -> Self {
        Self(u64::from(direction) << 60 | TRACE | u64::from(watch.0) << 32 | u64::from(slot.0))
    }

    pub fn direction(self) -> Direction {
        (self.0 >> 60) as Direction
    }

    /// The same demand of the first successor.
    pub fn undirected(self) -> Self {
        Self(self.0 & ((1 << 60) - 1))
    }

    #[inline]
    pub fn as_state(self) -> Option<State> {
        (self.0 & TRACE == 0).then_some(State(self.number()))
    }

    pub fn as_trace(self) -> Option<(Watch, Slot)> {
        (self.0 & TRACE != 0).then_some((Watch(self.number()), Slot(self.0 as u32)))
    }

    fn number(self) -> u32 {
        ((self.0 & (TRACE - 1)) >> 32) as u32
    }

    /// Everything but the slot.
    fn subject(self) -> u64 {
        self.0 >> 32
    }

    /// Traces are numbered from the other end, to keep clear of the states.
    fn mask(self) -> Mask {
        Mask::new(bit(if self.0 & TRACE == 0 { self.number() } else { !self.number() }), self.direction())
    }
}

/// The order on choices.
pub struct ByDemands<'a> {
    watches: &'a Watches<'a>,
    known: Option<Knowledge>,
}

struct Knowledge {
    /// The second state may stand in for the first.
    included: Matrix,
    disjoint: Matrix,
    /// The first state makes the second needless.
    replaces: Matrix,
    /// The same, if each of its traces is as threatening as that of the second.
    replaces_watched: Matrix,
    /// For each state, the bits of the states that include it.
    includers: Vec<u128>,
    /// For each state, the bits of the others that it is disjoint from or may be replaced by.
    rivals: Vec<u128>,
}

impl<'a> ByDemands<'a> {
    /// With `finite`, the choices are made on finitely many nodes only.
    pub fn new(watches: &'a Watches, relations: Option<Relations>, finite: bool, budget: &Budget) -> Limited<Self> {
        let known = relations.map(|relations| Knowledge::new(watches.structure, relations, finite, budget));
        Ok(Self { watches, known: known.transpose()? })
    }

    /// Whether a tree that all of `hard` accept is accepted by all of `easy`. Both are in order.
    pub fn includes(&self, easy: &[State], hard: &[State]) -> bool {
        let implied = |v| self.known.as_ref().is_some_and(|known| hard.iter().any(|&u| known.included.has(u, v)));
        easy.iter().all(|&v| hard.binary_search(&v).is_ok() || implied(v))
    }

    /// Masks for [`Self::includes`], like those of [`Order::masks`].
    pub fn state_masks(&self, states: &[State]) -> Masks {
        self.masks(&states.iter().map(|&state| Demand::state(0, state)).collect::<Vec<_>>())
    }

    fn is_replaced(&self, known: &Knowledge, clause: &[Demand], demand: Demand, v: State) -> Option<bool> {
        let direction = demand.direction();
        let slot = |watch| {
            let subject = Demand::trace(direction, watch, Slot(0)).subject();
            clause.binary_search_by_key(&subject, |other| other.subject()).ok().map(|index| clause[index].0 as u32)
        };
        let is_as_threatening = |u| {
            let mut pairs = self.watches.of(u).zip(self.watches.of(v));
            pairs.all(|(own, other)| slot(other).is_none_or(|other| slot(own).is_some_and(|own| own <= other)))
        };
        let mut replaced = false;
        for u in clause.iter().filter(|other| other.direction() == direction).filter_map(|other| other.as_state()) {
            if known.disjoint.has(u, v) {
                return None;
            }
            replaced =
                replaced || known.replaces.has(u, v) || (known.replaces_watched.has(u, v) && is_as_threatening(u));
        }
        Some(replaced)
    }
}

impl Knowledge {
    fn new(structure: &Structure, relations: Relations, finite: bool, budget: &Budget) -> Limited<Self> {
        let Relations { mut included, direct, disjoint } = relations;
        let size = structure.component.len();
        let mut order = ComponentOrder::new(structure);
        let (mut replaces, mut replaces_watched) = (Matrix::new(size), Matrix::new(size));
        let (mut includers, mut rivals) = (vec![0; size], vec![0; size]);
        let odd_regions =
            |state| structure.regions_of(state).filter(|&region| !structure.regions[region].top.accepts());
        let tight = structure.has_tight_priorities();
        for u in (0..size as u32).map(State) {
            budget.spend(1 + size / 8)?;
            let bit = |state: State| bit(state.0);
            disjoint.row(u).for_each(|v| rivals[v.index()] |= bit(u));
            for v in included.row(u).collect::<Vec<_>>() {
                if structure.follows_within(v, u) {
                    includers[u.index()] |= bit(v);
                } else {
                    included.set(u, v, false);
                }
                let (own, other) = (structure.component[u.index()], structure.component[v.index()]);
                let matrix = match structure.recurrence[own] {
                    _ if u == v => continue,
                    _ if finite || structure.follows_a_way(u) => &mut replaces,
                    _ if own != other && order.put_before(own, other, budget)? => &mut replaces,
                    Recurrence::Accepting if direct.has(u, v) => &mut replaces,
                    Recurrence::Rejecting if own == other => &mut replaces_watched,
                    Recurrence::Mixed if tight && direct.has(u, v) && odd_regions(u).eq(odd_regions(v)) => {
                        &mut replaces_watched
                    }
                    _ => continue,
                };
                matrix.set(u, v, true);
                rivals[v.index()] |= bit(u);
            }
        }
        Ok(Self { included, disjoint, replaces, replaces_watched, includers, rivals })
    }
}

/// A partial order on components that extends reachability.
struct ComponentOrder {
    /// For each component, those that come before it, and itself.
    earlier: Vec<FixedBitSet>,
}

impl ComponentOrder {
    fn new(structure: &Structure) -> Self {
        let mut earlier: Vec<FixedBitSet> = Vec::new();
        for (component, states) in structure.members.iter().enumerate() {
            let mut own = FixedBitSet::with_capacity(structure.members.len());
            own.insert(component);
            for (target, _) in states.iter().flat_map(|state| &structure.edges[state.index()]) {
                let target = structure.component[target.index()];
                if !own.contains(target) {
                    own.union_with(&earlier[target]);
                }
            }
            earlier.push(own);
        }
        Self { earlier }
    }

    /// Puts `first` before `second`, unless it comes after.
    fn put_before(&mut self, first: usize, second: usize, budget: &Budget) -> Limited<bool> {
        if !self.earlier[first].contains(second) && !self.earlier[second].contains(first) {
            budget.spend(self.earlier.len() / 4)?;
            let added = self.earlier[first].clone();
            self.earlier.iter_mut().filter(|own| own.contains(second)).for_each(|own| own.union_with(&added));
        }
        Ok(self.earlier[second].contains(first))
    }
}

impl Order for ByDemands<'_> {
    type Entry = Demand;

    fn tidy(&self, clause: &mut Vec<Demand>) -> bool {
        clause.dedup_by_key(|demand| demand.subject());
        let Some(known) = &self.known else { return true };
        let present =
            clause.iter().filter(|demand| demand.as_state().is_some()).fold(Mask::default(), |mask, d| mask | d.mask());
        let mut index = 0;
        while let Some(&demand) = clause.get(index) {
            index += 1;
            let Some(state) = demand.as_state() else { continue };
            if !Mask::new(known.rivals[state.index()], demand.direction()).meets(present) {
                continue;
            }
            let Some(replaced) = self.is_replaced(known, clause, demand, state) else { return false };
            if replaced {
                let subject =
                    |other: &Demand| other.as_trace().map(|trace| self.watches.state(trace.0)).or(other.as_state());
                clause.retain(|other| other.direction() != demand.direction() || subject(other) != Some(state));
                index -= 1;
            }
        }
        true
    }

    fn is_easier(&self, easy: &[Demand], hard: &[Demand]) -> bool {
        let mut rest = hard;
        easy.iter().all(|&demand| {
            while rest.first().is_some_and(|other| other.subject() < demand.subject()) {
                rest = &rest[1..];
            }
            match (rest.first().filter(|other| other.subject() == demand.subject()), demand.as_state(), &self.known) {
                (Some(other), ..) => Slot(demand.0 as u32).spans(Slot(other.0 as u32)),
                (None, Some(v), Some(known)) => hard.iter().any(|other| {
                    other.direction() == demand.direction()
                        && other.as_state().is_some_and(|u| known.included.has(u, v))
                }),
                _ => false,
            }
        })
    }

    fn masks(&self, clause: &[Demand]) -> Masks {
        clause.iter().fold(Masks::default(), |Masks { own, implied }, demand| {
            let includers =
                demand.as_state().zip(self.known.as_ref()).map_or(0, |(u, known)| known.includers[u.index()]);
            Masks {
                own: own | demand.mask(),
                implied: implied | demand.mask() | Mask::new(includers, demand.direction()),
            }
        })
    }
}
