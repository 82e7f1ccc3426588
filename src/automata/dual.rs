//! The complement of an alternating automaton (Muller and Schupp).
//!
//! Swap "and" with "or", and add one to each priority. That swaps the players of the acceptance game, and since parity
//! games are determined, it complements the language of every state. A weak automaton stays weak.
//!
//! A clause of the dual takes one move from each clause of the leaf, so there can be exponentially many, most of which
//! simulation would drop afterwards. [`Automaton::complement`] never makes those. Its leaf is the dual of one that is
//! equivalent to the old leaf wherever a move is met together with all that it [implies](Relations::implies), and such
//! a change keeps every language, as in the first step of pruning.

use rustc_hash::FxHashMap;

use super::clauses::{TRUE, Translations, translate};
use super::relations::Relations;
use super::transversals::least_transversals;
use super::{Automaton, Construction, Context, Move, Priority, State, Structure};
use crate::budget::{Budget, Limited};
use crate::diagram::Diagram;
use crate::tuning::Technique;

impl Automaton {
    pub fn dual(&self, budget: &Budget) -> Limited<Self> {
        let mut known = Translations::default();
        Construction::run(self.directions, State::INITIAL, budget, |new, &state| {
            translate(new, self.diagrams(), self.transition(state), &mut known, &|track| track, &mut |new, leaf| {
                self.dual_leaf(new, leaf)
            })
        })
    }

    /// An automaton with the language of the dual, made with what is known about the states of this one.
    pub fn complement(&self, context: Context) -> Limited<Self> {
        let (budget, source) = (context.budget, &self.transitions);
        let is_narrow = |leaf: Diagram| {
            let choices = self.clauses(leaf).fold(1, |product: usize, clause| product.saturating_mul(clause.len()));
            choices <= context.thresholds().plain_dual_clauses
        };
        let Some(relations) = self.relations.as_deref().filter(|_| {
            context.uses(Technique::Complements) && !(0..source.leaves.len() as u32).map(Diagram::leaf).all(is_narrow)
        }) else {
            return self.dual(budget);
        };
        let structure = Structure::of(self, budget)?;
        let mut known = FxHashMap::<usize, Translations>::default();
        Construction::run(self.directions, State::INITIAL, budget, |new, &state| {
            let known = known.entry(structure.component[state.index()]).or_default();
            translate(new, self.diagrams(), self.transition(state), known, &|track| track, &mut |new, leaf| {
                if is_narrow(leaf) {
                    return self.dual_leaf(new, leaf);
                }
                self.pruned_dual_leaf(new, leaf, state, &structure, relations)
            })
        })
    }

    fn dual_leaf(&self, new: &mut Construction<State>, leaf: Diagram) -> Limited<Diagram> {
        self.clauses(leaf).try_fold(TRUE, |all, clause| {
            let mut options = Vec::with_capacity(clause.len());
            for &old in clause {
                let swapped = dual_move(new, old);
                options.extend(new.space.clause(&mut vec![swapped]));
            }
            let any = new.space.leaf(options)?;
            new.and(all, any)
        })
    }

    /// Where a move fails, so does each that implies it.
    fn pruned_dual_leaf(
        &self,
        new: &mut Construction<State>,
        leaf: Diagram,
        source: State,
        structure: &Structure,
        relations: &Relations,
    ) -> Limited<Diagram> {
        let brings = |failed: Move, other: Move| relations.implies(structure, source, other, failed);
        let mut clauses = Vec::new();
        for failing in least_transversals(&Vec::from_iter(self.clauses(leaf)), brings, new.budget())? {
            let mut moves = Vec::from_iter(failing.into_iter().map(|old| dual_move(new, old)));
            clauses.extend(new.space.clause(&mut moves));
        }
        new.space.leaf(clauses)
    }
}

fn dual_move(new: &mut Construction<State>, old: Move) -> Move {
    old.to(new.state(old.state())).with(Priority(old.priority().0 + 1))
}
