//! From an alternating automaton with one direction to a deterministic one on finite words.
//!
//! A state is the positive combination of states that must accept the rest. It accepts if that holds of the word with
//! every track clear, which is also where every way ends at once.

use super::word::WordAutomaton;
use super::{Signature, sink};
use crate::automata::clauses::{Translations, Workspace, translate};
use crate::automata::membership::LetterTree;
use crate::automata::moves::ByMoves;
use crate::automata::{Automaton, FALSE, Move, Priority, State, TRUE, tracks};
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Diagrams, Track};

pub fn determinise(automaton: &Automaton, nodes: usize, budget: &Budget) -> Limited<WordAutomaton> {
    let blank = LetterTree::new(1, vec![Vec::new()], vec![0]);
    let accepts_blank = automaton.accepting(&automaton.states().collect::<Vec<_>>(), &blank, budget)?;
    let (mut space, mut known) = (Workspace::new(ByMoves, budget), Translations::default());
    let mut steps = Vec::new();
    for root in automaton.states().map(|state| automaton.transition(state)) {
        steps.push(translate(
            &mut space,
            automaton.diagrams(),
            root,
            &mut known,
            &|track| track,
            &mut |space, leaf| {
                let plain = |clause: &[Move]| clause.iter().map(|step| step.with(Priority::ACCEPT)).collect();
                let clauses = automaton.clauses(leaf).filter_map(|clause| space.clause(&mut plain(clause))).collect();
                space.leaf(clauses)
            },
        )?);
    }
    let start = space.demand(Move::new(0, State::INITIAL, Priority::ACCEPT))?;
    let mut output = Output { diagrams: Diagrams::default(), known: Translations::default(), states: Vec::new() };
    let initial = output.copy(&space.store.diagrams, start);
    let mut result = WordAutomaton::starting(Signature { bools: 0, nodes }, initial);
    while let Some(&combination) = output.states.get(result.transitions.len() - 2) {
        let clauses: Vec<Vec<Move>> = space.store.clauses_of(combination).map(<[Move]>::to_vec).collect();
        result
            .accepting
            .push(clauses.iter().any(|clause| clause.iter().all(|step| accepts_blank[step.state().index()])));
        let mut any = FALSE;
        for clause in clauses {
            budget.spend(4)?;
            let all = clause.iter().try_fold(TRUE, |all, step| space.and(all, steps[step.state().index()]))?;
            any = space.or(any, all)?;
        }
        result.transitions.push(output.copy(&space.store.diagrams, any));
    }
    result.diagrams = output.diagrams;
    Ok(result)
}

struct Output {
    diagrams: Diagrams,
    known: Translations,
    /// The combination that each state stands for, from state 2 on.
    states: Vec<Diagram>,
}

impl Output {
    fn copy(&mut self, source: &Diagrams, root: Diagram) -> Diagram {
        if root == FALSE || root == TRUE {
            return sink(root == TRUE);
        } else if let Some(&copy) = self.known.get(&root) {
            return copy;
        }
        let copy = match source.node(root) {
            None => {
                self.states.push(root);
                Diagram::leaf(self.states.len() as u32 + 1)
            }
            Some(node) => {
                let (low, high) = (self.copy(source, node.low), self.copy(source, node.high));
                // A way says "further on" where a word says "not here".
                let (low, high) = if tracks::is_way(node.track) { (high, low) } else { (low, high) };
                self.diagrams.branch(Track(tracks::variable(node.track) as u32), low, high)
            }
        };
        self.known.insert(root, copy);
        copy
    }
}
