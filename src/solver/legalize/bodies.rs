//! Blocks that contacts and conditions push about and reshape.

use crate::solver::constraints::{Condition, Linear};
use crate::solver::geometry::{Bounds, Layout, Node, Piece, Pose, per_axis, touching_pairs};
use crate::solver::problem::Problem;

/// The most that a push changes a width, as a share of it. Beyond that the change is not linear.
const MAX_STRETCH: f64 = 0.2;

#[derive(Clone, Copy)]
pub(crate) struct Body {
    pub center: [f64; 2],
    pub size: [f64; 2],
    area: f64,
    widths: [f64; 2],
    /// How far a unit of force moves it, and by how much a unit of work changes the logarithm of its width.
    ease: f64,
    pliancy: f64,
}

impl Body {
    /// One that keeps its size, and does not move until it is given some ease.
    pub fn rigid(center: [f64; 2], size: [f64; 2]) -> Self {
        Self { center, size, area: size[0] * size[1], widths: [size[0]; 2], ease: 0.0, pliancy: 0.0 }
    }

    /// The blocks, and then the obstacles.
    pub fn all(problem: &Problem, layout: &[Pose]) -> Vec<Self> {
        let blocks = problem.blocks.iter().zip(layout).map(|(block, pose)| {
            let rigid = Self::rigid(pose.center, pose.size);
            if block.can_yield() { Self { widths: block.widths(pose.orientation), ..rigid } } else { rigid }
        });
        blocks.chain(problem.obstacles.iter().map(|each| Self::rigid(each.center(), each.size()))).collect()
    }

    /// `softness` is how much more readily an edge moves by reshaping the body than by moving it.
    pub fn set_ease(&mut self, ease: f64, softness: f64) {
        let is_soft = self.widths[0] < self.widths[1];
        self.ease = ease;
        self.pliancy = if is_soft { softness * ease / self.size[0].max(self.size[1]).powi(2) } else { 0.0 };
    }

    /// Widens it by the share `change`, as far as it can.
    #[inline(always)]
    pub fn stretch(&mut self, change: f64) {
        if self.pliancy > 0.0 {
            let wanted = self.size[0] * (1.0 + change.clamp(-MAX_STRETCH, MAX_STRETCH));
            let width = wanted.clamp(self.widths[0], self.widths[1]);
            self.size = [width, self.area / width];
        }
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.center, self.size)
    }

    pub fn node(&self) -> Node {
        [self.center[0], self.center[1], self.size[0], self.size[1]].map(|value| value as f32)
    }

    /// Follows a gradient by its centre and size.
    pub fn descend(&mut self, [x, y, width, height]: [f64; 4]) {
        self.center = [self.center[0] - self.ease * x, self.center[1] - self.ease * y];
        self.stretch(self.pliancy * (height * self.size[1] - width * self.size[0]));
    }

    /// How far a unit of force lowers `by_center * center + by_size * size` along an axis.
    #[inline(always)]
    fn compliance(&self, axis: usize, by_center: f64, by_size: f64) -> f64 {
        self.ease * by_center * by_center + self.pliancy * (by_size * self.size[axis]).powi(2)
    }

    #[inline(always)]
    fn push(&mut self, axis: usize, on_center: f64, on_size: f64) {
        self.center[axis] -= self.ease * on_center;
        self.stretch([-1.0, 1.0][axis] * self.pliancy * on_size * self.size[axis]);
    }
}

/// `layout` with the boxes of the bodies.
pub(crate) fn moved(layout: &[Pose], bodies: &[Body]) -> Layout {
    layout
        .iter()
        .zip(bodies)
        .map(|(pose, body)| Pose { center: body.center, size: body.size, ..*pose })
        .collect()
}

/// A value that is to be zero, or no more than zero.
pub(crate) trait Restraint {
    fn is_equation(&self) -> bool;
    fn value(&self, bodies: &[Body]) -> f64;
    /// How far a unit of force lowers the value.
    fn compliance(&self, bodies: &[Body]) -> f64;
    fn push(&self, force: f64, bodies: &mut [Body]);
}

impl Restraint for Condition {
    #[inline(always)]
    fn is_equation(&self) -> bool {
        self.is_equation()
    }

    #[inline(always)]
    fn value(&self, bodies: &[Body]) -> f64 {
        self.linear.value(|body, k| [bodies[body].center[k], bodies[body].size[k]])
    }

    #[inline(always)]
    fn compliance(&self, bodies: &[Body]) -> f64 {
        let summands = self.linear.summands().iter();
        summands.map(|each| bodies[each.block()].compliance(each.axis(), each.by_center, each.by_size)).sum()
    }

    #[inline(always)]
    fn push(&self, force: f64, bodies: &mut [Body]) {
        for each in self.linear.summands() {
            bodies[each.block()].push(each.axis(), force * each.by_center, force * each.by_size);
        }
    }
}

/// How far the worst of some conditions is from holding.
pub(crate) fn breach(conditions: &[Condition], bodies: &[Body]) -> f64 {
    conditions.iter().map(|each| each.excess(each.value(bodies))).fold(0.0, f64::max)
}

/// One body ends before another starts, or a rectangle of it does.
#[derive(Clone, Copy)]
pub(crate) struct Contact {
    pub before: u32,
    pub after: u32,
    pub is_upward: bool,
    /// How far their boxes may overlap.
    depth: f64,
}

impl Contact {
    /// The pairs of `pieces` that are within `reach`, in order. The first is of one of the first `blocks`
    /// bodies.
    pub fn near_pairs(pieces: &[Piece], bodies: &[Body], blocks: usize, reach: f64) -> Vec<[u32; 2]> {
        let grown =
            |piece: &Piece| bodies[piece.owner as usize].bounds().inset(&piece.insets).grown(reach / 2.0);
        let movable = pieces.partition_point(|piece| (piece.owner as usize) < blocks);
        let mut pairs = touching_pairs(&pieces.iter().map(grown).collect::<Vec<_>>(), movable);
        pairs.retain(|&[a, b]| pieces[a as usize].owner != pieces[b as usize].owner);
        pairs
    }

    /// Along the axis of least depth, where each has a `handicap`.
    pub fn between(pair: [u32; 2], pieces: &[Piece], bodies: &[Body], handicap: [f64; 2]) -> Self {
        let [a, b] = pair.map(|end| &pieces[end as usize]);
        let [first, second] = [a, b].map(|piece| {
            let Body { center, size, .. } = bodies[piece.owner as usize];
            let along = |k: usize, [before, after]: [f64; 2]| {
                [center[k] + (before - after) / 2.0, size[k] - before - after]
            };
            per_axis(|k| along(k, piece.insets[k]))
        });
        let apart = per_axis(|k| second[k][0] - first[k][0]);
        let depth = per_axis(|k| (first[k][1] + second[k][1]) / 2.0 - apart[k].abs() + handicap[k]);
        let axis = usize::from(depth[1] < depth[0]);
        let [before, after] = if apart[axis] >= 0.0 { [a, b] } else { [b, a] };
        let depth = before.insets[axis][1] + after.insets[axis][0];
        Self { before: before.owner, after: after.owner, is_upward: axis == 1, depth }
    }

    #[inline(always)]
    pub fn axis(&self) -> usize {
        usize::from(self.is_upward)
    }
}

impl Restraint for Contact {
    #[inline(always)]
    fn is_equation(&self) -> bool {
        false
    }

    #[inline(always)]
    fn value(&self, bodies: &[Body]) -> f64 {
        let [first, second] = [self.before, self.after].map(|end| &bodies[end as usize]);
        let k = self.axis();
        first.center[k] - second.center[k] + (first.size[k] + second.size[k]) / 2.0 - self.depth
    }

    #[inline(always)]
    fn compliance(&self, bodies: &[Body]) -> f64 {
        let of = |end: u32| bodies[end as usize].compliance(self.axis(), 1.0, 0.5);
        of(self.before) + of(self.after)
    }

    #[inline(always)]
    fn push(&self, force: f64, bodies: &mut [Body]) {
        bodies[self.before as usize].push(self.axis(), force, force / 2.0);
        bodies[self.after as usize].push(self.axis(), -force, force / 2.0);
    }
}

/// The conditions that keep the blocks in their regions, and short of the outline's `corner` if that is a
/// body. Those with more than `reach` to spare are left out.
pub(crate) fn near_walls(
    problem: &Problem,
    bodies: &[Body],
    corner: Option<usize>,
    reach: f64,
) -> Vec<Condition> {
    let mut walls = Vec::new();
    for (block, k) in (0..problem.blocks.len()).flat_map(|block| [(block, 0), (block, 1)]) {
        let own = bodies[block].bounds().grown(reach);
        let Bounds { low, high } = problem.blocks[block].region;
        let edge = |side: f64| Linear::line(block, k, side);
        walls.extend((own.low[k] <= low[k]).then(|| Linear::constant(low[k]).at_most(edge(0.0))));
        walls.extend((own.high[k] >= high[k]).then(|| edge(1.0).at_most(Linear::constant(high[k]))));
        let near_corner = corner.filter(|&corner| own.high[k] >= bodies[corner].center[k]);
        walls.extend(near_corner.map(|corner| edge(1.0).at_most(Linear::line(corner, k, 0.5))));
    }
    walls
}
