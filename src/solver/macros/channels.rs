//! The channels beside macros, as a power grid sees them. A flow cuts the rows around each macro, and every
//! piece that is left needs a strap across it. Macros cut those straps, and each part needs one of the next
//! layer across it. So along either axis a channel must have no rows, or rows enough for a strap.

use std::ops::Range;

use crate::base::options::Options;
use crate::model::{Chip, DbuRect};
use crate::solver::geometry::{Bounds, BoxTree, uncovered_in};

/// Where its width is not known, no site is narrower than this part of its height.
const SITES_PER_HEIGHT: i64 = 10;

/// In database units.
#[derive(Clone, Copy)]
pub(super) struct Channels {
    /// How far from a macro the rows end.
    cut: i64,
    /// The least length of a row that a strap can serve; 0 if there is no such rule.
    strap: i64,
    row_height: i64,
    /// A piece of row is at least one site.
    site_width: i64,
}

/// A channel with rows that are too short, or too few.
pub(super) struct Stub {
    /// The axis along which it is too narrow.
    pub axis: usize,
    /// The bodies before and after it; `None` is the edge of the core.
    pub sides: [Option<usize>; 2],
    /// The least width that serves a strap, and the greatest that has no rows.
    pub needed: i64,
    pub closed: i64,
}

impl Channels {
    pub fn new(chip: &Chip, options: &Options) -> Self {
        Self {
            cut: chip.at_least(options.value("row_cut")),
            strap: chip.strap_channel(options),
            row_height: chip.row_height,
            site_width: if chip.site_width > 0 {
                chip.site_width
            } else {
                (chip.row_height / SITES_PER_HEIGHT).max(1)
            },
        }
    }

    /// The widths along `axis` that leave stubs in a channel that has a macro on `sides` of its sides.
    pub fn stub_widths(&self, axis: usize, sides: i64) -> Range<i64> {
        let cuts = sides * self.cut;
        match axis {
            0 => cuts + self.site_width..cuts + self.strap,
            // Only whole rows are left, so up to one row of the width is lost.
            _ => cuts + self.row_height..cuts + self.strap + self.row_height,
        }
    }

    /// The margin that a macro needs in place of `margin`, so that it may abut another of its kind.
    pub fn margin(&self, axis: usize, margin: i64, all_wide: bool) -> i64 {
        let widths = self.stub_widths(axis, 2);
        // Snapping takes less than the whole room that it is given.
        if all_wide || (widths.start + 1..widths.end).contains(&(2 * margin)) {
            margin.max((widths.end + 1) / 2)
        } else {
            margin
        }
    }

    /// The part of the core in which macros with these `margins` leave no stubs at its edges.
    pub fn clear_of_edges(&self, core: &DbuRect, margins: [i64; 2]) -> DbuRect {
        let mut inner = *core;
        for k in (0..2).filter(|&k| self.stub_widths(k, 1).contains(&margins[k])) {
            let width = self.stub_widths(k, 1).end - margins[k];
            inner.low[k] += width;
            inner.high[k] -= width;
        }
        inner
    }

    /// Two macros cut one row if they are less than twice this apart along the upright.
    pub fn reach(&self) -> i64 {
        self.cut + self.row_height / 2
    }

    /// The channels with stubs beside the first `movable` of `bodies`.
    pub fn stubs(&self, bodies: &[DbuRect], movable: usize, core: &DbuRect) -> Vec<Stub> {
        let (tree, mut stubs) = (BoxTree::new(bodies.iter().map(Bounds::from)), Vec::new());
        for (axis, reach) in [(0, 2 * self.reach()), (1, 0)] {
            let [edge, pair] = [1, 2].map(|sides| self.stub_widths(axis, sides));
            for (a, own) in bodies.iter().enumerate().filter(|_| self.strap > 0) {
                let gaps = [own.low[axis] - core.low[axis], core.high[axis] - own.high[axis]];
                for (gap, sides) in gaps.into_iter().zip([[None, Some(a)], [Some(a), None]]) {
                    stubs.extend((a < movable && edge.contains(&gap)).then_some(Stub {
                        axis,
                        sides,
                        needed: edge.end,
                        closed: edge.start - 1,
                    }));
                }
                let mut beside = own.grown(reach);
                (beside.low[axis], beside.high[axis]) = (own.high[axis], own.high[axis] + pair.end);
                for b in tree.meeting(&Bounds::from(&beside)).into_iter().filter(|&b| a.min(b) < movable) {
                    if bodies[b].meets(&beside) && pair.contains(&(bodies[b].low[axis] - own.high[axis])) {
                        stubs.push(Stub {
                            axis,
                            sides: [Some(a), Some(b)],
                            needed: pair.end,
                            closed: pair.start - 1,
                        });
                    }
                }
            }
        }
        stubs.retain(|stub| self.has_rows(stub, bodies, &tree, core));
        stubs
    }

    /// A rectangle with the rows that it only reaches into.
    pub fn whole_rows(&self, mut rect: DbuRect, core: &DbuRect) -> DbuRect {
        rect.low[1] -= (rect.low[1] - core.low[1]).rem_euclid(self.row_height.max(1));
        rect.high[1] += (core.low[1] - rect.high[1]).rem_euclid(self.row_height.max(1));
        rect
    }

    /// Whether any piece of row is left in a channel. Within a bank, third macros cut it away.
    fn has_rows(&self, stub: &Stub, bodies: &[DbuRect], tree: &BoxTree, core: &DbuRect) -> bool {
        let cut = |at: usize| self.whole_rows(bodies[at].grown(self.cut), core);
        let (k, [before, after]) = (stub.axis, stub.sides.map(|side| side.map(cut)));
        let mut channel =
            [before, after].iter().flatten().fold(*core, |channel, side| side.clipped(&channel));
        channel.low[k] = before.map_or(core.low[k], |side| side.high[k]);
        channel.high[k] = after.map_or(core.high[k], |side| side.low[k]);
        let near = || tree.meeting(&Bounds::from(&channel.grown(self.cut + self.row_height)));
        !channel.is_empty() && !uncovered_in(&channel, near().into_iter().map(cut)).is_empty()
    }
}
