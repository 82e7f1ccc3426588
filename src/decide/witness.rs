//! Values for variables.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::budget::{Budget, Limited};
use crate::logic::{Alphabet, Labelling, Name};
use crate::regular::{Path, RegularSet, RegularTree};

/// The value of a variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Bool(bool),
    Node(Path),
    Set(RegularSet),
}

impl Value {
    pub fn is_finite(&self) -> bool {
        !matches!(self, Self::Set(set) if !set.is_finite())
    }

    /// The value as a set: a node is a singleton, and a truth value says whether the root is a member.
    pub fn to_set(&self, directions: u8) -> RegularSet {
        match self {
            Self::Bool(value) => RegularSet::of_nodes(directions, value.then_some(&[][..])),
            Self::Node(path) => RegularSet::of_nodes(directions, [&path[..]]),
            Self::Set(set) => set.clone(),
        }
    }
}

/// An example or a counter-example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    pub directions: u8,
    /// In the order of the goal's variables; never empty.
    pub values: Vec<(Name, Value)>,
    /// For each value, the labelling that it is a set of.
    pub labellings: Vec<Option<Arc<Labelling>>>,
}

/// A variable as the user sees it: one of the goal, or a labelling.
pub struct Shown<'w> {
    pub name: Name,
    pub alphabet: Option<&'w Alphabet>,
    /// One, unless it is a labelling.
    pub values: &'w [(Name, Value)],
    /// Where those stand among all.
    positions: Range<usize>,
}

impl Shown<'_> {
    /// Whether it holds a node with this label of the [tree](Witness::tree), or has another letter than the first there.
    pub fn holds(&self, label: &[bool]) -> bool {
        label[self.positions.clone()].contains(&true)
    }

    /// The letter that a labelling has at such a node.
    pub fn letter(&self, label: &[bool]) -> Option<&Name> {
        self.alphabet.map(|alphabet| &alphabet.letters[alphabet.letter(&label[self.positions.clone()])])
    }

    /// What it writes at such a node: `X` if the set holds it, and `t=a` for a labelling.
    pub fn mark(&self, label: &[bool]) -> Option<String> {
        match self.letter(label) {
            Some(letter) => Some(format!("{}={letter}", self.name)),
            None => self.holds(label).then(|| self.name.to_string()),
        }
    }
}

impl Witness {
    /// Of two labellings with one name the second gets a prime.
    pub fn shown(&self) -> Vec<Shown<'_>> {
        let (mut shown, mut taken, mut start) = (Vec::new(), FxHashSet::default(), 0);
        while let Some((name, _)) = self.values.get(start) {
            let labelling = self.labellings[start].as_deref();
            let mut name = labelling.map_or(name, |own| &own.name).clone();
            while !taken.insert(name.clone()) && labelling.is_some() {
                name = format!("{name}'").into();
            }
            let alphabet = labelling.map(|own| &*own.alphabet);
            let positions = start..start + alphabet.map_or(1, |own| own.tracked().len());
            start = positions.end;
            shown.push(Shown { name, alphabet, values: &self.values[positions.clone()], positions });
        }
        shown
    }

    /// All values as one minimal tree, whose labels say for each variable in turn whether it holds the node.
    /// Values found apart can have a product far larger than themselves, so give it a limit.
    pub fn tree(&self, budget: &Budget) -> Limited<RegularTree<Vec<bool>>> {
        let sets: Vec<_> = self.values.iter().map(|(_, value)| value.to_set(self.directions)).collect();
        RegularTree::product(self.directions, &sets.iter().collect::<Vec<_>>(), budget)
    }
}
