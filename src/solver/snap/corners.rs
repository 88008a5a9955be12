//! Moves boxes that do not overlap, or only by rounding, to positions where they exactly do not.
//!
//! Each near pair keeps its order along the axis on which it is further apart. The two axes are then
//! independent, and on each a pass from the far end finds how far every box may go, and a pass from the near
//! end picks the nearest position that leaves room for the rest. If the order admits a solution, this finds
//! one.

use std::borrow::Cow;
use std::collections::HashSet;

use super::differences::{self, Difference, Differences, Order};
use super::extent::{Extent, Item, Jam, footprint};
use crate::base::{control::Control, error::Result};
use crate::model::Insets;
use crate::solver::geometry::{Bounds, per_axis, touching_pairs};

/// The axis along which two boxes are kept apart, and whether the first is before the second.
fn parting(a: &Bounds, b: &Bounds) -> (usize, bool) {
    let axis = usize::from(a.depth(b, 1) < a.depth(b, 0));
    (axis, a.center()[axis] <= b.center()[axis])
}

/// Narrows an item's limits to its side of an obstacle.
pub(crate) fn avoid(item: &mut Item, obstacle: &Bounds) {
    keep_off(item, &Insets::default(), obstacle);
}

/// The same for a rectangle inside it.
fn keep_off(item: &mut Item, insets: &Insets, obstacle: &Bounds) {
    let (axis, is_before) = parting(&footprint(item).inset(insets), obstacle);
    let [low, high] = item[axis].limits;
    item[axis].limits = match is_before {
        true => [low, high.min(obstacle.low[axis] + insets[axis][1])],
        false => [low.max(obstacle.high[axis] - insets[axis][0]), high],
    };
}

/// The items at their new corners. Only those that `differences` makes elastic change their sizes.
pub(crate) fn snap<'a>(
    items: &[Item<'a>],
    obstacles: &[Bounds],
    differences: &Differences,
    control: &Control,
) -> Result<std::result::Result<Vec<Item<'a>>, Jam>> {
    let (mut items, mut rows) = (items.to_vec(), [Vec::new(), Vec::new()]);
    let mut differences = Cow::Borrowed(differences);
    let pieces = differences.pieces(items.len());
    let rectangles = |items: &[Item]| -> Vec<Bounds> {
        let own = pieces.iter().map(|piece| footprint(&items[piece.owner as usize]).inset(&piece.insets));
        own.chain(obstacles.iter().copied()).collect()
    };
    let hulls: Vec<Bounds> = items.iter().map(footprint).collect();
    let boxes = rectangles(&items);
    // Pairs that touch are ordered at once, and any others once they collide.
    let mut pairs = touching_pairs(&boxes, pieces.len());
    // The rectangles of a polygon are found by sums, and may seem to collide again by their last bits.
    let mut ordered = HashSet::new();
    loop {
        control.check()?;
        for pair in pairs {
            let [a, b] = pair.map(|end| end as usize);
            if !differences.parts.is_empty() {
                ordered.insert(pair);
            }
            let Some(&second) = pieces.get(b) else {
                keep_off(&mut items[pieces[a].owner as usize], &pieces[a].insets, &boxes[b]);
                continue;
            };
            let (axis, is_before) = parting(&boxes[a], &boxes[b]);
            let [before, after] = if is_before { [pieces[a], second] } else { [second, pieces[a]] };
            let ends = [before.owner as usize, after.owner as usize];
            let depth = before.insets[axis][1] + after.insets[axis][0];
            if ends[0] == ends[1] {
                continue;
            } else if ends.iter().any(|end| differences.parts.contains_key(end)) {
                differences.to_mut().along[axis].push(Difference { ends, order: Order::Within(depth) });
            } else {
                rows[axis].push(ends);
            }
        }
        let [xs, ys] = match per_axis(|axis| match differences.is_empty() {
            true => snap_axis(&items, &hulls, &mut rows[axis], axis),
            false => differences::snap_axis(&items, &rows[axis], &differences, axis),
        }) {
            [Ok(xs), Ok(ys)] => [xs, ys],
            [Err(jam), _] | [_, Err(jam)] => return Ok(Err(jam)),
        };
        let snapped: Vec<Item> = xs.into_iter().zip(ys).map(Item::from).collect();
        let moved = rectangles(&snapped);
        pairs = touching_pairs(&moved, pieces.len());
        pairs.retain(|pair @ &[a, b]| {
            (0..2).all(|k| moved[a as usize].depth(&moved[b as usize], k) > 0.0) && !ordered.contains(pair)
        });
        if pairs.is_empty() {
            return Ok(Ok(snapped));
        }
    }
}

/// Each of `pairs` is an item and one that comes after it.
fn snap_axis<'a>(
    items: &[Item<'a>],
    boxes: &[Bounds],
    pairs: &mut [[usize; 2]],
    axis: usize,
) -> std::result::Result<Vec<Extent<'a>>, Jam> {
    let by_center =
        |&a: &usize, &b: &usize| boxes[a].center()[axis].total_cmp(&boxes[b].center()[axis]).then(a.cmp(&b));
    let mut order: Vec<usize> = (0..items.len()).collect();
    order.sort_unstable_by(by_center);
    pairs.sort_unstable();
    let after = |item: usize| {
        pairs[pairs.partition_point(|pair| pair[0] < item)..].iter().take_while(move |pair| pair[0] == item)
    };
    let mut extents: Vec<Extent> = items.iter().map(|item| item[axis]).collect();
    loop {
        // The last corners that leave room for the items after them.
        let mut corners = vec![0.0; items.len()];
        for &item in order.iter().rev() {
            let starts = after(item).map(|&[_, next]| extents[next].start(corners[next]));
            corners[item] = extents[item].latest(starts.fold(extents[item].limits[1], f64::min));
        }
        // How far each item is pushed, and by which.
        let mut pushes: Vec<(f64, Option<usize>)> =
            extents.iter().map(|extent| (extent.limits[0], None)).collect();
        for &item in &order {
            let extent = &extents[item];
            corners[item] = extent.wanted().min(corners[item]).max(extent.earliest(pushes[item].0));
            for &[_, next] in after(item) {
                if extent.end(corners[item]) > pushes[next].0 {
                    pushes[next] = (extent.end(corners[item]), Some(item));
                }
            }
        }
        let excesses =
            extents.iter().zip(&corners).map(|(extent, &corner)| extent.end(corner) - extent.limits[1]);
        let jammed: Vec<(usize, f64)> = excesses.enumerate().filter(|&(_, excess)| excess > 0.0).collect();
        if jammed.is_empty() {
            return Ok(extents
                .into_iter()
                .zip(corners)
                .map(|(extent, corner)| Extent { corner, ..extent })
                .collect());
        }
        let (row, mut has_relaxed) =
            (|item: usize| std::iter::successors(Some(item), |&item| pushes[item].1), false);
        for item in jammed.iter().flat_map(|&(item, _)| row(item)) {
            if let Some([lattice, fallback]) = &mut extents[item].lattices {
                has_relaxed |= std::mem::replace(lattice, fallback) != *fallback;
            }
        }
        if !has_relaxed {
            return Err(Jam {
                axis,
                rows: jammed.into_iter().map(|(last, excess)| (row(last).collect(), excess)).collect(),
            });
        }
    }
}
