//! The fast derivatives of the potential energy. Moving an edge of a box changes its energy by the
//! integral of the potential along that edge, which is a difference of two running integrals.

use multiversion::multiversion;
use rayon::prelude::*;

use super::grid::{Grid, LEAST_CHARGE_BINS};
use super::simd::{each, running_sums};
use crate::solver::geometry::Node;

/// Nodes per task, below which threads cost more than they save.
const GRAIN: usize = 1024;

pub(crate) struct Field {
    grid: Grid,
    /// At each bin's centre, the potential's integral along y and along x from the outline's edge, in
    /// bins. A border one bin wide mirrors the inside.
    integrals: Vec<[f32; 2]>,
    along_x: Vec<f32>,
    along_y: Vec<f32>,
}

impl Field {
    pub fn new(grid: Grid) -> Self {
        let [columns, rows] = grid.bins;
        let integrals = vec![[0.0; 2]; (columns + 2) * (rows + 2)];
        Self { grid, integrals, along_x: vec![0.0; columns], along_y: vec![0.0; columns] }
    }

    /// Writes the derivatives of each node's energy, the integral of `potential` over it. Those by
    /// width and height leave out the part that only changes the area, which no reshaping does.
    pub fn gradient(&mut self, potential: &[f32], nodes: &[Node], gradient: &mut [Node]) {
        integrate(self, potential);
        let parts = nodes.par_chunks(GRAIN).zip(gradient.par_chunks_mut(GRAIN));
        parts.for_each(|(nodes, gradient)| differentiate(self, nodes, gradient));
    }

    #[inline(always)]
    fn at(&self, x: f32, y: f32) -> [f32; 2] {
        let (column, row, stride) = ((x + 0.5) as i32, (y + 0.5) as i32, self.grid.bins[0] + 2);
        let (right, up) = (x + 0.5 - column as f32, y + 0.5 - row as f32);
        let start = row as usize * stride + column as usize;
        let below = self.integrals[start..start + 2].as_flattened();
        let above = self.integrals[start + stride..start + stride + 2].as_flattened();
        let level: [f32; 4] = each(|k| below[k] + up * (above[k] - below[k]));
        [level[0] + right * (level[2] - level[0]), level[1] + right * (level[3] - level[1])]
    }
}

/// `I[row][column] = (sum of the potential below + half its own, sum to the left + half its own)`.
#[multiversion(targets = "simd")]
fn integrate(field: &mut Field, potential: &[f32]) {
    let Field { grid: Grid { bins: [columns, rows], .. }, integrals, along_x, along_y } = field;
    let (columns, rows, stride) = (*columns, *rows, *columns + 2);
    along_y.fill(0.0);
    for (values, row) in potential.chunks_exact(columns).zip(integrals[stride..].chunks_exact_mut(stride)) {
        running_sums(values, columns, along_x, columns);
        let sums = along_x.iter().zip(along_y.iter_mut());
        for ((cell, value), (along_x, along_y)) in row[1..].iter_mut().zip(values).zip(sums) {
            *along_y += value;
            *cell = [*along_y - value / 2.0, along_x - value / 2.0];
        }
        row[0] = [row[1][0], -row[1][1]];
        row[columns + 1] = [row[columns][0], row[columns][1] + values[columns - 1]];
    }
    for column in 0..stride {
        let (first, last) = (integrals[stride + column], integrals[rows * stride + column]);
        integrals[column] = [-first[0], first[1]];
        let top = potential[(rows - 1) * columns + column.clamp(1, columns) - 1];
        integrals[(rows + 1) * stride + column] = [last[0] + top, last[1]];
    }
}

/// With P(edge) the integral of the potential along an edge: `dE/dx = P(right) - P(left)`, and likewise in y.
#[multiversion(targets = "simd")]
fn differentiate(field: &Field, nodes: &[Node], gradient: &mut [Node]) {
    let [bin_width, bin_height] = field.grid.bin_size;
    for (node, gradient) in nodes.iter().zip(gradient) {
        let ([left, bottom, right, top], density) = field.grid.footprint(node, LEAST_CHARGE_BINS);
        let (low_left, low_right) = (field.at(left, bottom), field.at(right, bottom));
        let (high_left, high_right) = (field.at(left, top), field.at(right, top));
        let (on_left, on_right) = (high_left[0] - low_left[0], high_right[0] - low_right[0]);
        let (on_bottom, on_top) = (low_right[1] - low_left[1], high_right[1] - high_left[1]);
        // The mean potential on the upright edges less that on the level ones.
        let stretch =
            (on_left + on_right) / (2.0 * (top - bottom)) - (on_bottom + on_top) / (2.0 * (right - left));
        let by_x = density * bin_height * (on_right - on_left);
        *gradient = [by_x, density * bin_width * (on_top - on_bottom), stretch * node[3], 0.0];
    }
}
