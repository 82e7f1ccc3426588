//! A shortest word that two automata accept.
//!
//! Their product is built breadth first, up to the first state that accepts. Going back from there, each time to the
//! first state that leads to the present one, spells a shortest word from its end.

use super::automaton::WordAutomaton;
use super::product::{Extent, product};
use crate::automata::finite::shared::{Connective, Example, Operands, SINKS, Signature};
use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Track};

/// The set tracks at one position.
type Letter = Vec<Track>;

pub fn shortest(operands: Operands<WordAutomaton>, signature: Signature, budget: &Budget) -> Limited<Option<Example>> {
    let product = product(Connective::AND, operands, signature, Extent::UntilAccepting, budget)?;
    let last = product.accepting.len() - 1;
    if last < SINKS || !product.accepting[last] {
        return Ok(None);
    }
    let (truths, mut word) = word_to(&product, last);
    place_each_node_once(&mut word, signature);
    word[0].splice(0..0, truths);
    // Each position leads to the next, and a blank one at the end to itself.
    word.push(Letter::new());
    let blank = word.len() as u32 - 1;
    Ok(Some(Example::new(1, word, (1..=blank).chain([blank]).collect())))
}

/// Keeps only the first occurrence of each node variable, and adds a letter with those that have none.
fn place_each_node_once(word: &mut Vec<Letter>, signature: Signature) {
    word.push((0..signature.nodes).map(|index| signature.node_track(index)).collect());
    let mut placed = vec![false; signature.nodes];
    for letter in word {
        letter.retain(|&track| signature.node(track).is_none_or(|index| !placed[index]));
        for index in letter.iter().filter_map(|&track| signature.node(track)) {
            placed[index] = true;
        }
    }
}

/// The first diagram that leads to a state.
#[derive(Clone, Copy)]
enum Origin {
    Initial,
    TransitionOf(usize),
}

/// The true truth values and the letters that lead to `target`.
fn word_to(product: &WordAutomaton, target: usize) -> (Letter, Vec<Letter>) {
    let origins = origins(product, target);
    let letter = |root, state| {
        let letter = product.diagrams.lightest_letter(root, |_| None, |leaf: Diagram| leaf.index() == state);
        letter.expect("the origin of a state leads to it")
    };
    let (mut word, mut state) = (Vec::new(), target);
    while let Some(Origin::TransitionOf(source)) = origins[state] {
        word.push(letter(product.transitions[source], state));
        state = source;
    }
    word.reverse();
    (letter(product.initial, state), word)
}

/// The origin of each state up to `last`. It is an earlier state, since states are numbered as they are met.
fn origins(product: &WordAutomaton, last: usize) -> Vec<Option<Origin>> {
    let mut origins = vec![None; last + 1];
    let mut seen = vec![false; product.diagrams.nodes().len()];
    let transitions = product.transitions.iter().enumerate().skip(SINKS);
    let transitions = transitions.map(|(state, &root)| (Origin::TransitionOf(state), root));
    for (origin, root) in std::iter::once((Origin::Initial, product.initial)).chain(transitions) {
        let mut pending = vec![root];
        while let Some(part) = pending.pop() {
            if let Some(node) = product.diagrams.node(part) {
                if !seen[part.index()] {
                    seen[part.index()] = true;
                    pending.extend([node.low, node.high]);
                }
            } else if part.index() <= last {
                origins[part.index()].get_or_insert(origin);
            }
        }
    }
    origins
}
