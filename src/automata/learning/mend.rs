//! What Pathfinder learns from cycles on which Automaton beats him.
//!
//! If he has not tried some direction there, he takes it. Otherwise the cycles spell trees, which become samples. If
//! one is an example of its position, the search has gained that. If none is, each satisfies all that he kept and
//! followed, but not its position, so a state that he dropped rejects it. What he kept then becomes a *decoy*, together
//! with all states that accept the tree. From then on he keeps a state outside each decoy.

use smallvec::SmallVec;

use super::arena::{Arena, PositionId};
use super::sets::Status;
use crate::budget::Limited;

/// One of Automaton's choices on the cycles.
pub struct Node {
    pub position: PositionId,
    pub choice: usize,
    /// For each direction in which Pathfinder answers, the node that he comes to.
    pub next: Vec<(usize, usize)>,
}

pub fn mend_walk(arena: &mut Arena, nodes: &[Node]) -> Limited<()> {
    for node in nodes {
        if arena.try_other_direction(node.position, node.choice)? {
            return Ok(());
        }
    }
    learn(arena, nodes)
}

/// Her tree comes from solving a game, which is costly, so he tries every new direction on it at once.
pub fn mend_tree(arena: &mut Arena, nodes: &[Node]) -> Limited<()> {
    let mut has_turned = false;
    for node in nodes {
        has_turned |= arena.try_other_direction(node.position, node.choice)?;
    }
    if has_turned { Ok(()) } else { learn(arena, nodes) }
}

/// The samples or decoys of cycles on which he has tried every direction.
fn learn(arena: &mut Arena, nodes: &[Node]) -> Limited<()> {
    let (first, mut roots) = (arena.sets.samples.len(), Vec::new());
    for node in nodes {
        let mut children = SmallVec::new();
        for direction in 0..usize::from(arena.conjunction.automaton.directions()) {
            let on_cycle = node.next.iter().find(|&&(own, _)| own == direction).map(|&(_, next)| first + next);
            children.push(arena.sample_below(node.position, node.choice, direction)?.or(on_cycle).unwrap_or(0));
        }
        roots.push(arena.root(node.position, node.choice, children));
    }
    arena.sets.samples.add_cycle(roots)?;
    for node in nodes {
        if arena.status(node.position)? != Status::Open {
            return Ok(());
        }
    }
    for (sample, node) in (first..).zip(nodes) {
        let (set, _) = arena.macro_state(node.position);
        let kept = arena.sets.states(set).to_vec();
        arena.sets.samples.add_decoy(sample, &kept);
    }
    Ok(())
}
