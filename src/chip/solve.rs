//! The macro flow.

use super::Chip;
use super::legalize::Legalizer;
use crate::control::{Control, LogLevel};
use crate::engine::{self, Flow, Job, Outcome};
use crate::error::{Result, fail};
use crate::model::{ModuleId, Placement, Shape};

impl Chip {
    pub fn solve(&self, job: &Job<'_>, control: &Control<'_>) -> Result<Outcome> {
        let budget = self.budget(job.design)?;
        let legalizer = Legalizer::new(self, job.design, job.options);
        let mut design = job.design.clone();
        let scale = (0.9 * (budget.free - budget.blocks) / budget.clusters).clamp(1e-6, 1.0);
        for index in self.cluster_range() {
            let module = design.modules()[index].clone();
            if let Shape::Soft { area, min_aspect, max_aspect } = module.shape {
                let shape = Shape::Soft { area: area * scale, min_aspect, max_aspect };
                design.set_module(ModuleId(index as u32), module.resized(shape))?;
            }
        }
        let mut outcome =
            engine::solve(&Job { design: &design, flow: Flow::Global, candidates: None, ..*job }, control)?;
        if !legalizer.legalize(&mut outcome.placements, control)?.clear_ports {
            control.log(LogLevel::Warning, "there is no room to keep the macros clear of the ports".into());
        }
        let placement = |index: usize| -> Option<Placement> { Some(outcome.placements[index]) };
        if let Some(fault) = self.violations(job.design, &placement).first() {
            fail!(NoLegalResult, "no legal floorplan was found: {}", fault.message);
        }
        outcome.statistics.wirelength = job.design.wirelength(&outcome.placements);
        outcome.candidates = None;
        Ok(outcome)
    }
}
