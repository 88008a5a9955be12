//! A part of a problem as a problem of its own, with everything else held still.

use rayon::prelude::*;

use super::instance::Problem;
use crate::base::error::Result;
use crate::solver::geometry::{Bounds, Layout, Pose};
use crate::solver::random::Random;

pub(crate) struct Window {
    pub problem: Problem,
    pub layout: Layout,
}

impl Window {
    /// The `members`, in rising order, may move within `bounds`, where they fit. The `held` are in their way.
    pub fn new(whole: &Problem, layout: &[Pose], bounds: Bounds, members: &[usize], held: &[usize]) -> Self {
        let obstacles =
            whole.obstacles.iter().copied().chain(held.iter().map(|&block| layout[block].bounds()));
        let problem = Problem {
            outline: bounds,
            blocks: members.iter().map(|&block| whole.blocks[block].confined(&bounds)).collect(),
            obstacles: obstacles.filter(|obstacle| obstacle.overlaps(&bounds)).collect(),
            keepouts: Vec::new(),
            objective: whole.objective.restricted(members, layout),
        };
        Self { problem, layout: members.iter().map(|&block| layout[block]).collect() }
    }
}

/// A rectangle with the blocks that are inside it and those that reach into it.
pub(crate) struct Tile {
    pub bounds: Bounds,
    pub members: Vec<usize>,
    straddlers: Vec<usize>,
}

impl Tile {
    fn of(bounds: Bounds, layout: &[Pose], blocks: impl Iterator<Item = usize>) -> Self {
        let touching = blocks.filter(|&block| {
            bounds.depth(&layout[block].bounds(), 0).min(bounds.depth(&layout[block].bounds(), 1)) > 0.0
        });
        let (members, straddlers) = touching.partition(|&block| bounds.holds(&layout[block].bounds()));
        Self { bounds, members, straddlers }
    }

    /// Cuts the outline into tiles of at most about `most` members. The cuts are random, so that
    /// a block that straddles one is likely to be a member the next time.
    pub fn cover(problem: &Problem, layout: &[Pose], most: usize, random: &mut Random) -> Vec<Self> {
        let (mut open, mut done) = (vec![Self::of(problem.outline, layout, 0..layout.len())], Vec::new());
        while let Some(tile) = open.pop() {
            if tile.members.len() <= most {
                done.extend((!tile.members.is_empty()).then_some(tile));
                continue;
            }
            let size = tile.bounds.size();
            // Mostly across the longer side, and near the median.
            let axis = usize::from(size[1] * random.between(0.7, 1.4) > size[0]);
            let mut centers: Vec<f64> =
                tile.members.iter().map(|&block| layout[block].center[axis]).collect();
            let rank = (random.between(0.3, 0.7) * centers.len() as f64) as usize;
            // Through a member's centre, so that both halves have fewer members.
            let cut = *centers.select_nth_unstable_by(rank, f64::total_cmp).1;
            let mut halves = [tile.bounds; 2];
            (halves[0].high[axis], halves[1].low[axis]) = (cut, cut);
            let halves = halves
                .map(|half| Self::of(half, layout, tile.members.iter().chain(&tile.straddlers).copied()));
            open.extend(halves.into_iter().filter(|half| half.members.len() < tile.members.len()));
        }
        done
    }

    pub fn window(&self, whole: &Problem, layout: &[Pose]) -> Window {
        Window::new(whole, layout, self.bounds, &self.members, &self.straddlers)
    }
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
    {
        return work(problem, layout, random);
    }
    // A queue with the largest first, so that the threads finish together.
    let mut queue: Vec<(&Tile, u64)> = tiles.iter().map(|tile| (tile, random.seed())).collect();
    queue.sort_by_key(|(tile, _)| std::cmp::Reverse(tile.members.len()));
    let solve = |(rank, &(tile, seed)): (usize, &(&Tile, u64))| {
        let mut window = tile.window(problem, layout);
        work(&window.problem, &mut window.layout, &mut Random::new(seed)).map(|()| (rank, window.layout))
    };
    let parts: Vec<(usize, Layout)> =
        queue.iter().enumerate().par_bridge().map(solve).collect::<Result<_>>()?;
    // No block is a member of two tiles, so the order of the parts does not matter.
    for (rank, part) in parts {
        queue[rank].0.members.iter().zip(part).for_each(|(&block, pose)| layout[block] = pose);
    }
    Ok(())
}
