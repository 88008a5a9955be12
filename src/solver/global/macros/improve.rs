//! Local search on one level. Every change is judged once the cells have made way for it.

use super::descent::{Arrangement, Descent, Ramp};
use super::{moves, swaps};
use crate::base::error::Result;
use crate::solver::problem::Random;

/// A trial this much worse than the best is still built upon, which lets the search leave a shallow minimum.
const TOLERANCE: f64 = 0.004;
pub(super) const AFTER_MOVE: Ramp = Ramp { steps: 80, softness: 2.0, held: 0.0, overlap_allowed: 0.0 };
const AFTER_EXCHANGE: Ramp = Ramp { steps: 50, softness: 4.0, held: 0.0, overlap_allowed: 0.0 };

/// Exchanges macros of one size and lets the cells follow, up to `rounds` times.
pub(super) fn exchange(
    descent: &mut Descent<'_>,
    mut best: Arrangement,
    rounds: usize,
    random: &mut Random,
) -> Result<Arrangement> {
    let (mut layout, reorient) = (best.layout.clone(), descent.context.settings.reorient);
    for _ in 0..rounds {
        if (0..2).map(|_| swaps::exchange(descent.level, &mut layout, reorient, random)).sum::<usize>() == 0 {
            break;
        }
        let next = descent.run(layout, AFTER_EXCHANGE)?;
        layout = next.layout.clone();
        if next.cost < best.cost {
            best = next;
        }
    }
    Ok(best)
}

/// Tries random moves of single macros.
pub(super) fn wander(
    descent: &mut Descent<'_>,
    mut best: Arrangement,
    trials: usize,
    random: &mut Random,
) -> Result<Arrangement> {
    let mut current = best.layout.clone();
    for _ in 0..trials {
        let mut layout = current.clone();
        moves::disturb(descent.level, &mut layout, descent.context.settings.reorient, random);
        let trial = descent.run(layout, AFTER_MOVE)?;
        if trial.cost < best.cost * (1.0 + TOLERANCE) {
            current.clone_from(&trial.layout);
        }
        if trial.cost < best.cost {
            best = trial;
        }
    }
    Ok(best)
}
