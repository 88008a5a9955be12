//! The exact derivatives of the potential energy, from the potential's cosine series: the paper's PDBA.
//! They cost a pass over all coefficients for every node.

use rayon::prelude::*;

use super::dct::{Dct, analyze};
use super::grid::Grid;
use crate::solver::geometry::Node;

pub(crate) struct Series {
    grid: Grid,
    dcts: [Dct; 2],
    /// Of cos(u pi x / W) cos(p pi y / H), at `u * rows + p`.
    coefficients: Vec<f32>,
}

/// Per frequency, the cosine's values at the two edges of a box and its integral between them.
fn edge_terms(center: f32, size: f32, extent: f64, count: usize) -> Vec<[f64; 3]> {
    let (low, high) = (f64::from(center) - f64::from(size) / 2.0, f64::from(center) + f64::from(size) / 2.0);
    let term = |frequency: usize| {
        let wave = std::f64::consts::PI * frequency as f64 / extent;
        let ((sin_low, cos_low), (sin_high, cos_high)) = ((wave * low).sin_cos(), (wave * high).sin_cos());
        [cos_low, cos_high, if frequency == 0 { high - low } else { (sin_high - sin_low) / wave }]
    };
    (0..count).map(term).collect()
}

impl Series {
    pub fn new(grid: Grid) -> Self {
        Self { grid, dcts: grid.bins.map(Dct::new), coefficients: vec![0.0; grid.len()] }
    }

    /// As `Field::gradient`.
    pub fn gradient(&mut self, potential: &[f32], nodes: &[Node], gradient: &mut [Node]) {
        self.expand(potential);
        nodes.par_iter().zip(gradient).for_each(|(node, gradient)| *gradient = self.differentiate(node));
    }

    fn expand(&mut self, potential: &[f32]) {
        let [columns, rows] = self.grid.bins;
        let mut spectrum = potential.to_vec();
        analyze(&self.dcts[0], &mut spectrum, &mut self.dcts[0].workspace());
        for (index, coefficient) in self.coefficients.iter_mut().enumerate() {
            *coefficient = spectrum[index % rows * columns + index / rows];
        }
        analyze(&self.dcts[1], &mut self.coefficients, &mut self.dcts[1].workspace());
        let factor = |frequency: usize| if frequency == 0 { 1.0 } else { 2.0 };
        for (index, coefficient) in self.coefficients.iter_mut().enumerate() {
            *coefficient *= factor(index / rows) * factor(index % rows) / (columns * rows) as f32;
        }
    }

    fn differentiate(&self, node: &Node) -> Node {
        let Grid { bins, bin_size } = self.grid;
        let [across, upward] = [0, 1]
            .map(|k| edge_terms(node[k], node[k + 2], f64::from(bin_size[k]) * bins[k] as f64, bins[k]));
        let [mut on_left, mut on_right, mut on_bottom, mut on_top] = [0.0; 4];
        for (coefficients, [left, right, width]) in self.coefficients.chunks_exact(bins[1]).zip(across) {
            let mut sums = [0.0; 3];
            for (&coefficient, terms) in coefficients.iter().zip(&upward) {
                sums = std::array::from_fn(|k| sums[k] + f64::from(coefficient) * terms[k]);
            }
            (on_left, on_right) = (on_left + left * sums[2], on_right + right * sums[2]);
            (on_bottom, on_top) = (on_bottom + width * sums[0], on_top + width * sums[1]);
        }
        let by_width = (on_left + on_right) / 2.0 - f64::from(node[3] / node[2]) * (on_bottom + on_top) / 2.0;
        [on_right - on_left, on_top - on_bottom, by_width, 0.0].map(|value| value as f32)
    }
}
