//! Local search on one level. Every change is judged once the cells have made way for it.

use super::level::Level;
use super::relax::{Arrangement, Ramp, Relaxation};
use super::tidy::Tidier;
use crate::base::error::Result;
use crate::solver::geometry::{Layout, Pose, per_axis};
use crate::solver::{local, random::Random};

/// A trial this much worse than the best is still built upon, which lets the search leave a shallow minimum.
const TOLERANCE: f64 = 0.012;
/// A trial whose wires cost this much more than the best's is dropped.
const HOPELESS: f64 = 0.02;
/// The least and the most by which a tidying multiplies the prices. Its estimate of the wires is rough, so it
/// pays to try a range.
const ZEAL: [f64; 2] = [0.5, 6.0];
/// The factor on the number of tidyings, at most.
const PERSISTENCE: usize = 3;
const AFTER_TIDYING: Ramp = Ramp::held(40, 2.0);
pub(super) const AFTER_MOVE: Ramp = Ramp::free(60, 2.0);
const AFTER_EXCHANGE: Ramp = Ramp::free(50, 4.0);

#[derive(Clone, Copy)]
pub(super) struct Exchanges {
    /// At most.
    pub rounds: usize,
    /// That of the ramp after each round.
    pub held: f32,
}

impl Exchanges {
    pub fn free(rounds: usize) -> Self {
        Self { rounds, held: 0.0 }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Wandering {
    pub trials: usize,
    /// Whether each trial starts by moving one macro.
    pub disturbs: bool,
}

/// Exchanges macros of one size, and lets the cells follow.
pub(super) fn exchange(
    relaxation: &mut Relaxation,
    mut best: Arrangement,
    Exchanges { rounds, held }: Exchanges,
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
        let next = relaxation.run(layout, Ramp { held, ..AFTER_EXCHANGE })?;
        layout = next.layout.clone();
        if next.cost < best.cost {
            best = next;
        }
    }
    Ok(best)
}

/// Puts the macros in line, and lets the cells follow. Macros that find no such places stay as they are.
pub(super) fn tidy(
    relaxation: &mut Relaxation,
    rough: Arrangement,
    random: &mut Random,
) -> Result<Arrangement> {
    let Relaxation { level, style, context, .. } = *relaxation;
    let mut layout = rough.layout.clone();
    let prices = style
        .prices(rough.wires * ZEAL[0] * (ZEAL[1] / ZEAL[0]).powf(random.between(0.0, 1.0)), level.macros);
    if style.tidiness == 0.0 || !Tidier::new(level, style, context).tidy(&mut layout, prices, random)? {
        return Ok(rough);
    }
    local::exchange(&level.problem, &mut layout, level.macros, context.parameters.reorient, random);
    relaxation.run(layout, AFTER_TIDYING)
}

/// Tries changes to the macros: after each, all settle and are put in line.
pub(super) fn wander(
    relaxation: &mut Relaxation,
    mut best: Arrangement,
    Wandering { trials, disturbs }: Wandering,
    random: &mut Random,
) -> Result<Arrangement> {
    let mut current = best.layout.clone();
    // Only a whole tidying removes an enclave, so those go on for longer while one is left.
    for done in 0..trials * if disturbs { 1 } else { PERSISTENCE } {
        let (Level { problem, macros, .. }, style) = (relaxation.level, relaxation.style);
        if done >= trials
            && (style.tidiness == 0.0 || style.enclaves(&best.layout[..*macros], &problem.outline) == 0)
        {
            break;
        }
        let mut layout = current.clone();
        if disturbs {
            disturb(relaxation.level, &mut layout, relaxation.context.parameters.reorient, random);
        }
        let rough = relaxation.run(layout, AFTER_MOVE)?;
        // Tidying costs wire, so it cannot save a layout that is worse before it.
        if rough.cost > best.cost * (1.0 + HOPELESS) {
            continue;
        }
        let trial = tidy(relaxation, rough, random)?;
        if trial.score < best.score * (1.0 + TOLERANCE) {
            current.clone_from(&trial.layout);
        }
        if trial.score < best.score {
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
