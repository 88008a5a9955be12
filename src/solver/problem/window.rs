//! A part of a problem as a problem of its own, with everything else held still.

use std::sync::Arc;

use rayon::prelude::*;

use super::instance::{OBSTACLES_PER_BLOCK, Problem};
use crate::base::error::Result;
use crate::solver::geometry::{Bounds, BoxTree, Layout, Pose};
use crate::solver::random::Random;

/// A tile of fewer members is not cut for its obstacles: too many would be on the cuts.
const FEWEST_MEMBERS: usize = 32;

pub(crate) struct Window {
    pub problem: Problem,
    pub layout: Layout,
    /// The number of each of its blocks in the whole problem, in rising order.
    members: Vec<usize>,
}

impl Window {
    /// The `members`, in rising order, may move within `bounds`, where they fit.
    fn new(
        whole: &Problem,
        layout: &[Pose],
        bounds: Bounds,
        members: &[usize],
        obstacles: Vec<Bounds>,
    ) -> Self {
        let blocks = members.iter().map(|&block| whole.blocks[block].confined(&bounds)).collect();
        let problem = Problem {
            polygons: Arc::clone(&whole.polygons),
            obstacles,
            keepouts: whole.keepouts.iter().filter(|each| each.bounds.overlaps(&bounds)).cloned().collect(),
            shades: whole.shades.clone(),
            constraints: whole.constraints.restricted(members, layout, &bounds),
            terms: Arc::clone(&whole.terms),
            ..Problem::new(bounds, blocks, whole.objective.restricted(members, layout))
        };
        Self {
            problem,
            layout: members.iter().map(|&block| layout[block]).collect(),
            members: members.into(),
        }
    }

    /// The blocks that `is_member` takes, in the whole outline. Those that `is_solid` takes are in their way.
    pub fn of(
        whole: &Problem,
        layout: &[Pose],
        is_member: impl Fn(usize) -> bool,
        is_solid: impl Fn(usize) -> bool,
    ) -> Self {
        let (members, others): (Vec<usize>, Vec<usize>) = (0..layout.len()).partition(|&at| is_member(at));
        let solid = others.into_iter().filter(|&block| is_solid(block));
        let held = solid.flat_map(|block| whole.rectangles(block, &layout[block]));
        let obstacles = whole.obstacles.iter().copied().chain(held).collect();
        Self::new(whole, layout, whole.outline, &members, obstacles).valued(worth(whole, layout))
    }

    /// `worth` is all that the whole costs.
    fn valued(mut self, worth: f64) -> Self {
        if self.problem.constraints.has_preferences() {
            self.problem.rest = (worth - self.problem.objective.value(&self.layout)).max(0.0);
        }
        self
    }

    /// The poses of its blocks in a layout of the whole.
    pub fn read(&self, whole: &[Pose]) -> Layout {
        self.members.iter().map(|&block| whole[block]).collect()
    }

    pub fn write(&self, part: &[Pose], whole: &mut [Pose]) {
        self.members.iter().zip(part).for_each(|(&block, pose)| whole[block] = *pose);
    }
}

/// What the prices of preferences are shares of, if there are any.
fn worth(problem: &Problem, layout: &[Pose]) -> f64 {
    if problem.constraints.has_preferences() { problem.objective.value(layout) + problem.rest } else { 0.0 }
}

/// A rectangle with the blocks that are inside it, and all else that reaches into it.
pub(crate) struct Tile {
    pub bounds: Bounds,
    pub members: Vec<usize>,
    obstacles: Vec<Bounds>,
}

impl Tile {
    fn of(
        problem: &Problem,
        bounds: Bounds,
        layout: &[Pose],
        blocks: impl Iterator<Item = usize>,
        obstacles: impl Iterator<Item = Bounds>,
    ) -> Self {
        let (members, straddlers): (Vec<usize>, Vec<usize>) =
            blocks.partition(|&block| bounds.holds(&layout[block].bounds()));
        let obstacles = obstacles
            .chain(straddlers.into_iter().flat_map(|block| problem.rectangles(block, &layout[block])));
        Self { bounds, members, obstacles: obstacles.filter(|obstacle| obstacle.overlaps(&bounds)).collect() }
    }

    /// Cuts the outline into tiles of at most about `most` members. The cuts are random, so that
    /// a block that straddles one is likely to be a member the next time.
    pub fn cover(problem: &Problem, layout: &[Pose], most: usize, random: &mut Random) -> Vec<Self> {
        let whole =
            Self::of(problem, problem.outline, layout, 0..layout.len(), problem.obstacles.iter().copied());
        let (mut open, mut done) = (vec![whole], Vec::new());
        while let Some(tile) = open.pop() {
            if tile.members.len() <= FEWEST_MEMBERS
                || tile.members.len().max(tile.obstacles.len() / OBSTACLES_PER_BLOCK) <= most
            {
                done.extend((!tile.members.is_empty()).then_some(tile));
                continue;
            }
            let size = tile.bounds.size();
            // Mostly across the longer side, and near the median.
            let axis = usize::from(size[1] * random.between(0.7, 1.4) > size[0]);
            let mut centers: Vec<f64> =
                tile.members.iter().map(|&block| layout[block].center[axis]).collect();
            let rank = (random.between(0.35, 0.65) * centers.len() as f64) as usize;
            // Through a member's centre, so that both halves have fewer members.
            let cut = *centers.select_nth_unstable_by(rank, f64::total_cmp).1;
            let mut halves = [tile.bounds; 2];
            (halves[0].high[axis], halves[1].low[axis]) = (cut, cut);
            let halves = halves.map(|half| {
                Self::of(problem, half, layout, tile.members.iter().copied(), tile.obstacles.iter().copied())
            });
            open.extend(halves.into_iter().filter(|half| half.members.len() < tile.members.len()));
        }
        done
    }

    /// Tiles apart from one another that reach at least `margin` beyond each block that is at fault.
    pub fn around_faults(problem: &Problem, layout: &[Pose], margin: f64) -> Vec<Self> {
        let boxes = problem.boxes(layout, |_| 0.0);
        let hit = boxes.iter().zip(problem.at_fault(layout)).filter(|(_, is_hit)| *is_hit);
        let mut spots: Vec<Bounds> =
            hit.map(|(bounds, _)| bounds.grown(margin).intersection(&problem.outline)).collect();
        while merge_touching(&mut spots) {}
        let tree = BoxTree::new(boxes.iter().copied());
        let tile = |bounds: Bounds| {
            let found = tree.meeting(&bounds);
            let (blocks, obstacles) = found.split_at(found.partition_point(|&index| index < layout.len()));
            Self::of(
                problem,
                bounds,
                layout,
                blocks.iter().copied(),
                obstacles.iter().map(|&index| boxes[index]),
            )
        };
        spots.into_iter().map(tile).filter(|tile| !tile.members.is_empty()).collect()
    }
}

/// Replaces boxes that touch by the box around them. Returns whether any did.
fn merge_touching(boxes: &mut Vec<Bounds>) -> bool {
    let (tree, mut is_taken, mut merged) =
        (BoxTree::new(boxes.iter().copied()), vec![false; boxes.len()], Vec::new());
    for (index, bounds) in boxes.iter().enumerate() {
        if !is_taken[index] {
            let others = tree
                .meeting(bounds)
                .into_iter()
                .filter(|&other| !std::mem::replace(&mut is_taken[other], true));
            merged.push(others.fold(*bounds, |all, other| all.union(&boxes[other])));
        }
    }
    std::mem::replace(boxes, merged).len() > boxes.len()
}

/// Applies `work` to every tile, in parallel, each against the same state of the rest.
pub(crate) fn for_each_window(
    problem: &Problem,
    layout: &mut [Pose],
    tiles: &[Tile],
    random: &mut Random,
    work: impl Fn(&Problem, &mut [Pose], &mut Random) -> Result<()> + Sync,
) -> Result<()> {
    if let [tile] = tiles
        && tile.members.len() == layout.len()
        && tile.bounds == problem.outline
    {
        return work(problem, layout, random);
    }
    // A queue with the largest first, so that the threads finish together.
    let mut queue: Vec<(&Tile, u64)> = tiles.iter().map(|tile| (tile, random.seed())).collect();
    queue.sort_by_key(|(tile, _)| std::cmp::Reverse(tile.members.len()));
    let worth = worth(problem, layout);
    let solve = |(rank, &(tile, seed)): (usize, &(&Tile, u64))| {
        let window = Window::new(problem, layout, tile.bounds, &tile.members, tile.obstacles.clone());
        let Window { problem, mut layout, .. } = window.valued(worth);
        work(&problem, &mut layout, &mut Random::new(seed)).map(|()| (rank, layout))
    };
    let parts: Vec<(usize, Layout)> =
        queue.iter().enumerate().par_bridge().map(solve).collect::<Result<_>>()?;
    // No block is a member of two tiles, so the order of the parts does not matter.
    for (rank, part) in parts {
        queue[rank].0.members.iter().zip(part).for_each(|(&block, pose)| layout[block] = pose);
    }
    Ok(())
}
