//! What counts in a chip's floorplan besides short wires: a plain space for the cells, channels that a power
//! grid can serve, and tracks for the wires.

use std::ops::Range;

use crate::solver::geometry::{Bounds, Pose};
use crate::solver::objective::{Change, Enclaves, Raggedness};

/// The share of the wirelength that a corner is worth, times the square root of the number of macros. The
/// corners of a tidy floorplan grow with about that root, so tidiness is worth a like share on a chip of any
/// size.
const CORNER: f64 = 0.01;
/// An open side of the macros that is as long as the core's counts as this many corners. Banks must
/// not come cheap in the middle: they split the cells' space, and a cell placer may part the logic badly.
const OPEN_SIDE: f64 = 6.0;
/// A channel with stubs of rows counts as this many. The legalizer must widen it, which shifts its
/// neighbours.
const STUB: f64 = 3.0;
/// A piece of free space that macros cut off counts as this many. A cell placer strands logic there.
const ENCLAVE: f64 = 30.0;
/// What it would cost besides, if all the free space were cut off.
const CUT_OFF: f64 = 1.0;
/// The least widths of a way that joins two pieces, in slivers. The wider leaves room for snapping to narrow
/// it, and the narrower finds the small pieces.
const WAYS: [f64; 2] = [1.0, 1.25];
/// Two equal neighbours that are out of line count as this many.
const STAGGER: f64 = 0.25;

/// In the solver's units.
pub(crate) struct Style {
    /// The factor on all prices. At 0 macros go where the wires want them.
    pub tidiness: f64,
    pub raggedness: Raggedness,
    /// The walls around the core, and the obstacles that are large enough to shape the cells' space.
    pub ground: Vec<Bounds>,
    /// The gaps along each axis that leave stubs of rows: between two halos, and from a halo to the core's
    /// edge.
    pub stub_gaps: [[Range<f64>; 2]; 2],
    /// The length of edge that a floating port takes, for each unit of its net's weight.
    pub pad_pitch: f64,
    /// A number for each macro, which those share whose names differ only in their digits.
    pub families: Vec<u32>,
}

/// In units of cost.
#[derive(Clone, Copy)]
pub(super) struct Prices {
    pub corner: f64,
    margin: f64,
}

impl Prices {
    pub fn of(&self, change: Change, flaws: f64) -> f64 {
        self.corner * (f64::from(change.corners) + flaws) + self.margin * change.margin
    }
}

impl Style {
    /// For a layout of `macros` macros whose wires cost `cost`.
    pub(super) fn prices(&self, cost: f64, macros: usize) -> Prices {
        let corner = self.tidiness * CORNER * cost / (macros as f64).sqrt();
        Prices { corner, margin: corner * OPEN_SIDE / (self.raggedness.sliver / 2.0) }
    }

    /// The stubs and staggered neighbours of a macro, in corners.
    pub(super) fn flaws(&self, bounds: &Bounds, others: &[Bounds], outline: &Bounds) -> f64 {
        let (Raggedness { sliver, flush }, mut flaws) = (self.raggedness, 0.0);
        for (k, [_, edge]) in self.stub_gaps.iter().enumerate() {
            let to_edges = [bounds.low[k] - outline.low[k], outline.high[k] - bounds.high[k]];
            flaws += STUB * to_edges.iter().filter(|gap| edge.contains(gap)).count() as f64;
        }
        for other in others {
            let depths = [0, 1].map(|k| other.depth(bounds, k));
            let has_stubs = |k: usize| depths[1 - k] > 0.0 && self.stub_gaps[k][0].contains(&-depths[k]);
            if (0..2).any(has_stubs) && other.overlaps(outline) {
                flaws += STUB;
            }
            let is_near = |k: usize| depths[k] > flush && depths[1 - k] > -sliver;
            let is_equal = || (0..2).all(|k| (other.size()[k] - bounds.size()[k]).abs() < flush);
            if (0..2).any(|k| is_near(k) && (other.low[k] - bounds.low[k]).abs() > flush) && is_equal() {
                flaws += STAGGER;
            }
        }
        flaws
    }

    /// The factor on the cost of a layout with these macros.
    pub fn factor(&self, macros: &[Pose], outline: &Bounds) -> f64 {
        if self.tidiness == 0.0 || macros.is_empty() {
            return 1.0;
        }
        let boxes: Vec<Bounds> = macros.iter().map(Pose::bounds).collect();
        let flaws = (0..boxes.len()).map(|at| self.flaws(&boxes[at], &boxes[..at], outline)).sum::<f64>();
        let solids = [&boxes[..], &self.ground].concat();
        let prices = self.prices(1.0, macros.len());
        let enclaves = WAYS.map(|width| {
            let ways = Raggedness { sliver: width * self.raggedness.sliver, ..self.raggedness };
            let Enclaves { count, share } = ways.enclaves(&solids, outline);
            prices.corner * ENCLAVE * count as f64 + self.tidiness * CUT_OFF * share
        });
        (prices.of(self.raggedness.total(boxes, &self.ground), flaws) + enclaves[0].max(enclaves[1])).exp()
    }
}
