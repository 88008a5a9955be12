//! The positions at which most of a macro's pins lie on routing tracks.

use std::collections::BTreeMap;

use crate::model::{Chip, Master, Orientation};
use crate::solver::snap::{Lattice, gcd};

/// Pins of a further layer are aligned too while the pattern repeats within this many of the first's steps.
const MAX_PERIOD_IN_STEPS: i64 = 16;
/// Counting is given up past this many pairs of a pin and a track. Real macros need a few thousand.
const MAX_VOTES: i64 = 2_000_000;

fn lcm(a: i64, b: i64) -> Option<i64> {
    (a / gcd(a, b)).checked_mul(b)
}

/// Where along `axis` the lower-left corner is on `grid`, and puts the most pins on tracks.
pub(super) fn on_tracks(
    chip: &Chip,
    master: &Master,
    orientation: Orientation,
    axis: usize,
    grid: &Lattice,
) -> Option<Lattice> {
    let [width, height] = master.size;
    let placed_size: [i64; 2] = orientation.size(width, height).into();
    let mut offsets = BTreeMap::<usize, Vec<i64>>::new();
    for &(layer, [x, y]) in master.pins.iter().filter(|(layer, _)| chip.layers[*layer].axis == axis) {
        let doubled: [i64; 2] = orientation.apply(2 * x - width, 2 * y - height).into();
        offsets.entry(layer).or_default().push((doubled[axis] + placed_size[axis]) / 2);
    }
    let mut layers: Vec<_> =
        offsets.iter().map(|(&layer, offsets)| (&chip.layers[layer].tracks, offsets)).collect();
    layers.sort_by_key(|(_, offsets)| std::cmp::Reverse(offsets.len()));

    let steps = layers.first().into_iter().flat_map(|(tracks, _)| tracks.iter().map(|&(_, step)| step));
    let longest = MAX_PERIOD_IN_STEPS * steps.max().unwrap_or(0).max(chip.grid);
    let mut period = chip.grid;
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
                    .filter(|corner| corner % chip.grid == grid.residues[0])
                    .for_each(|corner| *votes.entry(corner).or_default() += 1);
            }
        }
    }
    let most = *votes.values().max()?;
    votes.retain(|_, count| *count == most);
    Some(Lattice { period, residues: votes.into_keys().collect() })
}
