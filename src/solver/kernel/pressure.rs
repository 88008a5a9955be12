//! The pressure in a crowd of cells: the potential of Poisson's equation with the best possible fillers.
//!
//! Where the pressure is positive its Laplacian is 1 minus the density, and it is never negative. That is
//! the potential once fillers have flowed into all the space that the cells do not claim, so no filler needs
//! to be moved. Projected over-relaxation finds it in a few sweeps from the last solution.

use multiversion::multiversion;

use super::grid::Grid;
use super::simd::max;

/// Enough to follow cells that move under a bin a step, and near the best factor for a few dozen bins.
const SWEEPS: usize = 12;
const RELAXATION: f32 = 1.7;

/// One colour of a checkerboard. Bins are numbered row by row with an odd stride and a border of zeros, so a
/// bin's colour is the parity of its number.
#[derive(Clone)]
struct Colour {
    pressure: Vec<f32>,
    excess: Vec<f32>,
    /// The relaxation factor over the Laplacian's diagonal; zero on the border.
    gain: Vec<f32>,
}

pub(crate) struct Pressure {
    columns: usize,
    stride: usize,
    /// The Laplacian's weight for a neighbour along each axis.
    coupling: [f32; 2],
    colours: [Colour; 2],
}

impl Pressure {
    pub fn new(grid: Grid) -> Self {
        let ([columns, rows], coupling) = (grid.bins, grid.bin_size.map(|size| size.powi(-2)));
        let stride = (columns + 1) | 1;
        let zeros = vec![0.0; (rows + 3) * stride / 2 + 2];
        let colour = Colour { pressure: zeros.clone(), excess: zeros.clone(), gain: zeros };
        let mut this = Self { columns, stride, coupling, colours: [colour.clone(), colour] };
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
            let neighbours = |at: usize, count: usize| f32::from(u8::from(at > 0) + u8::from(at + 1 < count));
            let diagonal = coupling[0] * neighbours(column, columns) + coupling[1] * neighbours(row, rows);
            let number = (row + 1) * stride + column + 1;
            this.colours[number % 2].gain[number / 2] = RELAXATION / diagonal;
        }
        this
    }

    /// Replaces a density, given row by row, by its pressure. Returns the sum of pressure times excess.
    pub fn solve(&mut self, values: &mut [f32]) -> f32 {
        for (row, values) in values.chunks_exact(self.columns).enumerate() {
            for (number, value) in ((row + 1) * self.stride + 1..).zip(values) {
                self.colours[number % 2].excess[number / 2] = value - 1.0;
            }
        }
        relax(self);
        let mut work = 0.0;
        for (row, values) in values.chunks_exact_mut(self.columns).enumerate() {
            for (number, value) in ((row + 1) * self.stride + 1..).zip(values) {
                let pressure = self.colours[number % 2].pressure[number / 2];
                work += pressure * (*value - 1.0);
                *value = pressure;
            }
        }
        work
    }

    pub fn clear(&mut self) {
        self.colours.iter_mut().for_each(|colour| colour.pressure.fill(0.0));
    }
}

/// `p = max((1 - w) p + w (sum of coupling * neighbours + excess) / diagonal, 0)`, a colour at a time.
#[multiversion(targets = "simd")]
fn relax(this: &mut Pressure) {
    let (half, [across, up], keep) = (this.stride / 2, this.coupling, 1.0 - RELAXATION);
    let (first, count) = (half + 1, this.colours[0].gain.len() - 2 * half - 2);
    for parity in (0..2 * SWEEPS).map(|pass| pass % 2) {
        let [even, odd] = &mut this.colours;
        let (own, other) = if parity == 0 { (even, &odd.pressure) } else { (odd, &even.pressure) };
        let at = |start: usize| &other[start + parity..][..count];
        let [left, right, below, above] = [first - 1, first, first - 1 - half, first + half].map(at);
        let (excess, gain) = (&own.excess[first..][..count], &own.gain[first..][..count]);
        let pressure = &mut own.pressure[first..][..count];
        for k in 0..count {
            let sum = across * (left[k] + right[k]) + up * (below[k] + above[k]) + excess[k];
            pressure[k] = max(keep * pressure[k] + gain[k] * sum, 0.0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_overfull_strip_presses_just_as_far_as_its_excess_reaches() {
        // Four columns of density 2 at the left wall need eight. The pressure's slope is minus the excess
        // to the left of each boundary: 1, 2, 3, 4, 3, 2, 1, 0.
        let grid = Grid { bins: [12, 4], bin_size: [1.0, 0.5] };
        let density: Vec<f32> = (0..grid.len()).map(|bin| if bin % 12 < 4 { 2.0 } else { 0.0 }).collect();
        let (mut pressure, mut values) = (Pressure::new(grid), density.clone());
        for _ in 0..100 {
            values.copy_from_slice(&density);
            pressure.solve(&mut values);
        }
        let expected = [16.0, 15.0, 13.0, 10.0, 6.0, 3.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0];
        assert!(values.iter().zip(expected.iter().cycle()).all(|(a, b)| (a - b).abs() < 1e-3), "{values:?}");
    }
}
