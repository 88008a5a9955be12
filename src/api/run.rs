//! Running the floorplanner. A run reads the handle, and changes it only once it has succeeded.

use std::sync::Arc;
use std::time::Instant;

use super::{floorplan::Floorplan, witness::witnessed};
use crate::base::control::{Control, LogLevel, Monitor, Stage, supervise};
use crate::base::error::{Error, ErrorKind, Result};
use crate::solver::run::{Call, Outcome, Request, solve};

impl Floorplan {
    /// Floorplans from scratch: [`run_global`](Self::run_global), then [`legalize`](Self::legalize).
    /// Success means that the result is legal.
    pub fn run(&mut self, monitor: &mut dyn Monitor) -> Result<()> {
        self.call(Call::Run, monitor)
    }

    /// Global floorplanning alone: every module gets a position, with a little overlap left.
    pub fn run_global(&mut self, monitor: &mut dyn Monitor) -> Result<()> {
        self.call(Call::Global, monitor)
    }

    /// Makes the placement legal. After [`run_global`](Self::run_global), edits included, it also shortens
    /// the wires; on any other placement it moves modules as little as it can.
    pub fn legalize(&mut self, monitor: &mut dyn Monitor) -> Result<()> {
        self.call(Call::Legalize, monitor)
    }

    /// Runs again after a change. New and released modules go where their wires are short, and the
    /// others stay nearly where they are.
    pub fn run_incremental(&mut self, monitor: &mut dyn Monitor) -> Result<()> {
        self.call(Call::Incremental, monitor)
    }

    /// Gives the placement its [`statistics`](crate::statistics()), legal or not, and warns of what later
    /// steps will stumble over. No module moves, but the clusters of a DEF design settle around its macros,
    /// and its floating ports follow them.
    pub fn evaluate(&mut self, monitor: &mut dyn Monitor) -> Result<()> {
        self.call(Call::Evaluate, monitor)
    }

    fn call(&mut self, call: Call, monitor: &mut dyn Monitor) -> Result<()> {
        let outcome = self.compute(call, monitor)?;
        self.commit(outcome)
    }

    /// The reading half of a run, during which callbacks may read the handle too.
    pub(crate) fn compute(&self, call: Call, monitor: &mut dyn Monitor) -> Result<Outcome> {
        let work = |control: &Control| {
            let clock = Instant::now();
            let from_scratch = matches!(call, Call::Run | Call::Global);
            control.progress(if from_scratch { Stage::Global } else { Stage::Legalize }, 0.0, 0.0, 0.0);
            let mut outcome = solve(&self.request(call)?, control).map_err(|error| self.blame(error))?;
            outcome.failure = outcome.failure.map(|error| self.blame(error));
            let keeps = |kind| kind == ErrorKind::NoLegalResult && self.options.value("keep_failed");
            if let Some(error) = outcome.failure.take_if(|error| !keeps(error.kind())) {
                return Err(error);
            }
            let seconds = clock.elapsed().as_secs_f64();
            outcome.statistics.total_seconds = seconds;
            outcome.candidates.iter_mut().for_each(|candidate| candidate.statistics.total_seconds = seconds);
            if outcome.is_evaluation && self.violations().len() < self.violations_in(&self.design).len() {
                outcome
                    .warnings
                    .push("some halos are short by at most a track's pitch, which is forgiven".into());
            }
            if outcome.failure.is_none() {
                outcome.warnings.drain(..).for_each(|warning| control.log(LogLevel::Warning, warning));
                if let Some(moves) = outcome.moves.as_ref().filter(|_| self.chip.is_some()) {
                    moves
                        .moved
                        .iter()
                        .for_each(|name| control.log(LogLevel::Info, format!("moved '{name}'")));
                    moves
                        .placed
                        .iter()
                        .for_each(|name| control.log(LogLevel::Info, format!("placed '{name}'")));
                }
                let (stage, overlap) = match outcome.spread {
                    Some(_) => (Stage::Global, outcome.statistics.global_overlap),
                    None => (Stage::Refine, 0.0),
                };
                control.progress(stage, 1.0, outcome.statistics.wirelength, overlap);
            }
            Ok(outcome)
        };
        let (mut outcome, warnings) = witnessed(monitor, |monitor| supervise(&self.options, monitor, work))?;
        outcome.warnings = warnings;
        Ok(outcome)
    }

    fn request(&self, call: Call) -> Result<Request<'_>> {
        let spread = self.spread.as_deref().filter(|_| call == Call::Legalize);
        let design = spread.and_then(|spread| spread.design.as_ref()).unwrap_or(&self.design);
        let request = Request {
            call,
            design,
            chip: self.chip.as_ref().map(|loaded| &loaded.chip),
            options: &self.options,
            spread,
            is_rough: self.rough_moves > 0,
            is_edited: self.journal.is_edited,
            released: &self.released,
            cluster_scale: 1.0,
        };
        let scale =
            self.chip.as_ref().map(|chip| chip.cluster_scale(design, request.is_open())).transpose()?;
        Ok(Request { cluster_scale: scale.unwrap_or(1.0), ..request })
    }

    fn blame(&self, error: Error) -> Error {
        match &self.chip {
            Some(chip) => chip.blame(error, &self.design),
            None => error,
        }
    }

    /// Fails if the outcome is the placement that a failed run was asked to keep.
    pub(crate) fn commit(&mut self, outcome: Outcome) -> Result<()> {
        self.journal.is_edited = false;
        self.journal.moves = outcome.moves;
        if outcome.is_evaluation {
            self.design.set_placements(&outcome.placements);
            self.design.set_routes(outcome.routes)?;
            self.statistics = outcome.statistics;
            self.journal.run_warnings = outcome.warnings;
            return Ok(());
        }
        if let Some(design) = outcome.design {
            self.design = design;
        }
        self.design.set_routes(outcome.routes)?;
        self.design.set_all_given_up(&outcome.given_up);
        self.candidates = outcome.candidates.into();
        self.design.set_placements(&outcome.placements);
        self.statistics = outcome.statistics;
        let movable = self.design.modules().iter().filter(|module| !module.fixed);
        self.rough_moves = if outcome.spread.is_some() { movable.count() / 2 + 1 } else { 0 };
        self.spread = outcome.spread.map(Arc::new);
        self.released.clear();
        (self.journal.run_warnings, self.journal.stills) = (outcome.warnings, outcome.stills);
        self.journal.failure = outcome.failure.as_ref().map(|error| error.message().into());
        outcome.failure.map_or(Ok(()), Err)
    }
}
