//! Packs blocks one by one, largest first, into the maximal free rectangles. It keeps little of the
//! layout it starts from, so it is for designs where all else jams.

use crate::base::error::Result;
use crate::solver::geometry::{Bounds, Layout, Pose, per_axis, pockets};
use crate::solver::problem::{Block, Problem};
use crate::solver::tolerance::OVERLAP;
use crate::solver::{context::Context, random::Random};

/// Which free place a block takes.
#[derive(Clone, Copy)]
pub(super) enum Rule {
    /// The nearest to where it was.
    Nearest,
    /// The one where its far edge along this axis is least.
    Lowest(usize),
    /// The one that leaves the thinnest strip beside it.
    Snuggest,
}

#[derive(Clone)]
struct FreeSpace(Vec<Bounds>);

impl FreeSpace {
    /// Rectangles thinner than `least` are of no use, and are dropped.
    fn occupy(&mut self, taken: &Bounds, least: f64) {
        let mut parts = Vec::new();
        for free in self.0.extract_if(.., |free| free.overlaps(taken)) {
            for axis in 0..2 {
                let (mut before, mut after) = (free, free);
                (before.high[axis], after.low[axis]) = (taken.low[axis], taken.high[axis]);
                parts.extend([before, after].into_iter().filter(|part| part.size()[axis] >= least - OVERLAP));
            }
        }
        parts.sort_by(|a, b| b.area().total_cmp(&a.area()));
        for part in parts {
            if !self.0.iter().rev().any(|free| free.holds(&part)) {
                self.0.push(part);
            }
        }
    }
}

/// The best pose for a block in one free rectangle, with its score; lower is better.
fn best_in(block: &Block, wanted: &Pose, free: &Bounds, rule: Rule) -> Option<([f64; 2], Pose)> {
    let block = Block { region: block.region.intersection(free), ..*block };
    let room = block.region.size();
    let pose = |orientation| match rule {
        Rule::Nearest => block.pose(wanted.center, wanted.size[0], orientation),
        Rule::Lowest(0) => block.pose(block.region.low, 0.0, orientation),
        _ => block.pose(block.region.low, room[0], orientation),
    };
    let score = |pose: &Pose| match rule {
        Rule::Nearest => [pose.distance(wanted), (pose.size[0] - wanted.size[0]).abs()],
        Rule::Lowest(axis) => [pose.bounds().high[axis], pose.bounds().low[1 - axis]],
        Rule::Snuggest => {
            let [across, upward] = per_axis(|k| room[k] - pose.size[k]);
            [across.min(upward), across.max(upward)]
        }
    };
    let orientations =
        [Some(wanted.orientation), block.quarter_turn(wanted.orientation)].into_iter().flatten();
    let poses = orientations.filter(|&orientation| block.fitting_widths(orientation).is_some()).map(pose);
    poses.map(|pose| (score(&pose), pose)).reduce(better)
}

fn better(a: ([f64; 2], Pose), b: ([f64; 2], Pose)) -> ([f64; 2], Pose) {
    if b.0 < a.0 { b } else { a }
}

pub(super) struct Packer<'a> {
    problem: &'a Problem,
    /// What the obstacles leave.
    space: FreeSpace,
    /// The least side of any block.
    least: f64,
}

impl<'a> Packer<'a> {
    /// `None` if the obstacles leave too many pockets.
    pub fn new(problem: &'a Problem) -> Option<Self> {
        let least = problem.blocks.iter().flat_map(Block::least_size).fold(f64::INFINITY, f64::min);
        let space = FreeSpace(pockets(&problem.outline, problem.obstacles.iter().copied(), [least; 2])?);
        Some(Self { problem, space, least })
    }

    /// Moves every block that finds room, in falling order of `priorities`. One that finds none moves up for
    /// the next try. Returns whether all did.
    fn try_once(
        &self,
        priorities: &mut [f64],
        layout: &mut [Pose],
        rule: Rule,
        context: &Context,
        random: &mut Random,
    ) -> Result<bool> {
        let (mut space, mut order) = (self.space.clone(), (0..layout.len()).collect::<Vec<_>>());
        order.sort_by(|&a, &b| priorities[b].total_cmp(&priorities[a]));
        let (top, mut complete) = (priorities[order[0]], true);
        for index in order {
            context.check()?;
            let block = &self.problem.blocks[index];
            let roomy = space.0.iter().filter(|free| free.area() >= 0.999 * block.area);
            let found = roomy.filter_map(|free| best_in(block, &layout[index], free, rule)).reduce(better);
            // The noise keeps two tries from being the same.
            priorities[index] *=
                if found.is_some() { random.between(0.95, 1.05) } else { random.between(1.2, 2.0) } / top;
            complete &= found.is_some();
            if let Some((_, pose)) = found {
                layout[index] = pose;
                space.occupy(&pose.bounds(), self.least);
            }
        }
        Ok(complete)
    }

    /// The first complete packing, or else the last of `tries`; and whether it is complete.
    pub fn pack(
        &self,
        start: &[Pose],
        rule: Rule,
        tries: usize,
        context: &Context,
        random: &mut Random,
    ) -> Result<(Layout, bool)> {
        // Soft blocks fit more holes, so they wait.
        let priority =
            |block: &Block| block.area / block.region.area() * if block.is_soft() { 0.5 } else { 1.0 };
        let (mut layout, mut priorities): (_, Vec<f64>) =
            (start.to_vec(), self.problem.blocks.iter().map(priority).collect());
        for _ in 0..tries {
            layout.copy_from_slice(start);
            if self.try_once(&mut priorities, &mut layout, rule, context, random)? {
                return Ok((layout, true));
            }
        }
        Ok((layout, false))
    }
}
