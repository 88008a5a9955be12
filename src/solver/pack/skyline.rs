//! Packs blocks as densely as it can, with no regard for wires: for outlines whose area counts most.
//!
//! The lowest gap of the skyline takes the block that fits it best, and of equals the first in a list. A
//! search swaps blocks in that list (Leung, Zhang and Sim, 2011).

use crate::base::error::Result;
use crate::solver::geometry::{Layout, Pose, per_axis};
use crate::solver::problem::{Attempt, Block, OpenOutline, Problem};
use crate::solver::tolerance::OVERLAP;
use crate::solver::{context::Context, random::Random};

/// The widths that are tried, and the share of the packings that the best of them gets.
const WIDTHS: usize = 12;
const LAST_SHARE: f64 = 0.5;

/// A stretch of the skyline.
#[derive(Clone, Copy)]
struct Ledge {
    left: f64,
    right: f64,
    height: f64,
}

/// A block, and its unturned and turned pose; the same twice if it cannot turn.
type Piece = (usize, [Pose; 2]);

fn is_near(a: f64, b: f64) -> bool {
    (a - b).abs() <= OVERLAP / 4.0
}

/// Returns the height of the packing.
fn pack(pieces: &[Piece], width: f64, layout: &mut [Pose]) -> f64 {
    let mut rest: Vec<(usize, [[f64; 2]; 2])> =
        pieces.iter().map(|(_, poses)| poses.map(|pose| pose.size)).enumerate().collect();
    let (mut skyline, mut top) = (vec![Ledge { left: 0.0, right: width, height: 0.0 }], 0.0f64);
    while !rest.is_empty() {
        let at =
            (0..skyline.len()).min_by(|&a, &b| skyline[a].height.total_cmp(&skyline[b].height)).unwrap_or(0);
        let Ledge { left, right, height } = skyline[at];
        let walls =
            [at.wrapping_sub(1), at + 1].map(|at| skyline.get(at).map_or(f64::INFINITY, |wall| wall.height));
        // A block scores for filling the gap, and for ending level with a wall.
        let mut best: Option<(usize, usize, usize)> = None;
        for (place, (_, sizes)) in rest.iter().enumerate() {
            for (turn, size) in
                sizes.iter().enumerate().filter(|(_, size)| size[0] <= right - left + OVERLAP / 4.0)
            {
                let level = walls.iter().filter(|&&wall| is_near(wall, height + size[1])).count();
                let score = if is_near(size[0], right - left) { 2 + level } else { level.min(1) };
                best = best.filter(|best| best.0 >= score).or(Some((score, place, turn)));
            }
        }
        match best {
            None if skyline.len() == 1 => return f64::INFINITY,
            None => skyline[at].height = walls[0].min(walls[1]),
            Some((_, place, turn)) => {
                let (block, poses) = pieces[rest.remove(place).0];
                let (size, reach) = (poses[turn].size, height + poses[turn].size[1]);
                let is_left = is_near(walls[0], reach) || (!is_near(walls[1], reach) && walls[0] >= walls[1]);
                let low = [if is_left { left } else { right - size[0] }, height];
                layout[block] = Pose { center: per_axis(|k| low[k] + size[k] / 2.0), ..poses[turn] };
                let cuts = [left, low[0], low[0] + size[0], right];
                let parts = (0..3).map(|k| Ledge {
                    left: cuts[k],
                    right: cuts[k + 1],
                    height: [height, reach][k % 2],
                });
                skyline.splice(
                    at..=at,
                    parts.filter(|part| part.height > height || !is_near(part.left, part.right)),
                );
                top = top.max(reach);
            }
        }
        skyline.dedup_by(|next, kept| {
            let is_level = is_near(next.height, kept.height);
            *kept = if is_level {
                Ledge { right: next.right, height: next.height.max(kept.height), ..*kept }
            } else {
                *kept
            };
            is_level
        });
    }
    top
}

struct Strip {
    pieces: Vec<Piece>,
    width: f64,
    area: f64,
}

impl Strip {
    fn improve(
        &mut self,
        open: &OpenOutline,
        packings: usize,
        context: &Context,
        random: &mut Random,
    ) -> Result<Layout> {
        let mut layout: Layout = self.pieces.iter().map(|(_, poses)| poses[0]).collect();
        for _ in 0..packings {
            context.check()?;
            let (mut pieces, [a, b]) = (self.pieces.clone(), [(); 2].map(|()| random.below(layout.len())));
            if a == b || random.below(4) == 0 {
                pieces[a].1.reverse()
            } else {
                pieces.swap(a, b)
            }
            let area = open.around([self.width, pack(&pieces, self.width, &mut layout)]).iter().product();
            if area <= self.area {
                (self.pieces, self.area) = (pieces, area);
            }
        }
        pack(&self.pieces, self.width, &mut layout);
        Ok(layout)
    }
}

/// The densest of about `packings` packings. It knows nothing of obstacles, fences and constraints.
pub(super) fn densest(
    problem: &Problem,
    packings: usize,
    context: &Context,
    random: &mut Random,
) -> Result<Option<Attempt>> {
    let Some(open) = problem.open.as_deref() else { return Ok(None) };
    let piece = |(index, block): (usize, &Block)| {
        let plain = block.plain_pose([0.0; 2]);
        let turn = block.quarter_turn(plain.orientation).filter(|_| context.parameters.reorient);
        let mut poses = [plain, turn.map_or(plain, |turn| block.pose([0.0; 2], plain.size[1], turn))];
        poses.sort_by(|a, b| b.size[0].total_cmp(&a.size[0]));
        (index, poses)
    };
    let mut pieces: Vec<Piece> = problem.blocks.iter().enumerate().map(piece).collect();
    pieces.sort_by(|a, b| (b.1[0].size[0] + b.1[0].size[1]).total_cmp(&(a.1[0].size[0] + a.1[0].size[1])));
    let start = |_, context: &Context, random: &mut Random| {
        let aspect = random.between(open.aspects[0].ln().max(-1.0), open.aspects[1].ln().min(1.0)).exp();
        // A width that some row of blocks fills.
        let (wanted, mut width) = (open.shaped(problem.movable_area(), aspect)[0], 0.0);
        while width < wanted {
            let sides = pieces.iter().map(|piece| piece.1[0].size[0]).filter(|side| width + side >= wanted);
            let last =
                sides.reduce(f64::min).filter(|last| width + last < wanted + problem.mean_side() / 4.0);
            width += last.unwrap_or_else(|| pieces[random.below(pieces.len())].1[0].size[0]);
        }
        let mut strip =
            Strip { pieces: pieces.clone(), width: width.max(open.least[0]), area: f64::INFINITY };
        strip
            .improve(open, ((1.0 - LAST_SHARE) * packings as f64) as usize / WIDTHS, context, random)
            .map(|_| strip)
    };
    let mut strips = context.starts(0..WIDTHS, random, start, |strip| strip.area.to_bits())?;
    strips.truncate(2);
    let finish = |mut strip: Strip, context: &Context, random: &mut Random| {
        Ok((strip.improve(open, (LAST_SHARE * packings as f64) as usize / 2, context, random)?, strip.area))
    };
    let (layout, _) = context.starts(strips, random, finish, |(_, area)| area.to_bits())?.swap_remove(0);
    Ok(Some(problem.cropped(layout)))
}
