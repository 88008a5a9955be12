//! The solver's entry point. It knows nothing of files, C or terminals.

use crate::control::{Control, Stage};
use crate::error::{Result, fail};
use crate::model::{Design, ModuleId, Placement};
use crate::options::Options;
use crate::statistics::Statistics;

/// Which call is being served.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flow {
    Full,
    Global,
    Legalize,
    Incremental,
}

#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub design: &'a Design,
    pub options: &'a Options,
    pub flow: Flow,
    /// What `Flow::Global` left, if the design has not changed since.
    pub candidates: Option<&'a Candidates>,
    pub released: &'a [ModuleId],
}

/// The results of global floorplanning, one per start.
#[derive(Debug)]
pub(crate) struct Candidates;

pub(crate) struct Outcome {
    /// One per module; legal unless the flow is `Global`.
    pub placements: Vec<Placement>,
    pub statistics: Statistics,
    /// Present after `Flow::Global`.
    pub candidates: Option<Candidates>,
}

/// A shelf packer, standing in until the solver lands.
pub(crate) fn solve(job: &Job<'_>, control: &Control<'_>) -> Result<Outcome> {
    if job.flow == Flow::Legalize {
        job.design.placements()?;
    }
    let outline = job.design.outline();
    let (mut x, mut y, mut shelf) = (outline.x, outline.y, 0f64);
    let mut placements = Vec::new();
    for module in job.design.modules() {
        control.progress(Stage::Global, 0.5, 0.0, 0.0);
        control.check()?;
        if !module.fixed && x + module.shape.default_size().0 > outline.right() {
            (x, y, shelf) = (outline.x, y + shelf, 0.0);
        }
        let placed = if module.fixed { module.clone() } else { module.clone().at(x, y, Default::default()) };
        placements.extend(placed.placement);
        if let Some(rect) = placed.footprint().filter(|_| !module.fixed) {
            (x, shelf) = (x + rect.width, shelf.max(rect.height));
        }
    }
    let faults = crate::check::violations(job.design, |index| Some(placements[index]));
    if let Some(fault) = faults.first().filter(|_| job.flow != Flow::Global) {
        fail!(NoLegalResult, "no legal floorplan was found: {}", fault.message);
    }
    let statistics = Statistics { wirelength: job.design.wirelength(&placements), ..Default::default() };
    Ok(Outcome { placements, statistics, candidates: (job.flow == Flow::Global).then_some(Candidates) })
}
