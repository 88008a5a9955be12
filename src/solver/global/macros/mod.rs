//! Arranges macros among clusters of standard cells.
//!
//! One descent decides too early which macro goes where, so several start on coarse copies of the problem,
//! and the best go on to finer ones.

mod contacts;
mod level;
mod relax;
mod trials;

use super::descent::floorplan;
use crate::base::{control::Stage, error::Result};
use crate::solver::geometry::{Layout, Pose};
use crate::solver::{context::Context, problem::Problem, random::Random};
use level::{Level, Whole};
use relax::{Arrangement, Ramp, Relaxation};

/// Up to this many macros are moved one at a time. More are too tightly packed for that to pay.
const FEW_MACROS: usize = 30;
/// Layouts that reach the finest level.
const FINALISTS: usize = 2;

const FROM_SCATTER: Ramp = Ramp { steps: 150, softness: 100.0, held: 0.2, overlap_allowed: 0.0 };
const AFTER_GLOBAL: Ramp = Ramp { steps: 80, softness: 2.0, held: 0.0, overlap_allowed: 0.01 };
const REFINE: Ramp = Ramp { steps: 180, softness: 20.0, held: 0.3, overlap_allowed: 0.0 };
/// The macros pass through one another, and firm up in the order that the finer level asks for.
const REORDER: Ramp = Ramp { steps: 300, softness: 20.0, held: 0.0, overlap_allowed: 0.6 };
const MEND: Ramp = Ramp { steps: 100, softness: 8.0, held: 0.4, overlap_allowed: 0.0 };
const CELLS_FROM_SCATTER: Ramp = Ramp { steps: 400, softness: 3000.0, held: 1.0, overlap_allowed: 0.0 };
const CELLS_ONLY: Ramp = Ramp { steps: 30, softness: 1.0, held: 1.0, overlap_allowed: 0.0 };

pub(crate) struct Arranger<'a> {
    whole: Whole<'a>,
    fine: Level,
    context: &'a Context<'a>,
}

impl<'a> Arranger<'a> {
    /// `problem` has at least one block.
    pub fn new(problem: &'a Problem, is_macro: &'a [bool], context: &'a Context<'a>) -> Self {
        let whole = Whole { problem, is_macro };
        Self { whole, fine: Level::new(whole, problem.blocks.len(), None), context }
    }

    /// Lets the cells adapt to macros that were moved a little. Returns the cost, to compare layouts by.
    pub fn relax_cells(&self, layout: &mut Layout) -> Result<f64> {
        let arrangement =
            Relaxation::new(&self.fine, self.context).run(self.fine.contract(layout), CELLS_ONLY)?;
        *layout = self.fine.expand(&arrangement.layout);
        Ok(arrangement.cost)
    }

    /// Lets macros and cells close up again after legalization has moved some macros far.
    pub fn mend(&self, layout: &[Pose]) -> Result<Layout> {
        let (mut relaxation, mut random) =
            (Relaxation::new(&self.fine, self.context), Random::new(self.context.parameters.seed));
        let arrangement = relaxation.run(self.fine.contract(layout), MEND)?;
        Ok(self.fine.expand(&trials::exchange(&mut relaxation, arrangement, 2, &mut random)?.layout))
    }

    /// Runs `work` on each item side by side, and returns the results, best first.
    fn each<T: Send>(
        &self,
        level: &Level,
        items: impl IntoIterator<Item = T>,
        random: &mut Random,
        work: impl Fn(T, &mut Relaxation, &mut Random) -> Result<Arrangement> + Sync,
    ) -> Result<Vec<Arrangement>> {
        let start = |item, context: &Context, random: &mut _| {
            work(item, &mut Relaxation::new(level, context), random)
        };
        self.context.silent().starts(items, random, start, |arrangement| arrangement.cost)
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
        self.each(level, pool, random, |arrangement, relaxation, random| {
            let mut layout = level.contract(&coarse.expand(&arrangement.layout));
            // The parts of a cluster start apart.
            for pose in &mut layout[level.macros..] {
                pose.center = pose.center.map(|value| value + 0.3 * coarse.side * f64::from(random.signed()));
            }
            let arrangement = relaxation.run(layout, ramp)?;
            trials::exchange(relaxation, arrangement, 1, random)
        })
    }

    fn report(&self, fraction: f64, level: &Level, best: &Arrangement) -> Result<()> {
        self.context.report(Stage::Global, fraction, level.problem.objective.value(&best.layout), 0.0)
    }

    /// The best few layouts, in which macros overlap very little.
    pub fn search(&self) -> Result<Vec<Layout>> {
        let (Self { whole, fine, context }, macros) = (self, self.fine.macros);
        let random = &mut Random::new(context.parameters.seed);
        if context.parameters.paper {
            return Ok(vec![floorplan(whole.problem, context, random)?.layout]);
        }
        if macros == 0 {
            let arrangement =
                Relaxation::new(fine, context).run(trials::scattered(fine, random), CELLS_FROM_SCATTER)?;
            return Ok(vec![fine.expand(&arrangement.layout)]);
        }
        // The coarsest level still has clusters enough to flow around every macro.
        let least = 120 + 2 * macros;
        let middle = Level::new(*whole, (least * fine.problem.blocks.len()).isqrt(), None);
        let (mut pool, ramp) = match macros {
            ..=FEW_MACROS => (self.scatter(&Level::new(*whole, least, None), &middle, random)?, REFINE),
            _ => (Vec::new(), REORDER),
        };
        pool.extend(self.each(&middle, 0..self.scaled(FINALISTS), random, |_, relaxation, random| {
            let rough = floorplan(&middle.problem, relaxation.context, random)?;
            let arrangement = relaxation.run(rough.layout, AFTER_GLOBAL)?;
            trials::exchange(relaxation, arrangement, 2, random)
        })?);
        pool.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        pool.truncate(self.scaled(FINALISTS));
        self.report(0.4, &middle, &pool[0])?;
        let mut pool = self.refine(&middle, &pool, fine, ramp, random)?;
        if macros <= FEW_MACROS {
            self.report(0.6, fine, &pool[0])?;
            pool.extend(self.wander(&fine.expand(&pool[0].layout), random)?);
            pool.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        }
        self.report(1.0, fine, &pool[0])?;
        pool.truncate(self.scaled(FINALISTS).min(2 * FINALISTS));
        Ok(pool.iter().map(|arrangement| fine.expand(&arrangement.layout)).collect())
    }

    /// What a count of attempts at the default effort is at the chosen one.
    fn scaled(&self, count: usize) -> usize {
        (count as f64 * self.context.parameters.macros.attempts).ceil() as usize
    }

    /// The best of many random starts on `coarse`, as layouts of `middle`.
    fn scatter(&self, coarse: &Level, middle: &Level, random: &mut Random) -> Result<Vec<Arrangement>> {
        let pool =
            self.each(coarse, 0..self.scaled(12 + 2 * coarse.macros), random, |_, relaxation, random| {
                let arrangement = relaxation.run(trials::scattered(coarse, random), FROM_SCATTER)?;
                trials::exchange(relaxation, arrangement, 3, random)
            })?;
        self.report(0.2, coarse, &pool[0])?;
        self.refine(coarse, &pool[..self.scaled(4)], middle, REFINE, random)
    }

    /// Groups the cells anew by where they lie, which gives a small problem with nearly the true
    /// wirelength, and moves the macros about in that. Returns the results on the fine level.
    fn wander(&self, layout: &[Pose], random: &mut Random) -> Result<Vec<Arrangement>> {
        let grouped = Level::new(self.whole, 250 + 4 * self.fine.macros, Some(layout));
        let trials = self.scaled((8 * grouped.macros).min(120));
        let found = self.each(&grouped, 0..2, random, |_, relaxation, random| {
            let arrangement = relaxation.run(grouped.contract(layout), trials::AFTER_MOVE)?;
            trials::wander(relaxation, arrangement, trials, random)
        })?;
        self.refine(&grouped, &found, &self.fine, REFINE, random)
    }
}
