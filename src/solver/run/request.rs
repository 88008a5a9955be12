//! What a run is asked, and what it answers.

use crate::base::error::{Error, Result};
use crate::base::{options::Options, statistics::Statistics};
use crate::check::{Violation, unmet, violations};
use crate::model::{Candidate, Chip, Design, ModuleId, Moves, Placement, Route, Rules, Still};
use crate::solver::{global::GlobalResult, problem::Score};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Call {
    Run,
    Global,
    Legalize,
    Incremental,
    Evaluate,
}

/// A result of global floorplanning, with the seed for its later stages.
#[derive(Clone, Debug)]
pub(super) struct Start {
    pub rough: GlobalResult,
    pub seed: u64,
}

/// What `Call::Global` leaves for `Call::Legalize`, so that the two are one whole run.
#[derive(Clone, Debug)]
pub(crate) struct Spread {
    /// The best first.
    pub(super) starts: Vec<Start>,
    /// Of the outline that they are in.
    pub(super) size: [f64; 2],
    /// The design before that outline was chosen, if one was.
    pub design: Option<Design>,
}

#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub call: Call,
    pub design: &'a Design,
    pub chip: Option<&'a Chip>,
    pub options: &'a Options,
    /// If the design has not changed since.
    pub spread: Option<&'a Spread>,
    /// Whether the placement comes from `Call::Global`, and so need not be kept.
    pub is_rough: bool,
    /// Whether the design has changed since its clusters were placed.
    pub is_edited: bool,
    /// In rising order.
    pub released: &'a [ModuleId],
    /// The factor on the areas of a chip's clusters that lets them fit.
    pub cluster_scale: f64,
}

/// What a run starts from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Nothing,
    /// All results of global floorplanning.
    Spread,
    /// The placement that it left, with the caller's edits.
    Rough,
    /// The caller's placement, which is to change little.
    Given,
    /// The same, if nothing needs to change.
    Settled,
}

impl Request<'_> {
    /// Whether a module may go anywhere, for all that its placement says.
    pub(super) fn is_free(&self, index: usize) -> bool {
        let is_released = || self.released.binary_search(&ModuleId(index as u32)).is_ok();
        match self.call {
            Call::Run | Call::Global => true,
            Call::Legalize | Call::Evaluate => self.design.modules()[index].placement.is_none(),
            Call::Incremental => self.design.modules()[index].placement.is_none() || is_released(),
        }
    }

    /// The same, or it only has the place that global floorplanning gave it.
    pub(super) fn may_go_anywhere(&self, index: usize) -> bool {
        self.is_free(index) || (self.call == Call::Legalize && self.is_rough)
    }

    /// Whether modules may be moved for the sake of a preferred constraint that they break. It is not sought
    /// again once a run has given it up, unless one of them is free.
    pub(super) fn seeks(&self, number: usize) -> bool {
        let has_free = || self.design.constraints()[number].modules.iter().any(|id| self.is_free(id.index()));
        self.call != Call::Legalize && (!self.design.is_given_up(number) || has_free())
    }

    fn given(&self, index: usize) -> Option<Placement> {
        self.design.modules()[index].placement.filter(|_| !self.is_free(index))
    }

    /// Whether the modules that are not free meet the preferences that are sought.
    pub(super) fn meets_preferences(&self) -> bool {
        let unmet = unmet(Rules::new(self.design, self.chip, self.options), |index| self.given(index));
        !unmet.into_iter().filter_map(|each| each.violation.constraint).any(|number| self.seeks(number))
    }

    /// Whether they can stay as they are.
    pub(super) fn is_settled(&self) -> bool {
        let faults = violations(Rules::new(self.design, self.chip, self.options), |index| self.given(index));
        let is_excused =
            |fault: &Violation| self.given(fault.module.index()).is_none() && fault.constraint.is_none();
        faults.iter().all(is_excused) && self.meets_preferences()
    }

    pub(super) fn origin(&self) -> Origin {
        let modules = self.design.modules();
        let movable = || (0..modules.len()).filter(|&index| !modules[index].fixed);
        match self.call {
            _ if movable().next().is_none() => Origin::Settled,
            Call::Evaluate if self.is_edited || movable().any(|index| self.is_free(index)) => Origin::Given,
            Call::Evaluate => Origin::Settled,
            Call::Legalize if self.spread.is_some() => Origin::Spread,
            Call::Legalize if self.is_rough => Origin::Rough,
            _ if movable().all(|index| self.is_free(index)) => Origin::Nothing,
            _ if !movable().any(|index| self.is_free(index)) && self.is_settled() => Origin::Settled,
            _ => Origin::Given,
        }
    }

    /// Fails unless every module that is to be legal has a position.
    pub(super) fn needs_positions(&self) -> Result<()> {
        let modules = self.design.modules().iter().zip((0..).map(ModuleId));
        let mut solid = modules.filter(|(_, id)| !self.chip.is_some_and(|chip| chip.is_cluster(*id)));
        solid.try_for_each(|(module, _)| module.placed().map(drop))
    }

    /// Whether the run chooses the outline.
    pub(crate) fn is_open(&self) -> bool {
        let is_from_scratch = match self.call {
            Call::Run | Call::Global => true,
            Call::Legalize => self.is_rough,
            Call::Incremental | Call::Evaluate => false,
        };
        is_from_scratch && self.options.value("smallest_outline")
    }
}

#[derive(Clone, Default)]
pub(crate) struct Outcome {
    /// One per module; legal unless there is a `spread` or a `failure`.
    pub placements: Vec<Placement>,
    pub routes: Vec<Route>,
    /// The design in the outline that the run has chosen, if it has.
    pub design: Option<Design>,
    pub(super) score: Score,
    pub statistics: Statistics,
    pub spread: Option<Spread>,
    /// The preferred constraints that the placements break.
    pub given_up: Vec<usize>,
    pub warnings: Vec<String>,
    /// Empty unless the run is recorded.
    pub stills: Vec<Still>,
    /// Of a run that started from a placement.
    pub moves: Option<Moves>,
    /// Whether it only scores the placement, which stays the caller's.
    pub is_evaluation: bool,
    /// The results that may be chosen, this one first. Empty unless it is legal.
    pub candidates: Vec<Candidate>,
    /// Why the placements are only the least bad that were found.
    pub failure: Option<Error>,
}
