//! What the rows say beyond their bounding box: where they were cut for macros, and where there are none.

use super::floor::Floor;
use crate::model::DbuRect;
use crate::solver::geometry::uncovered_in;

/// A flow cuts the rows around a macro by at most this many microns, or by its halo.
const CUT_MICRONS: i64 = 5;
/// Where the core has this many times the area of the rows, they only mark its corners.
const SPARSE: i128 = 4;

impl Floor<'_> {
    /// What the cut around a macro may have taken, with the rows that it only touched.
    pub fn cut_around(&self, footprint: &DbuRect, units: i64) -> DbuRect {
        footprint.grown(CUT_MICRONS * units + self.row_height)
    }

    /// Gives back to the core what it lost where placed macros took all rows along an edge. Each macro comes
    /// with and without its halo.
    pub fn restore_cut_edges(&mut self, macros: &[[DbuRect; 2]], units: i64) {
        for (axis, is_high) in
            [(1, false), (1, true), (0, false), (0, true)].into_iter().filter(|_| !self.rows.is_empty())
        {
            let mut rim = self.core;
            if is_high {
                (rim.low[axis], rim.high[axis]) = (rim.high[axis], rim.high[axis] + 1)
            } else {
                (rim.low[axis], rim.high[axis]) = (rim.low[axis] - 1, rim.low[axis])
            }
            let protrudes = |body: &DbuRect| {
                if is_high {
                    body.high[axis] > self.core.high[axis]
                } else {
                    body.low[axis] < self.core.low[axis]
                }
            };
            let outer: Vec<&[DbuRect; 2]> =
                macros.iter().filter(|[_, body]| protrudes(body) && self.die.contains(body)).collect();
            let cuts = outer.iter().map(|[footprint, _]| self.cut_around(footprint, units));
            if !outer.is_empty() && uncovered_in(&rim, cuts).is_empty() {
                let ends = outer.iter().map(|[footprint, _]| footprint.clipped(&self.die));
                for end in ends {
                    (self.core.low[axis], self.core.high[axis]) =
                        (self.core.low[axis].min(end.low[axis]), self.core.high[axis].max(end.high[axis]));
                }
            }
        }
    }

    /// The parts of the core that have no rows, but for slivers and for the cuts around these footprints.
    pub fn missing_rows(&self, footprints: impl Iterator<Item = DbuRect>, units: i64) -> Vec<DbuRect> {
        if self.rows.iter().map(DbuRect::area).sum::<i128>() * SPARSE < self.core.area() {
            return Vec::new();
        }
        let cuts = footprints.map(|footprint| self.cut_around(&footprint, units));
        let mut missing = uncovered_in(&self.core, self.rows.iter().copied().chain(cuts));
        missing.retain(|rect| rect.size().iter().all(|&side| side > 2 * self.row_height));
        missing
    }
}
