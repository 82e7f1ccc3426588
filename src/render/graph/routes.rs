//! From layers to a picture: the depth of each rank, the ports of each cell, and the curves between them.

use super::geometry::{ARROW, Curve, Layout, MARGIN, Point, Route, straight};
use super::layers::Layers;
use super::model::Graph;

/// The space that a picture has on a page before it must shrink or be scrolled.
const FRAME: Point = [860.0, 620.0];
const NODE_GAP: f64 = 14.0;
const EDGE_GAP: f64 = 9.0;
const RANK_GAP: f64 = 15.0;
const PORT_GAP: f64 = 13.0;
/// The depth in which an edge between nodes of one rank turns round. Its label stands beyond that.
const TURN: f64 = 9.0;

/// The better of the two layouts. Shrinking to the width of a page is worse than scrolling down it.
pub fn layout(graph: &Graph) -> Layout {
    let layers = Layers::of(graph);
    let excess = |layout: &Layout| (layout.size[0] / FRAME[0]).powi(3).max(layout.size[1] / FRAME[1]).max(0.7);
    let [rightwards, downwards] = [0, 1].map(|axis| Plan::new(graph, &layers, axis).layout());
    if excess(&rightwards) <= excess(&downwards) { rightwards } else { downwards }
}

/// Lengths are *across*, along a rank, or *deep*, from rank to rank.
struct Plan<'a> {
    graph: &'a Graph,
    layers: &'a Layers,
    /// The axis of the picture that is deep.
    axis: usize,
    /// For each cell.
    sizes: Vec<Point>,
    across: Vec<f64>,
    /// For each rank, the depths at which it starts and ends.
    bands: Vec<[f64; 2]>,
    /// For each link of each edge, how far its two ends lie from the middle of their cells.
    ports: Vec<Vec<[f64; 2]>>,
    size: Point,
}

/// One of the two sides of a cell.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Side {
    cell: usize,
    /// The rank on that side.
    facing: usize,
}

/// Where a link of an edge meets a cell.
struct LinkEnd {
    side: Side,
    /// The place of the cell at the other end.
    other_across: f64,
    edge: usize,
    link: usize,
    /// 0 where the link starts, and 1 where it ends.
    end: usize,
}

impl<'a> Plan<'a> {
    fn new(graph: &'a Graph, layers: &'a Layers, axis: usize) -> Self {
        let mut sizes: Vec<_> = graph.nodes.iter().map(|node| node.size()).collect();
        sizes.resize(layers.cells.len(), [0.0; 2]);
        for (edge, chain) in graph.edges.iter().zip(&layers.chains) {
            let size = &mut sizes[chain[1]];
            *size = edge.size().unwrap_or([0.0; 2]);
            if layers.cells[edge.from].rank == layers.cells[edge.to].rank {
                (size[axis], size[1 - axis]) = (size[axis] + TURN, size[1 - axis].max(2.0 * TURN));
            }
        }
        let gap = |cell| if cell < graph.nodes.len() { NODE_GAP } else { EDGE_GAP };
        let room: Vec<_> = sizes.iter().enumerate().map(|(cell, size)| size[1 - axis] + gap(cell)).collect();
        let across = layers.places(&room);
        let breadth = across.iter().zip(&room).map(|(place, room)| place + room / 2.0).fold(0.0, f64::max);

        // A gap that edges cross at a slant is made deeper.
        let mut slants = vec![0.0f64; layers.ranks.len()];
        for link in layers.chains.iter().flat_map(|chain| chain.windows(2)) {
            let slant = &mut slants[layers.cells[link[0]].rank.min(layers.cells[link[1]].rank)];
            *slant = slant.max((across[link[0]] - across[link[1]]).abs());
        }
        let (mut bands, mut depth) = (Vec::new(), MARGIN);
        for (rank, slant) in layers.ranks.iter().zip(slants) {
            let end = depth + rank.iter().map(|&cell| sizes[cell][axis]).fold(0.0, f64::max);
            bands.push([depth, end]);
            depth = end + RANK_GAP + (0.22 * slant).min(60.0);
        }
        let mut plan = Self { graph, layers, axis, sizes, across, bands, ports: Vec::new(), size: [0.0; 2] };
        plan.size = plan.point(breadth, depth - RANK_GAP + MARGIN);
        plan.spread_ports();
        plan
    }

    fn point(&self, across: f64, deep: f64) -> Point {
        if self.axis == 0 { [deep, across] } else { [across, deep] }
    }

    fn rank(&self, cell: usize) -> usize {
        self.layers.cells[cell].rank
    }

    fn middle(&self, cell: usize) -> f64 {
        let [start, end] = self.bands[self.rank(cell)];
        f64::midpoint(start, end)
    }

    /// Spreads the links on each side of a cell in the order of their other ends.
    fn spread_ports(&mut self) {
        let mut ends = Vec::new();
        for (edge, chain) in self.layers.chains.iter().enumerate() {
            for (link, cells) in chain.windows(2).enumerate() {
                for end in [0, 1] {
                    let (cell, other) = (cells[end], cells[1 - end]);
                    let side = Side { cell, facing: self.rank(other) };
                    ends.push(LinkEnd { side, other_across: self.across[other], edge, link, end });
                }
            }
        }
        ends.sort_by(|a, b| a.side.cmp(&b.side).then(a.other_across.total_cmp(&b.other_across)));
        self.ports = self.layers.chains.iter().map(|chain| vec![[0.0; 2]; chain.len() - 1]).collect();
        for together in ends.chunk_by(|a, b| a.side == b.side) {
            let gaps = (together.len() - 1) as f64;
            let step = PORT_GAP.min(0.8 * self.sizes[together[0].side.cell][1 - self.axis] / gaps.max(1.0));
            for (index, &LinkEnd { edge, link, end, .. }) in together.iter().enumerate() {
                self.ports[edge][link][end] = step * (index as f64 - gaps / 2.0);
            }
        }
    }

    /// The depth of the outline of a node at a port, on the side that `sign` points to.
    fn outline(&self, node: usize, port: f64, sign: f64) -> f64 {
        let half = self.sizes[node][self.axis] / 2.0;
        self.middle(node)
            + sign * if self.graph.nodes[node].is_round() { (half * half - port * port).sqrt() } else { half }
    }

    fn route(&self, chain: &[usize], ports: &[[f64; 2]]) -> Route {
        let (mut curves, mut tip) = (Vec::<Curve>::new(), None);
        for (index, (cells, ports)) in chain.windows(2).zip(ports).enumerate() {
            let onwards = self.rank(cells[0]) < self.rank(cells[1]);
            let sign = if onwards { 1.0 } else { -1.0 };
            let [from, to] = [0, 1].map(|end| self.across[cells[end]] + ports[end]);
            let start = self.bands[self.rank(cells[0])][usize::from(onwards)];
            let mut end = self.bands[self.rank(cells[1])][usize::from(!onwards)];
            let leaving = self.point(from, start);
            curves.push(match curves.last() {
                None => straight(self.point(from, self.outline(cells[0], ports[0], sign)), leaving),
                Some(&[.., last]) if self.rank(chain[index - 1]) == self.rank(cells[1]) => {
                    // The curve gets three quarters of the way to its control points.
                    let turn = start + TURN / 0.75;
                    [last, self.point(last[1 - self.axis], turn), self.point(from, turn), leaving]
                }
                Some(&[.., last]) => straight(last, leaving),
            });
            let arrival = (index + 2 == chain.len()).then(|| self.outline(cells[1], ports[1], -sign));
            if let Some(arrival) = arrival.filter(|arrival| (arrival - end).abs() < ARROW) {
                end = arrival - sign * ARROW;
            }
            let (half, entering) = (f64::midpoint(start, end), self.point(to, end));
            curves.push([leaving, self.point(from, half), self.point(to, half), entering]);
            if let Some(arrival) = arrival {
                curves.push(straight(entering, self.point(to, arrival - sign * ARROW)));
                tip = Some(self.point(to, arrival));
            }
        }
        let (cell, mut label) = (chain[1], self.centre(chain[1]));
        if self.rank(chain[0]) == self.rank(chain[2]) {
            label[self.axis] = self.bands[self.rank(cell)][0] + f64::midpoint(TURN, self.sizes[cell][self.axis]);
        }
        Route { curves, tip, label }
    }

    fn centre(&self, cell: usize) -> Point {
        self.point(self.across[cell], self.middle(cell))
    }

    fn layout(&self) -> Layout {
        let edges = self.layers.chains.iter().zip(&self.ports).map(|(chain, ports)| self.route(chain, ports)).collect();
        Layout { size: self.size, nodes: (0..self.graph.nodes.len()).map(|node| self.centre(node)).collect(), edges }
    }
}
