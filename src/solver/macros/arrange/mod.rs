//! Arranges macros among clusters of standard cells.
//!
//! One descent decides too early which macro goes where, so several start on coarse copies of the problem,
//! and the best go on to finer ones.

mod contacts;
mod level;
mod relax;
mod style;
mod tidy;
mod trials;

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::base::{control::Stage, error::Result};
use crate::solver::geometry::{Layout, Pose};
use crate::solver::{context::Context, global::floorplan, problem::Problem, random::Random};
use level::Level;
use relax::{Arrangement, Ramp, Relaxation};
pub(crate) use style::Style;
use trials::{Exchanges, Wandering};

/// Up to this many macros are moved one at a time. More are too tightly packed for that to pay.
const FEW_MACROS: usize = 30;
/// Global floorplans on the middle level, and searches that go on from the best layout.
const DESCENTS: usize = 2;
const CHAINS: usize = 2;
/// The random starts that go on to the middle level.
const FOLLOWED: usize = 4;
/// With few macros the random starts decide which goes where, and the moves of a search gain a further 2%.
const STARTS_PER_MACRO: usize = 3;
const MOVES_PER_MACRO: usize = 6;
const MAX_MOVES: usize = 100;
/// How often a search lets many macros settle and tidies them again.
const TIDYINGS: usize = 6;

const FROM_SCATTER: Ramp = Ramp { held: 0.2, ..Ramp::free(150, 100.0) };
const AFTER_GLOBAL: Ramp = Ramp { overlap_allowed: 0.01, ..Ramp::free(80, 2.0) };
/// The macros pass through one another, and firm up in the order that the finer level asks for.
const REORDER: Ramp = Ramp { overlap_allowed: 0.6, ..Ramp::free(300, 20.0) };
const MEND: Ramp = Ramp { held: 0.4, ..Ramp::free(100, 8.0) };
const CELLS_FROM_SCATTER: Ramp = Ramp::held(400, 3000.0);
const CELLS_ONLY: Ramp = Ramp { orients: false, ..Ramp::held(30, 1.0) };
const AROUND_TIDY: Ramp = Ramp::held(140, 20.0);

pub(crate) struct Arranger<'a> {
    whole: &'a Problem,
    fine: Level,
    style: &'a Style,
    context: &'a Context<'a>,
    /// In a recorded run, the best layout at each step of the search.
    trail: Mutex<Vec<Layout>>,
}

impl<'a> Arranger<'a> {
    /// `whole` has at least one block.
    pub fn new(whole: &'a Problem, style: &'a Style, context: &'a Context<'a>) -> Self {
        Self {
            whole,
            fine: Level::new(whole, whole.blocks.len(), None),
            style,
            context,
            trail: Mutex::default(),
        }
    }

    /// Lets the cells adapt to macros that were moved a little. Returns the cost without that of the
    /// constraints, to compare layouts by.
    pub fn relax_cells(&self, layout: &mut Layout) -> Result<f64> {
        let arrangement = Relaxation::new(&self.fine, self.style, self.context)
            .run(self.fine.contract(layout), CELLS_ONLY)?;
        *layout = self.fine.expand(&arrangement.layout);
        Ok(arrangement.score * (1.0 - arrangement.links))
    }

    /// Lets macros and cells close up again after legalization has moved some macros far.
    pub fn mend(&self, layout: &[Pose]) -> Result<Layout> {
        let (mut relaxation, mut random) = (
            Relaxation::new(&self.fine, self.style, self.context),
            Random::new(self.context.parameters.seed),
        );
        let arrangement = relaxation.run(self.fine.contract(layout), MEND)?;
        let arrangement = trials::exchange(&mut relaxation, arrangement, Exchanges::free(2), &mut random)?;
        Ok(self.fine.expand(&trials::tidy(&mut relaxation, arrangement, &mut random)?.layout))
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
            work(item, &mut Relaxation::new(level, self.style, context), random)
        };
        self.context.silent().starts(items, random, start, |arrangement| arrangement.score.to_bits())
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
            trials::exchange(
                relaxation,
                arrangement,
                Exchanges { rounds: 1, held: ramp.held.floor() },
                random,
            )
        })
    }

    pub fn trail(&self) -> MutexGuard<'_, Vec<Layout>> {
        self.trail.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn report(&self, fraction: f64, level: &Level, best: &Arrangement) -> Result<()> {
        if self.context.parameters.record {
            self.trail().push(level.expand(&best.layout));
        }
        self.context.report(Stage::Global, fraction, level.problem.objective.value(&best.layout), 0.0)
    }

    /// The best few layouts, in which macros overlap very little. Those that move are this `share` of all.
    /// The others shape the cells' space already, so that fewer layouts need to be followed.
    pub fn search(&self, share: f64) -> Result<Vec<Layout>> {
        let (Self { whole, fine, context, .. }, macros) = (self, self.fine.macros);
        let random = &mut Random::new(context.parameters.seed);
        if context.parameters.paper {
            return Ok(vec![floorplan(whole, context, random)?.layout]);
        }
        if macros == 0 {
            let arrangement = Relaxation::new(fine, self.style, context)
                .run(trials::scattered(fine, random), CELLS_FROM_SCATTER)?;
            return Ok(vec![fine.expand(&arrangement.layout)]);
        }
        let breadth = |count: usize| (count as f64 * share.sqrt()).ceil() as usize;
        // The coarsest level still has clusters enough to flow around every macro.
        let least = 120 + 2 * macros;
        let middle = Level::new(whole, (least * fine.problem.blocks.len()).isqrt(), None);
        let is_few = macros <= FEW_MACROS;
        let mut pool = if is_few {
            self.scatter(&Level::new(whole, least, None), &middle, breadth(FOLLOWED), random)?
        } else {
            Vec::new()
        };
        pool.extend(self.each(
            &middle,
            0..self.scaled(breadth(DESCENTS)),
            random,
            |_, relaxation, random| {
                let rough = floorplan(&middle.problem, relaxation.context, random)?;
                let arrangement = relaxation.run(rough.layout, AFTER_GLOBAL)?;
                let arrangement = trials::exchange(relaxation, arrangement, Exchanges::free(2), random)?;
                if is_few { trials::tidy(relaxation, arrangement, random) } else { Ok(arrangement) }
            },
        )?);
        pool.sort_by(|a, b| a.score.total_cmp(&b.score));
        pool.truncate(self.scaled(1));
        self.report(0.4, &middle, &pool[0])?;
        // The order within a bank of many macros shows only in the fine nets.
        let level = if is_few { &middle } else { fine };
        if !is_few {
            pool = self.refine(&middle, &pool, fine, REORDER, random)?;
            self.report(0.6, fine, &pool[0])?;
        }
        let pool = self.wander(&level.expand(&pool[0].layout), breadth(CHAINS), random)?;
        self.report(1.0, fine, &pool[0])?;
        Ok(pool.iter().map(|arrangement| fine.expand(&arrangement.layout)).collect())
    }

    /// What a count of attempts at the default effort is at the chosen one.
    fn scaled(&self, count: usize) -> usize {
        (count as f64 * self.context.parameters.macros.attempts).ceil() as usize
    }

    /// The best `count` of many random starts on `coarse`, as layouts of `middle`.
    fn scatter(
        &self,
        coarse: &Level,
        middle: &Level,
        count: usize,
        random: &mut Random,
    ) -> Result<Vec<Arrangement>> {
        let pool = self.each(
            coarse,
            0..self.scaled(2 + STARTS_PER_MACRO * coarse.macros),
            random,
            |_, relaxation, random| {
                let arrangement = relaxation.run(trials::scattered(coarse, random), FROM_SCATTER)?;
                let arrangement = trials::exchange(relaxation, arrangement, Exchanges::free(3), random)?;
                trials::tidy(relaxation, arrangement, random)
            },
        )?;
        self.report(0.2, coarse, &pool[0])?;
        self.refine(coarse, &pool[..self.scaled(count)], middle, AROUND_TIDY, random)
    }

    /// Groups the cells anew by where they lie, which gives a small problem with nearly the true
    /// wirelength, and moves the macros about in that. Returns the results on the fine level.
    fn wander(&self, layout: &[Pose], chains: usize, random: &mut Random) -> Result<Vec<Arrangement>> {
        let macros = self.fine.macros;
        let grouped = Level::new(self.whole, 250 + 4 * macros, Some(layout));
        let wandering = match macros <= FEW_MACROS {
            true => {
                Wandering { trials: self.scaled((MOVES_PER_MACRO * macros).min(MAX_MOVES)), disturbs: true }
            }
            false => Wandering { trials: self.scaled(TIDYINGS), disturbs: false },
        };
        let mut found = self.each(&grouped, 0..chains, random, |_, relaxation, random| {
            let rough = relaxation.run(grouped.contract(layout), trials::AFTER_MOVE)?;
            let tidy = trials::tidy(relaxation, rough, random)?;
            trials::wander(relaxation, tidy, wandering, random)
        })?;
        found.truncate(self.scaled(1));
        self.refine(&grouped, &found, &self.fine, AROUND_TIDY, random)
    }
}
