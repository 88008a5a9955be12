//! Finds the boxes that meet, in time near the number of boxes and pairs.

use rayon::prelude::*;

use super::bounds::Bounds;

/// Boxes per task, below which threads cost more than they save.
const GRAIN: usize = 512;

/// All pairs `[a, b]` with `a < b` and `a < movable` whose boxes overlap or touch, in order.
pub(crate) fn touching_pairs(boxes: &[Bounds], movable: usize) -> Vec<[u32; 2]> {
    // Horizontal strips about two boxes high, each swept from left to right.
    let extent = boxes.iter().fold(Bounds::EMPTY, |all, b| all.including(b.low).including(b.high));
    let heights: f64 = boxes.iter().map(|b| b.size()[1]).sum();
    let count =
        ((extent.size()[1] * boxes.len() as f64 / (2.0 * heights)) as usize).clamp(1, boxes.len().max(1));
    let scale = count as f64 / extent.size()[1];
    let strip_of = |y: f64| (((y - extent.low[1]) * scale) as usize).min(count - 1);
    let mut strips = vec![Vec::new(); count];
    for (index, bounds) in boxes.iter().enumerate() {
        for strip in &mut strips[strip_of(bounds.low[1])..=strip_of(bounds.high[1])] {
            strip.push((*bounds, index as u32));
        }
    }
    let sweep = |(strip, mut members): (usize, Vec<(Bounds, u32)>)| {
        members.sort_unstable_by(|a, b| a.0.low[0].total_cmp(&b.0.low[0]));
        // A fixed box looks at the movable ones alone, so that piles of fixed ones cost nothing.
        let is_movable = |member: &&(Bounds, u32)| (member.1 as usize) < movable;
        let movables: Vec<_> =
            members.iter().filter(|_| movable < boxes.len()).filter(is_movable).copied().collect();
        let (mut pairs, mut passed) = (Vec::with_capacity(4 * members.len()), 0);
        for (rank, member @ (a, i)) in members.iter().enumerate() {
            passed += usize::from(is_movable(&member));
            let later = if is_movable(&member) { &members[rank + 1..] } else { &movables[passed..] };
            for (b, j) in later.iter().take_while(|(b, _)| b.low[0] <= a.high[0]) {
                // A pair belongs to the strip where its common part starts.
                let bottom = a.low[1].max(b.low[1]);
                if bottom <= a.high[1].min(b.high[1]) && strip_of(bottom) == strip {
                    pairs.push([*i.min(j), *i.max(j)]);
                }
            }
        }
        pairs
    };
    let strips_per_task = (GRAIN * count).div_ceil(boxes.len().max(1));
    let found: Vec<Vec<[u32; 2]>> =
        strips.into_par_iter().enumerate().with_min_len(strips_per_task).map(sweep).collect();
    in_order(&found, movable)
}

/// A counting sort on the first of each pair.
fn in_order(found: &[Vec<[u32; 2]>], movable: usize) -> Vec<[u32; 2]> {
    let mut starts = vec![0; movable + 1];
    found.iter().flatten().for_each(|pair| starts[pair[0] as usize + 1] += 1);
    (0..movable).for_each(|index| starts[index + 1] += starts[index]);
    let mut pairs = vec![[0; 2]; starts[movable]];
    for pair in found.iter().flatten() {
        pairs[starts[pair[0] as usize]] = *pair;
        starts[pair[0] as usize] += 1;
    }
    pairs.chunk_by_mut(|a, b| a[0] == b[0]).for_each(|row| row.sort_unstable_by_key(|pair| pair[1]));
    pairs
}
