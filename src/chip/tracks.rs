//! The positions at which most of a macro's pins lie on routing tracks.

use std::collections::BTreeMap;

use super::loaded::LoadedChip;
use crate::model::{Master, Orientation};
use crate::solver::snap::Lattice;

/// Pins of a further layer are aligned too while the pattern repeats within this many of the first's steps.
const MAX_PERIOD_IN_STEPS: i64 = 16;
/// Counting is given up past this many pairs of a pin and a track. Real macros need a few thousand.
const MAX_VOTES: i64 = 2_000_000;

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

fn lcm(a: i64, b: i64) -> Option<i64> {
    (a / gcd(a, b)).checked_mul(b)
}

/// The least whole number of database units that is a multiple of a grid in microns.
pub(super) fn whole_grid(microns: f64, units: i64) -> i64 {
    const PARTS: i64 = 1_000_000;
    let parts = (microns * (units * PARTS) as f64).round() as i64;
    (parts / gcd(parts, PARTS)).max(1)
}

impl LoadedChip {
    /// Where along `axis` the lower-left corner puts the most pins on tracks, and where it puts the master's
    /// shapes on the manufacturing grid.
    pub(super) fn lattices(&self, master: &Master, orientation: Orientation, axis: usize) -> [Lattice; 2] {
        let grid = Lattice::through(-master.origin(orientation)[axis], self.grid);
        [self.on_tracks(master, orientation, axis, &grid).unwrap_or_else(|| grid.clone()), grid]
    }

    fn on_tracks(
        &self,
        master: &Master,
        orientation: Orientation,
        axis: usize,
        grid: &Lattice,
    ) -> Option<Lattice> {
        let [width, height] = master.size;
        let placed_size: [i64; 2] = orientation.size(width, height).into();
        let mut offsets = BTreeMap::<usize, Vec<i64>>::new();
        for &(layer, [x, y]) in master.pins.iter().filter(|(layer, _)| self.layers[*layer].axis == axis) {
            let doubled: [i64; 2] = orientation.apply(2 * x - width, 2 * y - height).into();
            offsets.entry(layer).or_default().push((doubled[axis] + placed_size[axis]) / 2);
        }
        let mut layers: Vec<_> =
            offsets.iter().map(|(&layer, offsets)| (&self.layers[layer].tracks, offsets)).collect();
        layers.sort_by_key(|(_, offsets)| std::cmp::Reverse(offsets.len()));

        let steps = layers.first().into_iter().flat_map(|(tracks, _)| tracks.iter().map(|&(_, step)| step));
        let longest = MAX_PERIOD_IN_STEPS * steps.max().unwrap_or(0).max(self.grid);
        let mut period = self.grid;
        layers.retain(|(tracks, _)| {
            let joint = tracks.iter().try_fold(period, |period, &(_, step)| lcm(period, step));
            joint.filter(|&joint| joint <= longest).inspect(|&joint| period = joint).is_some()
        });

        let (mut votes, mut work) = (BTreeMap::<i64, usize>::new(), 0i64);
        for (tracks, offsets) in layers {
            for &(start, step) in tracks {
                work = work.saturating_add((period / step).saturating_mul(offsets.len() as i64));
                if work > MAX_VOTES {
                    return None;
                }
                for offset in offsets {
                    let corners = ((start - offset).rem_euclid(step)..period).step_by(step as usize);
                    corners
                        .filter(|corner| corner % self.grid == grid.residues[0])
                        .for_each(|corner| *votes.entry(corner).or_default() += 1);
                }
            }
        }
        let most = *votes.values().max()?;
        votes.retain(|_, count| *count == most);
        Some(Lattice { period, residues: votes.into_keys().collect() })
    }
}
