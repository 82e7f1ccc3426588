//! Merging states whose transitions are equal up to the merging.
//!
//! The acceptance games of two such states have the same plays with the same priorities.

use rustc_hash::FxHashMap;

use crate::automata::alternating::ByMoves;
use crate::automata::clauses::Workspace;
use crate::automata::{Automaton, State};
use crate::budget::{Budget, Limited};
use crate::diagram::Diagram;

/// Refinement takes a round for each state of a long chain, where it merges nothing anyway.
const MOST_ROUNDS: usize = 200;

/// The quotient, if it is smaller.
pub fn quotient(automaton: &Automaton, budget: &Budget) -> Limited<Option<Automaton>> {
    // Each state's class is named by its first member.
    let mut class = vec![State::INITIAL; automaton.state_count()];
    let (mut count, mut space) = (1, Workspace::new(ByMoves, budget));
    for _ in 0..MOST_ROUNDS {
        if count == class.len() {
            break;
        }
        let signatures = signatures(automaton, &class, &mut space)?;
        let mut first = FxHashMap::default();
        for (state, signature) in automaton.states().zip(signatures) {
            class[state.index()] = *first.entry((class[state.index()], signature)).or_insert(state);
        }
        if std::mem::replace(&mut count, first.len()) == count {
            let merged = automaton.rewrite(
                State::INITIAL,
                budget,
                |_| 0,
                |_, clauses| {
                    clauses.iter_mut().flatten().for_each(|step| *step = step.to(class[step.state().index()]));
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
