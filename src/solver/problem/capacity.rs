//! Bounds on what a rectangle can hold. Each is a proof: what it rules out has no packing.

use super::block::Block;
use crate::solver::geometry::{Bounds, BoxTree, free_area, per_axis};
use crate::solver::tolerance::PROOF_OF_SUM;

/// More pockets than this are not grouped into rooms.
const MAX_POCKETS: usize = 2000;

/// A dual feasible function of Fekete and Schepers: if shares of a length add up to at most 1, so do their
/// values. A share just over `1 / (slots + 1)` counts as `1 / slots`; no slots at all leave it as it is.
fn rounded_share(share: f64, slots: f64) -> f64 {
    if slots == 0.0 {
        share
    } else {
        (((slots + 1.0) * share * (1.0 - PROOF_OF_SUM)).ceil() - 1.0).max(0.0) / slots
    }
}

/// Some of `blocks` that cannot share `room`, because too few of their size fit side by side; or none.
pub(super) fn too_bulky(room: &Bounds, blocks: &[&Block]) -> Vec<usize> {
    let shares = |size: [f64; 2]| per_axis(|k| size[k] / room.size()[k]);
    // Unturned and turned; the same twice if it can be only one of them.
    let shapes = |block: &&Block| {
        let first = block.orientations.members().next().unwrap_or_default();
        let size = |orientation| {
            if block.is_soft() { block.least_size() } else { block.pose([0.0; 2], 0.0, orientation).size }
        };
        [first, block.quarter_turn(first).unwrap_or(first)].map(|orientation| shares(size(orientation)))
    };
    let shapes: Vec<[[f64; 2]; 2]> = blocks.iter().map(shapes).collect();
    let slots = per_axis(|k| {
        let mut sizes: Vec<f64> = shapes.iter().map(|shapes| shapes[0][k]).collect();
        sizes.sort_unstable_by(f64::total_cmp);
        let [median, most] =
            [sizes.len() / 2, sizes.len() - 1].map(|at| (1.0 / sizes[at] + PROOF_OF_SUM).floor());
        [0.0, 1.0, 2.0, 3.0, median, most]
    });
    for (across, upward) in slots[0].into_iter().flat_map(|across| slots[1].map(|upward| (across, upward))) {
        let value = |shapes: &[[f64; 2]; 2]| {
            shapes
                .iter()
                .map(|&[width, height]| rounded_share(width, across) * rounded_share(height, upward))
                .fold(f64::MAX, f64::min)
        };
        if shapes.iter().map(value).sum::<f64>() > 1.0 + PROOF_OF_SUM {
            return (0..blocks.len()).filter(|&index| value(&shapes[index]) > 0.0).collect();
        }
    }
    Vec::new()
}

/// The area of the `pockets` that take a box of `size`, and the most such boxes that they hold.
pub(super) fn capacity(pockets: &[Bounds], size: [f64; 2]) -> (f64, f64) {
    let count = |room: &Bounds| {
        per_axis(|k| (room.size()[k] / size[k] * (1.0 + PROOF_OF_SUM)).floor()).iter().product::<f64>()
    };
    let roomy: Vec<Bounds> = pockets.iter().copied().filter(|pocket| count(pocket) > 0.0).collect();
    if roomy.len() > MAX_POCKETS {
        return (f64::INFINITY, f64::INFINITY);
    }
    // Pockets that overlap form one room.
    let (tree, mut is_taken, mut total) =
        (BoxTree::new(roomy.iter().copied()), vec![false; roomy.len()], (0.0, 0.0));
    for first in 0..roomy.len() {
        let (mut room, mut next) =
            (Vec::from_iter((!std::mem::replace(&mut is_taken[first], true)).then_some(roomy[first])), 0);
        while let Some(&pocket) = room.get(next) {
            let joined = tree.meeting(&pocket).into_iter().filter(|&other| pocket.overlaps(&roomy[other]));
            room.extend(
                joined
                    .filter(|&other| !std::mem::replace(&mut is_taken[other], true))
                    .map(|other| roomy[other]),
            );
            next += 1;
        }
        if let Some(around) = room.iter().copied().reduce(|a, b| a.union(&b)) {
            let area = around.area() - free_area(&around, room);
            total = (
                total.0 + area,
                total.1
                    + count(&around).min((area / (size[0] * size[1]) * (1.0 + 4.0 * PROOF_OF_SUM)).floor()),
            );
        }
    }
    total
}
