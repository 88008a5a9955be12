//! Blocks of one shape can trade places freely, so a packing only has to find the places.

use crate::solver::geometry::{Bounds, Pose};
use crate::solver::problem::Problem;

/// The groups of two or more hard blocks that have one size, one region and the same orientations.
pub(super) fn twins(problem: &Problem) -> Vec<Vec<usize>> {
    let key = |&index: &usize| {
        let block = &problem.blocks[index];
        let size = block.plain_pose([0.0; 2]).size;
        (!block.is_soft()).then(|| {
            (
                [size, block.region.low, block.region.high].map(|pair| pair.map(f64::to_bits)),
                block.orientations.bits(),
            )
        })
    };
    let mut blocks: Vec<usize> = (0..problem.blocks.len()).filter(|block| key(block).is_some()).collect();
    blocks.sort_by_cached_key(key);
    blocks.chunk_by(|a, b| key(a) == key(b)).filter(|group| group.len() > 1).map(<[usize]>::to_vec).collect()
}

/// Deals the places that twins have in `packed` out again, in the order that they have in `wanted`.
pub(super) fn reorder_twins(problem: &Problem, wanted: &[Pose], packed: &mut [Pose]) {
    for mut group in twins(problem) {
        let mut places: Vec<Pose> = group.iter().map(|&block| packed[block]).collect();
        bisect(&mut group, &mut places, wanted);
        group.into_iter().zip(places).for_each(|(block, place)| packed[block] = place);
    }
}

/// Cuts the places along their longer extent, between two of their rows, and the blocks at the same rank.
fn bisect(blocks: &mut [usize], places: &mut [Pose], wanted: &[Pose]) {
    let extent = places.iter().fold(Bounds::EMPTY, |all, place| all.including(place.center)).size();
    let axis = usize::from(extent[1] > extent[0]);
    places.sort_by(|a, b| a.center[axis].total_cmp(&b.center[axis]));
    blocks.sort_by(|&a, &b| wanted[a].center[axis].total_cmp(&wanted[b].center[axis]));
    let gaps = (1..places.len())
        .filter(|&at| places[at].center[axis] - places[at - 1].center[axis] > 1e-6 * extent[axis]);
    if let Some(cut) = gaps.min_by_key(|&at| at.abs_diff(places.len() / 2)) {
        let (blocks, places) = (blocks.split_at_mut(cut), places.split_at_mut(cut));
        bisect(blocks.0, places.0, wanted);
        bisect(blocks.1, places.1, wanted);
    }
}
