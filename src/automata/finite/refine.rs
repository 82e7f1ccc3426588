//! Moore's partition refinement over shared diagrams.
//!
//! Each round renames the leaves to their classes and hash-conses the diagrams again, so that equal behaviour shows as
//! equal diagrams. The largest part of a class keeps its number, and only nodes above a state that changed its number
//! are hashed again.

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Limited};
use crate::diagram::{Diagram, Diagrams};

pub struct Refinement<'a> {
    source: &'a Diagrams,
    /// For each state.
    class: Vec<u32>,
    /// For each class.
    sizes: Vec<u32>,
    /// For each state, whether its class changed since the diagrams were last renamed.
    moved: Vec<bool>,
    moved_count: usize,
    renamed: Diagrams,
    /// For each node of the source, its diagram in `renamed`, and whether the last round changed it.
    images: Vec<Diagram>,
    changed: Vec<bool>,
    budget: &'a Budget,
}

impl<'a> Refinement<'a> {
    /// Starts from classes numbered from zero without gaps.
    pub fn new(source: &'a Diagrams, class: Vec<u32>, budget: &'a Budget) -> Self {
        let mut sizes = vec![0; class.iter().max().map_or(0, |&last| last as usize + 1)];
        class.iter().for_each(|&class| sizes[class as usize] += 1);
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
            budget,
        }
    }

    pub fn is_discrete(&self) -> bool {
        self.sizes.len() == self.class.len()
    }

    /// Brings [`Self::image`] up to date with the classes.
    pub fn rename(&mut self) -> Limited<()> {
        let nodes = self.source.nodes();
        let afresh = self.moved_count * 3 > self.class.len() || self.renamed.nodes().len() > nodes.len();
        if afresh {
            self.renamed.clear();
        }
        self.budget.spend(nodes.len() / 8)?;
        for (index, node) in nodes.iter().enumerate() {
            let is_stale = |d: Diagram| if d.is_leaf() { self.moved[d.index()] } else { self.changed[d.index()] };
            self.changed[index] = afresh || is_stale(node.low) || is_stale(node.high);
            if self.changed[index] {
                self.budget.spend(1)?;
                self.images[index] = self.renamed.branch(node.track, self.image(node.low), self.image(node.high));
            }
        }
        self.moved.fill(false);
        self.moved_count = 0;
        Ok(())
    }

    /// A diagram of the source with classes at the leaves.
    #[inline]
    pub fn image(&self, diagram: Diagram) -> Diagram {
        if diagram.is_leaf() { Diagram::leaf(self.class[diagram.index()]) } else { self.images[diagram.index()] }
    }

    /// Splits the classes by a signature for each state. Gives whether any was split.
    pub fn split(&mut self, signatures: &[u64]) -> Limited<bool> {
        self.budget.spend(signatures.len() / 2)?;
        let old_count = self.sizes.len();
        let mut first: Vec<Option<u64>> = vec![None; old_count];
        let mut parts: FxHashMap<(u32, u64), u32> = FxHashMap::default();
        let mut origins = Vec::new();
        for (class, &signature) in self.class.iter_mut().zip(signatures) {
            if *first[*class as usize].get_or_insert(signature) != signature {
                let part = *parts.entry((*class, signature)).or_insert_with(|| {
                    origins.push(*class);
                    self.sizes.push(0);
                    self.sizes.len() as u32 - 1
                });
                self.sizes[*class as usize] -= 1;
                self.sizes[part as usize] += 1;
                *class = part;
            }
        }
        if origins.is_empty() {
            return Ok(false);
        }
        let mut largest: Vec<usize> = (0..old_count).collect();
        for (part, &origin) in (old_count..).zip(&origins) {
            let best = &mut largest[origin as usize];
            *best = if self.sizes[part] > self.sizes[*best] { part } else { *best };
        }
        let mut number: Vec<u32> = (0..self.sizes.len() as u32).collect();
        for (origin, &part) in largest.iter().enumerate() {
            number.swap(origin, part);
            self.sizes.swap(origin, part);
        }
        for (class, moved) in self.class.iter_mut().zip(&mut self.moved) {
            *class = number[*class as usize];
            *moved |= *class as usize >= old_count;
            self.moved_count += usize::from(*moved);
        }
        Ok(true)
    }

    /// Prepares to copy the quotient, after a round that split nothing.
    pub fn quotient(&self) -> Quotient<'_> {
        let (mut number, mut representatives) = (vec![u32::MAX; self.sizes.len()], Vec::new());
        for (state, &class) in self.class.iter().enumerate() {
            if number[class as usize] == u32::MAX {
                number[class as usize] = representatives.len() as u32;
                representatives.push(state);
            }
        }
        let copies = vec![Diagram::NONE; self.renamed.nodes().len()];
        Quotient { refinement: self, number, representatives, copies, diagrams: Diagrams::default() }
    }
}

/// The classes as states, numbered in the order of their first members, so that the sinks keep their numbers.
pub struct Quotient<'r> {
    refinement: &'r Refinement<'r>,
    /// For each class.
    number: Vec<u32>,
    /// For each new state.
    pub representatives: Vec<usize>,
    copies: Vec<Diagram>,
    pub diagrams: Diagrams,
}

impl Quotient<'_> {
    /// A diagram of the source as one of the quotient.
    pub fn copy(&mut self, diagram: Diagram) -> Diagram {
        let mut leaf = |class: Diagram| Diagram::leaf(self.number[class.index()]);
        self.diagrams.copy(&self.refinement.renamed, self.refinement.image(diagram), &mut self.copies, &mut leaf)
    }
}
