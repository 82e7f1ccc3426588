//! From an alternating automaton with one direction to a deterministic one on finite words.
//!
//! A state is the positive combination of states that must accept the rest, such as "p and q, or r". Its transition is
//! the same combination of their transitions. It accepts if it holds of the word with every track clear, which is also
//! where every way ends at once. That is the only infinite part of the input, so priorities matter nowhere else.

use super::automaton::WordAutomaton;
use crate::automata::clauses::{Translations, Workspace, translate};
use crate::automata::finite::shared::{SINKS, Signature, sink, state_after_sinks};
use crate::automata::membership::LetterTree;
use crate::automata::moves::ByMoves;
use crate::automata::{Automaton, FALSE, Move, Priority, State, TRUE, tracks};
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Diagrams, Track};

pub fn determinise(automaton: &Automaton, nodes: usize, budget: &Budget) -> Limited<WordAutomaton> {
    let blank = LetterTree::new(1, vec![Vec::new()], vec![0]);
    let accepts_blank = automaton.accepting(&automaton.states().collect::<Vec<_>>(), &blank, budget)?;
    let mut space = Workspace::new(ByMoves, budget);
    let transitions = transitions_without_priorities(automaton, &mut space)?;
    let start = space.demand(Move::new(0, State::INITIAL, Priority::ACCEPT))?;
    let mut output = Output::default();
    let initial = output.copy(&space.store.diagrams, start)?;
    let mut result = WordAutomaton::starting(Signature { bools: 0, nodes }, initial);
    while let Some(&combination) = output.states.get(result.transitions.len() - SINKS) {
        let clauses: Vec<Vec<Move>> = space.store.clauses_of(combination).map(<[Move]>::to_vec).collect();
        let holds_of_blank = |clause: &Vec<Move>| clause.iter().all(|step| accepts_blank[step.state().index()]);
        result.accepting.push(clauses.iter().any(holds_of_blank));
        let mut any = FALSE;
        for clause in clauses {
            budget.spend(4)?;
            let mut all = TRUE;
            for step in clause {
                all = space.and(all, transitions[step.state().index()])?;
            }
            any = space.or(any, all)?;
        }
        result.transitions.push(output.copy(&space.store.diagrams, any)?);
    }
    result.diagrams = output.diagrams;
    Ok(result)
}

/// The transition of each state, copied into `space`.
fn transitions_without_priorities(automaton: &Automaton, space: &mut Workspace<ByMoves>) -> Limited<Vec<Diagram>> {
    let mut copy_leaf = |space: &mut Workspace<ByMoves>, leaf| {
        let plain = |clause: &[Move]| clause.iter().map(|step| step.with(Priority::ACCEPT)).collect();
        let clauses = automaton.clauses(leaf).filter_map(|clause| space.clause(&mut plain(clause))).collect();
        space.leaf(clauses)
    };
    let (mut known, mut transitions) = (Translations::default(), Vec::new());
    for state in automaton.states() {
        let root = automaton.transition(state);
        transitions.push(translate(space, automaton.diagrams(), root, &mut known, &|track| track, &mut copy_leaf)?);
    }
    Ok(transitions)
}

/// The diagrams of the result, whose leaves are states in place of combinations.
#[derive(Default)]
struct Output {
    diagrams: Diagrams,
    known: Translations,
    /// The combination that each state after the sinks stands for.
    states: Vec<Diagram>,
}

impl Output {
    fn copy(&mut self, source: &Diagrams, root: Diagram) -> Limited<Diagram> {
        if root == FALSE || root == TRUE {
            return Ok(sink(root == TRUE));
        }
        if let Some(&copy) = self.known.get(&root) {
            return Ok(copy);
        }
        let copy = if let Some(node) = source.node(root) {
            let low = self.copy(source, node.low)?;
            let high = self.copy(source, node.high)?;
            // A way is set for "further on", where the track of a word is clear for "not here".
            let (low, high) = if tracks::is_way(node.track) { (high, low) } else { (low, high) };
            self.diagrams.try_branch(Track(tracks::variable(node.track) as u32), low, high)?
        } else {
            let state = state_after_sinks(self.states.len())?;
            self.states.push(root);
            state
        };
        self.known.insert(root, copy);
        Ok(copy)
    }
}
