//! The search for the macros' places: many starts on a coarse level, of which the best go on to finer ones.

use super::level::{Detail, Level};
use super::relax::{Arrangement, Ramp, Relaxation};
use super::trials::{self, Exchanges};
use super::{arranger::Arranger, channels::even_channels};
use crate::base::error::Result;
use crate::solver::geometry::{Layout, Pose};
use crate::solver::{context::Context, global::floorplan, random::Random};

/// The unit of the search's length: this many trials for each macro, up to a limit. With very many macros the
/// limit falls again, as each trial takes longer and changes less.
const TRIALS_PER_MACRO: f64 = 8.0;
const MOST_TRIALS: f64 = 80.0;
const TRIALS_TIMES_MACROS: f64 = 6000.0;
/// A design with fewer pins than this gets fewer trials, by the root of its share, down to a least factor. A
/// trial takes as long in a small design, whose whole flow is quick.
const FULL_SEARCH_PINS: f64 = 50_000.0;
const LEAST_SEARCH: f64 = 0.2;
/// Random starts, in that unit.
const STARTS: f64 = 0.3;
/// The rounds on the coarse level: how many of the best layouts go on, and for how many units each.
const ROUNDS: [(f64, f64); 2] = [(8.0, 1.0), (4.0, 2.0)];
/// Global floorplans on the middle level.
const DESCENTS: f64 = 2.0;
/// The layouts that are polished, and for how many units each.
const FINALISTS: f64 = 2.0;
const POLISH: f64 = 0.5;
/// On the coarse level, the nets are sampled down to this many pins for each block.
const COARSE_PINS: usize = 12;

const FROM_SCATTER: Ramp = Ramp { held: 0.2, ..Ramp::free(150, 100.0) };
const AFTER_GLOBAL: Ramp = Ramp { overlap_allowed: 0.01, ..Ramp::free(80, 2.0) };
/// The macros pass through one another, and firm up in the order that the finer level asks for.
const REORDER: Ramp = Ramp { overlap_allowed: 0.6, ..Ramp::free(300, 20.0) };
/// The cells start nearly anew, as a cell placer will, so a lucky order among them does not last.
const AROUND_TIDY: Ramp = Ramp::held(200, 300.0);
const REGROUPED: Ramp = Ramp::held(40, 2.0);

/// The best few layouts, in which macros overlap very little. Those that move are this `share` of all.
pub(crate) fn arrange(arranger: &Arranger, share: f64) -> Result<Vec<Layout>> {
    let Arranger { whole, fine, context, .. } = arranger;
    let random = &mut Random::new(context.parameters.seed);
    if context.parameters.paper {
        return Ok(vec![floorplan(whole, context, random)?.layout]);
    }
    if fine.macros == 0 {
        return Ok(vec![arranger.place_cells(random)?]);
    }
    Search::new(arranger, share).run(random)
}

struct Search<'a> {
    arranger: &'a Arranger<'a>,
    /// The factor on the number of layouts that are followed.
    breadth: f64,
    unit: f64,
}

impl<'a> Search<'a> {
    /// Macros that stay shape the cells' space already, so that fewer layouts need to be followed.
    fn new(arranger: &'a Arranger<'a>, share: f64) -> Self {
        let macros = arranger.fine.macros as f64;
        let effort = arranger.context.parameters.macros.attempts.sqrt();
        let trials = (TRIALS_PER_MACRO * macros).min(MOST_TRIALS).min(TRIALS_TIMES_MACROS / macros);
        let pins = arranger.whole.objective.pin_count() as f64;
        let size = (pins / FULL_SEARCH_PINS).sqrt().clamp(LEAST_SEARCH, 1.0);
        Self { arranger, breadth: effort * share.sqrt(), unit: effort * size * trials }
    }

    fn layouts(&self, count: f64) -> usize {
        (count * self.breadth).ceil() as usize
    }

    fn trials(&self, units: f64) -> usize {
        (units * self.unit).ceil() as usize
    }

    fn run(&self, random: &mut Random) -> Result<Vec<Layout>> {
        let Arranger { whole, fine, style, .. } = self.arranger;
        // The coarsest level still has clusters enough to flow around every macro.
        let clusters = 120 + 2 * fine.macros;
        let detail = Detail { clusters, pins: COARSE_PINS * (clusters + fine.macros) };
        let coarse = &Level::new(whole, detail, None);
        let pool = self.explore(coarse, random)?;
        self.arranger.report(0.5, coarse, &pool[0])?;

        let middle = &Level::new(whole, Detail::whole((clusters * fine.problem.blocks.len()).isqrt()), None);
        let mut pool = self.refine(coarse, &pool, middle, AROUND_TIDY, random)?;
        pool.extend(self.descend(middle, random)?);
        pool.sort_by(|a, b| a.score.total_cmp(&b.score));
        pool.truncate(self.layouts(FINALISTS));
        self.arranger.report(0.7, middle, &pool[0])?;

        // The order within a bank of many macros shows only in the fine nets.
        let reordered = self.refine(middle, &pool[..1], fine, REORDER, random)?;
        let reordered = self.arranger.each(fine, reordered, random, |rough, relaxation, random| {
            trials::tidy(relaxation, rough, random)
        })?;
        let finalists = pool.iter().map(|each| middle.expand(&each.layout));
        let finalists = finalists.chain([fine.expand(&reordered[0].layout)]);
        let polish = |layout: Layout, _: &Context, random: &mut Random| self.polish(&layout, random);
        let context = self.arranger.context.silent();
        let mut pool = context.starts(finalists, random, polish, |each| each.score.to_bits())?;
        pool.truncate(self.layouts(1.0));
        for Arrangement { layout, .. } in pool.iter_mut().filter(|_| style.tidiness > 0.0) {
            even_channels(fine, style.raggedness.sliver, layout);
        }
        self.arranger.report(1.0, fine, &pool[0])?;
        Ok(pool.iter().map(|arrangement| fine.expand(&arrangement.layout)).collect())
    }

    /// Random starts, every other one with its banks as arrays, and rounds of trials on ever fewer of them.
    fn explore(&self, coarse: &Level, random: &mut Random) -> Result<Vec<Arrangement>> {
        let moves = self.arranger.moves(coarse);
        let starts = 0..self.layouts(2.0 + STARTS * self.unit);
        let mut pool = self.arranger.each(coarse, starts, random, |number, relaxation, random| {
            let layout = if number % 2 == 0 { moves.in_banks(random) } else { moves.scattered(random) };
            let arrangement = relaxation.run(layout, FROM_SCATTER)?;
            let arrangement = trials::exchange(relaxation, arrangement, Exchanges::free(1), random)?;
            trials::tidy(relaxation, arrangement, random)
        })?;
        self.arranger.report(0.1, coarse, &pool[0])?;
        for (count, units) in ROUNDS {
            pool.truncate(self.layouts(count));
            pool = self.arranger.each(coarse, pool, random, |arrangement, relaxation, random| {
                trials::wander(relaxation, arrangement, moves, self.trials(units), random)
            })?;
        }
        Ok(pool)
    }

    fn descend(&self, level: &Level, random: &mut Random) -> Result<Vec<Arrangement>> {
        self.arranger.each(level, 0..self.layouts(DESCENTS), random, |_, relaxation, random| {
            let rough = floorplan(&level.problem, relaxation.context, random)?;
            let arrangement = relaxation.run(rough.layout, AFTER_GLOBAL)?;
            let arrangement = trials::exchange(relaxation, arrangement, Exchanges::free(2), random)?;
            trials::tidy(relaxation, arrangement, random)
        })
    }

    /// Carries layouts of `coarse` over to the finer `level`.
    fn refine(
        &self,
        coarse: &Level,
        pool: &[Arrangement],
        level: &Level,
        ramp: Ramp,
        random: &mut Random,
    ) -> Result<Vec<Arrangement>> {
        self.arranger.each(level, pool, random, |arrangement, relaxation, random| {
            let mut layout = level.contract(&coarse.expand(&arrangement.layout));
            // The parts of a cluster start apart.
            for pose in &mut layout[level.macros..] {
                pose.center = pose.center.map(|value| value + 0.3 * coarse.side * f64::from(random.signed()));
            }
            let arrangement = relaxation.run(layout, ramp)?;
            let exchanges = Exchanges { rounds: 2, held: ramp.held.floor() };
            trials::exchange(relaxation, arrangement, exchanges, random)
        })
    }

    /// Groups the cells anew by where they lie, which gives a small problem with nearly the true
    /// wirelength, and makes trials in that. Returns the result on the fine level.
    fn polish(&self, layout: &[Pose], random: &mut Random) -> Result<Arrangement> {
        let Arranger { whole, fine, style, context, .. } = self.arranger;
        let grouped = &Level::new(whole, Detail::whole(250 + 4 * fine.macros), Some(layout));
        let context = &context.silent();
        let relaxation = &mut Relaxation::new(grouped, style, context);
        let start = relaxation.run(grouped.contract(layout), REGROUPED)?;
        let found =
            trials::wander(relaxation, start, self.arranger.moves(grouped), self.trials(POLISH), random)?;
        Ok(self.refine(grouped, &[found], fine, AROUND_TIDY, random)?.swap_remove(0))
    }
}
