//! Local search on one level. Every change is judged once the cells have made way for it.

use super::settle::{Schedule, Settled, Settler};
use super::{moves, swaps};
use crate::base::error::Result;
use crate::solver::problem::Random;

/// A trial this much worse than the best is still built upon, which lets the search leave a shallow minimum.
const TOLERANCE: f64 = 0.004;
pub(super) const AFTER_MOVE: Schedule = Schedule { steps: 80, softness: 2.0, held: 0.0, ghostly: 0.0 };
const AFTER_EXCHANGE: Schedule = Schedule { steps: 50, softness: 4.0, held: 0.0, ghostly: 0.0 };

/// Exchanges macros of one size and lets the cells follow, up to `rounds` times.
pub(super) fn exchange(
    settler: &mut Settler<'_>,
    mut best: Settled,
    rounds: usize,
    random: &mut Random,
) -> Result<Settled> {
    let (mut layout, reorient) = (best.layout.clone(), settler.context.settings.reorient);
    for _ in 0..rounds {
        if (0..2).map(|_| swaps::exchange(settler.level, &mut layout, reorient, random)).sum::<usize>() == 0 {
            break;
        }
        let next = settler.settle(layout, AFTER_EXCHANGE)?;
        layout = next.layout.clone();
        if next.cost < best.cost {
            best = next;
        }
    }
    Ok(best)
}

/// Tries random moves of single macros.
pub(super) fn wander(
    settler: &mut Settler<'_>,
    mut best: Settled,
    trials: usize,
    random: &mut Random,
) -> Result<Settled> {
    let mut current = best.layout.clone();
    for _ in 0..trials {
        let mut layout = current.clone();
        moves::disturb(settler.level, &mut layout, settler.context.settings.reorient, random);
        let trial = settler.settle(layout, AFTER_MOVE)?;
        if trial.cost < best.cost * (1.0 + TOLERANCE) {
            current.clone_from(&trial.layout);
        }
        if trial.cost < best.cost {
            best = trial;
        }
    }
    Ok(best)
}
