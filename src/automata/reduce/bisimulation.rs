//! Merging states whose transitions are equal up to the merging.
//!
//! The acceptance games of two such states have the same plays with the same priorities.

use rustc_hash::FxHashMap;

use crate::automata::clauses::Workspace;
use crate::automata::moves::ByMoves;
use crate::automata::{Automaton, Context, State};
use crate::budget::Limited;
use crate::diagram::Diagram;

/// The quotient, if it is smaller.
pub fn quotient(automaton: &Automaton, context: Context) -> Limited<Option<Automaton>> {
    let budget = context.budget;
    // Each state's class is named by its first member.
    let mut class = vec![State::INITIAL; automaton.state_count()];
    let (mut count, mut space) = (1, Workspace::new(ByMoves, budget));
    for _ in 0..context.thresholds().bisimulation_rounds {
        if count == class.len() {
            break;
        }
        let signatures = signatures(automaton, &class, &mut space)?;
        let mut first = FxHashMap::default();
        for (state, signature) in automaton.states().zip(signatures) {
            class[state.index()] = *first.entry((class[state.index()], signature)).or_insert(state);
        }
        let is_stable = first.len() == count;
        count = first.len();
        if is_stable {
            let merged = automaton.rewrite(
                State::INITIAL,
                budget,
                |_| 0,
                |_, clauses| {
                    for step in clauses.iter_mut().flatten() {
                        *step = step.to(class[step.state().index()]);
                    }
                    Ok(())
                },
            );
            return merged.map(Some);
        }
    }
    Ok(None)
}

/// The transition of each state with classes for states.
fn signatures(automaton: &Automaton, class: &[State], space: &mut Workspace<ByMoves>) -> Limited<Vec<Diagram>> {
    let source = &automaton.transitions;
    space.budget.spend(2 * automaton.volume())?;
    space.clear();
    let (mut clauses, mut leaves, mut moves) = (Vec::new(), Vec::new(), Vec::new());
    for clause in 0..source.clauses.len() as u32 {
        moves.clear();
        moves.extend(source.clauses[clause].iter().map(|step| step.to(class[step.state().index()])));
        clauses.push(space.clause(&mut moves));
    }
    for leaf in 0..source.leaves.len() as u32 {
        leaves.push(space.leaf(source.leaves[leaf].iter().filter_map(|&clause| clauses[clause as usize]).collect())?);
    }
    let mut copies = vec![Diagram::NONE; source.diagrams.nodes().len()];
    let copy = |&root| space.store.diagrams.copy(&source.diagrams, root, &mut copies, &mut |leaf| leaves[leaf.index()]);
    Ok(automaton.roots.iter().map(copy).collect())
}
