//! The exact share of each bin that boxes cover. A box is four corners in a difference array, so a
//! huge one costs no more than a small one.

use multiversion::multiversion;

use super::grid::{Grid, LEAST_CHARGE_BINS};
use super::simd::{each, max, running_sums};
use crate::base::limits::MAX_GRID_SIZE;
use crate::solver::geometry::{Bounds, Node};

pub(crate) struct Density {
    grid: Grid,
    /// Row by row, with two spare rows and columns for corners on the far edges.
    differences: Vec<f32>,
    /// The obstacles' density, row by row.
    background: Vec<f32>,
}

impl Density {
    /// Obstacles count with the density `fill`, however many cover a bin.
    pub fn new(grid: Grid, obstacles: &[Bounds], fill: f32) -> Self {
        let differences = vec![0.0; (grid.bins[0] + 2) * (grid.bins[1] + 2)];
        let mut density = Self { grid, differences, background: vec![0.0; grid.len()] };
        let nodes: Vec<Node> = obstacles.iter().map(Bounds::node).collect();
        let mut background = vec![0.0; grid.len()];
        spread(&mut density, &nodes, &[], f32::MIN_POSITIVE, &mut background);
        density.background = background.iter().map(|&value| fill * value.clamp(0.0, 1.0)).collect();
        density
    }

    /// With boxes that each add a density of their own to that of the obstacles, up to 1.
    pub fn shaded(mut self, shades: &[(Bounds, f32)]) -> Self {
        let (nodes, shares): (Vec<Node>, Vec<f32>) =
            shades.iter().map(|(bounds, share)| (bounds.node(), *share)).unzip();
        let mut background = vec![0.0; self.grid.len()];
        spread(&mut self, &nodes, &shares, f32::MIN_POSITIVE, &mut background);
        self.background = background.iter().map(|value| value.clamp(0.0, 1.0)).collect();
        self
    }

    /// Writes the density of nodes and obstacles, row by row. Returns the area in excess of density 1.
    pub fn compute(&mut self, nodes: &[Node], values: &mut [f32]) -> f64 {
        let [width, height] = self.grid.bin_size;
        f64::from(spread(self, nodes, &[], LEAST_CHARGE_BINS, values) * width * height)
    }

    /// The same, with a density of its own for each node.
    pub fn compute_weighted(&mut self, nodes: &[Node], weights: &[f32], values: &mut [f32]) {
        spread(self, nodes, weights, LEAST_CHARGE_BINS, values);
    }
}

#[inline(always)]
fn add_box(differences: &mut [f32], stride: usize, edges: [f32; 4], density: f32) {
    let bins = [edges[0] as i32, edges[1] as i32, edges[2] as i32, edges[3] as i32];
    let parts: [f32; 4] = each(|k| edges[k] - bins[k] as f32);
    for (x, y, sign) in [(0, 1, density), (0, 3, -density), (2, 1, -density), (2, 3, density)] {
        let at = bins[y] as usize * stride + bins[x] as usize;
        for (start, share) in [(at, sign * (1.0 - parts[y])), (at + stride, sign * parts[y])] {
            let cells = &mut differences[start..start + 2];
            cells[0] += share * (1.0 - parts[x]);
            cells[1] += share * parts[x];
        }
    }
}

/// `density(bin) = background + sum over nodes of weight * area(node in bin) / area(bin)`. Returns the sum of
/// `max(density - 1, 0)`. Nodes past the end of `weights` weigh 1.
#[multiversion(targets = "simd")]
fn spread(density: &mut Density, nodes: &[Node], weights: &[f32], least: f32, values: &mut [f32]) -> f32 {
    let Density { grid, differences, background } = density;
    let (columns, stride) = (grid.bins[0], grid.bins[0] + 2);
    differences.fill(0.0);
    for (index, node) in nodes.iter().enumerate() {
        let (edges, charge) = grid.footprint(node, least);
        add_box(differences, stride, edges, charge * weights.get(index).unwrap_or(&1.0));
    }
    running_sums(differences, stride, values, columns);
    let (mut sums, mut excess) = ([0.0; MAX_GRID_SIZE], [0.0; MAX_GRID_SIZE]);
    for (row, background) in values.chunks_exact_mut(columns).zip(background.chunks_exact(columns)) {
        for ((value, background), (sum, excess)) in
            row.iter_mut().zip(background).zip(sums.iter_mut().zip(&mut excess))
        {
            *sum += *value;
            *value = *sum + background;
            *excess += max(*value - 1.0, 0.0);
        }
    }
    excess[..columns].iter().sum()
}
