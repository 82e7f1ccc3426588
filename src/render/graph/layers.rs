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
    for edge in &graph.edges {
        successors[edge.from].push(edge.to);
    }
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
    while changed {
        changed = false;
        for edge in &forward {
            changed |= level[edge.to] <= level[edge.from];
            level[edge.to] = level[edge.to].max(level[edge.from] + 1);
        }
    }
    level
}

/// Records where in its rank each cell stands.
fn note_places(rank: &[usize], place: &mut [usize]) {
    for (index, &cell) in rank.iter().enumerate() {
        place[cell] = index;
    }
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
        let mut fewest_crossings = usize::MAX;
        let mut best_ranks = Vec::new();
        for (backwards, upwards) in [(false, false), (true, false), (false, true), (true, true)] {
            self.fill(backwards, upwards);
            let mut place = vec![0; self.cells.len()];
            for rank in &self.ranks {
                note_places(rank, &mut place);
            }
            for sweep in 0..=SWEEPS {
                let crossings = self.ranks.iter().map(|rank| self.crossings_after(rank, &place)).sum();
                if crossings < fewest_crossings {
                    fewest_crossings = crossings;
                    best_ranks.clone_from(&self.ranks);
                }
                if fewest_crossings > 0 && sweep < SWEEPS {
                    self.sweep(sweep % 2, &mut place);
                }
            }
        }
        self.ranks = best_ranks;
    }

    /// Puts the cells into their ranks as a search meets them, which may go `backwards` through neighbours, and may
    /// go `upwards` too.
    fn fill(&mut self, backwards: bool, upwards: bool) {
        for rank in &mut self.ranks {
            rank.clear();
        }
        let (mut seen, mut pending) = (vec![false; self.cells.len()], Vec::from_iter((0..self.cells.len()).rev()));
        while let Some(cell) = pending.pop() {
            if !seen[cell] {
                seen[cell] = true;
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
            for (slot, cell) in slots.zip(linked) {
                *slot = cell;
            }
            note_places(rank, place);
        }
        let mut improved = true;
        while improved {
            improved = false;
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
                    let mean = neighbours().map(|&other| pull(other) * place[other]).sum::<f64>() / weight;
                    Wish { place: mean, weight, room: room[cell] }
                };
                let settled = settle(&rank.iter().map(wish).collect::<Vec<_>>());
                for (&cell, settled) in rank.iter().zip(settled) {
                    place[cell] = settled;
                }
            }
        }
        let least = place.iter().zip(room).map(|(place, room)| place - room / 2.0).fold(f64::INFINITY, f64::min);
        place.into_iter().map(|place| place - least).collect()
    }
}

/// Where a cell would stand if it were alone in its rank.
struct Wish {
    place: f64,
    /// How much it matters.
    weight: f64,
    /// The length that the cell takes up.
    room: f64,
}

/// Neighbours that are in each other's way, and move as one.
struct Cluster {
    /// From the places that its cells have when the rank is packed tightly.
    shift: f64,
    weight: f64,
    cells: usize,
}

/// Places in order that do not overlap, nearest in weighted squares to the wishes.
fn settle(wishes: &[Wish]) -> Vec<f64> {
    let mut clusters = Vec::<Cluster>::new();
    let (mut packed, mut end) = (Vec::new(), 0.0);
    for &Wish { place, weight, room } in wishes {
        packed.push(end + room / 2.0);
        let mut cluster = Cluster { shift: place - end - room / 2.0, weight, cells: 1 };
        end += room;
        while let Some(last) = clusters.pop_if(|last| last.shift > cluster.shift) {
            let weight = last.weight + cluster.weight;
            let shift = (last.shift * last.weight + cluster.shift * cluster.weight) / weight;
            cluster = Cluster { shift, weight, cells: last.cells + cluster.cells };
        }
        clusters.push(cluster);
    }
    let shifts = clusters.into_iter().flat_map(|cluster| std::iter::repeat_n(cluster.shift, cluster.cells));
    shifts.zip(packed).map(|(shift, place)| shift + place).collect()
}
