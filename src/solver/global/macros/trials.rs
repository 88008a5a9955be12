//! Local search on one level. Every change is judged once the cells have made way for it.

use super::level::Level;
use super::relax::{Arrangement, Ramp, Relaxation};
use crate::base::error::Result;
use crate::solver::geometry::{Layout, Pose, per_axis};
use crate::solver::{local, random::Random};

/// A trial this much worse than the best is still built upon, which lets the search leave a shallow minimum.
const TOLERANCE: f64 = 0.004;
pub(super) const AFTER_MOVE: Ramp = Ramp { steps: 80, softness: 2.0, held: 0.0, overlap_allowed: 0.0 };
const AFTER_EXCHANGE: Ramp = Ramp { steps: 50, softness: 4.0, held: 0.0, overlap_allowed: 0.0 };

/// Exchanges macros of one size and lets the cells follow, up to `rounds` times.
pub(super) fn exchange(
    relaxation: &mut Relaxation,
    mut best: Arrangement,
    rounds: usize,
    random: &mut Random,
) -> Result<Arrangement> {
    let (mut layout, reorient) = (best.layout.clone(), relaxation.context.parameters.reorient);
    let Level { problem, macros, .. } = relaxation.level;
    for _ in 0..rounds {
        if (0..2).map(|_| local::exchange(problem, &mut layout, *macros, reorient, random)).sum::<usize>()
            == 0
        {
            break;
        }
        let next = relaxation.run(layout, AFTER_EXCHANGE)?;
        layout = next.layout.clone();
        if next.cost < best.cost {
            best = next;
        }
    }
    Ok(best)
}

/// Tries random moves of single macros.
pub(super) fn wander(
    relaxation: &mut Relaxation,
    mut best: Arrangement,
    trials: usize,
    random: &mut Random,
) -> Result<Arrangement> {
    let mut current = best.layout.clone();
    for _ in 0..trials {
        let mut layout = current.clone();
        disturb(relaxation.level, &mut layout, relaxation.context.parameters.reorient, random);
        let trial = relaxation.run(layout, AFTER_MOVE)?;
        if trial.cost < best.cost * (1.0 + TOLERANCE) {
            current.clone_from(&trial.layout);
        }
        if trial.cost < best.cost {
            best = trial;
        }
    }
    Ok(best)
}

/// Every block at a random place.
pub(super) fn scattered(level: &Level, random: &mut Random) -> Layout {
    level.problem.blocks.iter().map(|block| block.plain_pose(block.random_center(random))).collect()
}

/// Exchanges two macros, or moves or turns one.
fn disturb(level: &Level, layout: &mut [Pose], reorient: bool, random: &mut Random) {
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
        _ => layout[a] = moved(a, own, blocks[a].random_center(random)),
    }
}
