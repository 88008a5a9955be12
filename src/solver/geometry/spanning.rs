//! Short trees through boxes.

use super::{bounds::Bounds, neighbors::touching_pairs};
use crate::solver::sets::DisjointSets;

/// Among more boxes than this, looking at all pairs takes longer than finding the near ones.
const FEW: usize = 32;

/// The pairs that a tree chooses from. Those that touch are among them, and they connect all boxes.
fn candidates(boxes: &[Bounds]) -> Vec<[usize; 2]> {
    let count = boxes.len();
    if count <= FEW {
        return (1..count).flat_map(|b| (0..b).map(move |a| [a, b])).collect();
    }
    let grown: Vec<Bounds> = boxes.iter().map(|bounds| bounds.grown(bounds.area().sqrt() / 2.0)).collect();
    let mut pairs: Vec<[usize; 2]> =
        touching_pairs(&grown, count).into_iter().map(|pair| pair.map(|end| end as usize)).collect();
    for axis in 0..2 {
        let mut order: Vec<usize> = (0..count).collect();
        order.sort_by(|&a, &b| boxes[a].low[axis].total_cmp(&boxes[b].low[axis]));
        pairs.extend(order.windows(2).map(|pair| [pair[0], pair[1]]));
    }
    pairs
}

/// The edges of a tree by Kruskal's method, from the shortest on. `length` is not negative.
pub(crate) fn shortest_tree(boxes: &[Bounds], length: impl Fn(&Bounds, &Bounds) -> f64) -> Vec<[usize; 2]> {
    let mut pairs = candidates(boxes);
    pairs.sort_by_cached_key(|&[a, b]| (length(&boxes[a], &boxes[b]) + 0.0).to_bits());
    let mut pieces = DisjointSets::new(boxes.len());
    pairs.retain(|&[a, b]| pieces.join(a, b));
    pairs
}
