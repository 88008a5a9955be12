//! What links are read from, and the words in which the kinds state their conditions.

use super::condition::{Condition, Linear};
use super::member::{Member, Place};
use crate::solver::geometry::{Bounds, Pose, per_axis};
use crate::solver::tolerance::STEP_COUNT;

#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub layout: &'a [Pose],
    pub outline: Bounds,
    /// The block whose centre is the outline's upper right corner, if that can move.
    pub corner: Option<usize>,
    /// The steps of the grid that corners are to end on. Lines then agree as nearly as it lets them, by
    /// conditions that still hold when all corners are rounded.
    pub grid: Option<[f64; 2]>,
    /// The same, if only a later stage keeps to them; else zero. Lengths then leave room for that rounding.
    pub coming_grid: [f64; 2],
    /// The least length along each axis over which two boxes are joined.
    pub least_joint: [f64; 2],
    /// How much wider than their margins the gaps between neighbours in an array may be.
    pub channel: [f64; 2],
    /// Lines that are nearer are meant to be one. For a required constraint that is all of them.
    pub near: f64,
    /// By axis: its length of the user's unit.
    pub scale: [f64; 2],
    /// Whether the result is to be legal. If not, links need not keep what they could hold in another way.
    pub is_exact: bool,
    /// The share of a channel under which a gap is closed rather than widened. With `None` even boxes that
    /// touch are parted.
    pub closing: Option<f64>,
}

/// From a line of one body to a line of another, along one axis. Its lengths are the user's.
#[derive(Clone, Copy)]
pub(super) struct Span {
    from: BodyLine,
    to: BodyLine,
    scale: f64,
}

impl Span {
    /// The nearest length that it can have on the grid: no less for `sign` 1, and no more for -1.
    fn attainable(&self, length: f64, sign: f64) -> f64 {
        let Some(step) = self.from.step.or(self.to.step) else { return length };
        let residue = self.to.residue - self.from.residue;
        residue + sign * (sign * (length - residue) / step - STEP_COUNT).ceil() * step
    }

    /// As it will be at most with `sign` 1, and at least with -1, once the corners are rounded.
    pub fn length(&self, layout: &[Pose], sign: f64) -> f64 {
        self.attainable((self.to.at - self.from.at).at(layout), sign) / self.scale
    }

    pub fn at_most(&self, length: f64) -> Condition {
        self.to.at.at_most(self.from.at + self.attainable(length * self.scale, -1.0))
    }

    pub fn at_least(&self, length: f64) -> Condition {
        (self.from.at + self.attainable(length * self.scale, 1.0)).at_most(self.to.at)
    }

    fn rounded(&self, length: f64) -> f64 {
        let residue = self.to.residue - self.from.residue;
        self.from.step.or(self.to.step).map_or(length, |step| residue + whole(length - residue, step))
    }

    /// The length on the grid that is nearest to its present one.
    pub fn nearest(&self, layout: &[Pose]) -> f64 {
        self.rounded((self.to.at - self.from.at).at(layout)) / self.scale
    }

    /// As nearly as the grid lets it.
    pub fn equals(&self, length: f64) -> Condition {
        self.to.at.equals(self.from.at + self.rounded(length * self.scale))
    }

    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, ..self }
    }
}

/// A line of a body, or the middle between those of two.
#[derive(Clone, Copy)]
pub(super) struct BodyLine {
    pub at: Linear,
    /// With corners on the grid it is at `residue` plus a multiple of `step`. A held one has no step.
    residue: f64,
    step: Option<f64>,
}

/// The multiple of `step` that is nearest to `length`. Of two it is the lower, whatever the noise.
fn whole(length: f64, step: f64) -> f64 {
    (length / step + 0.5 - STEP_COUNT).floor() * step
}

impl BodyLine {
    fn nearest(&self, position: f64) -> f64 {
        self.step.map_or(self.residue, |step| self.residue + whole(position - self.residue, step))
    }

    pub fn held(position: f64) -> Self {
        Self { at: Linear::constant(position), residue: position, step: None }
    }

    pub fn is_held(&self) -> bool {
        self.at.summands().is_empty()
    }
}

impl Scene<'_> {
    /// The low or the high edge of a member's box, for `side` 0 or 1.
    pub(super) fn edge(&self, member: &Member, axis: usize, side: usize) -> Linear {
        let of_box = match member.place {
            Place::Block(block) => Linear::line(block, axis, side as f64),
            Place::Held(bounds) => Linear::constant([bounds.low, bounds.high][side][axis]),
        };
        of_box + [1.0, -1.0][side] * member.insets[member.pose(self.layout).orientation as usize][axis][side]
    }

    /// The condition that one member's box ends at least `length` before that of another starts.
    pub(super) fn apart(&self, [first, second]: [&Member; 2], axis: usize, length: f64) -> Condition {
        (self.edge(first, axis, 1) + length).at_most(self.edge(second, axis, 0))
    }

    /// Two members in the order of their boxes along an axis.
    pub(super) fn in_order<'m>(&self, [a, b]: [&'m Member; 2], axis: usize) -> [&'m Member; 2] {
        let [first, second] = [a, b].map(|member| member.bounds(self.layout).center()[axis]);
        if first <= second { [a, b] } else { [b, a] }
    }

    /// A least gap in the user's units, as one that rounding will not take below that.
    pub(super) fn safe_gap(&self, width: f64, axis: usize) -> f64 {
        let (width, step) = (width * self.scale[axis], self.coming_grid[axis]);
        if step > 0.0 { ((width / step - STEP_COUNT).ceil() + 1.0) * step } else { width }
    }

    /// The mean side of some members, in the user's units.
    pub(super) fn mean_side(&self, members: &[Member]) -> f64 {
        let side =
            |member: &Member| (member.bounds(self.layout).area() / self.scale[0] / self.scale[1]).sqrt();
        members.iter().map(side).sum::<f64>() / members.len().max(1) as f64
    }

    pub(super) fn span(&self, from: BodyLine, to: BodyLine, axis: usize) -> Span {
        Span { from, to, scale: self.scale[axis] }
    }

    /// The same of the outline.
    pub(super) fn wall(&self, axis: usize, side: usize) -> Linear {
        match self.corner.filter(|_| side == 1) {
            Some(corner) => Linear::line(corner, axis, 0.5),
            None => Linear::constant([self.outline.low, self.outline.high][side][axis]),
        }
    }

    /// The line of a member's body that is the share `fraction` of its size from its low edge.
    pub(super) fn body(&self, member: &Member, axis: usize, fraction: f64) -> Linear {
        let [before, after] = member.margins_at(&member.pose(self.layout))[axis];
        let of_box = match member.place {
            Place::Block(block) => Linear::line(block, axis, fraction),
            Place::Held(Bounds { low, high }) => {
                Linear::constant((1.0 - fraction) * low[axis] + fraction * high[axis])
            }
        };
        of_box + ((1.0 - fraction) * before - fraction * after)
    }

    pub(super) fn body_size(&self, member: &Member, axis: usize) -> Linear {
        self.body(member, axis, 1.0) - self.body(member, axis, 0.0)
    }

    pub(super) fn same_size(&self, a: &Member, b: &Member) -> [Condition; 2] {
        per_axis(|axis| self.body_size(a, axis).equals(self.body_size(b, axis)))
    }

    pub(super) fn line(&self, member: &Member, axis: usize, fraction: f64) -> BodyLine {
        let at = self.body(member, axis, fraction);
        match (self.grid, member.block()) {
            (Some(grid), Some(block)) => {
                let residue = fraction * member.body(&self.layout[block])[axis];
                BodyLine { at, residue, step: Some(grid[axis]) }
            }
            _ => BodyLine { at, residue: at.constant, step: None },
        }
    }

    /// The line halfway between the centres of two members, which may be the same one.
    pub(super) fn middle(&self, [a, b]: &[Member; 2], axis: usize) -> BodyLine {
        let [first, second] = [a, b].map(|member| self.line(member, axis, 0.5));
        if a.module == b.module {
            return first;
        }
        BodyLine {
            at: (first.at + second.at) * 0.5,
            residue: (first.residue + second.residue) / 2.0,
            step: first.step.or(second.step).map(|step| step / 2.0),
        }
    }

    /// The conditions under which `follower` is on the line of `leader`.
    pub(super) fn agree(
        &self,
        leader: &BodyLine,
        follower: &BodyLine,
    ) -> impl Iterator<Item = Condition> + use<> {
        let is_difference = [leader, follower].iter().all(|line| line.at.summands().len() == 1);
        let conditions = match (leader.step, follower.step) {
            (None, None) => [Some(follower.at.equals(leader.at)), None],
            (Some(step), Some(own)) if is_difference && step == own => {
                let offset = follower.residue - leader.residue;
                let miss = -whole(-offset, step);
                [Some(follower.at.equals(leader.at + (offset - miss))), None]
            }
            // Rounding keeps a sum of corners only if that is whole, so these are tied to the grid itself.
            _ => {
                let wanted = if follower.is_held() { follower.at } else { leader.at };
                let position = leader.nearest(wanted.at(self.layout));
                [leader, follower].map(|line| Some(line.at.equals(Linear::constant(line.nearest(position)))))
            }
        };
        conditions.into_iter().flatten()
    }

    /// Gives each of `count` items but one another to follow, as `[leader, follower]`. Those whose `values`
    /// are near follow the one with the least `rank` among them, and each such leader follows the one before.
    pub(super) fn followers<R: Ord>(&self, values: &[f64], rank: impl Fn(usize) -> R) -> Vec<[usize; 2]> {
        let mut order: Vec<usize> = (0..values.len()).collect();
        order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
        let mut pairs = Vec::with_capacity(values.len());
        let mut last_leader = None;
        for run in order.chunk_by(|&a, &b| values[b] - values[a] <= self.near) {
            let leader = run.iter().copied().min_by_key(|&item| (rank(item), item)).unwrap_or_default();
            pairs.extend(last_leader.replace(leader).map(|last| [last, leader]));
            pairs.extend(run.iter().filter(|&&item| item != leader).map(|&item| [leader, item]));
        }
        pairs
    }
}
