//! The four runs on a chip. Macros that are to keep their positions are made legal first and then stay,
//! while the search places the others and the clusters.

use super::search::{Candidate, Search};
use super::{bound::Bound, clearances::Clearances};
use super::{
    legalize::{ADVICE, Legalizer},
    loaded::LoadedChip,
};
use crate::base::control::Control;
use crate::base::error::{Error, ErrorKind, Result, fail};
use crate::check::{ViolationKind, violations};
use crate::model::{Design, ModuleId, Placement, Rules};
use crate::solver::flow::{Flow, Job, Outcome, hold_bound, if_legal};
use crate::solver::snap::make_exact;

impl LoadedChip {
    pub fn solve(&self, job: &Job, control: &Control) -> Result<Outcome> {
        control.check()?;
        if job.options.value("smallest_outline") {
            fail!(
                InvalidArgument,
                "smallest_outline cannot change the core of a DEF design, which has its rows"
            );
        }
        let Candidate { mut placements, clearances, mut statistics, stills, failure, .. } =
            self.place_all(job, control).map_err(|error| self.blame_taps(error))?;
        let failure = failure.map(|error| self.blame_taps(error));
        if failure.is_none() {
            self.remove_rounding(job.design, &mut placements, control)?;
            let rules = Rules::new(job.design, Some(self), job.options);
            if let Some(fault) = violations(rules, |index| Some(placements[index])).first() {
                fail!(NoLegalResult, "no legal floorplan was found: {}", fault.message);
            }
        }
        statistics.wirelength = job.design.wirelength(&placements);
        Ok(Outcome {
            placements,
            statistics,
            outline: None,
            candidates: None,
            warnings: clearances.warnings(self),
            stills,
            failure,
        })
    }

    fn blame_taps(&self, error: Error) -> Error {
        if self.taps == 0 || !matches!(error.kind(), ErrorKind::Infeasible | ErrorKind::NoLegalResult) {
            return error;
        }
        let cause = error.message().trim_end_matches(ADVICE);
        let advice = "place the macros before inserting them, or set the option ignore_taps";
        Error::new(
            error.kind(),
            format!("{cause}; {} fixed tap and end-cap cells are in the way: {advice}", self.taps),
        )
    }

    /// Macros that abut in database units can overlap as doubles. This parts them by those last bits, unless
    /// they fill their room to the unit.
    pub fn remove_rounding(
        &self,
        design: &Design,
        placements: &mut [Placement],
        control: &Control,
    ) -> Result<()> {
        let is_placed = |index: usize| {
            placements[index].rect.width > 0.0
                && self.master(index).is_none_or(|master| master.outline.is_empty())
        };
        let macros = self.solids(design).filter(|&(index, module)| !module.fixed && is_placed(index));
        let macros: Vec<usize> = macros.map(|(index, _)| index).collect();
        make_exact(
            Rules { design, chip: Some(self), sites: None },
            &macros,
            placements,
            &control.without_deadline(),
        )
        .map(drop)
    }

    fn place_all(&self, job: &Job, control: &Control) -> Result<Candidate> {
        let Some(bound) = Bound::new(self, job, control)? else { return self.place(job, control) };
        let around = |placements: &[Placement]| {
            self.place(&Job { design: &hold_bound(job.design, placements)?, ..*job }, control)
        };
        if let Some(placements) = bound.resting()
            && let Some(candidate) = if_legal(around(&placements))?
            && candidate.failure.is_none()
        {
            return Ok(candidate);
        }
        // In this run the constraints only pull.
        let rough = self.place(job, control)?;
        match rough.failure.is_none().then(|| bound.place(&rough.placements)) {
            Some(Ok((placements, kept))) => {
                around(&placements).map(|best| Candidate { clearances: best.clearances.and(kept), ..best })
            }
            Some(Err(error)) if error.kind() == ErrorKind::NoLegalResult => {
                Ok(Candidate { failure: Some(error), ..rough })
            }
            Some(Err(error)) => Err(error),
            None => Ok(rough),
        }
    }

    fn place(&self, job: &Job, control: &Control) -> Result<Candidate> {
        let (Job { design, options, flow, released, .. }, modules) = (*job, job.design.modules());
        let budget = self.budget(design)?;
        let macros: Vec<usize> =
            self.solids(design).filter(|(_, module)| !module.fixed).map(|(index, _)| index).collect();
        let (free, given): (Vec<usize>, Vec<usize>) = macros.iter().partition(|&&index| {
            matches!(flow, Flow::Full | Flow::Global)
                || modules[index].placement.is_none()
                || (flow == Flow::Incremental && released.binary_search(&ModuleId(index as u32)).is_ok())
        });
        if flow == Flow::Legalize {
            free.iter().try_for_each(|&index| modules[index].placed().map(drop))?;
        }

        let mut placements: Vec<Placement> =
            modules.iter().map(|module| module.placement.unwrap_or_default()).collect();
        let faults = violations(Rules::new(design, Some(self), options), |index| {
            modules[index].placement.filter(|_| free.binary_search(&index).is_err())
        });
        let mut clearances = Clearances::ALL;
        if faults
            .iter()
            .any(|fault| !matches!(fault.kind, ViolationKind::Unplaced | ViolationKind::Constraint))
        {
            clearances = Legalizer::new(self, design, options, &given).legalize(&mut placements, control)?;
        } else if free.is_empty()
            && flow != Flow::Full
            && modules.iter().all(|module| module.placement.is_some())
        {
            return Ok(Candidate::unchanged(placements));
        }
        let mut held = design.clone();
        held.fix_at(given.iter().copied(), &placements)?;
        let legalizer = Legalizer::new(self, &held, options, &free);
        let last_resort = (!given.is_empty()).then(|| Legalizer::new(self, design, options, &macros));
        let model = self.model(&held, &legalizer, &budget)?;
        let best = Search { chip: self, model: &model, legalizer, last_resort, control }.run(options)?;
        Ok(Candidate { clearances: best.clearances.and(clearances), ..best })
    }
}
