//! Snapping: moves boxes that do not overlap onto lattices of whole numbers, where they still do not.
//!
//! Each pair keeps its order along the axis on which it is further apart. The two axes are then independent,
//! and on each a pass from the far end finds how far every box may go, and a pass from the near end picks
//! the nearest position that leaves room for the rest. If the order admits a solution, this finds one.

mod lattice;

pub(crate) use lattice::Lattice;

use crate::base::{control::Control, error::Result};
use crate::model::{DbuPoint, DbuRect};

pub(crate) struct Item<'a> {
    /// The box with its halo, where it is now.
    pub footprint: DbuRect,
    /// From the footprint's lower-left corner to the corner that goes on the lattice.
    pub inset: DbuPoint,
    /// The footprint stays in here.
    pub bounds: DbuRect,
    pub lattices: [&'a Lattice; 2],
    /// What is settled for where there is no room to reach the lattice.
    pub grid: &'a Lattice,
}

/// The axis along which two boxes are kept apart.
fn parting_axis(a: &DbuRect, b: &DbuRect) -> usize {
    let gap = |k: usize| (a.low[k] - b.high[k]).max(b.low[k] - a.high[k]);
    usize::from(gap(1) > gap(0))
}

/// Twice the centre.
fn middle(rect: &DbuRect, axis: usize) -> i64 {
    rect.low[axis] + rect.high[axis]
}

impl Item<'_> {
    /// Narrows the bounds to the item's side of an obstacle.
    pub fn avoid(&mut self, obstacle: &DbuRect) {
        let axis = parting_axis(&self.footprint, obstacle);
        if middle(&self.footprint, axis) < middle(obstacle, axis) {
            self.bounds.high[axis] = self.bounds.high[axis].min(obstacle.low[axis]);
        } else {
            self.bounds.low[axis] = self.bounds.low[axis].max(obstacle.high[axis]);
        }
    }
}

/// The new position of each item's inset corner, if there is room.
pub(crate) fn snap(items: &[Item<'_>], control: &Control) -> Result<Option<Vec<DbuPoint>>> {
    let both = snap_axis(items, 0, control)?.zip(snap_axis(items, 1, control)?);
    Ok(both.map(|(xs, ys)| xs.into_iter().zip(ys).map(DbuPoint::from).collect()))
}

fn snap_axis(items: &[Item<'_>], axis: usize, control: &Control) -> Result<Option<Vec<i64>>> {
    let mut order: Vec<usize> = (0..items.len()).collect();
    order.sort_by_key(|&index| middle(&items[index].footprint, axis));
    let in_line = |a: usize, b: usize| parting_axis(&items[a].footprint, &items[b].footprint) == axis;
    let (inset, size) = (|k: usize| items[k].inset[axis], |k: usize| items[k].footprint.size()[axis]);
    let mut lattices: Vec<&Lattice> = items.iter().map(|item| item.lattices[axis]).collect();

    // The last start of each footprint that leaves room for those after it, and which of them sets it.
    let (mut latest, mut blocker) = (vec![0; items.len()], vec![None; items.len()]);
    loop {
        for (rank, &k) in order.iter().enumerate().rev() {
            control.check()?;
            let next =
                order[rank + 1..].iter().copied().filter(|&j| in_line(k, j)).min_by_key(|&j| latest[j]);
            blocker[k] = next.filter(|&j| latest[j] < items[k].bounds.high[axis]);
            let end = blocker[k].map_or(items[k].bounds.high[axis], |j| latest[j]);
            latest[k] = lattices[k].floor(end - size(k) + inset(k)) - inset(k);
        }
        let jammed: Vec<usize> =
            (0..items.len()).filter(|&k| latest[k] < items[k].bounds.low[axis]).collect();
        if jammed.is_empty() {
            break;
        }
        let mut relaxed = false;
        for k in jammed.into_iter().flat_map(|k| std::iter::successors(Some(k), |&k| blocker[k])) {
            relaxed |= std::mem::replace(&mut lattices[k], items[k].grid) != items[k].grid;
        }
        if !relaxed {
            return Ok(None);
        }
    }

    let mut starts = vec![0; items.len()];
    for (rank, &k) in order.iter().enumerate() {
        let ends = order[..rank].iter().filter(|&&j| in_line(k, j)).map(|&j| starts[j] + size(j));
        let earliest = lattices[k].ceil(ends.fold(items[k].bounds.low[axis], i64::max) + inset(k));
        let wanted = lattices[k].nearest(items[k].footprint.low[axis] + inset(k));
        starts[k] = (wanted.max(earliest) - inset(k)).min(latest[k]);
    }
    Ok(Some(starts.iter().enumerate().map(|(k, start)| start + inset(k)).collect()))
}
