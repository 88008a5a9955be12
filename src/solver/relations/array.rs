//! Which place of an array each member takes.

use crate::solver::geometry::{EPSILON, per_axis};

/// An empty place counts as much as this much of a mismatch in the logarithm of the aspect.
const EMPTY_PLACE: f64 = 0.3;

/// The columns and rows in which `count` members, `pitch` apart, can stand in `room`.
pub(crate) fn shapes(count: usize, columns: u32, pitch: [f64; 2], room: [f64; 2]) -> Vec<[usize; 2]> {
    let given = (columns as usize).min(count);
    let all = if given == 0 { 1..=count } else { given..=given };
    let fits = |shape: &[usize; 2]| (0..2).all(|k| shape[k] as f64 * (pitch[k] - EPSILON) <= room[k]);
    all.map(|columns| [columns, count.div_ceil(columns)]).filter(fits).collect()
}

/// The members row by row from the lower left, in the shape that is most like their spread.
pub(super) fn arrange(
    centers: &[[f64; 2]],
    columns: u32,
    pitch: [f64; 2],
    room: [f64; 2],
) -> Vec<Vec<usize>> {
    let count = centers.len();
    // The variance of `n` lines is (n^2 - 1) / 12 pitches squared.
    let lines = per_axis(|k| {
        let mean = centers.iter().map(|center| center[k]).sum::<f64>() / count as f64;
        let variance = centers.iter().map(|center| (center[k] - mean).powi(2)).sum::<f64>() / count as f64;
        (12.0 * variance / pitch[k].powi(2) + 1.0).sqrt()
    });
    let mismatch = |&[columns, rows]: &[usize; 2]| {
        let aspect = (columns as f64 / rows as f64 * lines[1] / lines[0]).ln().abs();
        (aspect + EMPTY_PLACE * (columns * rows - count) as f64).to_bits()
    };
    let fitting = shapes(count, columns, pitch, room).into_iter().min_by_key(mismatch);
    let best =
        fitting.or_else(|| shapes(count, columns, pitch, [f64::MAX; 2]).into_iter().min_by_key(mismatch));
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by(|&a, &b| centers[a][1].total_cmp(&centers[b][1]));
    let row = |members: &mut [usize]| {
        members.sort_by(|&a, &b| centers[a][0].total_cmp(&centers[b][0]));
        members.to_vec()
    };
    order.chunks_mut(best.map_or(1, |[columns, _]| columns)).map(row).collect()
}
