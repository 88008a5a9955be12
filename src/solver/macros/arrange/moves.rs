//! The rough layouts that a search starts from, and the changes that it tries.

use super::banks::{Banks, line_up};
use super::level::Level;
use crate::solver::geometry::{Layout, Pose, per_axis};
use crate::solver::random::Random;

#[derive(Clone, Copy)]
pub(super) struct Moves<'a> {
    pub level: &'a Level,
    pub banks: &'a Banks,
    /// Whether orientations may change.
    pub reorient: bool,
}

#[derive(Clone, Copy)]
enum Move {
    /// Two macros trade places.
    Swap,
    /// A macro goes beside another block, which may be a cluster.
    Beside,
    Shift,
    Turn,
    Jump,
    /// A bank, or a part of it, becomes an array where it is, or somewhere else.
    Array,
    DistantArray,
    /// All blocks go to their mirror images.
    Mirror,
}

/// Each as often as it is to be drawn.
const MOVES: [Move; 12] = {
    use Move::*;
    [Swap, Swap, Beside, Beside, Shift, Turn, Jump, Array, Array, Array, DistantArray, Mirror]
};

impl Moves<'_> {
    /// Every block at a random place.
    pub fn scattered(&self, random: &mut Random) -> Layout {
        self.level.problem.blocks.iter().map(|block| block.plain_pose(block.random_center(random))).collect()
    }

    /// The same with the banks as arrays, some of them in two parts.
    pub fn in_banks(&self, random: &mut Random) -> Layout {
        let mut layout = self.scattered(random);
        for bank in self.banks.all() {
            let cut = if random.below(2) == 0 { 0 } else { random.below(bank.len()) };
            for part in [&bank[..cut], &bank[cut..]].into_iter().filter(|part| part.len() > 1) {
                line_up(self.level, part, layout[part[0]].center, &mut layout, self.reorient, random);
            }
        }
        layout
    }

    /// Makes one random move.
    pub fn disturb(&self, layout: &mut [Pose], random: &mut Random) {
        let (level, blocks) = (self.level, &self.level.problem.blocks);
        let (a, b) = (random.below(level.macros), random.below(level.macros));
        let (own, other) = (layout[a], layout[b]);
        let moved = |block: usize, pose: Pose, center| blocks[block].pose_like(&Pose { center, ..pose });
        match MOVES[random.below(MOVES.len())] {
            Move::Swap if a != b && !blocks[a].is_twin(&blocks[b]) => {
                (layout[a], layout[b]) = (moved(a, own, other.center), moved(b, other, own.center))
            }
            Move::Swap | Move::Beside => {
                let other = if random.below(2) == 0 { other } else { layout[random.below(layout.len())] };
                let (axis, sign) = (random.below(2), [-0.5, 0.5][random.below(2)]);
                let mut center = other.center;
                center[axis] += sign * (own.size[axis] + other.size[axis]);
                layout[a] = moved(a, own, center);
            }
            Move::Shift => {
                let center = per_axis(|k| own.center[k] + own.size[k] * f64::from(random.signed()));
                layout[a] = moved(a, own, center);
            }
            Move::Turn if self.reorient => {
                let allowed = blocks[a].orientations;
                let orientation =
                    allowed.members().nth(random.below(allowed.members().count())).unwrap_or(own.orientation);
                layout[a] = blocks[a].pose(own.center, own.size[0], orientation);
            }
            Move::Mirror => self.mirror(layout, random.below(2)),
            kind @ (Move::Array | Move::DistantArray) => {
                let Some(part) = self.banks.part_around(a, layout, random) else { return };
                let sum = |k: usize| part.iter().map(|&block| layout[block].center[k]).sum::<f64>();
                let center = match kind {
                    Move::Array => per_axis(|k| sum(k) / part.len() as f64),
                    _ => blocks[a].random_center(random),
                };
                line_up(level, &part, center, layout, self.reorient, random);
            }
            _ => layout[a] = moved(a, own, blocks[a].random_center(random)),
        }
    }

    fn mirror(&self, layout: &mut [Pose], axis: usize) {
        let problem = &self.level.problem;
        for (pose, block) in layout.iter_mut().zip(&problem.blocks) {
            pose.center[axis] = 2.0 * problem.outline.center()[axis] - pose.center[axis];
            let image = pose.orientation.mirrored(axis);
            if self.reorient && block.orientations.allows(image) {
                pose.orientation = image;
            }
            *pose = block.pose_like(pose);
        }
    }
}
