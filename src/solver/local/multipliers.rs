//! The Lagrange multipliers of the bins' densities: a cost of area that rises wherever the blocks are too
//! dense. It bears the pull toward the middle, so overlap can be cheap, and swaps easy, without a pile-up.

use crate::solver::geometry::{Bounds, Node, per_axis};
use crate::solver::kernel::{
    density::Density,
    grid::{Grid, LEAST_CHARGE_BINS},
    simd::max,
};
use crate::solver::problem::Problem;

/// Per mean side: fine enough to tell a block from its neighbours.
const BINS_PER_SIDE: f64 = 3.0;
/// So that updating the multipliers never costs much more than a sweep.
const MAX_BINS_PER_BLOCK: f64 = 30.0;

pub(super) struct Multipliers {
    grid: Grid,
    /// The outline's corner, where the grid starts.
    origin: [f32; 2],
    density: Density,
    nodes: Vec<Node>,
    densities: Vec<f32>,
    multipliers: Vec<f32>,
    /// The multipliers' integral from the origin to each corner of a bin, with a spare row and column.
    integrals: Vec<f32>,
}

impl Multipliers {
    pub fn new(problem: &Problem) -> Self {
        let (Bounds { low, .. }, size) = (problem.outline, problem.outline.size());
        let finest = (problem.outline.area() / (MAX_BINS_PER_BLOCK * problem.blocks.len() as f64)).sqrt();
        let bin = finest.max(problem.mean_side() / BINS_PER_SIDE);
        let grid = Grid::new(size, (size[0].max(size[1]) / bin) as usize);
        let shifted = |point: [f64; 2]| per_axis(|k| point[k] - low[k]);
        let inside = problem.obstacles.iter().map(|b| b.intersection(&problem.outline));
        let obstacles: Vec<Bounds> =
            inside.map(|b| Bounds { low: shifted(b.low), high: shifted(b.high) }).collect();
        Self {
            grid,
            origin: low.map(|low| low as f32),
            density: Density::new(grid, &obstacles, 1.0),
            nodes: Vec::new(),
            densities: vec![0.0; grid.len()],
            multipliers: vec![0.0; grid.len()],
            integrals: vec![0.0; (grid.bins[0] + 2) * (grid.bins[1] + 2)],
        }
    }

    /// Changes each bin's multiplier by `rate` times the excess of its density over 1.
    pub fn update(&mut self, nodes: impl Iterator<Item = Node>, rate: f32) {
        self.nodes.clear();
        let [left, bottom] = self.origin;
        self.nodes.extend(nodes.map(|[x, y, width, height]| [x - left, y - bottom, width, height]));
        self.density.compute(&self.nodes, &mut self.densities);
        let (columns, bin_area) = (self.grid.bins[0], self.grid.bin_size[0] * self.grid.bin_size[1]);
        let rows = self.multipliers.chunks_exact_mut(columns).zip(self.densities.chunks_exact(columns));
        for (row, (multipliers, densities)) in rows.enumerate() {
            let (below, integrals) = self.integrals[row * (columns + 2) + 1..].split_at_mut(columns + 2);
            let (bins, mut sum) = (multipliers.iter_mut().zip(densities), 0.0);
            for ((multiplier, density), (integral, below)) in bins.zip(integrals.iter_mut().zip(&*below)) {
                *multiplier = max(*multiplier + rate * (density - 1.0), 0.0);
                sum += *multiplier * bin_area;
                *integral = below + sum;
            }
        }
    }

    #[inline(always)]
    fn integral(&self, x: f32, y: f32) -> f32 {
        let (column, row, stride) = (x as i32, y as i32, self.grid.bins[0] + 2);
        let (right, up, start) = (x - column as f32, y - row as f32, row as usize * stride + column as usize);
        let (below, above) =
            (&self.integrals[start..start + 2], &self.integrals[start + stride..start + stride + 2]);
        let level = [below[0] + up * (above[0] - below[0]), below[1] + up * (above[1] - below[1])];
        level[0] + right * (level[1] - level[0])
    }

    /// What a box pays.
    #[inline(always)]
    pub fn of(&self, &[x, y, width, height]: &Node) -> f32 {
        let node = [x - self.origin[0], y - self.origin[1], width, height];
        let ([left, bottom, right, top], density) = self.grid.footprint(&node, LEAST_CHARGE_BINS);
        density
            * (self.integral(right, top) - self.integral(left, top) - self.integral(right, bottom)
                + self.integral(left, bottom))
    }

    /// The derivatives of `of` by x and y.
    #[inline(always)]
    pub fn slope(&self, node: &Node) -> [f32; 2] {
        let ([x, y, width, height], [dx, dy]) = (*node, self.grid.bin_size.map(|size| size / 3.0));
        [
            (self.of(&[x + dx, y, width, height]) - self.of(&[x - dx, y, width, height])) / (2.0 * dx),
            (self.of(&[x, y + dy, width, height]) - self.of(&[x, y - dy, width, height])) / (2.0 * dy),
        ]
    }
}
