//! A multipliers on area that rises wherever the blocks are too dense. It bears the pull of the wires toward
//! the middle, so overlap can be cheap, and swaps easy, without the blocks piling up there.

use crate::solver::kernel::density::Density;
use crate::solver::kernel::{Grid, LEAST_CHARGE_BINS, Node, max};
use crate::solver::problem::{Bounds, Problem, per_axis};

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
    /// The multipliers's integral from the origin to each corner of a bin, with a spare row and column.
    integrals: Vec<f32>,
}

impl Multipliers {
    pub fn new(problem: &Problem) -> Self {
        let (Bounds { low, .. }, size) = (problem.outline, problem.outline.size());
        let finest = (problem.outline.area() / (MAX_BINS_PER_BLOCK * problem.blocks.len() as f64)).sqrt();
        let grid = Grid::new(
            size,
            (size[0].max(size[1]) / finest.max(problem.mean_side() / BINS_PER_SIDE)) as usize,
        );
        let shifted = |b: &Bounds| Bounds {
            low: per_axis(|k| b.low[k] - low[k]),
            high: per_axis(|k| b.high[k] - low[k]),
        };
        let obstacles: Vec<Bounds> =
            problem.obstacles.iter().map(|b| shifted(&b.intersection(&problem.outline))).collect();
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

    /// Changes each bin's multipliers by `rate` times the excess of its density over 1.
    pub fn update(&mut self, nodes: impl Iterator<Item = Node>, rate: f32) {
        self.nodes.clear();
        self.nodes.extend(
            nodes.map(|[x, y, width, height]| [x - self.origin[0], y - self.origin[1], width, height]),
        );
        self.density.compute(&self.nodes, &mut self.densities);
        let (columns, bin_area) = (self.grid.bins[0], self.grid.bin_size[0] * self.grid.bin_size[1]);
        for (row, (multipliers, densities)) in
            self.multipliers.chunks_exact_mut(columns).zip(self.densities.chunks_exact(columns)).enumerate()
        {
            let (below, integrals) = self.integrals[row * (columns + 2) + 1..].split_at_mut(columns + 2);
            let mut sum = 0.0;
            for ((multipliers, density), (integral, below)) in
                multipliers.iter_mut().zip(densities).zip(integrals.iter_mut().zip(&*below))
            {
                *multipliers = max(*multipliers + rate * (density - 1.0), 0.0);
                sum += *multipliers * bin_area;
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
}
