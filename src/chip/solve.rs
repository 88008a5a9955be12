//! The four runs on a chip. Macros that are to keep their positions are made legal first and then stay,
//! while the search places the others and the clusters.

use std::time::Instant;

use super::search::{Candidate, Search};
use super::{legalize::Legalizer, loaded::LoadedChip};
use crate::base::control::{Control, LogLevel, Stage};
use crate::base::error::{ErrorKind, Result, fail};
use crate::base::statistics::Statistics;
use crate::check::{ViolationKind, violations};
use crate::model::{ModuleId, Placement};
use crate::solver::flow::{Flow, Job, Outcome};

impl LoadedChip {
    pub fn solve(&self, job: &Job, control: &Control) -> Result<Outcome> {
        let clock = Instant::now();
        control.check()?;
        // Under a time limit, a quick run goes first, to have something to return.
        let mut quick = None;
        if job.options.value::<f64>("time_limit") > 0.0 && job.options.text("effort") != "low" {
            let mut options = job.options.clone();
            options.set("effort", "low")?;
            quick = self.place(&Job { options: &options, ..*job }, &control.muted()).ok();
        }
        let Candidate { placements, clear_ports, mut statistics, .. } =
            match (self.place(job, control), quick) {
                (Err(error), Some(quick)) if error.kind() == ErrorKind::TimeLimit => {
                    Candidate { statistics: Statistics { timed_out: 1.0, ..quick.statistics }, ..quick }
                }
                (result, _) => result?,
            };
        if let Some(fault) = violations(job.design, Some(self), |index| Some(placements[index])).first() {
            fail!(NoLegalResult, "no legal floorplan was found: {}", fault.message);
        }
        if !clear_ports {
            control.log(LogLevel::Warning, "there is no room to keep the macros clear of the ports".into());
        }
        statistics.wirelength = job.design.wirelength(&placements);
        statistics.total_seconds = clock.elapsed().as_secs_f64();
        control.progress(Stage::Refine, 1.0, statistics.wirelength, 0.0);
        Ok(Outcome { placements, statistics, candidates: None })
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
        let faults = violations(design, Some(self), |index| {
            modules[index].placement.filter(|_| free.binary_search(&index).is_err())
        });
        let mut clear_ports = true;
        if faults.iter().any(|fault| fault.kind != ViolationKind::Unplaced) {
            clear_ports =
                Legalizer::new(self, design, options, &given).legalize(&mut placements, control)?.clear_ports;
        } else if free.is_empty()
            && flow != Flow::Full
            && modules.iter().all(|module| module.placement.is_some())
        {
            return Ok(Candidate::unchanged(placements));
        }
        let mut held = design.clone();
        for &index in &given {
            let mut module = modules[index].clone();
            (module.fixed, module.placement) = (true, Some(placements[index]));
            held.set_module(ModuleId(index as u32), module)?;
        }
        let legalizer = Legalizer::new(self, &held, options, &free);
        let last_resort = (!given.is_empty()).then(|| Legalizer::new(self, design, options, &macros));
        let model = self.model(&held, &legalizer, &budget)?;
        let best = Search { chip: self, model: &model, legalizer, last_resort, control }.run(options)?;
        Ok(Candidate { clear_ports: best.clear_ports && clear_ports, ..best })
    }
}
