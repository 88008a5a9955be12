//! An index of boxes that do not move.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::bounds::Bounds;

pub(crate) struct BoxTree(RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>);

impl BoxTree {
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        let entry =
            |(index, b): (usize, Bounds)| GeomWithData::new(Rectangle::from_corners(b.low, b.high), index);
        Self(RTree::bulk_load(boxes.into_iter().enumerate().map(entry).collect()))
    }

    /// The numbers of the boxes that overlap or touch `bounds`, in rising order.
    pub fn meeting(&self, bounds: &Bounds) -> Vec<usize> {
        let found = self.0.locate_in_envelope_intersecting(AABB::from_corners(bounds.low, bounds.high));
        let mut found: Vec<usize> = found.map(|entry| entry.data).collect();
        found.sort_unstable();
        found
    }
}
