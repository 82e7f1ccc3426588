//! Moving priorities from moves to states, where declarations and textbooks have them.
//!
//! Only the moves inside a component matter. If those that leave each of its states agree, the state takes their
//! priority. Otherwise each state is copied for the priorities of the moves that enter it. Either way every trace meets
//! the same priorities infinitely often as before.

use rustc_hash::FxHashMap;

use super::clauses::{Translations, translate};
use super::structure::Edge;
use super::{Automaton, Construction, Move, Priority, State, Structure};
use crate::budget::{Budget, Limited};

impl Automaton {
    /// An equivalent automaton in which all moves into a state have one priority. Each priority `p` becomes `rank(p)`.
    pub fn with_state_priorities(&self, rank: impl Fn(Priority) -> Priority, budget: &Budget) -> Limited<Self> {
        let structure = Structure::of(self, budget)?;
        let component = |state: State| structure.component[state.index()];
        let (mut leaving, mut entering) = (vec![None; self.state_count()], vec![None; self.state_count()]);
        let mut copied = vec![false; structure.members.len()];
        for source in self.states() {
            let inside =
                structure.edges[source.index()].iter().filter(|edge| component(edge.target) == component(source));
            for &Edge { target, priority } in inside {
                copied[component(source)] |= *leaving[source.index()].get_or_insert(rank(priority)) != rank(priority);
                entering[target.index()].get_or_insert(rank(priority));
            }
        }
        let usual = |state: State| {
            let priorities = if copied[component(state)] { &entering } else { &leaving };
            priorities[state.index()].unwrap_or(rank(Priority::ACCEPT))
        };
        let mut known = FxHashMap::<usize, Translations>::default();
        Construction::run(self.directions(), (State::INITIAL, usual(State::INITIAL)), budget, |new, &(source, _)| {
            let known = known.entry(component(source)).or_default();
            translate(new, self.diagrams(), self.transition(source), known, &|track| track, &mut |new, leaf| {
                new.import_leaf(self, leaf, &mut |new, old| {
                    let own = copied[component(source)] && component(old.state()) == component(source);
                    let priority = if own { rank(old.priority()) } else { usual(old.state()) };
                    Move::new(old.direction(), new.state((old.state(), priority)), priority)
                })
            })
        })
    }
}

impl Structure {
    /// Whether no accepting cycle lies within a rejecting one. Then, once priorities are least, a trace is accepting
    /// exactly if it meets even ones infinitely often.
    pub fn is_buchi(&self) -> bool {
        let rejects = |region: usize| !self.regions[region].top.accepts();
        !self.regions.iter().any(|region| region.top.accepts() && region.parent.is_some_and(rejects))
    }
}
