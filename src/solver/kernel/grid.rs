//! The bins that densities and potentials are kept in.

use super::simd::{max, min};
use crate::base::limits::MAX_GRID_SIZE;
use crate::solver::geometry::Node;

/// Equal bins over the outline, stored row by row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Grid {
    pub bins: [usize; 2],
    pub bin_size: [f32; 2],
}

impl Grid {
    /// About `across` nearly square bins along the longer side. Counts are 2^k or 3 * 2^k, for the FFT.
    pub fn new(size: [f64; 2], across: usize) -> Self {
        let bins = size.map(|side| {
            let wanted =
                ((across as f64 * side / size[0].max(size[1])).round() as usize).clamp(4, MAX_GRID_SIZE);
            let power = wanted.next_power_of_two();
            if power >= 8 && power / 4 * 3 >= wanted { power / 4 * 3 } else { power }
        });
        Self { bins, bin_size: [0, 1].map(|k| (size[k] / bins[k] as f64) as f32) }
    }

    pub fn len(&self) -> usize {
        self.bins[0] * self.bins[1]
    }

    /// A node as `[left, bottom, right, top]` in bins, and its density. A box under `least` bins would
    /// feel no force inside one bin, so it is widened at equal charge, and kept inside the grid.
    #[inline(always)]
    pub fn footprint(&self, node: &Node, least: f32) -> ([f32; 4], f32) {
        let (mut edges, mut density) = ([0.0; 4], 1.0);
        for k in 0..2 {
            let (count, scale) = (self.bins[k] as f32, 1.0 / self.bin_size[k]);
            let size = min(max(node[k + 2] * scale, least), count);
            edges[k] = max(min(node[k] * scale - size / 2.0, count - size), 0.0);
            edges[k + 2] = min(edges[k] + size, count);
            density *= node[k + 2] * scale / size;
        }
        (edges, density)
    }
}

/// The least side of a charge, in bins: a bin's diagonal, so that it always meets several.
pub(crate) const LEAST_CHARGE_BINS: f32 = std::f32::consts::SQRT_2;
