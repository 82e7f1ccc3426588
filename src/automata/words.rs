//! Two conversions that keep the language of every automaton on words, but not of every automaton on trees.

use super::clauses::{FALSE, TRUE, Translations, translate};
use super::{Automaton, Construction, Context, Move, Priority, State, Structure};
use crate::budget::{Budget, Limited};
use crate::diagram::Diagram;

/// A state of the Büchi automaton.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Guess {
    state: State,
    /// The region that the run has promised to stay in, once it has chosen one. Its top priority is even.
    region: Option<usize>,
}

/// The priority of the moves that a Büchi automaton has to make infinitely often.
const RECURRING: Priority = Priority(2);

impl Automaton {
    /// A Büchi automaton from a nondeterministic parity automaton.
    ///
    /// An accepting trace ends up in a region with an even top priority, and meets that priority again and again. The
    /// new automaton guesses when that begins, and checks it in a copy of the region. On trees it may accept less:
    /// paths that part later may need different regions.
    pub fn guess_top_priority(&self, budget: &Budget) -> Limited<Self> {
        let structure = Structure::of(self, budget)?;
        let initial = Guess { state: State::INITIAL, region: None };
        Construction::run(self.directions, initial, budget, |new, &from| {
            let (root, mut known) = (self.transition(from.state), Translations::default());
            translate(new, self.diagrams(), root, &mut known, &|track| track, &mut |new, leaf| {
                self.clauses(leaf).try_fold(FALSE, |any, clause| {
                    let all = clause.iter().try_fold(TRUE, |all, &step| {
                        let options = follow(new, &structure, from, step)?;
                        new.and(all, options)
                    })?;
                    new.or(any, all)
                })
            })
        })
    }

    /// A deterministic automaton from a nondeterministic one on words.
    ///
    /// The dual follows all runs at once and has no choice, so removing its alternation is Safra's construction, and
    /// gives a deterministic automaton for the complement. The dual of that is deterministic too.
    pub fn determinise(self, context: Context) -> Limited<Self> {
        if self.is_deterministic() {
            return Ok(self);
        }
        let complement = self.dual(context.budget)?.merge(context)?.remove_alternation(context)?;
        complement.dual(context.budget)?.reduce(context)
    }

    /// Whether no letter offers two clauses, and no clause has two moves in one direction.
    pub fn is_deterministic(&self) -> bool {
        let parts = self.states().flat_map(|state| self.diagrams().parts(self.transition(state)));
        self.is_nondeterministic() && parts.filter(|part| part.is_leaf()).all(|leaf| self.clauses(leaf).len() <= 1)
    }
}

/// The ways to make a move. One that leaves its component is free of the promise, which can happen only finitely often.
fn follow(new: &mut Construction<Guess>, structure: &Structure, from: Guess, step: Move) -> Limited<Diagram> {
    let (direction, state) = (step.direction(), step.state());
    let stays = structure.component[from.state.index()] == structure.component[state.index()];
    if let Some(region) = from.region.filter(|_| stays) {
        let top = structure.regions[region].top;
        if step.priority() > top || structure.regions_of(state).all(|own| own != region) {
            return Ok(FALSE);
        }
        let priority = if step.priority() == top { RECURRING } else { Priority::REJECT };
        return new.go(direction, Guess { state, region: Some(region) }, priority);
    }
    let accepting = structure.regions_of(state).filter(|&region| structure.regions[region].top.accepts());
    accepting.map(Some).chain([None]).try_fold(FALSE, |any, region| {
        let option = new.go(direction, Guess { state, region }, Priority::REJECT)?;
        new.or(any, option)
    })
}
