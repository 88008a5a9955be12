//! Arranges the macros among the clusters, makes each of the best arrangements legal, and keeps the one that
//! costs least once the cells have settled around it.

use std::time::Instant;

use rayon::prelude::*;

use super::{clearances::Clearances, legalize::Legalizer};
use super::{fit::Budget, loaded::LoadedChip};
use crate::base::control::{Control, Stage};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::{options::Options, statistics::Statistics};
use crate::model::{Design, ModuleId, Placement, Shape, Still};
use crate::solver::problem::{Block, Frame, Keepout, Problem, lower};
use crate::solver::{context::Context, geometry::Layout, global::macros::Arranger, parameters::Parameters};

/// Clusters are shrunk until they fill at most this share of what the macros leave.
const MAX_FILL: f64 = 0.95;
/// A macro that legalization moves by more than this part of its side was in a jam, and the layout is mended.
const JAMMED: f64 = 0.1;

/// A legal placement of the macros, with the clusters around them.
pub(super) struct Candidate {
    pub placements: Vec<Placement>,
    pub cost: f64,
    pub clearances: Clearances,
    pub statistics: Statistics,
    pub stills: Vec<Still>,
    /// Why the placement is not legal after all.
    pub failure: Option<Error>,
}

impl Candidate {
    pub fn unchanged(placements: Vec<Placement>) -> Self {
        Self {
            placements,
            cost: 0.0,
            clearances: Clearances::ALL,
            statistics: Statistics::default(),
            stills: Vec::new(),
            failure: None,
        }
    }

    /// The lesser is the better.
    fn rank(&self) -> ([bool; 4], u64) {
        (self.clearances.rank(), self.cost.max(0.0).to_bits())
    }
}

impl LoadedChip {
    /// The design as the search sees it: macros with room to snap, and clusters that fit.
    pub(super) fn model(&self, design: &Design, legalizer: &Legalizer, budget: &Budget) -> Result<Design> {
        let mut model = design.clone();
        for &index in legalizer.macros {
            model.set_module(ModuleId(index as u32), legalizer.widened(index, Clearances::ALL))?;
        }
        let scale = (MAX_FILL * (budget.free - budget.macros) / budget.clusters).clamp(1e-3, 1.0);
        for (index, module) in self.cluster_range().map(|index| (index, &design.modules()[index])) {
            if let (Shape::Soft { area, min_aspect, max_aspect }, false) = (module.shape, module.fixed) {
                let shape = Shape::Soft { area: area * scale, min_aspect, max_aspect };
                model.set_module(ModuleId(index as u32), module.clone().resized(shape))?;
            }
        }
        Ok(model)
    }
}

pub(super) struct Search<'a> {
    pub chip: &'a LoadedChip,
    pub model: &'a Design,
    pub legalizer: Legalizer<'a>,
    /// May also move the macros that were to stay.
    pub last_resort: Option<Legalizer<'a>>,
    pub control: &'a Control<'a>,
}

/// The model in the solver's terms.
struct View<'a> {
    frame: &'a Frame<'a>,
    problem: &'a Problem,
    is_macro: &'a [bool],
    arranger: Arranger<'a>,
}

impl View<'_> {
    /// Clusters may overlap, so the overlap is that of the macros.
    fn stills(&self) -> Vec<Still> {
        let macros = || (0..self.is_macro.len()).filter(|&block| self.is_macro[block]);
        let still = |(step, layout): (usize, &Layout)| {
            let blocks = macros().map(|block| self.problem.blocks[block]).collect();
            let poses: Layout = macros().map(|block| layout[block]).collect();
            let overlap = self.problem.with(blocks, Default::default()).overlap(&poses);
            let (title, placements) = (format!("Arrangement {}", step + 1), self.frame.placements(layout));
            Still::new(self.frame.design, Stage::Global, title, &placements, overlap)
        };
        self.arranger.trail().iter().enumerate().map(still).collect()
    }
}

impl Search<'_> {
    pub fn run(&self, options: &Options) -> Result<Candidate> {
        let (clock, frame) = (Instant::now(), &Frame::new(self.model, options).without_sites());
        let mut problem = lower(frame, Some(self.chip));
        if problem.blocks.is_empty() {
            return self.model.placements().map(Candidate::unchanged);
        }
        let shared = self.legalizer.shared_keepouts(Clearances::ALL);
        problem.keepouts.extend(
            shared.iter().map(|rect| Keepout { bounds: frame.bounds(&self.chip.rect(rect)), group: None }),
        );
        let (problem, parameters) = (&problem, &Parameters::new(options));
        let context =
            Context { parameters, control: self.control, wirelength_unit: Some(frame.wirelength_unit()) };
        let is_macro: &Vec<bool> =
            &frame.modules.iter().map(|index| !self.chip.cluster_range().contains(index)).collect();
        let style = self.chip.style(frame, problem, &self.legalizer);
        let view =
            View { frame, problem, is_macro, arranger: Arranger::new(problem, is_macro, &style, &context) };
        let layouts = view.arranger.search()?;
        let global_wirelength = frame.wirelength(&layouts[0]);
        let global_seconds = clock.elapsed().as_secs_f64();
        context.report(Stage::Legalize, 0.0, problem.objective.value(&layouts[0]), 0.0)?;

        let (mends, rough) = (parameters.macros.mends, frame.placements(&layouts[0]));
        let results: Vec<Result<Candidate>> =
            layouts.into_par_iter().map(|layout| self.finish(&view, layout, mends)).collect();
        // A stop outranks a result, or the result would depend on when the stop came.
        let rank = |result: &Result<Candidate>| match result {
            Err(error) => (if error.kind() == ErrorKind::NoLegalResult { 2 } else { 0 }, Default::default()),
            Ok(candidate) => (1, candidate.rank()),
        };
        let best = match results.into_iter().min_by_key(rank).expect("the search gives a layout") {
            Err(error) if error.kind() == ErrorKind::NoLegalResult => {
                Candidate { failure: Some(error), ..Candidate::unchanged(rough) }
            }
            result => result?,
        };
        let legalize_seconds = clock.elapsed().as_secs_f64() - global_seconds;
        Ok(Candidate {
            statistics: Statistics { global_wirelength, global_seconds, legalize_seconds, ..best.statistics },
            stills: view.stills(),
            ..best
        })
    }

    /// Legalizes a layout. If that took large moves, up to `mends` more rounds win back what they cost.
    fn finish(&self, view: &View, rough: Layout, mends: usize) -> Result<Candidate> {
        let mut placements = view.frame.placements(&rough);
        let clearances = match (self.legalizer.legalize(&mut placements, self.control), &self.last_resort) {
            (Err(error), Some(all)) if error.kind() == ErrorKind::NoLegalResult => {
                all.legalize(&mut placements, self.control)
            }
            (result, _) => result,
        }?;
        let mut layout = self.poses(view, &placements);
        let macros = || (0..rough.len()).filter(|&block| view.is_macro[block]);
        let moved = |block: usize| layout[block].distance(&rough[block]);
        let jammed = macros().any(|block| moved(block) > JAMMED * view.problem.blocks[block].side());
        let displacement = view.frame.user_length(
            macros().map(moved).fold(0.0, |sum, way| sum + way) / macros().count().max(1) as f64,
        );

        let (cost, cells) = (view.arranger.relax_cells(&mut layout)?, self.chip.cluster_range());
        placements[cells.clone()].copy_from_slice(&view.frame.placements(&layout)[cells]);
        let statistics = Statistics { displacement, ..Statistics::default() };
        let candidate =
            Candidate { placements, cost, clearances, statistics, stills: Vec::new(), failure: None };
        if !jammed || mends == 0 {
            return Ok(candidate);
        }
        // Widening every channel leaves little worth mending, and another tidying may have no stubs.
        let start = if clearances.all_wide { &rough } else { &layout };
        match self.finish(view, view.arranger.mend(start)?, mends - 1) {
            Ok(mended) if mended.rank() < candidate.rank() => Ok(mended),
            Err(error) if error.kind() != ErrorKind::NoLegalResult => Err(error),
            _ => Ok(candidate),
        }
    }

    fn poses(&self, view: &View, placements: &[Placement]) -> Layout {
        let mut placed = self.model.clone();
        placed.set_placements(placements);
        let frame = Frame::new(&placed, view.frame.options).without_sites();
        // A cluster that is too large for a thin core has no valid pose.
        let pose = |(index, block): (usize, &Block)| {
            frame.pose(index, block).unwrap_or_else(|| block.plain_pose(block.region.center()))
        };
        view.problem.blocks.iter().enumerate().map(pose).collect()
    }
}
