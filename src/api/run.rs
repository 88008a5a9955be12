//! Running the floorplanner. A run reads the handle, and changes it only once it has succeeded.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::Instant;

use super::{floorplan::Floorplan, witness::witnessed};
use crate::base::control::{Control, LogLevel, Monitor, Stage, supervise};
use crate::base::error::{ErrorKind, Result};
use crate::base::statistics::Statistics;
use crate::check::unmet;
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

    /// Makes the placement legal. After [`run_global`](Self::run_global), edits included, it also shortens
    /// the wires; on any other placement it moves modules as little as it can.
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
        self.commit(outcome)
    }

    /// The reading half of a run, during which callbacks may read the handle too.
    pub(crate) fn compute(&self, flow: Flow, monitor: &mut dyn Monitor) -> Result<Outcome> {
        let job = Job {
            design: &self.design,
            options: &self.options,
            flow,
            candidates: self.candidates.as_deref(),
            released: &self.released,
            is_rough: self.rough_moves > 0,
        };
        let work = |control: &Control| {
            let clock = Instant::now();
            let from_scratch = matches!(flow, Flow::Full | Flow::Global);
            control.progress(if from_scratch { Stage::Global } else { Stage::Legalize }, 0.0, 0.0, 0.0);
            let mut outcome = self.solve_in_time(&job, control)?;
            let keeps = |kind| kind == ErrorKind::NoLegalResult && self.options.value("keep_failed");
            if let Some(error) = outcome.failure.take_if(|error| !keeps(error.kind())) {
                return Err(error);
            }
            outcome.statistics.total_seconds = clock.elapsed().as_secs_f64();
            if outcome.failure.is_none() {
                outcome.warnings.extend(self.given_up(&outcome).filter(|_| flow != Flow::Global));
                outcome.warnings.drain(..).for_each(|warning| control.log(LogLevel::Warning, warning));
                let (stage, overlap) = match outcome.candidates {
                    Some(_) => (Stage::Global, outcome.statistics.global_overlap),
                    None => (Stage::Refine, 0.0),
                };
                control.progress(stage, 1.0, outcome.statistics.wirelength, overlap);
            }
            Ok(outcome)
        };
        let (outcome, warnings) = witnessed(monitor, |monitor| supervise(&self.options, monitor, work))?;
        Ok(Outcome { warnings, ..outcome })
    }

    /// A warning if an outcome breaks preferred constraints.
    fn given_up(&self, outcome: &Outcome) -> Option<String> {
        let mut design = Cow::Borrowed(&self.design);
        outcome.outline.inspect(|&size| design.to_mut().resize(size, false));
        let unmet = unmet(self.rules(&design), |index| Some(outcome.placements[index]));
        let more =
            if unmet.len() > 1 { format!("; {} more were given up", unmet.len() - 1) } else { String::new() };
        unmet.first().map(|(first, _)| format!("the preferred {}{more}", first.message))
    }

    fn solve(&self, job: &Job, control: &Control) -> Result<Outcome> {
        match &self.chip {
            Some(chip) => chip.solve(job, control),
            None => flow::solve(job, control),
        }
    }

    /// Under a time limit a run at low effort goes first, so that any limit which is enough for that has a
    /// result.
    fn solve_in_time(&self, job: &Job, control: &Control) -> Result<Outcome> {
        if job.options.value::<f64>("time_limit") == 0.0 || job.options.text("effort") == "low" {
            return self.solve(job, control);
        }
        let mut options = job.options.clone();
        options.set("effort", "low")?;
        let quick = self.solve(&Job { options: &options, ..*job }, &control.muted())?;
        let is_cut_short = |outcome: &Outcome| outcome.statistics.timed_out > 0.0;
        let is_longer = |outcome: &Outcome| outcome.statistics.wirelength > quick.statistics.wirelength;
        match self.solve(job, control) {
            full if quick.failure.is_some() => return full,
            Err(error) if error.kind() == ErrorKind::TimeLimit => {}
            Ok(full) if is_cut_short(&full) && is_longer(&full) => {}
            full => return full,
        }
        Ok(Outcome { statistics: Statistics { timed_out: 1.0, ..quick.statistics }, ..quick })
    }

    /// Fails if the outcome is the placement that a failed run was asked to keep.
    pub(crate) fn commit(&mut self, outcome: Outcome) -> Result<()> {
        if let Some(size) = outcome.outline {
            self.design.resize(size, self.options.value("pads_follow"));
        }
        self.design.set_placements(&outcome.placements);
        self.statistics = outcome.statistics;
        let movable = self.design.modules().iter().filter(|module| !module.fixed);
        self.rough_moves = if outcome.candidates.is_some() { movable.count() / 2 + 1 } else { 0 };
        self.candidates = outcome.candidates.map(Arc::new);
        self.released.clear();
        (self.journal.run_warnings, self.journal.stills) = (outcome.warnings, outcome.stills);
        self.journal.failure = outcome.failure.as_ref().map(|error| error.message().into());
        outcome.failure.map_or(Ok(()), Err)
    }
}
