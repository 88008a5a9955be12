//! Filling: soft blocks grow into the whitespace of a legal layout, and close the narrowest gaps first.

use super::geometry::{Bounds, Pose, per_axis};
use super::local::TILE_BLOCKS;
use super::problem::{Block, Problem, Tile, for_each_window};
use super::tolerance::{CONDITION, OVERLAP, STEP_COUNT};
use super::{constraints::Links, context::Context, random::Random};
use crate::base::error::Result;

/// In mean sides. A gap that cannot be closed is left at least this wide.
const SLIVER: f64 = 0.25;
/// A block that has grown along one axis can grow further along the other, within its aspects.
const PASSES: usize = 8;
/// How often a large problem is cut into tiles, so that the blocks on the cuts get their turn.
const COVERS: usize = 3;
/// Blocks that have one size grow together. This many choices of their sides are tried.
const PATTERNS: usize = 16;
/// The most blocks that move to close one sliver.
const WALL_BLOCKS: usize = 40;
/// The share of its area and its aspect that a block leaves to snapping.
const SPARE: f64 = 1e-7;

/// A block's low or high edge along an axis.
#[derive(Clone, Copy)]
struct Side {
    block: usize,
    axis: usize,
    is_high: bool,
}

impl Side {
    fn all(block: usize) -> impl Iterator<Item = Self> {
        per_axis(|axis| [false, true].map(|is_high| Self { block, axis, is_high })).into_iter().flatten()
    }
}

struct Filler<'a> {
    problem: &'a Problem,
    layout: &'a mut [Pose],
    factor: f64,
    /// A narrower gap is a sliver.
    sliver: f64,
    /// For each block, the others that have its size.
    equals: Vec<Vec<usize>>,
}

impl Filler<'_> {
    /// How far an edge is from what it faces, and which block that is.
    fn gap(&self, Side { block, axis, is_high }: Side) -> (f64, Option<usize>) {
        let own = self.layout[block].bounds();
        let beyond = |other: &Bounds| {
            if is_high { other.low[axis] - own.high[axis] } else { own.low[axis] - other.high[axis] }
        };
        let region = self.problem.blocks[block].region;
        let mut nearest = (beyond(&Bounds { low: region.high, high: region.low }), None);
        let mut meet = |other: Bounds, owner: Option<usize>| {
            if own.depth(&other, 1 - axis) > OVERLAP && (-2.0 * OVERLAP..nearest.0).contains(&beyond(&other))
            {
                nearest = (beyond(&other), owner);
            }
        };
        self.problem.obstacles.iter().for_each(|&obstacle| meet(obstacle, None));
        for (index, pose) in self.layout.iter().enumerate() {
            match self.problem.polygon(index) {
                Some(polygon) => polygon.rectangles(pose).for_each(|part| meet(part, None)),
                None => meet(pose.bounds(), Some(index)),
            }
        }
        nearest
    }

    /// On sites it is whole ones.
    fn whole(&self, axis: usize, length: f64) -> f64 {
        self.problem
            .constraints
            .site
            .map_or(length, |site| (length / site[axis] + STEP_COUNT).floor() * site[axis])
    }

    /// The most that a block's length along an axis may be, as a multiple of the other.
    fn slenderness(&self, index: usize, axis: usize) -> f64 {
        let anywhere =
            Block { region: Bounds::around([0.0; 2], [f64::MAX; 2]), ..self.problem.blocks[index] };
        let longest = anywhere.pose([0.0; 2], [f64::MAX, 0.0][axis], self.layout[index].orientation).size;
        longest[axis] / longest[1 - axis]
    }

    /// How much longer a block may become along an axis.
    fn allowance(&self, index: usize, axis: usize) -> f64 {
        let (block, size) = (&self.problem.blocks[index], self.layout[index].size);
        if !block.is_soft() {
            return 0.0;
        }
        let across = size[1 - axis];
        let most = (self.factor * block.area / across).min(across * self.slenderness(index, axis));
        self.whole(axis, most * (1.0 - SPARE) - size[axis]).max(0.0)
    }

    /// How much shorter it may become: by what it has grown.
    fn surplus(&self, index: usize, axis: usize) -> f64 {
        let (block, size) = (&self.problem.blocks[index], self.layout[index].size);
        let least = (block.area / size[1 - axis]).max(size[1 - axis] / self.slenderness(index, 1 - axis));
        if block.is_soft() { size[axis] - least * (1.0 + SPARE) } else { 0.0 }
    }

    fn move_out(&mut self, Side { block, axis, is_high }: Side, length: f64) {
        self.layout[block].size[axis] += length;
        self.layout[block].center[axis] += if is_high { length / 2.0 } else { -length / 2.0 };
    }

    /// Moves an edge outwards, if there is room.
    fn extend(&mut self, side @ Side { block, axis, .. }: Side, length: f64) -> bool {
        let fits = length <= self.allowance(block, axis) + OVERLAP / 4.0
            && length <= self.gap(side).0 + OVERLAP / 4.0;
        if fits {
            self.move_out(side, length);
        }
        fits
    }

    /// The links on some blocks that do not hold.
    fn broken_links(&self, blocks: &[usize]) -> usize {
        let constraints = &self.problem.constraints;
        let mut touched: Vec<usize> =
            blocks.iter().flat_map(|&block| constraints.indices_of(block)).collect();
        touched.sort_unstable();
        touched.dedup();
        let mut links = Links::default();
        let scene = constraints.exact_scene(self.layout);
        touched.into_iter().for_each(|index| constraints.add_links(index, &scene, &mut links));
        let broken = links.iter().filter(|link| link.breach(self.layout) > CONDITION);
        // No preference that is gained makes up for a required link.
        broken.map(|link| if constraints.price(&link).is_some() { 1 } else { usize::from(u16::MAX) }).sum()
    }

    /// Moves some edges outwards by their lengths, and one edge of each block of the same size, unless that
    /// breaks a link.
    fn grow(&mut self, moves: &[(Side, f64)]) -> bool {
        let is_moved = |other: &usize| moves.iter().any(|(side, _)| side.block == *other);
        let mut all = moves.to_vec();
        for &(side, length) in moves {
            let unmoved = self.equals[side.block].iter().filter(|other| !is_moved(other));
            let new: Vec<usize> =
                unmoved.copied().filter(|&block| all.iter().all(|each| each.0.block != block)).collect();
            all.extend(new.into_iter().map(|block| (Side { block, ..side }, length)));
        }
        let blocks: Vec<usize> = all.iter().map(|(side, _)| side.block).collect();
        let before: Vec<Pose> = blocks.iter().map(|&block| self.layout[block]).collect();
        let broken = self.broken_links(&blocks);
        let followers = all.len() - moves.len();
        for pattern in 0..(1 << followers.min(PATTERNS.ilog2() as usize)) {
            let is_flipped =
                |at: usize| at.checked_sub(moves.len()).is_some_and(|bit| pattern >> bit.min(31) & 1 == 1);
            let fits = all.iter().enumerate().all(|(at, &(side, length))| {
                self.extend(Side { is_high: side.is_high != is_flipped(at), ..side }, length)
            });
            if fits && self.broken_links(&blocks) <= broken {
                return true;
            }
            blocks.iter().zip(&before).for_each(|(&block, pose)| self.layout[block] = *pose);
        }
        false
    }

    /// From one side, or from both.
    fn close(&mut self, side: Side) -> bool {
        let (gap, neighbor) = self.gap(side);
        let own = self.allowance(side.block, side.axis).min(gap);
        if gap <= OVERLAP || own <= 0.0 {
            return false;
        }
        let facing = neighbor.map(|block| Side { block, is_high: !side.is_high, ..side });
        let shares = [own, self.whole(side.axis, gap / 2.0)];
        (own == gap && self.grow(&[(side, gap)]))
            || facing.is_some_and(|facing| {
                shares.into_iter().any(|own| self.grow(&[(side, own), (facing, gap - own)]))
            })
    }

    /// The blocks that face an edge within `reach`, each with its distance.
    fn facing(&self, Side { block, axis, is_high }: Side, reach: f64) -> impl Iterator<Item = (usize, f64)> {
        let own = self.layout[block].bounds();
        self.layout.iter().map(Pose::bounds).enumerate().filter_map(move |(index, other)| {
            let gap =
                if is_high { other.low[axis] - own.high[axis] } else { own.low[axis] - other.high[axis] };
            (own.depth(&other, 1 - axis) > OVERLAP && (-2.0 * OVERLAP..reach).contains(&gap))
                .then_some((index, gap))
        })
    }

    /// The widths of the slivers at an edge.
    fn slivers(&self, side: Side) -> impl Iterator<Item = f64> {
        self.facing(side, self.sliver - CONDITION).map(|each| each.1).filter(|&gap| gap > 2.0 * OVERLAP)
    }

    /// The edges that move with one that moves outwards: all that touch them, and the other edge of each
    /// block that cannot change its length by that much.
    fn wall(&self, side: Side, length: f64) -> Vec<Side> {
        let mut wall = vec![side];
        let mut is_in = vec![[false; 2]; self.layout.len()];
        is_in[side.block][usize::from(side.is_high)] = true;
        for at in 0.. {
            let Some(&edge @ Side { block, axis, is_high }) = wall.get(at) else { break };
            let play =
                if is_high == side.is_high { self.allowance(block, axis) } else { self.surplus(block, axis) };
            let rigid = (play < length || !self.equals[block].is_empty()).then_some(block);
            for block in self.facing(edge, 2.0 * OVERLAP).map(|each| each.0).chain(rigid) {
                if !std::mem::replace(&mut is_in[block][usize::from(!is_high)], true) {
                    wall.push(Side { block, axis, is_high: !is_high });
                }
            }
        }
        wall
    }

    /// Moves an edge outwards with its wall, if fewer slivers are left then. That closes the hole of a
    /// pinwheel, into which none of its blocks can grow alone.
    fn shift_wall(&mut self, side: Side, length: f64) -> bool {
        let wall = self.wall(side, length);
        let mut blocks: Vec<usize> = wall.iter().map(|edge| edge.block).collect();
        blocks.sort_unstable();
        blocks.dedup();
        let is_stuck = |&block: &usize| {
            self.problem.polygon(block).is_some() || self.layout[block].size[side.axis] <= length
        };
        if blocks.len() > WALL_BLOCKS || blocks.iter().any(is_stuck) {
            return false;
        }
        let before: Vec<Pose> = blocks.iter().map(|&block| self.layout[block]).collect();
        let slivers = |this: &Self| -> usize {
            blocks.iter().flat_map(|&block| Side::all(block)).map(|edge| this.slivers(edge).count()).sum()
        };
        let (count, broken) = (slivers(self), self.broken_links(&blocks));
        let (leading, trailing): (Vec<Side>, _) = wall.iter().partition(|edge| edge.is_high == side.is_high);
        trailing.into_iter().for_each(|edge| self.move_out(edge, -length));
        let fits = leading.iter().all(|&edge| length <= self.gap(edge).0 + OVERLAP / 4.0);
        leading.into_iter().for_each(|edge| self.move_out(edge, length));
        let is_better = fits && slivers(self) < count && self.broken_links(&blocks) <= broken;
        if !is_better {
            blocks.iter().zip(&before).for_each(|(&block, pose)| self.layout[block] = *pose);
        }
        is_better
    }

    fn run(&mut self, context: &Context) -> Result<()> {
        let soft = (0..self.layout.len()).filter(|&block| self.problem.blocks[block].is_soft());
        let all: Vec<Side> = soft.flat_map(Side::all).collect();
        for _ in 0..PASSES {
            context.check()?;
            let mut sides: Vec<Side> =
                all.iter().copied().filter(|&side| self.gap(side).0 > OVERLAP).collect();
            sides.sort_by_cached_key(|&side| self.gap(side).0.to_bits());
            let mut has_grown = false;
            sides.iter().for_each(|&side| has_grown |= self.close(side));
            for &side in sides.iter().rev() {
                let length = self
                    .whole(side.axis, self.gap(side).0 - self.sliver)
                    .min(self.allowance(side.block, side.axis));
                has_grown |= length > CONDITION && self.grow(&[(side, length)]);
            }
            for &side in &all {
                let widths: Vec<f64> = self.slivers(side).collect();
                has_grown |= widths.into_iter().any(|width| self.shift_wall(side, width));
            }
            if !has_grown {
                break;
            }
        }
        Ok(())
    }
}

/// Each soft block grows to at most `factor` times its area. On sites the corners must be on them.
pub(super) fn fill(
    problem: &Problem,
    layout: &mut [Pose],
    factor: f64,
    context: &Context,
    random: &mut Random,
) -> Result<()> {
    for _ in 0..COVERS {
        let tiles = Tile::cover(problem, layout, TILE_BLOCKS, random);
        for_each_window(problem, layout, &tiles, random, |problem, layout, _| {
            let mut equals = vec![Vec::new(); layout.len()];
            for set in problem.constraints.equal_sets() {
                let blocks: Vec<usize> = set.iter().filter_map(|member| member.block()).collect();
                blocks.iter().for_each(|&block| equals[block].clone_from(&blocks));
            }
            let sliver =
                (SLIVER * problem.mean_side()).max(problem.constraints.least_channel().unwrap_or(0.0));
            Filler { problem, layout, factor, sliver, equals }.run(context)
        })?;
        if tiles.len() < 2 {
            break;
        }
    }
    Ok(())
}
