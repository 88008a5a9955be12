//! The boxes of a small problem, and what their overlaps cost.

use multiversion::multiversion;

use super::index::{BoxIndex, Edges};
use crate::model::{Insets, Orientation};
use crate::solver::geometry::{Node, Polygon, Pose, Pose32};
use crate::solver::kernel::simd::{Batch, LANES, Lanes, clamp, each, max, min, pick};
use crate::solver::{problem::Problem, random::Random, tolerance::SINGLE_OVERLAP};

/// Factors stay far from overflow.
const MAX_FACTOR: f32 = 1e8;
/// A factor sinks back at this share of the rate at which it grows.
const DECAY: f32 = 0.05;
/// Depths count up to this many mean sides even beside a smaller box, so that a block feels the way off it.
const LEAST_CAP: f64 = 0.3;
/// A speck that a block covers is as hard to clear as a far larger overlap.
const SPECK_FACTOR: f32 = 5.0;
/// Further obstacles share their factors with earlier ones, so that the table is linear in the blocks.
const MAX_COLUMNS: usize = 2048;

/// One of `count` boxes in each lane, from a random one on.
#[inline(always)]
pub(super) fn in_lanes(count: usize, random: &mut Random, edges: impl Fn(usize) -> Edges) -> Batch {
    let (mut lanes, mut at) = ([[0.0; LANES]; 4], random.below(count));
    let [left, bottom, right, top] = &mut lanes;
    for l in 0..LANES {
        [left[l], bottom[l], right[l], top[l]] = edges(at);
        at = if at + 1 < count { at + 1 } else { 0 };
    }
    lanes
}

#[derive(Clone, Copy)]
pub(super) struct Neighbor {
    pub edges: Edges,
    pub index: u32,
    /// On the lifted block's overlap with this box.
    factor: f32,
    /// The greatest depth that counts, per axis.
    caps: [f32; 2],
}

/// The boxes that a lifted block can meet while it stays within `bounds`.
#[derive(Default)]
pub(super) struct Neighborhood {
    pub bounds: Edges,
    pub boxes: Vec<Neighbor>,
    /// Which block it is.
    block: usize,
}

impl Neighborhood {
    /// A box in each lane; the bounds if there is none.
    pub fn targets(&self, random: &mut Random) -> Batch {
        in_lanes(self.boxes.len(), random, |at| self.boxes.get(at).map_or(self.bounds, |other| other.edges))
    }
}

struct Polygon32 {
    orientation: Orientation,
    /// In each orientation, how far the edges of its rectangles are from those of its box.
    parts: [Vec<Edges>; 8],
}

impl Polygon32 {
    fn new(polygon: &Polygon, orientation: Orientation) -> Self {
        let offsets =
            |&[[left, right], [bottom, top]]: &Insets| [left, bottom, -right, -top].map(|by| by as f32);
        Self { orientation, parts: polygon.0.each_ref().map(|parts| parts.iter().map(offsets).collect()) }
    }

    fn nodes(&self, orientation: Orientation, [x, y, width, height]: Node) -> impl Iterator<Item = Node> {
        self.parts[orientation as usize].iter().map(move |[left, bottom, right, top]| {
            [x + (left + right) / 2.0, y + (bottom + top) / 2.0, width + right - left, height + top - bottom]
        })
    }
}

pub(super) struct OverlapCost {
    /// The blocks, and then the obstacles.
    boxes: Vec<Edges>,
    /// For each block; empty if none is a polygon.
    polygons: Vec<Option<Polygon32>>,
    index: BoxIndex,
    blocks: usize,
    /// A row of `columns` per block, with a factor on its overlap with each box.
    factors: Vec<f32>,
    columns: usize,
    /// The least factor of each box. Wires could drag a small, heavily wired block onto others if its
    /// overlaps went by area alone.
    floors: Vec<f32>,
    /// Whether a block has been seen in an overlap since its last visit.
    pub is_pressed: Vec<bool>,
    least_cap: f32,
    /// An overlap costs its area times `base + by_depth * depth`.
    pub base: f32,
    pub by_depth: f32,
}

#[inline(always)]
pub(super) fn edges(&[x, y, width, height]: &Node) -> Edges {
    [x - width / 2.0, y - height / 2.0, x + width / 2.0, y + height / 2.0]
}

impl OverlapCost {
    pub fn new(problem: &Problem, layout: &[Pose]) -> Self {
        let (count, side) = (layout.len() + problem.obstacles.len(), problem.mean_side());
        let typical = problem.mean_pull() / side;
        // A block is charged once its pull per side is about 1.4 times the mean.
        let floor = |index: usize| match problem.blocks.get(index) {
            Some(block) => {
                (0.7 * problem.objective.pull(index) / block.side() / typical).clamp(1.0, 1e4) as f32
            }
            None if Problem::is_speck(&problem.obstacles[index - layout.len()], side) => SPECK_FACTOR,
            None => 1.0,
        };
        let floors: Vec<f32> = (0..count).map(floor).collect();
        let columns = count.min(layout.len() + MAX_COLUMNS);
        let row = |&own: &f32| floors[..columns].iter().map(move |floor| floor.max(own));
        let polygon =
            |(block, pose): (usize, &Pose)| Some(Polygon32::new(problem.polygon(block)?, pose.orientation));
        let blocks = if problem.has_polygons() { layout } else { &[] };
        let mut overlaps = Self {
            polygons: blocks.iter().enumerate().map(polygon).collect(),
            index: BoxIndex::new(&problem.outline, count),
            boxes: vec![[0.0; 4]; count],
            factors: floors[..layout.len()].iter().flat_map(row).collect(),
            blocks: layout.len(),
            columns,
            floors,
            is_pressed: vec![true; count],
            least_cap: (LEAST_CAP * side) as f32,
            base: 1.0,
            by_depth: 0.0,
        };
        let nodes =
            layout.iter().map(Pose::node).chain(problem.obstacles.iter().map(|obstacle| obstacle.node()));
        nodes.enumerate().for_each(|(index, node)| overlaps.put(index, &node));
        overlaps
    }

    #[inline(always)]
    pub fn put(&mut self, index: usize, node: &Node) {
        self.boxes[index] = edges(node);
        self.index.put(index, &edges(node));
    }

    #[inline(always)]
    fn polygon(&self, index: usize) -> Option<&Polygon32> {
        self.polygons.get(index)?.as_ref()
    }

    #[inline(always)]
    pub fn is_polygon(&self, block: usize) -> bool {
        self.polygon(block).is_some()
    }

    #[inline(always)]
    pub fn orient(&mut self, block: usize, orientation: Orientation) {
        if let Some(Some(polygon)) = self.polygons.get_mut(block) {
            polygon.orientation = orientation;
        }
    }

    /// Takes a box off the floor, until `put`.
    #[inline(always)]
    pub fn lift(&mut self, index: usize) {
        self.index.lift(index);
    }

    /// Finds the boxes within `reach` of `node`, as `block` sees them.
    #[inline(always)]
    pub fn gather(&self, block: usize, node: &Node, reach: f32, near: &mut Neighborhood) {
        self.gather_first(self.boxes.len(), block, node, reach, near);
    }

    /// The same without the obstacles, or most of them.
    pub fn gather_blocks(&self, block: usize, node: &Node, near: &mut Neighborhood) {
        self.gather_first(self.blocks, block, node, SINGLE_OVERLAP, near);
    }

    #[inline(always)]
    fn column(&self, index: usize) -> usize {
        if index < self.columns { index } else { self.blocks + (index - self.blocks) % MAX_COLUMNS }
    }

    fn gather_first(&self, count: usize, block: usize, node: &Node, reach: f32, near: &mut Neighborhood) {
        let own = edges(&[node[0], node[1], node[2] + 2.0 * reach, node[3] + 2.0 * reach]);
        let factors = &self.factors[block * self.columns..][..self.columns];
        near.bounds = own;
        near.block = block;
        near.boxes.clear();
        self.index.find(count, &own, |index| {
            let hull = self.boxes[index];
            let neighbor = |edges: Edges| {
                let caps = each(|k| max(edges[k + 2] - edges[k], self.least_cap));
                Neighbor { edges, index: index as u32, factor: factors[self.column(index)], caps }
            };
            match self.polygon(index) {
                None => near.boxes.push(neighbor(hull)),
                Some(Polygon32 { orientation, parts }) => near.boxes.extend(
                    parts[*orientation as usize].iter().map(|part| neighbor(each(|k| hull[k] + part[k]))),
                ),
            }
        });
    }

    /// `factor * depth_x * depth_y * (base + by_depth * least depth)`. A depth is how far the two must move
    /// to part, but at most the size of the smaller, so the product is mostly their common area.
    #[inline(always)]
    fn pair(&self, own: &Edges, caps: [f32; 2], other: &Neighbor) -> f32 {
        let depth = |k: usize| {
            let depth = min(own[k + 2] - other.edges[k], other.edges[k + 2] - own[k]);
            clamp(depth, 0.0, min(caps[k], other.caps[k]))
        };
        let (across, upward) = (depth(0), depth(1));
        other.factor * across * upward * (self.base + self.by_depth * min(across, upward))
    }

    /// A node's edges, less the tolerance, and its caps.
    #[inline(always)]
    fn body(&self, [x, y, width, height]: Node) -> (Edges, [f32; 2]) {
        let caps = [max(width, self.least_cap), max(height, self.least_cap)];
        (edges(&[x, y, width - 2.0 * SINGLE_OVERLAP, height - 2.0 * SINGLE_OVERLAP]), caps)
    }

    /// What a lifted block's overlaps would cost at each node; `f32::MAX` if it leaves the neighbourhood.
    #[inline(always)]
    pub fn costs(&self, near: &Neighborhood, batch: &Batch, orientation: Orientation) -> Lanes {
        let Some(polygon) = self.polygon(near.block) else { return batch_costs(self, near, batch) };
        polygon.nodes(orientation, [0.0; 4]).fold([0.0; LANES], |sum, change| {
            let costs =
                batch_costs(self, near, &std::array::from_fn(|k| batch[k].map(|value| value + change[k])));
            each(|l| min(sum[l] + costs[l], f32::MAX))
        })
    }

    #[inline(always)]
    fn with(&self, block: usize, pose: &Pose32, other: &Neighbor) -> f32 {
        let cost = |node: Node| {
            let (own, caps) = self.body(node);
            self.pair(&own, caps, other)
        };
        match self.polygon(block) {
            None => cost(pose.node),
            Some(polygon) => polygon.nodes(pose.orientation, pose.node).map(cost).sum(),
        }
    }

    #[inline(always)]
    pub fn cost(&self, near: &Neighborhood, pose: &Pose32) -> f32 {
        near.boxes.iter().fold(0.0, |cost, other| cost + self.with(near.block, pose, other))
    }

    /// Raises by the share `growth` the factor of each overlap that costs more than `least`, and lets those
    /// of the other neighbours sink back. Returns the new cost.
    #[inline(always)]
    pub fn reweigh(
        &mut self,
        block: usize,
        pose: &Pose32,
        near: &mut Neighborhood,
        growth: f32,
        least: f32,
    ) -> f32 {
        let mut total = 0.0;
        // The rectangles of a polygon come in a row, and share a factor.
        let mut raised = usize::MAX;
        let decay = 1.0 - DECAY * growth;
        self.is_pressed[block] = false;
        for other in &mut near.boxes {
            let (cost, index) = (self.with(block, pose, other), other.index as usize);
            raised = if cost > least { index } else { raised };
            let floor = max(self.floors[block], self.floors[index]);
            let factor = clamp(other.factor * pick(raised == index, 1.0 + growth, decay), floor, MAX_FACTOR);
            total += cost * factor / other.factor;
            other.factor = factor;
            let column = self.column(index);
            self.factors[block * self.columns + column] = factor;
            if let Some(theirs) = self.factors.get_mut(index * self.columns + block) {
                *theirs = factor;
            }
            self.is_pressed[index] |= cost > 0.0;
        }
        self.is_pressed[block] = total > 0.0;
        total
    }
}

/// The sum of `OverlapCost::pair` over the neighbours, in each lane.
#[multiversion(targets = "simd")]
fn batch_costs(overlaps: &OverlapCost, near: &Neighborhood, [x, y, width, height]: &Batch) -> Lanes {
    let (mut costs, mut sides, bounds) = ([0.0; LANES], [[0.0; LANES]; 6], near.bounds);
    for l in 0..LANES {
        let (own, caps) = overlaps.body([x[l], y[l], width[l], height[l]]);
        let is_inside =
            (own[0] >= bounds[0]) & (own[1] >= bounds[1]) & (own[2] <= bounds[2]) & (own[3] <= bounds[3]);
        costs[l] = pick(is_inside, 0.0, f32::MAX);
        [sides[0][l], sides[1][l], sides[2][l], sides[3][l]] = own;
        [sides[4][l], sides[5][l]] = caps;
    }
    let [left, bottom, right, top, wide, high] = &sides;
    for other in &near.boxes {
        for l in 0..LANES {
            costs[l] += overlaps.pair(&[left[l], bottom[l], right[l], top[l]], [wide[l], high[l]], other);
        }
    }
    costs
}
