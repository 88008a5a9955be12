//! A box as snapping sees it.

use super::lattice::Lattice;
use crate::solver::{geometry::Bounds, tolerance::STEP_COUNT};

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

/// Rows of items along `axis` that are longer than their room, each with the excess. Where constraints
/// hold them, the last has no excess: it lists the items at fault and those bound to them.
#[derive(Debug)]
pub(crate) struct Jam {
    pub axis: usize,
    pub rows: Vec<(Vec<usize>, f64)>,
}

/// The first of `start`, and values ever further in the direction of `step`, that passes.
pub(super) fn first_passing(start: f64, mut step: f64, passes: impl Fn(f64) -> bool) -> f64 {
    let mut value = start;
    while !passes(value) {
        (value, step) = (start + step, 2.0 * step);
    }
    value
}

impl Extent<'_> {
    pub(super) fn start(&self, corner: f64) -> f64 {
        corner - self.halo[0]
    }

    /// The greatest of the sums by which a host may find the far edge.
    pub(super) fn end(&self, corner: f64) -> f64 {
        let (size, [before, after]) = (self.size, self.halo);
        let whole = (size + before + after).max(size + (before + after));
        (corner + size + after).max(corner + (size + after)).max(self.start(corner) + whole)
    }

    /// The least corner that starts at `limit` or later.
    pub(super) fn earliest(&self, limit: f64) -> f64 {
        let corner = limit + self.halo[0];
        match self.lattices {
            Some([lattice, _]) => lattice.ceil(corner as i64) as f64,
            None => first_passing(corner, corner.next_up() - corner, |corner| self.start(corner) >= limit),
        }
    }

    /// About the greatest corner that ends at `limit` or before.
    pub(super) fn latest(&self, limit: f64) -> f64 {
        let (corner, scale) = (limit - self.halo[1] - self.size, limit.abs().max(self.size));
        match self.lattices {
            Some([lattice, _]) => lattice.floor(corner as i64) as f64,
            None if self.end(self.corner) <= limit && self.corner > corner => self.corner,
            None => {
                first_passing(corner, (scale - scale.next_up()) / 2.0, |corner| self.end(corner) <= limit)
            }
        }
    }

    pub(super) fn wanted(&self) -> f64 {
        // Halves go down, whatever their noise, so that whole differences stay.
        let whole = (self.corner - STEP_COUNT).round() as i64;
        self.lattices.map_or(self.corner, |[lattice, _]| lattice.nearest(whole) as f64)
    }
}

pub(crate) fn footprint(item: &Item) -> Bounds {
    Bounds::of_spans(item.map(|extent| [extent.start(extent.corner), extent.end(extent.corner)]))
}
