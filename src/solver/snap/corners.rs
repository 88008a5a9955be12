//! Moves boxes that do not overlap, or only by rounding, to positions where they exactly do not.
//!
//! Each near pair keeps its order along the axis on which it is further apart. The two axes are then
//! independent, and on each a pass from the far end finds how far every box may go, and a pass from the near
//! end picks the nearest position that leaves room for the rest. If the order admits a solution, this finds
//! one.

use super::lattice::Lattice;
use crate::base::{control::Control, error::Result};
use crate::solver::geometry::{Bounds, per_axis, touching_pairs};

/// A box along one axis. With a lattice, all its lengths but `corner` are whole numbers.
#[derive(Clone, Copy)]
pub(crate) struct Extent<'a> {
    /// Where the body starts now.
    pub corner: f64,
    pub size: f64,
    /// The margins before and after the body.
    pub halo: [f64; 2],
    /// The body and its halo stay between these.
    pub limits: [f64; 2],
    /// Where the corner may be, and what is settled for where there is no room for that. `None` is any
    /// number.
    pub lattices: Option<[&'a Lattice; 2]>,
}

pub(crate) type Item<'a> = [Extent<'a>; 2];

/// Rows of items along `axis` that are longer than their room, each with the excess.
#[derive(Debug)]
pub(crate) struct Jam {
    pub axis: usize,
    pub rows: Vec<(Vec<usize>, f64)>,
}

/// The first of `start`, and values ever further in the direction of `step`, that passes.
fn first_passing(start: f64, mut step: f64, passes: impl Fn(f64) -> bool) -> f64 {
    let mut value = start;
    while !passes(value) {
        (value, step) = (start + step, 2.0 * step);
    }
    value
}

impl Extent<'_> {
    fn start(&self, corner: f64) -> f64 {
        corner - self.halo[0]
    }

    /// The greatest of the sums by which a host may find the far edge.
    fn end(&self, corner: f64) -> f64 {
        let (size, [before, after]) = (self.size, self.halo);
        let whole = (size + before + after).max(size + (before + after));
        (corner + size + after).max(corner + (size + after)).max(self.start(corner) + whole)
    }

    /// The least corner that starts at `limit` or later.
    fn earliest(&self, limit: f64) -> f64 {
        let corner = limit + self.halo[0];
        match self.lattices {
            Some([lattice, _]) => lattice.ceil(corner as i64) as f64,
            None => first_passing(corner, corner.next_up() - corner, |corner| self.start(corner) >= limit),
        }
    }

    /// About the greatest corner that ends at `limit` or before.
    fn latest(&self, limit: f64) -> f64 {
        let (corner, scale) = (limit - self.halo[1] - self.size, limit.abs().max(self.size));
        match self.lattices {
            Some([lattice, _]) => lattice.floor(corner as i64) as f64,
            None if self.end(self.corner) <= limit && self.corner > corner => self.corner,
            None => {
                first_passing(corner, (scale - scale.next_up()) / 2.0, |corner| self.end(corner) <= limit)
            }
        }
    }

    fn wanted(&self) -> f64 {
        self.lattices.map_or(self.corner, |[lattice, _]| lattice.nearest(self.corner.round() as i64) as f64)
    }
}

fn footprint_at(item: &Item, corner: [f64; 2]) -> Bounds {
    Bounds { low: per_axis(|k| item[k].start(corner[k])), high: per_axis(|k| item[k].end(corner[k])) }
}

pub(crate) fn footprint(item: &Item) -> Bounds {
    footprint_at(item, item.map(|extent| extent.corner))
}

/// The axis along which two boxes are kept apart, and whether the first is before the second.
fn parting(a: &Bounds, b: &Bounds) -> (usize, bool) {
    let axis = usize::from(a.depth(b, 1) < a.depth(b, 0));
    (axis, a.center()[axis] <= b.center()[axis])
}

/// Narrows an item's limits to its side of an obstacle.
pub(crate) fn avoid(item: &mut Item, obstacle: &Bounds) {
    let (axis, is_before) = parting(&footprint(item), obstacle);
    let [low, high] = item[axis].limits;
    item[axis].limits =
        if is_before { [low, high.min(obstacle.low[axis])] } else { [low.max(obstacle.high[axis]), high] };
}

/// The new corner of each item.
pub(crate) fn snap(
    items: &[Item],
    obstacles: &[Bounds],
    control: &Control,
) -> Result<std::result::Result<Vec<[f64; 2]>, Jam>> {
    let (mut items, mut rows) = (items.to_vec(), [Vec::new(), Vec::new()]);
    let boxes: Vec<Bounds> = items.iter().map(footprint).chain(obstacles.iter().copied()).collect();
    // Pairs that touch are ordered at once, and any others once they collide.
    let mut pairs = touching_pairs(&boxes, items.len());
    loop {
        control.check()?;
        for [a, b] in pairs.into_iter().map(|pair| pair.map(|end| end as usize)) {
            match parting(&boxes[a], &boxes[b]) {
                _ if b >= items.len() => avoid(&mut items[a], &boxes[b]),
                (axis, true) => rows[axis].push([a, b]),
                (axis, false) => rows[axis].push([b, a]),
            }
        }
        let mut moved = boxes.clone();
        let [xs, ys] = match per_axis(|axis| snap_axis(&items, &boxes, &mut rows[axis], axis)) {
            [Ok(xs), Ok(ys)] => [xs, ys],
            [Err(jam), _] | [_, Err(jam)] => return Ok(Err(jam)),
        };
        let corners: Vec<[f64; 2]> = xs.into_iter().zip(ys).map(<[f64; 2]>::from).collect();
        for ((moved, item), &corner) in moved.iter_mut().zip(&items).zip(&corners) {
            *moved = footprint_at(item, corner);
        }
        pairs = touching_pairs(&moved, items.len());
        pairs.retain(|&[a, b]| (0..2).all(|k| moved[a as usize].depth(&moved[b as usize], k) > 0.0));
        if pairs.is_empty() {
            return Ok(Ok(corners));
        }
    }
}

/// Each of `pairs` is an item and one that comes after it.
fn snap_axis(
    items: &[Item],
    boxes: &[Bounds],
    pairs: &mut [[usize; 2]],
    axis: usize,
) -> std::result::Result<Vec<f64>, Jam> {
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
            return Ok(corners);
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
