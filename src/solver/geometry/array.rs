//! Boxes of one size in rows and columns. The top row may be short.

use crate::solver::tolerance::OVERLAP;

/// The columns and rows that `count` boxes can stand in. With `columns` zero, any number will do.
pub(crate) fn array_shapes(count: usize, columns: usize) -> impl Iterator<Item = [usize; 2]> {
    let given = columns.min(count);
    let all = if given == 0 { 1..=count } else { given..=given };
    all.map(move |columns| [columns, count.div_ceil(columns)])
}

pub(crate) fn array_fits(shape: [usize; 2], pitch: [f64; 2], room: [f64; 2]) -> bool {
    (0..2).all(|k| shape[k] as f64 * (pitch[k] - OVERLAP) <= room[k])
}

/// The boxes row by row from the lower left, as their centres lie.
pub(crate) fn array_order(centers: &[[f64; 2]], columns: usize) -> Vec<usize> {
    let mut order: Vec<usize> = (0..centers.len()).collect();
    order.sort_by(|&a, &b| centers[a][1].total_cmp(&centers[b][1]));
    for row in order.chunks_mut(columns) {
        row.sort_by(|&a, &b| centers[a][0].total_cmp(&centers[b][0]));
    }
    order
}
