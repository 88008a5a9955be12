//! Running the floorplanner. A run reads the handle, and changes it only once it has succeeded.

use std::sync::Arc;

use super::floorplan::Floorplan;
use crate::base::control::{Monitor, supervise};
use crate::base::error::Result;
use crate::solver::flow::{self, Flow, Job, Outcome};

impl Floorplan {
    /// Floorplans from scratch: [`run_global`](Self::run_global), then [`legalize`](Self::legalize).
    /// Success means that the result is legal.
    pub fn run(&mut self, monitor: &mut dyn Monitor) -> Result<()> {
        self.run_flow(Flow::Full, monitor)
    }

    /// Global floorplanning alone: every module gets a position, with a little overlap left.
    pub fn run_global(&mut self, monitor: &mut dyn Monitor) -> Result<()> {
        self.run_flow(Flow::Global, monitor)
    }

    /// Makes the placement legal. Straight after [`run_global`](Self::run_global) it also shortens the
    /// wires; on any other placement it moves modules as little as it can.
    pub fn legalize(&mut self, monitor: &mut dyn Monitor) -> Result<()> {
        self.run_flow(Flow::Legalize, monitor)
    }

    /// Runs again after a change. New and released modules go where their wires are short, and the
    /// others stay nearly where they are.
    pub fn run_incremental(&mut self, monitor: &mut dyn Monitor) -> Result<()> {
        self.run_flow(Flow::Incremental, monitor)
    }

    fn run_flow(&mut self, flow: Flow, monitor: &mut dyn Monitor) -> Result<()> {
        let outcome = self.compute(flow, monitor)?;
        self.commit(outcome);
        Ok(())
    }

    /// The reading half of a run, during which callbacks may read the handle too.
    pub(crate) fn compute(&self, flow: Flow, monitor: &mut dyn Monitor) -> Result<Outcome> {
        let job = Job {
            design: &self.design,
            options: &self.options,
            flow,
            candidates: self.candidates.as_deref(),
            released: &self.released,
        };
        supervise(&self.options, monitor, |control| match &self.chip {
            Some(chip) => chip.solve(&job, control),
            None => flow::solve(&job, control),
        })
    }

    pub(crate) fn commit(&mut self, outcome: Outcome) {
        self.design.set_placements(&outcome.placements);
        self.statistics = outcome.statistics;
        self.candidates = outcome.candidates.map(Arc::new);
        self.released.clear();
    }
}
