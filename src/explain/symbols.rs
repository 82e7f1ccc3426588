//! The mathematical signs for variables, states and sets of states, which all parts of an explanation write alike.

use crate::automata::State;
use crate::automata::alternation::account::{Meaning, SafraNode};
use crate::logic::{Kind, Labelling};
use crate::lower::Sort;

/// The letters that name states: of a result, of what was built before reduction, and of its operand.
pub const RESULT: char = 'q';
pub const BUILT: char = 's';
pub const OPERAND: char = 'p';
/// The letter that names the vertices of a witness.
pub const VERTEX: char = 't';

/// `q₁₂`
pub fn indexed(letter: char, index: usize) -> String {
    let lowered = |digit: u8| char::from_u32(u32::from('₀') + u32::from(digit - b'0'));
    [letter].into_iter().chain(index.to_string().bytes().filter_map(lowered)).collect()
}

/// A variable after its quantifier: with its order, unless the case of its initial tells that.
pub fn variable(name: &str, sort: Sort) -> String {
    let order = match (sort, name.starts_with(char::is_uppercase)) {
        (Sort::Node, false) | (Sort::Set, true) => "",
        (Sort::Boolean, _) => "⁰",
        (Sort::Node, _) => "¹",
        (Sort::Set, _) => "²",
    };
    format!("{order}{name}")
}

/// A set by its name; that of the nodes with a letter is `{t = a}`.
pub fn set(name: &str) -> String {
    Labelling::of_set(name).map_or(name.to_owned(), |(labelling, letter)| format!("{{{labelling} = {letter}}}"))
}

/// The variables with these names, in which a labelling counts once.
pub fn owners<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let mut owners = Vec::from_iter(names.into_iter().map(|name| Labelling::owner(name).to_owned()));
    owners.dedup();
    owners
}

/// `∃x`
pub fn quantifier(name: &str, kind: Kind) -> String {
    match kind {
        _ if Labelling::of_set(name).is_some() => format!("∃{}", set(name)),
        Kind::Bool => format!("∃{}", variable(name, Sort::Boolean)),
        Kind::Node => format!("∃{}", variable(name, Sort::Node)),
        Kind::Finite => format!("∃ᶠⁱⁿ{name}"),
        Kind::Set => format!("∃{}", variable(name, Sort::Set)),
    }
}

/// `{p₁, p₂}`
pub fn operand_states(states: impl IntoIterator<Item = State>) -> String {
    format!("{{{}}}", states.into_iter().map(|state| indexed(OPERAND, state.index())).collect::<Vec<_>>().join(", "))
}

/// The trees of a forest below `parent`. `node` writes one from its age and what is inside it.
pub fn safra_trees(
    forest: &[SafraNode],
    parent: Option<usize>,
    node: &impl Fn(usize, String) -> String,
) -> Vec<String> {
    let tree = |(number, own): (usize, &SafraNode)| {
        let states = own.states.iter().map(|state| indexed(OPERAND, state.index()));
        node(number + 1, states.chain(safra_trees(forest, Some(number), node)).collect::<Vec<_>>().join(" "))
    };
    forest.iter().enumerate().filter(|(_, own)| own.parent == parent).map(tree).collect()
}

/// The subset of a meaning, and the states that owe.
pub fn subset(meaning: &Meaning) -> String {
    let states = operand_states(meaning.states.iter().copied());
    match &meaning.owing[..] {
        _ if meaning.alone => states.trim_matches(['{', '}']).to_owned(),
        [] => states,
        owing => format!("{states}, owing {}", operand_states(owing.iter().copied())),
    }
}

/// `{p₁, p₂}, owing {p₂}, Safra (1: p₁ (2: p₂))`
pub fn meaning(meaning: &Meaning) -> String {
    let trees = safra_trees(&meaning.forest, None, &|age, inside| format!("({age}: {inside})"));
    subset(meaning) + &if trees.is_empty() { String::new() } else { format!(", Safra {}", trees.join(" ")) }
}
