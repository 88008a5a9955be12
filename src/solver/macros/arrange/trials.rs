//! Local search on one level. Every change is judged once the cells have made way for it.

use super::level::Level;
use super::moves::Moves;
use super::relax::{Arrangement, Ramp, Relaxation};
use super::style::{Prices, Style};
use super::tidy::Tidier;
use crate::base::error::Result;
use crate::solver::geometry::{Layout, Pose};
use crate::solver::{local, random::Random};

/// At the start of an anneal, as a share of the score.
const TEMPERATURE: f64 = 0.012;
/// With this many macros, half of the trials let all settle: one macro then changes little.
const SETTLING_MACROS: usize = 200;
const CLOSING_TRIALS: usize = 3;
/// The moves that a trial draws to find one that changes something.
const DRAWS: usize = 8;
/// The least and the most by which a tidying multiplies the prices. Its estimate of the wires is rough, so it
/// pays to try a range.
const ZEAL: [f64; 2] = [0.5, 6.0];
const AFTER_TIDYING: Ramp = Ramp::held(40, 2.0);
const AFTER_MOVE: Ramp = Ramp::held(60, 20.0);
const SETTLE: Ramp = Ramp::free(60, 2.0);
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
    let prices = prices(style, &rough, level.macros, random);
    if style.tidiness == 0.0 || !Tidier::new(level, style, context).tidy(&mut layout, prices, random)? {
        return Ok(rough);
    }
    local::exchange(&level.problem, &mut layout, level.macros, context.parameters.reorient, random);
    relaxation.run(layout, AFTER_TIDYING)
}

fn prices(style: &Style, arrangement: &Arrangement, macros: usize, random: &mut Random) -> Prices {
    style.prices(arrangement.wires * ZEAL[0] * (ZEAL[1] / ZEAL[0]).powf(random.between(0.0, 1.0)), macros)
}

/// `current` with a few macros moved, in line with the others. `None` if no move changes anything.
fn neighbor(
    relaxation: &Relaxation,
    tidier: &Tidier,
    current: &Arrangement,
    moves: Moves,
    random: &mut Random,
) -> Option<Layout> {
    let Relaxation { level, style, .. } = *relaxation;
    let prices = prices(style, current, level.macros, random);
    let differs = |(new, old): (&Pose, &Pose)| {
        new.orientation != old.orientation || new.distance(old) > style.raggedness.flush
    };
    (0..DRAWS).find_map(|_| {
        let mut layout = current.layout.clone();
        moves.disturb(&mut layout, random);
        let fits = tidier.fit_in(&mut layout, &current.layout, prices, random);
        (fits && layout[..level.macros].iter().zip(&current.layout).any(differs)).then_some(layout)
    })
}

/// Simulated annealing. Most trials move a few macros, and some let all settle and put them in line again.
pub(super) fn wander(
    relaxation: &mut Relaxation,
    mut best: Arrangement,
    moves: Moves,
    trials: usize,
    random: &mut Random,
) -> Result<Arrangement> {
    let Relaxation { level, style, context, .. } = *relaxation;
    let tidier = Tidier::new(level, style, context);
    let mut current = best.clone();
    for done in 0..trials {
        // The last ones close the gaps that moves have left.
        let is_closing = trials - done <= CLOSING_TRIALS;
        if is_closing {
            current.clone_from(&best);
        }
        let settles = is_closing || random.below(level.macros + SETTLING_MACROS) < level.macros;
        let moved = if settles { None } else { neighbor(relaxation, &tidier, &current, moves, random) };
        let trial = match moved {
            Some(mut layout) => {
                local::exchange(&level.problem, &mut layout, level.macros, moves.reorient, random);
                relaxation.run(layout, AFTER_MOVE)?
            }
            None => {
                let rough = relaxation.run(current.layout.clone(), SETTLE)?;
                tidy(relaxation, rough, random)?
            }
        };
        let temperature = TEMPERATURE * (1.0 - done as f64 / trials as f64);
        if trial.score < best.score {
            best.clone_from(&trial);
        }
        if trial.score < current.score * (1.0 + temperature * f64::from(random.exponential())) {
            current = trial;
        }
    }
    Ok(best)
}
