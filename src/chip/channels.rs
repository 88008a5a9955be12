//! The channels beside macros, as a power grid sees them. A flow cuts the rows around each macro, and every
//! piece that is left needs a strap across it. So a channel must have no rows, or rows that are long enough
//! for one.

use std::ops::Range;

use super::regions::bounds;
use crate::base::options::Options;
use crate::model::{Chip, DbuRect};
use crate::solver::geometry::BoxTree;

/// Two straps of a row's height each, with their spacing.
const DEFAULT_STRAP_IN_ROWS: i64 = 3;
/// No site is narrower than this part of its height, and a piece of row is at least one site.
const SITES_PER_HEIGHT: i64 = 10;

/// In database units.
#[derive(Clone, Copy)]
pub(super) struct Channels {
    /// How far from a macro the rows end.
    cut: i64,
    /// The least length of a row that a strap can serve; 0 if there is no such rule.
    strap: i64,
    row_height: i64,
}

/// A channel with rows that are too short.
pub(super) struct Stub {
    /// The bodies on its left and right; `None` is the edge of the core.
    pub sides: [Option<usize>; 2],
    /// The width that would do.
    pub needed: i64,
}

impl Channels {
    pub fn new(chip: &Chip, options: &Options) -> Self {
        let strap = options.auto("strap_channel").map(|microns| chip.at_least(microns));
        Self {
            cut: chip.at_least(options.value("row_cut")),
            strap: if chip.row_height > 0 {
                strap.unwrap_or(DEFAULT_STRAP_IN_ROWS * chip.row_height)
            } else {
                0
            },
            row_height: chip.row_height,
        }
    }

    /// The widths that leave stubs in a channel that has a macro on `sides` of its sides.
    pub fn stub_widths(&self, sides: i64) -> Range<i64> {
        sides * self.cut + (self.row_height / SITES_PER_HEIGHT).max(1)..sides * self.cut + self.strap
    }

    /// The margin that a macro needs in place of `margin`, so that it may abut another of its kind.
    pub fn margin(&self, margin: i64) -> i64 {
        let widths = self.stub_widths(2);
        if widths.contains(&(2 * margin)) { (widths.end + 1) / 2 } else { margin }
    }

    /// The strips at the core's left and right edge that keep macros of this `margin` from leaving stubs
    /// there.
    pub fn edge_strips(&self, core: &DbuRect, margin: i64) -> Vec<DbuRect> {
        let widths = self.stub_widths(1);
        let size = [widths.end - margin, core.size()[1]];
        let corners = [core.low, [core.high[0] - size[0], core.low[1]]];
        corners.into_iter().filter(|_| widths.contains(&margin)).map(|low| DbuRect::at(low, size)).collect()
    }

    /// Two macros cut one row if they are less than twice this apart along the upright.
    pub fn reach(&self) -> i64 {
        self.cut + self.row_height / 2
    }

    /// The channels with stubs beside the first `movable` of `bodies`.
    pub fn stubs(&self, bodies: &[DbuRect], movable: usize, core: &DbuRect) -> Vec<Stub> {
        let ([edge, pair], mut stubs) = ([1, 2].map(|sides| self.stub_widths(sides)), Vec::new());
        let tree = BoxTree::new(bodies.iter().map(bounds));
        for (a, own) in bodies.iter().enumerate().filter(|_| self.strap > 0) {
            for (gap, sides) in
                [(own.low[0] - core.low[0], [None, Some(a)]), (core.high[0] - own.high[0], [Some(a), None])]
            {
                stubs
                    .extend((a < movable && edge.contains(&gap)).then_some(Stub { sides, needed: edge.end }));
            }
            let beside = DbuRect {
                low: [own.high[0], own.low[1] - 2 * self.reach()],
                high: [own.high[0] + pair.end, own.high[1] + 2 * self.reach()],
            };
            for b in tree.meeting(&bounds(&beside)).into_iter().filter(|&b| a.min(b) < movable) {
                if bodies[b].meets(&beside) && pair.contains(&(bodies[b].low[0] - own.high[0])) {
                    stubs.push(Stub { sides: [Some(a), Some(b)], needed: pair.end });
                }
            }
        }
        stubs
    }
}
