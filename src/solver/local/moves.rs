//! The changes that local search tries on one block. Each move is a batch of trials, one in each lane.

use multiversion::multiversion;

use super::index::Edges;
use super::noise::Noise;
use crate::model::Orientation;
use crate::solver::geometry::{Node, Pose32};
use crate::solver::kernel::simd::{Batch, LANES, Lanes, clamp, each, max, min, pick};
use crate::solver::problem::{Block, BlockShape};
use crate::solver::{random::Random, tolerance::SINGLE_OVERLAP};

/// Half of all nudges abut a target. This share of those goes round its corner, along the deeper axis.
const DEEPER_AXIS: f32 = 0.2;
/// The share of nudges that reshape a soft block.
const STRETCHES: f32 = 0.6;

/// What a block may do, in single precision.
pub(super) struct Block32 {
    pub area: f32,
    pub side: f32,
    pub is_soft: bool,
    /// The allowed widths and orientations, unturned and turned.
    widths: [[f32; 2]; 2],
    orientations: [Vec<Orientation>; 2],
    region: Edges,
    /// For a block in whole sites: their size, and how many it needs unturned and turned.
    sites: Option<([f32; 2], [f32; 2])>,
}

/// From noise: -1 or 1 to keep the low or the high edge, and sometimes a value between.
#[inline(always)]
fn alignment(noise: f32) -> f32 {
    clamp(3.0 * noise, -1.0, 1.0)
}

impl Block32 {
    /// Without `reorient` the block keeps `orientation`.
    pub fn new(block: &Block, orientation: Orientation, reorient: bool) -> Self {
        let allowed = if reorient { block.orientations | orientation.into() } else { orientation.into() };
        Self {
            area: block.area as f32,
            side: block.side() as f32,
            is_soft: block.is_soft(),
            widths: [Orientation::N, Orientation::W]
                .map(|orientation| block.widths(orientation).map(|width| width as f32)),
            orientations: [false, true]
                .map(|turned| allowed.members().filter(|o| o.is_turned() == turned).collect()),
            region: block.region.edges(),
            sites: match block.shape {
                BlockShape::Stepped { site, steps } => {
                    Some((site.map(|side| side as f32), steps.map(|steps| steps.cells as f32)))
                }
                _ => None,
            },
        }
    }

    #[inline(always)]
    fn width_near(&self, wanted: f32, turned: bool) -> f32 {
        let [least, most] = self.widths[usize::from(turned)];
        min(max(wanted, least), most)
    }

    /// The allowed size whose width is nearest to `wanted`.
    #[inline(always)]
    fn size_near(&self, wanted: f32, turned: bool) -> [f32; 2] {
        let width = self.width_near(wanted, turned);
        match self.sites {
            None => [width, self.area / width],
            Some((site, cells)) => {
                let rows = (cells[usize::from(turned)] / (width / site[0]).round_ties_even()).ceil();
                [(cells[usize::from(turned)] / rows).ceil() * site[0], rows * site[1]]
            }
        }
    }

    /// Stores a trial, moved into the block's region.
    #[inline(always)]
    fn store(&self, batch: &mut Batch, l: usize, [x, y, width, height]: Node) {
        let [left, bottom, right, top] = self.region;
        batch[0][l] = clamp(x, left + width / 2.0, right - width / 2.0);
        batch[1][l] = clamp(y, bottom + height / 2.0, top - height / 2.0);
        (batch[2][l], batch[3][l]) = (width, height);
    }

    /// Any allowed orientation.
    #[inline(always)]
    pub fn any_orientation(&self, random: &mut Random) -> Orientation {
        let [straight, turned] = &self.orientations;
        let at = random.below(straight.len() + turned.len());
        if at < straight.len() { straight[at] } else { turned[at - straight.len()] }
    }

    /// The orientation in which the block is most like `frame`; `own` if that is as good as any.
    #[inline(always)]
    pub fn orientation_for(&self, frame: &Node, own: Orientation, random: &mut Random) -> Orientation {
        let wanted = (self.area * frame[2] / frame[3]).sqrt();
        let miss = |turned: bool| {
            max(self.width_near(wanted, turned) / wanted, wanted / self.width_near(wanted, turned))
        };
        let others = &self.orientations[usize::from(!own.is_turned())];
        if !others.is_empty() && miss(!own.is_turned()) < miss(own.is_turned()) {
            others[random.below(others.len())]
        } else {
            own
        }
    }

    /// The pose nearest to `frame` that the block can have.
    #[inline(always)]
    pub fn like(&self, frame: &Node, orientation: Orientation) -> Pose32 {
        let [width, height] =
            self.size_near((self.area * frame[2] / frame[3]).sqrt(), orientation.is_turned());
        Pose32 { node: [frame[0], frame[1], width, height], orientation }
    }

    /// Against a random side of each target, flush with one of that side's ends.
    #[inline(always)]
    pub fn beside(&self, &[.., width, height]: &Node, targets: &Batch, noise: &mut Noise) -> Batch {
        let ([axis, across, upward], mut batch) = (noise.signed(), [[0.0; LANES]; 4]);
        let [left, bottom, right, top] = targets;
        for l in 0..LANES {
            let outward = pick(axis[l] > 0.0, 0.5, -0.5);
            let x = pick(across[l] > 0.0, right[l] + outward * width, left[l] - outward * width);
            let y = pick(upward[l] > 0.0, top[l] - outward * height, bottom[l] + outward * height);
            self.store(&mut batch, l, [x, y, width, height]);
        }
        batch
    }

    /// The part of a pocket that is in its region, if it fits there.
    pub fn room_in(&self, pocket: &Edges) -> Option<Edges> {
        let room: Edges =
            each(|k| if k < 2 { max(pocket[k], self.region[k]) } else { min(pocket[k], self.region[k]) });
        let [width, height] = each(|k| room[k + 2] - room[k] + SINGLE_OVERLAP);
        let fits = |turned: usize| {
            let [least, most] = self.widths[turned];
            !self.orientations[turned].is_empty() && least <= width && self.area <= min(most, width) * height
        };
        (fits(0) || fits(1)).then_some(room)
    }

    /// In each of the `rooms`, or over it if it is smaller, as near to `node` as that allows. Also the area
    /// that sticks out.
    #[inline(always)]
    pub fn placed_in(&self, node: &Node, orientation: Orientation, rooms: &Batch) -> (Batch, Lanes) {
        let ([left, bottom, right, top], mut batch, mut excess) = (rooms, [[0.0; LANES]; 4], [0.0; LANES]);
        for l in 0..LANES {
            let wanted = min(max(node[2], self.area / (top[l] - bottom[l])), right[l] - left[l]);
            let [width, height] = self.size_near(wanted, orientation.is_turned());
            let within = |at: f32, a: f32, b: f32| clamp(at, min(a, b), max(a, b));
            let x = within(node[0], left[l] + width / 2.0, right[l] - width / 2.0);
            let y = within(node[1], bottom[l] + height / 2.0, top[l] - height / 2.0);
            self.store(&mut batch, l, [x, y, width, height]);
            let common = |k: usize, low: f32, high: f32| {
                max(
                    min(high, batch[k][l] + batch[k + 2][l] / 2.0)
                        - max(low, batch[k][l] - batch[k + 2][l] / 2.0),
                    0.0,
                )
            };
            excess[l] = self.area - common(0, left[l], right[l]) * common(1, bottom[l], top[l]);
        }
        (batch, excess)
    }

    /// Any point of its region.
    #[inline(always)]
    pub fn anywhere(&self, random: &mut Random) -> [f32; 2] {
        each(|k| self.region[k] + random.unit() * (self.region[k + 2] - self.region[k]))
    }
}

/// One edge moves, to abut a target or by up to `range`. The opposite edge follows, or stays while a soft
/// block changes its shape. The first lane is the pose as it is.
#[multiversion(targets = "simd")]
pub(super) fn nudged(
    block: &Block32,
    pose: &Pose32,
    targets: &Batch,
    range: f32,
    noise: &mut Noise,
) -> Batch {
    let ([x, y, width, height], [left, bottom, right, top]) = (pose.node, targets);
    let (turned, mut batch) = (pose.orientation.is_turned(), [[0.0; LANES]; 4]);
    let [kind, axis, step, stretch, align] = noise.signed();
    for l in 0..LANES {
        // How deep the high edges reach into the target, and the low ones.
        let high = [x + width / 2.0 - left[l], y + height / 2.0 - bottom[l]];
        let low = [right[l] - (x - width / 2.0), top[l] - (y - height / 2.0)];
        let depth = [min(high[0], low[0]), min(high[1], low[1])];
        let abuts = kind[l] < 0.0;
        let along_x = pick(abuts, (depth[1] - depth[0]) * (axis[l] + 1.0 - 2.0 * DEEPER_AXIS), axis[l]) > 0.0;
        let is_high = pick(abuts, pick(along_x, low[0] - high[0], low[1] - high[1]), stretch[l]) > 0.0;
        let outward = pick(abuts, -pick(along_x, depth[0], depth[1]), range * step[l] * step[l].abs());
        let size = pick(along_x, width, height);
        let wanted = max(size + pick(stretch[l].abs() < STRETCHES, outward, 0.0), size / 8.0);
        let [new_width, new_height] = block.size_near(pick(along_x, wanted, width * height / wanted), turned);
        let grown = [(new_width - width) / 2.0, (new_height - height) / 2.0];
        let along = pick(is_high, 1.0, -1.0) * (outward - pick(along_x, grown[0], grown[1]));
        let across = alignment(align[l]) * pick(along_x, grown[1], grown[0]);
        let (x, y) = (x + pick(along_x, along, across), y + pick(along_x, across, along));
        block.store(&mut batch, l, [x, y, new_width, new_height]);
    }
    [batch[0][0], batch[1][0], batch[2][0], batch[3][0]] = pose.node;
    batch
}

/// In the place of `frame`: as wide or as high as it, if the block can be, and flush with its edges.
#[multiversion(targets = "simd")]
pub(super) fn fitted(block: &Block32, frame: &Node, orientation: Orientation, noise: &mut Noise) -> Batch {
    let ([shape, across, upward], mut batch) = (noise.signed(), [[0.0; LANES]; 4]);
    let as_high = block.area / frame[3];
    for l in 0..LANES {
        let wanted = (frame[2] + as_high + alignment(shape[l]) * (frame[2] - as_high)) / 2.0;
        let [width, height] = block.size_near(wanted, orientation.is_turned());
        let x = frame[0] + alignment(across[l]) * (frame[2] - width) / 2.0;
        let y = frame[1] + alignment(upward[l]) * (frame[3] - height) / 2.0;
        block.store(&mut batch, l, [x, y, width, height]);
    }
    batch
}
