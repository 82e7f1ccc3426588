//! "Exists" for automata on words: the subset construction.
//!
//! The hidden variable may reach past the end of the word. In `ex1 y: x < y`, the word that ends at `x` has no position
//! for `y`. So a subset accepts if one of its members does after some *padding*: further letters in which only the
//! hidden variable has members.

use super::automaton::WordAutomaton;
use crate::automata::Context;
use crate::automata::finite::shared::Signed;
use crate::automata::finite::shared::inclusion::{Claim, Comparable};
use crate::automata::finite::shared::members::Member;
use crate::automata::finite::shared::subsets::{Hidden, Subsets};
use crate::budget::Limited;
use crate::diagram::{Diagrams, Track};

/// The members say all there is to know, so one tag serves.
const TAG: u32 = 0;

pub fn project(operand: &Signed<WordAutomaton>, hidden: Track, context: Context) -> Limited<WordAutomaton> {
    let (source, negated) = (&*operand.automaton, operand.negated);
    let is_node = source.signature.node(hidden).is_some();
    let after_padding = accepts_after_padding(source, negated, hidden);
    let accepts = |member: &Member| {
        let state = member.diagram().index();
        if is_node && member.is_placed() { source.accepting[state] != negated } else { after_padding[state] }
    };
    let kind = if is_node { Hidden::NodeOfWord } else { Hidden::SetOrTruth };
    let mut subsets = Subsets::new(source, negated, hidden, kind, context);
    let initial = subsets.open(TAG);
    subsets.push(source.initial, !is_node);
    let mut result = WordAutomaton::starting(source.signature.without(hidden), subsets.close(initial)?);
    let mut members = Vec::new();
    while result.transitions.len() < subsets.state_count() {
        context.budget.report_states(subsets.state_count());
        subsets.state(result.transitions.len()).members().clone_into(&mut members);
        result.accepting.push(members.iter().any(accepts));
        let successors = subsets.open(TAG);
        for member in &members {
            subsets.push(source.transitions[member.diagram().index()], member.is_placed());
        }
        result.transitions.push(subsets.close(successors)?);
    }
    result.diagrams = subsets.diagrams;
    Ok(result)
}

/// For each state, whether some padding leads to acceptance. For a hidden node it must be one that places it.
fn accepts_after_padding(source: &WordAutomaton, negated: bool, hidden: Track) -> Vec<bool> {
    let is_node = source.signature.node(hidden).is_some();
    let mut accepts = Vec::with_capacity(source.transitions.len());
    // For each state, those that lead to it on a letter of padding after which more may follow.
    let mut predecessors = vec![Vec::new(); source.transitions.len()];
    for (state, &transition) in source.transitions.iter().enumerate() {
        let [clear, set] = [false, true].map(|bit| {
            // A node that the word does not have lies just past its end. Setting the track of one that it has, or
            // setting it again in later padding, changes nothing.
            let letter = |track| if track == hidden { bit } else { source.signature.node(track).is_some() };
            source.diagrams.evaluate(transition, letter).index()
        });
        predecessors[clear].push(state);
        if is_node {
            accepts.push(source.accepting[set] != negated);
        } else {
            accepts.push(source.accepting[state] != negated);
            predecessors[set].push(state);
        }
    }
    let mut pending: Vec<usize> = (0..accepts.len()).filter(|&state| accepts[state]).collect();
    while let Some(state) = pending.pop() {
        for &predecessor in &predecessors[state] {
            if !accepts[predecessor] {
                accepts[predecessor] = true;
                pending.push(predecessor);
            }
        }
    }
    accepts
}

impl Comparable for WordAutomaton {
    fn diagrams(&self) -> &Diagrams {
        &self.diagrams
    }

    fn states(&self) -> usize {
        self.transitions.len()
    }

    fn premises(&self, claim: Claim, negated: bool, premises: &mut Vec<Claim>) -> bool {
        let Claim::Diagrams { small, large } = claim else { unreachable!("a word automaton has no lines") };
        let (small, large) = (small.index(), large.index());
        premises.push(Claim::Diagrams { small: self.transitions[small], large: self.transitions[large] });
        let accepts = |state: usize| self.accepting[state] != negated;
        accepts(large) || !accepts(small)
    }
}
