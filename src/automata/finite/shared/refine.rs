//! Moore's partition refinement over shared diagrams.
//!
//! States start in classes by whether they accept. Each round [renames](Refinement::rename) the leaves to their classes
//! and hash-conses the diagrams again, so that equal behaviour shows as equal diagrams. The caller then
//! [splits](Refinement::split) the classes whose states have different diagrams. When nothing splits, the classes are
//! the states of the minimal automaton.
//!
//! The largest part of a class keeps its number, and only nodes above a state that changed its number are hashed again.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::automata::Context;
use crate::budget::Limited;
use crate::diagram::{Diagram, Diagrams};

/// There are no more classes than states, so the number of one fits a leaf.
pub type Class = u32;

pub struct Refinement<'a> {
    source: &'a Diagrams,
    /// For each state.
    class: Vec<Class>,
    /// For each class, how many states it has.
    sizes: Vec<u32>,
    /// For each state, whether its class changed since the diagrams were last renamed.
    moved: Vec<bool>,
    /// At least the number of those that did.
    moved_count: usize,
    /// The diagrams with classes at the leaves, among stale ones from earlier rounds.
    renamed: Diagrams,
    /// For each node of the source, its diagram in `renamed`.
    images: Vec<Diagram>,
    /// For each node of the source, whether the last renaming made its image anew.
    changed: Vec<bool>,
    context: Context<'a>,
}

impl<'a> Refinement<'a> {
    /// Starts from classes numbered from zero without gaps.
    pub fn new(source: &'a Diagrams, class: Vec<Class>, context: Context<'a>) -> Self {
        let mut sizes = vec![0; class.iter().max().map_or(0, |&last| last as usize + 1)];
        for &class in &class {
            sizes[class as usize] += 1;
        }
        let (states, nodes) = (class.len(), source.nodes().len());
        Self {
            source,
            class,
            sizes,
            moved: vec![true; states],
            moved_count: states,
            renamed: Diagrams::default(),
            images: vec![Diagram::NONE; nodes],
            changed: vec![true; nodes],
            context,
        }
    }

    /// Whether each state is alone in its class.
    pub fn is_discrete(&self) -> bool {
        self.sizes.len() == self.class.len()
    }

    /// Brings [`Self::image`] up to date with the classes.
    pub fn rename(&mut self) -> Limited<()> {
        let (nodes, budget) = (self.source.nodes(), self.context.budget);
        let many_moved = self.moved_count * self.context.thresholds().fresh_renaming_parts > self.class.len();
        let afresh = many_moved || self.renamed.nodes().len() > nodes.len();
        if afresh {
            self.renamed.clear();
        }
        budget.spend(nodes.len() / 8)?;
        // A node comes after its branches, so their images are up to date.
        for (index, node) in nodes.iter().enumerate() {
            self.changed[index] = afresh || self.has_changed(node.low) || self.has_changed(node.high);
            if self.changed[index] {
                budget.spend(1)?;
                self.images[index] =
                    self.renamed.try_branch(node.track, self.image(node.low), self.image(node.high))?;
            }
        }
        self.moved.fill(false);
        self.moved_count = 0;
        Ok(())
    }

    #[inline]
    fn has_changed(&self, diagram: Diagram) -> bool {
        if diagram.is_leaf() { self.moved[diagram.index()] } else { self.changed[diagram.index()] }
    }

    /// A diagram of the source with classes at the leaves.
    #[inline]
    pub fn image(&self, diagram: Diagram) -> Diagram {
        if diagram.is_leaf() { Diagram::leaf(self.class[diagram.index()]) } else { self.images[diagram.index()] }
    }

    /// Splits the classes so that the states of each have one behaviour. Gives whether any was split.
    pub fn split<B: Copy + Eq + Hash>(&mut self, behaviours: &[B]) -> Limited<bool> {
        self.context.budget.spend(behaviours.len() / 2)?;
        let origins = self.separate(behaviours);
        if origins.is_empty() {
            return Ok(false);
        }
        self.give_old_numbers_to_largest_parts(&origins);
        Ok(true)
    }

    /// Moves each state that behaves unlike the first of its class to a new class. Gives the origin of each new class.
    fn separate<B: Copy + Eq + Hash>(&mut self, behaviours: &[B]) -> Vec<Class> {
        let mut first_behaviour: Vec<Option<B>> = vec![None; self.sizes.len()];
        let mut parts: FxHashMap<(Class, B), Class> = FxHashMap::default();
        let mut origins = Vec::new();
        for (class, &behaviour) in self.class.iter_mut().zip(behaviours) {
            let first = *first_behaviour[*class as usize].get_or_insert(behaviour);
            if behaviour == first {
                continue;
            }
            let unused = self.sizes.len() as Class;
            let part = *parts.entry((*class, behaviour)).or_insert(unused);
            if part == unused {
                origins.push(*class);
                self.sizes.push(0);
            }
            self.sizes[*class as usize] -= 1;
            self.sizes[part as usize] += 1;
            *class = part;
        }
        origins
    }

    /// Afterwards the states that have moved are those in the new classes, and they are as few as can be.
    fn give_old_numbers_to_largest_parts(&mut self, origins: &[Class]) {
        let old_count = self.sizes.len() - origins.len();
        let mut largest_part: Vec<usize> = (0..old_count).collect();
        for (part, &origin) in (old_count..).zip(origins) {
            let largest = &mut largest_part[origin as usize];
            if self.sizes[part] > self.sizes[*largest] {
                *largest = part;
            }
        }
        let mut number: Vec<Class> = (0..self.sizes.len() as Class).collect();
        for (origin, &part) in largest_part.iter().enumerate() {
            number.swap(origin, part);
            self.sizes.swap(origin, part);
        }
        for (class, moved) in self.class.iter_mut().zip(&mut self.moved) {
            *class = number[*class as usize];
            *moved |= *class as usize >= old_count;
            self.moved_count += usize::from(*moved);
        }
    }

    /// Prepares to copy the quotient, after a round that split nothing. Also gives an old state for each new one.
    pub fn quotient(&self) -> (Quotient<'_>, Vec<usize>) {
        let mut states = vec![Diagram::NONE; self.sizes.len()];
        let mut representatives = Vec::new();
        for (state, &class) in self.class.iter().enumerate() {
            if states[class as usize] == Diagram::NONE {
                states[class as usize] = Diagram::leaf(representatives.len() as u32);
                representatives.push(state);
            }
        }
        let copies = vec![Diagram::NONE; self.renamed.nodes().len()];
        (Quotient { refinement: self, states, copies, diagrams: Diagrams::default() }, representatives)
    }
}

/// The classes as states, numbered in the order of their first members, so that the sinks keep their numbers.
pub struct Quotient<'r> {
    refinement: &'r Refinement<'r>,
    /// For each class, its leaf in the quotient.
    states: Vec<Diagram>,
    /// For each renamed node, its copy if it has one yet.
    copies: Vec<Diagram>,
    diagrams: Diagrams,
}

impl Quotient<'_> {
    /// A diagram of the source as one of the quotient.
    pub fn copy(&mut self, diagram: Diagram) -> Diagram {
        let mut state = |class: Diagram| self.states[class.index()];
        self.diagrams.copy(&self.refinement.renamed, self.refinement.image(diagram), &mut self.copies, &mut state)
    }

    /// The store of all the copies.
    pub fn finish(mut self) -> Diagrams {
        self.diagrams.freeze();
        self.diagrams
    }
}
