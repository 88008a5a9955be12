//! Random changes to the macros of a layout.

use super::level::Level;
use crate::solver::problem::{Layout, Pose, Random, per_axis};

fn anywhere(level: &Level<'_>, block: usize, random: &mut Random) -> [f64; 2] {
    let region = level.problem.blocks[block].region;
    per_axis(|k| random.between(region.low[k], region.high[k]))
}

/// Every block at a random place.
pub(super) fn scattered(level: &Level<'_>, random: &mut Random) -> Layout {
    let blocks = level.problem.blocks.iter().enumerate();
    blocks.map(|(index, block)| block.plain_pose(anywhere(level, index, random))).collect()
}

/// Exchanges two macros, or moves or turns one.
pub(super) fn disturb(level: &Level<'_>, layout: &mut [Pose], reorient: bool, random: &mut Random) {
    let blocks = &level.problem.blocks;
    let (a, b) = (random.below(level.macros), random.below(level.macros));
    let (own, other) = (layout[a], layout[b]);
    let moved = |block: usize, pose: Pose, center| blocks[block].pose(center, pose.size[0], pose.orientation);
    match random.below(6) {
        0 | 1 if a != b => {
            (layout[a], layout[b]) = (moved(a, own, other.center), moved(b, other, own.center))
        }
        2 => {
            // Beside another block, which may be a cluster.
            let other = if random.below(2) == 0 { other } else { layout[random.below(layout.len())] };
            let (axis, sign) = (random.below(2), [-0.5, 0.5][random.below(2)]);
            let center = per_axis(|k| {
                other.center[k] + if k == axis { sign * (own.size[k] + other.size[k]) } else { 0.0 }
            });
            layout[a] = moved(a, own, center);
        }
        3 => {
            layout[a] = moved(a, own, per_axis(|k| own.center[k] + own.size[k] * f64::from(random.signed())))
        }
        4 if reorient => {
            let allowed = blocks[a].orientations;
            let orientation =
                allowed.members().nth(random.below(allowed.members().count())).unwrap_or(own.orientation);
            layout[a] = blocks[a].pose(own.center, own.size[0], orientation);
        }
        _ => layout[a] = moved(a, own, anywhere(level, a, random)),
    }
}
