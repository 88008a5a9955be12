//! What all work on one problem of macros and clusters shares, and the work that is no search.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::level::{Detail, Level};
use super::relax::{Arrangement, Ramp, Relaxation};
use super::trials::{self, Exchanges};
use super::{banks::Banks, moves::Moves, style::Style};
use crate::base::{control::Stage, error::Result};
use crate::solver::geometry::{Layout, Pose};
use crate::solver::objective::Pads;
use crate::solver::{context::Context, problem::Problem, random::Random};

const MEND: Ramp = Ramp { held: 0.4, ..Ramp::free(100, 8.0) };
const CELLS_FROM_SCATTER: Ramp = Ramp::held(400, 3000.0);
/// Cells that no port pulls on can come to rest in a twisted order.
const CELL_STARTS: usize = 6;
const CELLS_ONLY: Ramp = Ramp { orients: false, ..Ramp::held(30, 1.0) };
const CELLS_TO_PORTS: Ramp = Ramp { orients: false, ..Ramp::held(120, 30.0) };

pub(crate) struct Arranger<'a> {
    pub(super) whole: &'a Problem,
    pub(super) fine: Level,
    pub(super) style: &'a Style,
    pub(super) context: &'a Context<'a>,
    banks: Banks,
    /// In a recorded run, the best layout at each step of the search.
    trail: Mutex<Vec<Layout>>,
}

impl<'a> Arranger<'a> {
    /// `whole` has at least one block.
    pub fn new(whole: &'a Problem, style: &'a Style, context: &'a Context<'a>) -> Self {
        let fine = Level::new(whole, Detail::whole(whole.blocks.len()), None);
        Self {
            whole,
            banks: Banks::new(&fine, &style.families),
            fine,
            style,
            context,
            trail: Mutex::default(),
        }
    }

    fn relaxation(&self) -> Relaxation<'_> {
        Relaxation::new(&self.fine, self.style, self.context)
    }

    /// A layout of a problem that has only clusters.
    pub(super) fn place_cells(&self, random: &mut Random) -> Result<Layout> {
        let start = |_, relaxation: &mut Relaxation, random: &mut Random| {
            relaxation.run(self.moves(&self.fine).scattered(random), CELLS_FROM_SCATTER)
        };
        Ok(self.fine.expand(&self.each(&self.fine, 0..CELL_STARTS, random, start)?[0].layout))
    }

    /// Lets the cells adapt to macros that were moved a little. Returns the cost without that of the
    /// constraints, to compare layouts by.
    pub fn relax_cells(&self, layout: &mut Layout) -> Result<f64> {
        let arrangement = self.relaxation().run(self.fine.contract(layout), CELLS_ONLY)?;
        *layout = self.fine.expand(&arrangement.layout);
        Ok(arrangement.score * (1.0 - arrangement.links))
    }

    /// Deals out the floating ports, and lets the cells follow them, as a flow's second placement does.
    pub fn follow_ports(&self, layout: &[Pose]) -> Result<Layout> {
        let layout = self.fine.contract(layout);
        let nets = &self.fine.wiring;
        let level =
            self.fine.rewired(Pads::new(nets, &layout, self.style.pad_pitch).pinned(nets, layout.len()));
        Ok(level
            .expand(&Relaxation::new(&level, self.style, self.context).run(layout, CELLS_TO_PORTS)?.layout))
    }

    /// Lets macros and cells close up again after legalization has moved some macros far.
    pub fn mend(&self, layout: &[Pose]) -> Result<Layout> {
        let mut relaxation = self.relaxation();
        let mut random = Random::new(self.context.parameters.seed);
        let arrangement = relaxation.run(self.fine.contract(layout), MEND)?;
        let arrangement = trials::exchange(&mut relaxation, arrangement, Exchanges::free(2), &mut random)?;
        Ok(self.fine.expand(&trials::tidy(&mut relaxation, arrangement, &mut random)?.layout))
    }

    pub(super) fn moves<'l>(&'l self, level: &'l Level) -> Moves<'l> {
        Moves { level, banks: &self.banks, reorient: self.context.parameters.reorient }
    }

    /// Runs `work` on each item side by side, and returns the results, best first.
    pub(super) fn each<T: Send>(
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

    pub fn trail(&self) -> MutexGuard<'_, Vec<Layout>> {
        self.trail.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn report(&self, fraction: f64, level: &Level, best: &Arrangement) -> Result<()> {
        if self.context.parameters.record {
            self.trail().push(level.expand(&best.layout));
        }
        self.context.report(Stage::Global, fraction, best.wires, 0.0)
    }
}
