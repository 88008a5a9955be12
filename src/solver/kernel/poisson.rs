//! Poisson's equation with Neumann boundaries: a cosine transform along x turns it into one tridiagonal
//! system along y per frequency. That is half the FFTs of a transform on both axes, and no transposes.

use multiversion::multiversion;
use rayon::prelude::*;

use super::dct::{Dct, Workspace, analyze, synthesize};
use super::grid::Grid;

/// Bins per task, below which threads cost more than they save.
const GRAIN: usize = 16_384;

pub(crate) struct Poisson {
    grid: Grid,
    dct: Dct,
    workspaces: Vec<Workspace>,
    /// The reciprocal pivots of each frequency's system, row by row.
    pivots: Vec<f32>,
}

impl Poisson {
    pub fn new(grid: Grid) -> Self {
        let ([columns, rows], [bin_width, bin_height]) = (grid.bins, grid.bin_size.map(f64::from));
        let mut pivots = vec![0.0; grid.len()];
        for frequency in 0..columns {
            let wave = std::f64::consts::PI * frequency as f64 / columns as f64 * bin_height / bin_width;
            let mut pivot = 0.0;
            for row in 0..rows {
                let neighbors = if row == 0 || row == rows - 1 { 1.0 } else { 2.0 };
                // The constant mode is free: its last unknown is set to zero.
                let is_free = frequency == 0 && row == rows - 1;
                pivot = if is_free { 0.0 } else { 1.0 / (neighbors + wave * wave - pivot) };
                pivots[row * columns + frequency] = pivot as f32;
            }
        }
        let dct = Dct::new(columns);
        Self { grid, workspaces: vec![dct.workspace(); grid.len().div_ceil(GRAIN)], dct, pivots }
    }

    /// Replaces a density by the potential of mean zero whose Laplacian is the mean density minus it.
    pub fn solve(&mut self, values: &mut [f32]) {
        self.transform(values, analyze);
        let columns = self.grid.bins[0];
        remove_mean(values, columns);
        eliminate(values, &self.pivots, columns, self.grid.bin_size[1].powi(2) / columns as f32);
        remove_mean(values, columns);
        self.transform(values, synthesize);
    }

    fn transform(&mut self, values: &mut [f32], transform: fn(&Dct, &mut [f32], &mut Workspace)) {
        let [columns, rows] = self.grid.bins;
        let share = 2 * (rows / 2).div_ceil(self.workspaces.len()) * columns;
        let parts = values.par_chunks_mut(share).zip(&mut self.workspaces);
        parts.for_each(|(rows, workspace)| transform(&self.dct, rows, workspace));
    }
}

/// In a spectrum of rows, the mean is in the first column alone.
fn remove_mean(spectrum: &mut [f32], columns: usize) {
    let mean = spectrum.iter().step_by(columns).map(|&value| f64::from(value)).sum::<f64>()
        / (spectrum.len() / columns) as f64;
    spectrum.iter_mut().step_by(columns).for_each(|value| *value -= mean as f32);
}

/// Solves `(2 + wave^2) u[row] - u[row - 1] - u[row + 1] = scale * value[row]` for each frequency, by
/// elimination upward and substitution downward.
#[multiversion(targets = "simd")]
fn eliminate(values: &mut [f32], pivots: &[f32], columns: usize, scale: f32) {
    values[..columns].iter_mut().zip(pivots).for_each(|(value, pivot)| *value *= scale * pivot);
    for start in (columns..values.len()).step_by(columns) {
        let (below, row) = values[start - columns..start + columns].split_at_mut(columns);
        for ((value, below), pivot) in row.iter_mut().zip(&*below).zip(&pivots[start..]) {
            *value = (*value * scale + below) * pivot;
        }
    }
    for start in (0..values.len() - columns).step_by(columns).rev() {
        let (row, above) = values[start..start + 2 * columns].split_at_mut(columns);
        for ((value, above), pivot) in row.iter_mut().zip(&*above).zip(&pivots[start..]) {
            *value += pivot * above;
        }
    }
}
