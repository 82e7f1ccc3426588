//! A graph in layers, after Sugiyama, Tagawa and Toda: ranks, then an order in each with few crossings, then places.
//!
//! Nodes take the even ranks. An edge has a cell of its own in every rank that it passes, and its label is one of these,
//! in an odd rank. Cells never overlap and edges bend only between ranks, so nothing is ever drawn over a label.

use std::collections::VecDeque;

use super::model::Graph;

const SWEEPS: usize = 12;
const SETTLING_ROUNDS: usize = 150;
/// How much harder the inner cells of an edge pull on each other than nodes do, which keeps long edges straight.
const STIFFNESS: f64 = 5.0;

/// A node, a label, or a point that an edge passes.
pub struct Cell {
    pub rank: usize,
    /// The cells that it is linked to in the rank before, and in the rank after.
    neighbours: [Vec<usize>; 2],
}

pub struct Layers {
    /// The number of nodes, whose cells come first.
    nodes: usize,
    pub cells: Vec<Cell>,
    /// The cells of each rank, in order.
    pub ranks: Vec<Vec<usize>>,
    /// For each edge, its cells from end to end. The second has the label.
    pub chains: Vec<Vec<usize>>,
}

/// Gives the nodes that `start` leads to, and that have none yet, their distance from it.
fn distances(successors: &[Vec<usize>], start: usize, known: &mut [Option<usize>]) {
    known[start] = Some(0);
    let mut pending = VecDeque::from([(start, 0)]);
    while let Some((node, distance)) = pending.pop_front() {
        for &next in &successors[node] {
            if known[next].is_none() {
                known[next] = Some(distance + 1);
                pending.push_back((next, distance + 1));
            }
        }
    }
}

/// The level of each node: its longest way from the start, where a cycle counts only as long as it leads away.
fn levels(graph: &Graph) -> Vec<usize> {
    let count = graph.nodes.len();
    let mut successors = vec![Vec::new(); count];
    graph.edges.iter().for_each(|edge| successors[edge.from].push(edge.to));
    let (mut depth, mut reach) = (vec![None; count], vec![vec![None; count]; count]);
    for (node, reach) in reach.iter_mut().enumerate() {
        if depth[node].is_none() {
            distances(&successors, node, &mut depth);
        }
        distances(&successors, node, reach);
    }
    let forward =
        graph.edges.iter().filter(|edge| depth[edge.to] > depth[edge.from] || reach[edge.to][edge.from].is_none());
    let (forward, mut level, mut changed) = (forward.collect::<Vec<_>>(), vec![0; count], true);
    while std::mem::take(&mut changed) {
        for edge in &forward {
            changed |= level[edge.to] <= level[edge.from];
            level[edge.to] = level[edge.to].max(level[edge.from] + 1);
        }
    }
    level
}

impl Layers {
    pub fn of(graph: &Graph) -> Self {
        let cell = |rank| Cell { rank, neighbours: Default::default() };
        let mut cells: Vec<_> = levels(graph).into_iter().map(|level| cell(2 * level)).collect();
        let mut chains = Vec::new();
        for edge in &graph.edges {
            let (from, to) = (cells[edge.from].rank, cells[edge.to].rank);
            let passed: Vec<_> =
                if from <= to { (from + 1..to.max(from + 2)).collect() } else { (to + 1..from).rev().collect() };
            let inner = cells.len()..cells.len() + passed.len();
            cells.extend(passed.into_iter().map(cell));
            let chain: Vec<_> = [edge.from].into_iter().chain(inner).chain([edge.to]).collect();
            for link in chain.windows(2) {
                let down = cells[link[0]].rank < cells[link[1]].rank;
                cells[link[0]].neighbours[usize::from(down)].push(link[1]);
                cells[link[1]].neighbours[usize::from(!down)].push(link[0]);
            }
            chains.push(chain);
        }
        let ranks = vec![Vec::new(); cells.iter().map(|cell| cell.rank + 1).max().unwrap_or(0)];
        let mut layers = Self { nodes: graph.nodes.len(), cells, ranks, chains };
        layers.order();
        layers
    }

    /// Starts from depth-first orders, sorts ranks by the mean place of their neighbours, and keeps the best.
    fn order(&mut self) {
        let mut best = (usize::MAX, Vec::new());
        for start in 0..4 {
            self.fill(start & 1 == 1, start & 2 == 2);
            let mut place = vec![0; self.cells.len()];
            self.ranks.iter().flat_map(|rank| rank.iter().enumerate()).for_each(|(index, &cell)| place[cell] = index);
            for sweep in 0..=SWEEPS {
                let crossings = self.ranks.iter().map(|rank| self.crossings_after(rank, &place)).sum();
                if crossings < best.0 {
                    best = (crossings, self.ranks.clone());
                }
                if best.0 > 0 && sweep < SWEEPS {
                    self.sweep(sweep % 2, &mut place);
                }
            }
        }
        self.ranks = best.1;
    }

    /// Puts the cells into their ranks as a search meets them, which may go `backwards` through neighbours, and may
    /// go `upwards` too.
    fn fill(&mut self, backwards: bool, upwards: bool) {
        self.ranks.iter_mut().for_each(Vec::clear);
        let (mut seen, mut pending) = (vec![false; self.cells.len()], Vec::from_iter((0..self.cells.len()).rev()));
        while let Some(cell) = pending.pop() {
            if !std::mem::replace(&mut seen[cell], true) {
                let Cell { rank, neighbours: [before, after] } = &self.cells[cell];
                self.ranks[*rank].push(cell);
                pending.extend(before.iter().filter(|_| upwards));
                if backwards { pending.extend(after) } else { pending.extend(after.iter().rev()) }
            }
        }
    }

    /// The crossings between the links of two cells on one side, when `left` stands before `right`.
    fn crossings(&self, left: usize, right: usize, side: usize, place: &[usize]) -> usize {
        let (left, right) = (&self.cells[left].neighbours[side], &self.cells[right].neighbours[side]);
        left.iter().map(|&a| right.iter().filter(|&&b| place[a] > place[b]).count()).sum()
    }

    fn crossings_after(&self, rank: &[usize], place: &[usize]) -> usize {
        let pairs =
            rank.iter().enumerate().flat_map(|(index, left)| rank[index + 1..].iter().map(move |right| (left, right)));
        pairs.map(|(&left, &right)| self.crossings(left, right, 1, place)).sum()
    }

    /// Sorts each rank by its neighbours on one side, then swaps cells while that saves crossings.
    fn sweep(&mut self, side: usize, place: &mut [usize]) {
        let mut ranks = std::mem::take(&mut self.ranks);
        let last = ranks.len() - 1;
        for index in 0..=last {
            let rank = &mut ranks[if side == 0 { index } else { last - index }];
            // A cell without neighbours on that side stays where it is.
            let mut linked: Vec<_> =
                rank.iter().copied().filter(|&cell| !self.cells[cell].neighbours[side].is_empty()).collect();
            let mean = |cell: usize| {
                let neighbours = &self.cells[cell].neighbours[side];
                neighbours.iter().map(|&other| place[other] as f64).sum::<f64>() / neighbours.len() as f64
            };
            linked.sort_by(|&a, &b| mean(a).total_cmp(&mean(b)));
            let slots = rank.iter_mut().filter(|cell| !self.cells[**cell].neighbours[side].is_empty());
            slots.zip(linked).for_each(|(slot, cell)| *slot = cell);
            rank.iter().enumerate().for_each(|(index, &cell)| place[cell] = index);
        }
        let mut improved = true;
        while std::mem::take(&mut improved) {
            for rank in &mut ranks {
                for index in 1..rank.len() {
                    let cost = |a, b| self.crossings(a, b, 0, place) + self.crossings(a, b, 1, place);
                    let (left, right) = (rank[index - 1], rank[index]);
                    if cost(right, left) < cost(left, right) {
                        rank.swap(index - 1, index);
                        place.swap(left, right);
                        improved = true;
                    }
                }
            }
        }
        self.ranks = ranks;
    }

    /// The place of each cell along its rank, where it takes this much `room`: again and again as near to its
    /// neighbours as the others let it.
    pub fn places(&self, room: &[f64]) -> Vec<f64> {
        let mut place = vec![0.0; self.cells.len()];
        for round in 0..SETTLING_ROUNDS {
            for index in 0..self.ranks.len() {
                let rank = &self.ranks[if round % 2 == 0 { index } else { self.ranks.len() - 1 - index }];
                let wish = |&cell: &usize| {
                    let neighbours = || self.cells[cell].neighbours.iter().flatten();
                    let pull = |other: usize| if cell.min(other) < self.nodes { 1.0 } else { STIFFNESS };
                    let weight = neighbours().map(|&other| pull(other)).sum::<f64>().max(1.0);
                    (neighbours().map(|&other| pull(other) * place[other]).sum::<f64>() / weight, weight, room[cell])
                };
                let settled = settle(&rank.iter().map(wish).collect::<Vec<_>>());
                rank.iter().zip(settled).for_each(|(&cell, settled)| place[cell] = settled);
            }
        }
        let least = place.iter().zip(room).map(|(place, room)| place - room / 2.0).fold(f64::INFINITY, f64::min);
        place.into_iter().map(|place| place - least).collect()
    }
}

/// Places in order that do not overlap, nearest in weighted squares to the wishes (place, weight, room). Neighbours
/// that are in each other's way are pooled and move as one.
fn settle(wishes: &[(f64, f64, f64)]) -> Vec<f64> {
    // For each pool: its shift from the tightly packed places, its weight, and its number of cells.
    let (mut pools, mut packed, mut end) = (Vec::<(f64, f64, usize)>::new(), Vec::new(), 0.0);
    for &(wish, weight, room) in wishes {
        packed.push(end + room / 2.0);
        let mut pool = (wish - end - room / 2.0, weight, 1);
        end += room;
        while let Some(last) = pools.pop_if(|last| last.0 > pool.0) {
            pool = ((last.0 * last.1 + pool.0 * pool.1) / (last.1 + pool.1), last.1 + pool.1, last.2 + pool.2);
        }
        pools.push(pool);
    }
    let shifts = pools.into_iter().flat_map(|pool| std::iter::repeat_n(pool.0, pool.2));
    shifts.zip(packed).map(|(shift, place)| shift + place).collect()
}
