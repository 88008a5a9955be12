//! Arranges macros among clusters of standard cells.
//!
//! One descent decides too early which macro goes where, so several start on coarse copies of the problem,
//! and the best go on to finer ones.

mod congestion;
mod contacts;
mod descent;
mod improve;
mod level;
mod moves;
mod pressure;
mod swaps;

use descent::{Arrangement, Descent, Ramp};
use level::Level;
use rayon::prelude::*;

use crate::base::control::Stage;
use crate::base::error::Result;
use crate::solver::context::Context;
use crate::solver::global;
use crate::solver::problem::{Bounds, Layout, Pose, Problem, Random};

/// Up to this many macros are moved one at a time. More are too tightly packed for that to pay.
const FEW_MACROS: usize = 30;
/// Layouts that reach the finest level.
const FINALISTS: usize = 2;

const FROM_SCATTER: Ramp = Ramp { steps: 150, softness: 100.0, held: 0.2, overlap_allowed: 0.0 };
const AFTER_GLOBAL: Ramp = Ramp { steps: 80, softness: 2.0, held: 0.0, overlap_allowed: 0.01 };
const REFINE: Ramp = Ramp { steps: 180, softness: 20.0, held: 0.3, overlap_allowed: 0.0 };
/// The macros melt into the crowd, and freeze again in the order that the finer level asks for.
const REORDER: Ramp = Ramp { steps: 300, softness: 20.0, held: 0.0, overlap_allowed: 0.6 };
const MEND: Ramp = Ramp { steps: 100, softness: 8.0, held: 0.4, overlap_allowed: 0.0 };
const CELLS_FROM_SCATTER: Ramp = Ramp { steps: 400, softness: 3000.0, held: 1.0, overlap_allowed: 0.0 };
const CELLS_ONLY: Ramp = Ramp { steps: 30, softness: 1.0, held: 1.0, overlap_allowed: 0.0 };

/// Space that is closed to macros, but open to cells.
pub(crate) struct Keepout {
    pub bounds: Bounds,
    /// Whether a macro that has a fence may enter.
    pub open_to_fenced: bool,
}

#[derive(Clone, Copy)]
struct Whole<'a> {
    problem: &'a Problem,
    is_macro: &'a [bool],
    keepouts: &'a [Keepout],
}

pub(crate) struct Arranger<'a> {
    whole: Whole<'a>,
    fine: Level<'a>,
    context: &'a Context<'a>,
}

impl<'a> Arranger<'a> {
    /// `problem` has at least one block.
    pub fn new(
        problem: &'a Problem,
        is_macro: &'a [bool],
        keepouts: &'a [Keepout],
        context: &'a Context<'a>,
    ) -> Self {
        let whole = Whole { problem, is_macro, keepouts };
        Self { whole, fine: Level::new(&whole, problem.blocks.len(), None), context }
    }

    /// Lets the cells adapt to macros that were moved a little. Returns the cost, to compare layouts by.
    pub fn settle_cells(&self, layout: &mut Layout) -> Result<f64> {
        let arrangement =
            Descent::new(&self.fine, self.context).run(self.fine.contract(layout), CELLS_ONLY)?;
        *layout = self.fine.expand(&arrangement.layout);
        Ok(arrangement.cost)
    }

    /// Lets macros and cells close up again after legalization has moved some macros far.
    pub fn mend(&self, layout: &[Pose]) -> Result<Layout> {
        let (mut descent, mut random) =
            (Descent::new(&self.fine, self.context), Random::new(self.context.settings.seed));
        let arrangement = descent.run(self.fine.contract(layout), MEND)?;
        Ok(self.fine.expand(&improve::exchange(&mut descent, arrangement, 2, &mut random)?.layout))
    }

    /// Runs `work` on each item side by side, and returns the results, best first.
    fn each<T: Send>(
        &self,
        level: &Level<'_>,
        items: impl IntoIterator<Item = T>,
        random: &mut Random,
        work: impl Fn(T, &mut Descent<'_>, &mut Random) -> Result<Arrangement> + Sync,
    ) -> Result<Vec<Arrangement>> {
        let context = self.context.silent();
        let seeded: Vec<(T, u64)> = items.into_iter().map(|item| (item, random.seed())).collect();
        let run = |(item, seed)| work(item, &mut Descent::new(level, &context), &mut Random::new(seed));
        let mut results: Vec<Arrangement> =
            seeded.into_par_iter().with_max_len(1).map(run).collect::<Result<_>>()?;
        results.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        Ok(results)
    }

    /// Carries layouts of `coarse` over to the finer `level`.
    fn refine(
        &self,
        coarse: &Level<'_>,
        pool: &[Arrangement],
        level: &Level<'_>,
        ramp: Ramp,
        random: &mut Random,
    ) -> Result<Vec<Arrangement>> {
        self.each(level, pool, random, |arrangement, descent, random| {
            let mut layout = level.contract(&coarse.expand(&arrangement.layout));
            for pose in &mut layout[level.macros..] {
                pose.center = pose.center.map(|value| value + 0.3 * coarse.side * f64::from(random.signed()));
            }
            let arrangement = descent.run(layout, ramp)?;
            improve::exchange(descent, arrangement, 1, random)
        })
    }

    fn report(&self, fraction: f64, level: &Level<'_>, best: &Arrangement) -> Result<()> {
        self.context.report(Stage::Global, fraction, level.problem.nets.wirelength(&best.layout), 0.0)
    }

    /// The best few layouts, in which macros overlap very little.
    pub fn search(&self) -> Result<Vec<Layout>> {
        let (Self { whole, fine, context }, macros) = (self, self.fine.macros);
        let random = &mut Random::new(context.settings.seed);
        if context.settings.paper {
            return Ok(vec![global::floorplan(whole.problem, context, random)?.layout]);
        }
        if macros == 0 {
            let arrangement =
                Descent::new(fine, context).run(moves::scattered(fine, random), CELLS_FROM_SCATTER)?;
            return Ok(vec![fine.expand(&arrangement.layout)]);
        }
        let least = 120 + 2 * macros;
        let middle = Level::new(whole, (least * fine.problem.blocks.len()).isqrt(), None);
        let (mut pool, ramp) = match macros {
            ..=FEW_MACROS => (self.scatter(&Level::new(whole, least, None), &middle, random)?, REFINE),
            _ => (Vec::new(), REORDER),
        };
        pool.extend(self.each(&middle, 0..self.scaled(FINALISTS), random, |_, descent, random| {
            let rough = global::floorplan(&middle.problem, descent.context, random)?;
            let arrangement = descent.run(rough.layout, AFTER_GLOBAL)?;
            improve::exchange(descent, arrangement, 2, random)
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
        Ok(pool
            .iter()
            .take(self.scaled(FINALISTS).min(4))
            .map(|arrangement| fine.expand(&arrangement.layout))
            .collect())
    }

    /// What a count of attempts at the default effort is at the chosen one.
    fn scaled(&self, count: usize) -> usize {
        (count * self.context.settings.effort.pick([1, 4, 20])).div_ceil(4)
    }

    /// The best of many random starts on `coarse`, as layouts of `middle`.
    fn scatter(
        &self,
        coarse: &Level<'_>,
        middle: &Level<'_>,
        random: &mut Random,
    ) -> Result<Vec<Arrangement>> {
        let pool =
            self.each(coarse, 0..self.scaled(12 + 2 * coarse.macros), random, |_, descent, random| {
                let arrangement = descent.run(moves::scattered(coarse, random), FROM_SCATTER)?;
                improve::exchange(descent, arrangement, 3, random)
            })?;
        self.report(0.2, coarse, &pool[0])?;
        self.refine(coarse, &pool[..self.scaled(4)], middle, REFINE, random)
    }

    /// Groups the cells anew by where they lie, which gives a small problem with nearly the true
    /// wirelength, and moves the macros about in that. Returns the results on the fine level.
    fn wander(&self, layout: &[Pose], random: &mut Random) -> Result<Vec<Arrangement>> {
        let grouped = Level::new(&self.whole, 250 + 4 * self.fine.macros, Some(layout));
        let trials = self.scaled((8 * grouped.macros).min(120));
        let found = self.each(&grouped, 0..2, random, |_, descent, random| {
            let arrangement = descent.run(grouped.contract(layout), improve::AFTER_MOVE)?;
            improve::wander(descent, arrangement, trials, random)
        })?;
        self.refine(&grouped, &found, &self.fine, REFINE, random)
    }
}
