//! The complement of an alternating automaton (Muller and Schupp).
//!
//! Swap "and" with "or", and add one to each priority. That swaps the players of the acceptance game, and since parity
//! games are determined, it complements the language of every state. A weak automaton stays weak.

use super::clauses::{TRUE, Translations, translate};
use super::{Automaton, Construction, Priority, State};
use crate::budget::{Budget, Limited};

impl Automaton {
    pub fn dual(&self, budget: &Budget) -> Limited<Self> {
        let mut known = Translations::default();
        Construction::run(self.directions, State::INITIAL, budget, |new, &state| {
            translate(new, self.diagrams(), self.transition(state), &mut known, &|track| track, &mut |new, leaf| {
                self.clauses(leaf).try_fold(TRUE, |all, clause| {
                    let mut options = Vec::with_capacity(clause.len());
                    for old in clause {
                        let swapped = old.to(new.state(old.state())).with(Priority(old.priority().0 + 1));
                        options.extend(new.space.clause(&mut vec![swapped]));
                    }
                    let any = new.space.leaf(options)?;
                    new.and(all, any)
                })
            })
        })
    }
}
