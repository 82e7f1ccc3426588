//! When one choice makes another needless, and one state of a choice another state.
//!
//! Slots have two orders. One is *above* another if it is its ancestor, and more *threatening* if it is earlier in
//! post-order.
//!
//! # Dropping a choice
//!
//! One choice is *easier* than another if each state that it sends is sent by the other too, or includes one that is,
//! and each of its traces is one of the other's, in the same slot or one above. So `{0:p}` is easier than `{0:p, 1:q}`,
//! and a trace that stays at its node is easier than one that has met the odd priority and moved to a child.
//!
//! Dropping the harder choice never accepts a wrong tree. To see that it loses none, take a positional winning strategy
//! `σ` on the tree, and call a choice *justified* if its states accept their subtrees and each of its traces sits in a
//! slot at or above one to which a move of `σ` takes that trace. The choice of `σ` is justified, and so is any easier
//! one. Along justified choices, a node of the watcher that lived for ever and was green infinitely often would yield,
//! by König's lemma, a rejecting trace of `σ`. Justification survives merging, so choices can be dropped while they are
//! still partial.
//!
//! A state may stand in for one whose language it includes only if it follows no other way: a guessed way might
//! otherwise never end.
//!
//! # Dropping a state
//!
//! This never loses a tree. A state `q` may go if the choice also sends some `p` whose language it includes, unless the
//! run of `p` can come back to need `q`. It cannot
//! - on finitely many nodes, by induction upwards: so for a finite watcher, and when the other state follows a way;
//! - when the other's component comes earlier in a fixed order that extends reachability, by induction on that order;
//! - inside a rejecting weak component, if the other state owes whenever this one does, since the debt gets paid;
//! - inside an accepting weak component, under direct simulation;
//! - inside any other, under direct simulation, if both lie in the same odd regions and the other's traces are as
//!   threatening. The dropped state copies the other's run, so a rejecting trace of its own would show as one that now
//!   and then jumps to a slot further left, and the watcher sees that like any trace that merges into another. It
//!   stays in one odd region because each move has the top priority of the smallest region around it.

use fixedbitset::FixedBitSet;

use super::demand::Demand;
use super::watch::{Slot, Trace, Watch, Watches};
use crate::automata::clauses::Order;
use crate::automata::mask::{Mask, Masks, bit};
use crate::automata::relations::{Matrix, Relations};
use crate::automata::{Recurrence, State, Structure};
use crate::budget::{Budget, Limited};
use crate::regular::Direction;

/// The order on choices.
pub struct ByDemands<'a> {
    watches: &'a Watches<'a>,
    known: Option<Knowledge>,
}

/// What simulation has shown about pairs of states, as far as it may be used here.
struct Knowledge {
    /// The second state may stand in for the first.
    included: Matrix,
    disjoint: Matrix,
    /// The first state makes the second needless.
    replaces: Matrix,
    /// The same, if each of its traces is as threatening as that of the second.
    replaces_if_watched: Matrix,
    /// For each state, the bits of the states that may stand in for it.
    includers: Vec<u128>,
    /// For each state, the bits of the others that it is disjoint from or may be replaced by.
    interferers: Vec<u128>,
}

/// What the other states of a choice mean for one of them.
enum Need {
    Needed,
    Replaced,
    /// No tree meets the choice.
    Contradicted,
}

/// When a state makes one that includes it needless.
enum Replacement {
    Always,
    IfWatched,
    Never,
}

impl<'a> ByDemands<'a> {
    /// With `finite`, the choices are made on finitely many nodes only.
    pub fn new(watches: &'a Watches, relations: Option<&Relations>, finite: bool, budget: &Budget) -> Limited<Self> {
        let known = relations.map(|relations| Knowledge::new(watches.structure, relations, finite, budget));
        Ok(Self { watches, known: known.transpose()? })
    }

    /// Whether a tree that all of `hard` accept is accepted by all of `easy`. Both are in order.
    pub fn includes(&self, easy: &[State], hard: &[State]) -> bool {
        easy.iter().all(|&state| hard.binary_search(&state).is_ok() || self.includes_one(state, hard.iter().copied()))
    }

    /// Masks for [`Self::includes`], like those of [`Order::masks`].
    pub fn state_masks(&self, states: &[State]) -> Masks {
        self.masks(&states.iter().map(|&state| Demand::state(0, state)).collect::<Vec<_>>())
    }

    /// Whether `state` may stand in for one of `others`.
    fn includes_one(&self, state: State, mut others: impl Iterator<Item = State>) -> bool {
        self.known.as_ref().is_some_and(|known| others.any(|other| known.included.has(other, state)))
    }

    fn need(&self, known: &Knowledge, clause: &[Demand], direction: Direction, state: State) -> Need {
        let slot_of = |watch: Watch| {
            let subject = Demand::trace(direction, Trace { watch, slot: Slot(0) }).subject();
            clause.binary_search_by_key(&subject, |other| other.subject()).ok().map(|index| clause[index].slot())
        };
        // Such states lie in the same odd regions, so their watches pair up in order.
        let is_as_threatening = |other: State| {
            self.watches.of(other).zip(self.watches.of(state)).all(|(theirs, own)| match slot_of(own) {
                Some(own) => slot_of(theirs).is_some_and(|theirs| theirs <= own),
                None => true,
            })
        };
        let mut is_replaced = false;
        for other in states_sent(clause, direction) {
            if known.disjoint.has(other, state) {
                return Need::Contradicted;
            }
            is_replaced = is_replaced
                || known.replaces.has(other, state)
                || (known.replaces_if_watched.has(other, state) && is_as_threatening(other));
        }
        if is_replaced { Need::Replaced } else { Need::Needed }
    }

    /// The state that a demand sends, or whose trace it places.
    fn state_of(&self, demand: Demand) -> Option<State> {
        demand.as_trace().map(|trace| self.watches.state(trace.watch)).or(demand.as_state())
    }
}

fn states_sent(clause: &[Demand], direction: Direction) -> impl Iterator<Item = State> {
    clause.iter().filter(move |demand| demand.direction() == direction).filter_map(|demand| demand.as_state())
}

impl Order for ByDemands<'_> {
    type Entry = Demand;

    fn tidy(&self, clause: &mut Vec<Demand>) -> bool {
        // Of two slots for one trace, the more threatening comes first and stays.
        clause.dedup_by_key(|demand| demand.subject());
        let Some(known) = &self.known else { return true };
        let states = clause.iter().filter(|demand| demand.as_state().is_some());
        let present = states.fold(Mask::default(), |mask, demand| mask | demand.mask());
        let mut index = 0;
        while let Some(&demand) = clause.get(index) {
            let direction = demand.direction();
            let may_be_affected = |state: &State| Mask::new(known.interferers[state.index()], direction).meets(present);
            let Some(state) = demand.as_state().filter(may_be_affected) else {
                index += 1;
                continue;
            };
            match self.need(known, clause, direction, state) {
                Need::Needed => index += 1,
                // Its traces come after it, so the next demand moves up to `index`.
                Need::Replaced => {
                    clause.retain(|&other| other.direction() != direction || self.state_of(other) != Some(state));
                }
                Need::Contradicted => return false,
            }
        }
        true
    }

    fn is_easier(&self, easy: &[Demand], hard: &[Demand]) -> bool {
        // Both are in order, so one pass through `hard` finds the demand on each subject.
        let mut rest = hard.iter().peekable();
        for &demand in easy {
            while rest.next_if(|other| other.subject() < demand.subject()).is_some() {}
            let is_met = match (rest.peek(), demand.as_state()) {
                (Some(other), _) if other.subject() == demand.subject() => demand.slot().spans(other.slot()),
                (_, Some(state)) => self.includes_one(state, states_sent(hard, demand.direction())),
                (_, None) => false,
            };
            if !is_met {
                return false;
            }
        }
        true
    }

    fn masks(&self, clause: &[Demand]) -> Masks {
        let (mut own, mut includers) = (Mask::default(), Mask::default());
        for demand in clause {
            own = own | demand.mask();
            if let (Some(state), Some(known)) = (demand.as_state(), &self.known) {
                includers = includers | Mask::new(known.includers[state.index()], demand.direction());
            }
        }
        Masks { own, implied: own | includers }
    }
}

impl Knowledge {
    fn new(structure: &Structure, relations: &Relations, finite: bool, budget: &Budget) -> Limited<Self> {
        let size = structure.component.len();
        let mut known = Self {
            included: Matrix::new(size),
            disjoint: relations.disjoint.clone(),
            replaces: Matrix::new(size),
            replaces_if_watched: Matrix::new(size),
            includers: vec![0; size],
            interferers: vec![0; size],
        };
        let (mut order, is_tight) = (ComponentOrder::new(structure), structure.has_tight_priorities());
        for small in (0..size as u32).map(State) {
            budget.spend(1 + size / 8)?;
            for other in relations.disjoint.row(small) {
                known.interferers[other.index()] |= bit(small.0);
            }
            for large in relations.included.row(small) {
                if structure.follows_within(large, small) {
                    known.included.set(small, large, true);
                    known.includers[small.index()] |= bit(large.0);
                }
                let [lower, higher] = [small, large].map(|state| structure.component[state.index()]);
                let replacement = if small == large {
                    Replacement::Never
                } else if finite || structure.follows_a_way(small) {
                    Replacement::Always
                } else if lower != higher {
                    let is_earlier = order.put_before(lower, higher, budget)?;
                    if is_earlier { Replacement::Always } else { Replacement::Never }
                } else {
                    within_component(structure, [small, large], relations.direct.has(small, large), is_tight)
                };
                match replacement {
                    Replacement::Always => known.replaces.set(small, large, true),
                    Replacement::IfWatched => known.replaces_if_watched.set(small, large, true),
                    Replacement::Never => continue,
                }
                known.interferers[large.index()] |= bit(small.0);
            }
        }
        Ok(known)
    }
}

/// The last three cases of the list above. `is_tight` says that each move has the top priority of its smallest region.
fn within_component(structure: &Structure, [small, large]: [State; 2], is_direct: bool, is_tight: bool) -> Replacement {
    let odd_regions = |state| structure.regions_of(state).filter(|&region| !structure.regions[region].top.accepts());
    match structure.recurrence_of(small) {
        Recurrence::Rejecting => Replacement::IfWatched,
        Recurrence::Accepting if is_direct => Replacement::Always,
        Recurrence::Mixed if is_direct && is_tight && odd_regions(small).eq(odd_regions(large)) => {
            Replacement::IfWatched
        }
        _ => Replacement::Never,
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
            for edge in states.iter().flat_map(|state| &structure.edges[state.index()]) {
                let target = structure.component[edge.target.index()];
                if !own.contains(target) {
                    own.union_with(&earlier[target]);
                }
            }
            earlier.push(own);
        }
        Self { earlier }
    }

    /// Puts `first` before `second`, unless it comes after. Says whether it now comes before.
    fn put_before(&mut self, first: usize, second: usize, budget: &Budget) -> Limited<bool> {
        if !self.earlier[first].contains(second) && !self.earlier[second].contains(first) {
            budget.spend(self.earlier.len() / 4)?;
            let added = self.earlier[first].clone();
            for own in self.earlier.iter_mut().filter(|own| own.contains(second)) {
                own.union_with(&added);
            }
        }
        Ok(self.earlier[second].contains(first))
    }
}
