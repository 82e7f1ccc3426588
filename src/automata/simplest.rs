//! Making an accepted regular tree simpler, so that a person can read it.
//!
//! A winning strategy takes whatever detours its solver did. So try to let one subtree stand in for another, or to
//! clear a track, and keep each change after which the tree is smaller and still accepted.

use super::Context;
use super::membership::LetterTree;
use crate::budget::Limited;

/// A tree that is no larger than `tree`, and of which `is_example` holds too.
pub fn simplest(
    mut tree: LetterTree,
    is_example: impl Fn(&LetterTree) -> Limited<bool>,
    context: Context,
) -> Limited<LetterTree> {
    context.budget.attempt(context.thresholds().simplifying_work, || {
        'improve: loop {
            for candidate in variants(&tree.clone()) {
                context.budget.spend(8 * tree.len())?;
                if weight(&candidate) < weight(&tree) && is_example(&candidate)? {
                    tree = candidate;
                    continue 'improve;
                }
            }
            return Ok(());
        }
    })?;
    Ok(tree)
}

fn weight(tree: &LetterTree) -> (usize, usize) {
    (tree.len(), (0..tree.len()).map(|vertex| tree.label(vertex).len()).sum())
}

fn variants(tree: &LetterTree) -> impl Iterator<Item = LetterTree> {
    let vertices = move || 0..tree.len();
    let labels = move || vertices().map(|vertex| tree.label(vertex).clone()).collect::<Vec<_>>();
    let children = move || vertices().flat_map(|vertex| tree.children(vertex)).copied().collect::<Vec<_>>();
    let replaced = move |(old, new): (usize, usize)| {
        let (mut labels, mut children, width) = (labels(), children(), usize::from(tree.directions()));
        labels[old] = labels[new].clone();
        children.copy_within(new * width..(new + 1) * width, old * width);
        LetterTree::new(tree.directions(), labels, children)
    };
    let cleared = move |(vertex, index): (usize, usize)| {
        let mut labels = labels();
        labels[vertex].remove(index);
        LetterTree::new(tree.directions(), labels, children())
    };
    let pairs =
        vertices().flat_map(move |old| vertices().rev().filter(move |&new| new != old).map(move |new| (old, new)));
    let tracks = vertices().flat_map(move |vertex| (0..tree.label(vertex).len()).map(move |index| (vertex, index)));
    pairs.map(replaced).chain(tracks.map(cleared))
}
