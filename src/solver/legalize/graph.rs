//! Horizontal and vertical constraint graphs. They are sparse: only near pairs are ordered at first,
//! and a pair that then collides is added.

use crate::solver::constraints::Summand;
use crate::solver::geometry::{Bounds, Layout, Pose, per_axis, touching_pairs};
use crate::solver::problem::{Block, Problem};
use crate::solver::tolerance::OVERLAP;

/// `from` lies before `to` along the graph's axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Edge {
    pub from: u32,
    pub to: u32,
    /// How many times the pair has changed axis.
    pub flips: u32,
}

/// The graph of one axis. Its vertices are the blocks, and then the obstacles. Positions are low edges.
pub(super) struct Graph {
    /// Edges follow the order of the centres they started with, so there is never a cycle.
    ranks: Vec<u32>,
    /// By the rank of `from`: one pass finds longest paths.
    pub edges: Vec<Edge>,
    pub sizes: Vec<f64>,
    /// The least low edge and the greatest high edge of each vertex.
    limits: Vec<[f64; 2]>,
    pub earliest: Vec<f64>,
    pub latest: Vec<f64>,
}

fn ranks_by(positions: impl Iterator<Item = f64>) -> Vec<u32> {
    let mut order: Vec<(f64, usize)> = positions.zip(0..).collect();
    order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let mut ranks = vec![0; order.len()];
    order.iter().enumerate().for_each(|(rank, &(_, vertex))| ranks[vertex] = rank as u32);
    ranks
}

impl Graph {
    fn new(problem: &Problem, boxes: &[Bounds], axis: usize, kept: &[Summand]) -> Self {
        let ranks = ranks_by(boxes.iter().map(|b| b.center()[axis]));
        let regions = problem.blocks.iter().map(|block| &block.region).chain(&problem.obstacles);
        let span = |bounds: &Bounds| [bounds.low[axis], bounds.high[axis]];
        let mut limits: Vec<[f64; 2]> = regions.map(span).collect();
        for summand in kept.iter().filter(|summand| summand.axis() == axis && summand.by_center != 0.0) {
            limits[summand.block()] = span(&boxes[summand.block()]);
        }
        let sizes = boxes.iter().map(|b| b.size()[axis]).collect();
        Self { ranks, edges: Vec::new(), sizes, limits, earliest: Vec::new(), latest: Vec::new() }
    }

    /// The edge between two vertices, in the direction that this graph has them.
    pub fn edge(&self, a: u32, b: u32, flips: u32) -> Edge {
        let (from, to) = if self.ranks[a as usize] < self.ranks[b as usize] { (a, b) } else { (b, a) };
        Edge { from, to, flips }
    }

    pub fn extend(&mut self, edges: impl IntoIterator<Item = Edge>) {
        self.edges.extend(edges);
        // The stable sort is linear on a sorted list with a short tail.
        self.edges.sort_by_key(|edge| self.ranks[edge.from as usize]);
    }

    /// Makes new edges follow the earliest positions, which all old edges do.
    pub fn rank_by_earliest(&mut self) {
        self.ranks = ranks_by(self.earliest.iter().copied());
        self.extend([]);
    }

    /// The vertices from first to last.
    pub fn order(&self) -> Vec<usize> {
        let mut order = vec![0; self.ranks.len()];
        self.ranks.iter().enumerate().for_each(|(vertex, &rank)| order[rank as usize] = vertex);
        order
    }

    fn push_forward(&self, positions: &mut [f64]) {
        for edge in &self.edges {
            let (from, to) = (edge.from as usize, edge.to as usize);
            positions[to] = positions[to].max(positions[from] + self.sizes[from]);
        }
    }

    fn push_backward(&self, positions: &mut [f64]) {
        for edge in self.edges.iter().rev() {
            let (from, to) = (edge.from as usize, edge.to as usize);
            positions[from] = positions[from].min(positions[to] - self.sizes[from]);
        }
    }

    /// Finds the earliest and latest positions. Returns the least slack.
    pub fn update(&mut self) -> f64 {
        let mut earliest: Vec<f64> = self.limits.iter().map(|limits| limits[0]).collect();
        let mut latest: Vec<f64> =
            self.limits.iter().zip(&self.sizes).map(|(limits, size)| limits[1] - size).collect();
        self.push_forward(&mut earliest);
        self.push_backward(&mut latest);
        (self.earliest, self.latest) = (earliest, latest);
        (0..self.sizes.len()).map(|vertex| self.slack(vertex)).fold(f64::INFINITY, f64::min)
    }

    /// Negative on a path that is too long.
    pub fn slack(&self, vertex: usize) -> f64 {
        self.latest[vertex] - self.earliest[vertex]
    }

    /// The slack of the longest path through an edge, whether the graph has it or not.
    pub fn edge_slack(&self, edge: &Edge) -> f64 {
        self.latest[edge.to as usize] - self.earliest[edge.from as usize] - self.sizes[edge.from as usize]
    }

    /// The edges, with their numbers, on the paths whose slack is `least`.
    pub fn critical_edges(&self, least: f64) -> impl Iterator<Item = (usize, &Edge)> {
        self.edges.iter().enumerate().filter(move |(_, edge)| self.edge_slack(edge) <= least + OVERLAP / 8.0)
    }

    /// Positions that keep all edges, near the wanted ones: the mean of pushing forward and backward.
    fn positions_near(&self, wanted: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut forward: Vec<f64> = (0..self.sizes.len())
            .map(|vertex| wanted(vertex).min(self.latest[vertex]).max(self.earliest[vertex]))
            .collect();
        let mut backward = forward.clone();
        self.push_forward(&mut forward);
        self.push_backward(&mut backward);
        forward.iter().zip(backward).map(|(a, b)| (a + b) / 2.0).collect()
    }
}

/// Whether a least slack means that the graph fits.
pub(super) fn fits(slack: f64) -> bool {
    slack >= -OVERLAP / 2.0
}

pub(super) struct Graphs<'a> {
    pub problem: &'a Problem,
    /// What the order is read from, and where the blocks want to stay.
    pub start: &'a [Pose],
    /// The boxes of `start`, and then the obstacles.
    pub boxes: Vec<Bounds>,
    pub can_yield: Vec<bool>,
    pub axes: [Graph; 2],
}

impl<'a> Graphs<'a> {
    /// Graphs without edges. The blocks of the `kept` summands keep their sizes, and their positions if those
    /// count.
    pub fn new(problem: &'a Problem, start: &'a [Pose], kept: &[Summand]) -> Self {
        let mut can_yield: Vec<bool> = problem.blocks.iter().map(Block::can_yield).collect();
        kept.iter().for_each(|summand| can_yield[summand.block()] = false);
        let boxes = problem.boxes(start, |_| 0.0);
        Self {
            problem,
            start,
            axes: per_axis(|axis| Graph::new(problem, &boxes, axis, kept)),
            boxes,
            can_yield,
        }
    }

    /// The pairs that are within twice `reach`.
    pub fn near_pairs(&self, reach: f64) -> Vec<[u32; 2]> {
        touching_pairs(&self.problem.boxes(self.start, |_| reach), self.start.len())
    }

    /// How far two vertices had to move along `axis` to part, at the start.
    pub fn depth(&self, a: u32, b: u32, axis: usize) -> f64 {
        self.boxes[a as usize].depth(&self.boxes[b as usize], axis)
    }

    /// Orders each pair along the axis where it overlaps least, or is furthest apart.
    pub fn order_pairs(&mut self, pairs: &[[u32; 2]], flips: u32) {
        for axis in 0..2 {
            let own = pairs
                .iter()
                .filter(|&&[a, b]| usize::from(self.depth(a, b, 1) < self.depth(a, b, 0)) == axis);
            let edges: Vec<Edge> = own.map(|&[a, b]| self.axes[axis].edge(a, b, flips)).collect();
            self.axes[axis].extend(edges);
        }
    }

    /// Moves an edge of `axis` to the other graph.
    pub fn flip(&mut self, axis: usize, index: usize) {
        let Edge { from, to, flips } = self.axes[axis].edges.remove(index);
        let other = &mut self.axes[1 - axis];
        let edge = other.edge(from, to, flips + 1);
        let at =
            other.edges.partition_point(|e| other.ranks[e.from as usize] <= other.ranks[edge.from as usize]);
        other.edges.insert(at, edge);
    }

    fn layout(&self, lows: [&[f64]; 2]) -> Layout {
        let pose = |(vertex, start): (usize, &Pose)| {
            let size = per_axis(|k| self.axes[k].sizes[vertex]);
            Pose { center: per_axis(|k| lows[k][vertex] + size[k] / 2.0), size, ..*start }
        };
        self.start.iter().enumerate().map(pose).collect()
    }

    /// The blocks near where they started. Both graphs must be updated, and fit.
    pub fn layout_near_start(&self) -> Layout {
        let lows = per_axis(|k| {
            self.axes[k]
                .positions_near(|vertex| self.boxes[vertex].center()[k] - self.axes[k].sizes[vertex] / 2.0)
        });
        self.layout([&lows[0], &lows[1]])
    }

    /// The blocks packed to the lower left. Both graphs must be updated.
    pub fn packed_layout(&self) -> Layout {
        self.layout([&self.axes[0].earliest, &self.axes[1].earliest])
    }
}
