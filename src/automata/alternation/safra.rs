//! Safra's construction, with Piterman's ordering of nodes by age, over the traces that may be rejecting.
//!
//! Each watched trace sits at one node of a forest. A trace that enters a region starts in a new root, and one that
//! meets the region's odd priority moves to a new child of its node. A node is *green* when all its traces are below
//! it; it then takes them back. Some trace is rejecting exactly if some node lives for ever and is green infinitely
//! often. So the oldest node that dies or is green decides the priority of a step: even for death, odd for green.
//!
//! Rejecting weak components need no forest. Their [breakpoint](super::breakpoint) is one more root, which is green
//! as long as it lives.

use super::breakpoint::{Breakpoint, Owing};
use super::watch::{Label, Slot, Watch, Watcher};
use crate::automata::{Priority, State};
use crate::budget::{Exhausted, Limited};

/// Slots and priorities both take two numbers for each node.
const MOST_NODES: usize = 1 << 14;

pub struct Safra<'a>(pub Breakpoint<'a>);

/// A Safra forest. Nodes are numbered by age, oldest first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Forest {
    /// For each node.
    pub parents: Vec<Option<u16>>,
    /// The node of each trace, in the order of the watches.
    pub traces: Vec<(Watch, u16)>,
    pub owing: Owing,
    /// How many nodes are older than the breakpoint's; zero if nothing is owed.
    pub older_than_owing: u16,
}

impl Watcher for Safra<'_> {
    type Memory = Forest;
    /// For each position in post-order: node `n`, or its new child, numbered `n` plus the number of nodes.
    type Layout = Vec<usize>;

    fn labels(&self, forest: &Forest) -> Limited<(Vec<Label>, Vec<usize>)> {
        let count = forest.parents.len();
        if count >= MOST_NODES {
            return Err(Exhausted::Size("a Safra tree has more than 16,000 nodes"));
        }
        let mut width = vec![2u16; count];
        for node in (0..count).rev() {
            forest.parents[node].into_iter().for_each(|parent| width[usize::from(parent)] += width[node]);
        }
        let (mut first, mut free, mut free_for_roots) = (vec![0; count], vec![0; count], 0);
        let mut layout = vec![0; 2 * count];
        for node in 0..count {
            let next = forest.parents[node].map_or(&mut free_for_roots, |parent| &mut free[usize::from(parent)]);
            first[node] = std::mem::replace(next, *next + width[node]);
            free[node] = first[node];
            let end = usize::from(first[node] + width[node]);
            (layout[end - 2], layout[end - 1]) = (count + node, node);
        }
        let mut labels = self.0.labels(&forest.owing)?.0;
        labels.extend(forest.traces.iter().map(|&(watch, node)| {
            let (first, end) = (first[usize::from(node)], first[usize::from(node)] + width[usize::from(node)]);
            Label { watch, plain: Slot::new(first, end - 1), marked: Slot::new(end - 2, end - 2) }
        }));
        labels.sort_unstable_by_key(|label| label.watch);
        Ok((labels, layout))
    }

    fn advance(
        &self,
        old: &Forest,
        layout: &Vec<usize>,
        states: &[State],
        traces: &[(Watch, Slot)],
    ) -> (Forest, Priority) {
        let count = old.parents.len();
        let parent = |node: usize| if node < count { old.parents[node].map(usize::from) } else { Some(node - count) };
        let placed = traces.iter().filter_map(|&(watch, slot)| Some((watch, *layout.get(slot.position())?)));
        let mut nodes = vec![Fate::default(); 2 * count];
        placed.clone().for_each(|(_, node)| nodes[node].occupied = true);
        for node in (0..2 * count).rev() {
            nodes[node].alive |= nodes[node].occupied;
            parent(node).into_iter().for_each(|parent| nodes[parent].alive |= nodes[node].alive);
        }

        let mut new = Forest::default();
        let mut survivors_older_than_owing = 0;
        for node in 0..2 * count {
            let above = parent(node).map(|parent| nodes[parent]);
            if let Some(above) = above.filter(|above| above.absorbs) {
                nodes[node] = Fate { number: above.number, absorbs: true, ..nodes[node] };
            } else if nodes[node].alive {
                nodes[node] = Fate { number: new.parents.len() as u16, absorbs: !nodes[node].occupied, ..nodes[node] };
                new.parents.push(above.map(|above| above.number));
                survivors_older_than_owing += u16::from(node < usize::from(old.older_than_owing));
            }
        }
        new.traces.extend(placed.map(|(watch, node)| (watch, nodes[node].number)));
        self.plant(&mut new, states);

        let (owing, breakpoint) = self.0.advance(&old.owing, &(), states, traces);
        if !owing.0.is_empty() {
            new.older_than_owing =
                if breakpoint.accepts() { new.parents.len() as u16 } else { survivors_older_than_owing };
        }
        new.owing = owing;

        // Ages are doubled, to fit the breakpoint in between.
        let oldest = (0..count).find(|&node| !nodes[node].occupied).map(|node| (2 * node + 1, !nodes[node].alive));
        let own = (!old.owing.0.is_empty()).then_some((2 * usize::from(old.older_than_owing), breakpoint.accepts()));
        let event = oldest.into_iter().chain(own).min();
        let priority = event.map_or(0, |(age, died)| {
            let rank = age / 2 + usize::from(own.is_some_and(|own| own.0 < age));
            2 * (MOST_NODES + 1 - rank) - usize::from(!died)
        });
        (new, Priority(priority as u16))
    }
}

/// What a step does to a node.
#[derive(Clone, Copy, Default)]
struct Fate {
    /// A trace sits at it.
    occupied: bool,
    /// A trace sits at it or below.
    alive: bool,
    /// It or a node above is green.
    absorbs: bool,
    /// The node of the new forest that gets its traces.
    number: u16,
}

impl Safra<'_> {
    /// Starts the traces of `states` that are not yet in the forest: a new root for each region, outer regions first.
    fn plant(&self, forest: &mut Forest, states: &[State]) {
        let watches = self.0.watches;
        let is_new = |watch: &Watch| forest.traces.binary_search_by_key(watch, |trace| trace.0).is_err();
        let all = states.iter().flat_map(|&state| watches.of(state));
        let mut fresh: Vec<_> = all.filter(|watch| !watches.is_weak(*watch) && is_new(watch)).collect();
        fresh.sort_unstable_by_key(|&watch| watches.region(watch));
        for region in fresh.chunk_by(|&a, &b| watches.region(a) == watches.region(b)) {
            let root = forest.parents.len() as u16;
            forest.parents.push(None);
            forest.traces.extend(region.iter().map(|&watch| (watch, root)));
        }
        forest.traces.sort_unstable();
    }
}
