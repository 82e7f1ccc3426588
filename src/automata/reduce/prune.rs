//! Merging states and dropping moves and clauses that others make redundant.
//!
//! Inclusion of languages alone does not license a change inside a cycle: the state that justifies dropping a move may
//! itself depend on that move. Each leaf goes through these steps, in this order, since the later ones destroy the
//! direct simulation that the earlier ones rest on. A move is *lower* if it leaves the component.
//!
//! 1. Merge states that simulate each other directly, and drop a move that another of its clause implies directly.
//!    The leaf stays equivalent under direct simulation.
//! 2. Drop a clause if each move of another is implied by one of its own, directly or because that move is lower, or
//!    in any way if no trace that stays in the component can lose.
//! 3. Drop a move that a lower move implies, or any move if no trace that stays in the component can win; by
//!    induction on the component, or on the finite time spent in it. Drop a clause with two disjoint moves.
//! 4. Replace a state by one with the same language in a lower component, or in the same one if it is transient.

use crate::automata::relations::Relations;
use crate::automata::{Automaton, Move, Recurrence, State, Structure};
use crate::budget::{Budget, Limited};

pub fn prune(
    automaton: &Automaton,
    structure: &Structure,
    relations: &Relations,
    budget: &Budget,
) -> Limited<Automaton> {
    // Direct simulation ignores the priorities in a weak component, which is right only if they are all alike.
    assert!(structure.has_tight_priorities());
    let Relations { included, direct, disjoint } = relations;
    let component = |state: State| structure.component[state.index()];
    budget.spend(automaton.state_count().pow(2) / 16)?;
    let twin = |p: State| direct.row(p).find(|&q| direct.has(q, p) && structure.follows_within(q, p)).unwrap_or(p);
    let twins: Vec<State> = automaton.states().map(twin).collect();
    let lowest = |p: State| {
        let allowed = |q: State| component(q) < component(p) || structure.recurrence_of(p) == Recurrence::Transient;
        let same = included.row(p).filter(|&q| included.has(q, p) && structure.follows_within(q, p) && allowed(q));
        same.chain([p]).min_by_key(|&q| (component(q), q)).unwrap_or(p)
    };
    let lowest: Vec<State> = automaton.states().map(lowest).collect();
    automaton.rewrite(lowest[twins[0].index()], budget, component, |source, clauses| {
        let recurrence = structure.recurrence_of(source);
        let is_lower = |step: Move| component(step.state()) < component(source);
        let implies = |u: Move, v: Move| u.direction() == v.direction() && included.has(u.state(), v.state());
        let directly = |u: Move, v: Move| relations.implies_directly(structure, source, u, v);
        let cannot_lose = matches!(recurrence, Recurrence::Accepting | Recurrence::Transient);
        let cannot_win = matches!(recurrence, Recurrence::Rejecting | Recurrence::Transient);
        for clause in clauses.iter_mut() {
            budget.spend(1 + clause.len().pow(2) / 4)?;
            for step in clause.iter_mut() {
                *step = step.to(twins[step.state().index()]);
            }
            drop_redundant(clause, |&u, &v| relations.implies(structure, source, u, v));
        }
        let clash = |u: &Move, v: &Move| u.direction() == v.direction() && disjoint.has(u.state(), v.state());
        let mut index = clauses.len();
        while let Some(last) = index.checked_sub(1) {
            index = last;
            budget.spend(clauses.len() * (1 + clauses[index].len()) / 2)?;
            let hard = &clauses[index];
            let met =
                |&v: &Move| hard.iter().any(|&u| directly(u, v) || ((cannot_lose || is_lower(v)) && implies(u, v)));
            if (0..clauses.len()).any(|other| other != index && clauses[other].iter().all(met)) {
                clauses.remove(index);
            }
        }
        clauses.retain(|clause| !clause.iter().any(|u| clause.iter().any(|v| clash(u, v))));
        for clause in clauses.iter_mut() {
            drop_redundant(clause, |&u, &v| (cannot_win || is_lower(u)) && implies(u, v));
            for step in clause.iter_mut() {
                *step = step.to(lowest[step.state().index()]);
            }
        }
        Ok(())
    })
}

/// Drops, one at a time, each move that another remaining move `implies`.
fn drop_redundant(clause: &mut Vec<Move>, implies: impl Fn(&Move, &Move) -> bool) {
    for index in (0..clause.len()).rev() {
        if (0..clause.len()).any(|other| other != index && implies(&clause[other], &clause[index])) {
            clause.remove(index);
        }
    }
}
