//! What a run tells the user when it fails or disappoints.

use super::{block::Block, frame::Frame, instance::Problem};
use crate::base::error::{Error, ErrorKind};
use crate::base::figure::shown;
use crate::check::violations;
use crate::model::Placement;
use crate::solver::{geometry::Pose, tolerance::CONDITION};

impl Frame<'_> {
    pub fn remedies(&self, problem: &Problem) -> String {
        let cannot_turn = |block: &Block| {
            !block.is_soft() && block.orientations.members().all(|own| block.quarter_turn(own).is_none())
        };
        let remedies = [
            ("a larger outline", true),
            ("larger fences", problem.blocks.iter().any(|block| self.module(block).fence.is_some())),
            ("fewer obstacles", !problem.obstacles.is_empty()),
            ("fewer required constraints", problem.constraints.required().next().is_some()),
            ("more orientations", problem.blocks.iter().any(cannot_turn)),
            ("effort high", self.options.text("effort") != "high"),
        ];
        let remedies: Vec<&str> = remedies.iter().filter(|remedy| remedy.1).map(|remedy| remedy.0).collect();
        let share = 100.0 * problem.movable_area() / problem.free_area(&problem.outline);
        format!(
            "the movable modules fill {share:.1}% of the free area; try {} or another seed",
            remedies.join(", ")
        )
    }

    /// The modules that overlap and the worst place, if there is one. A module without a size is left out.
    fn overlap_fault(&self, placements: &[Placement]) -> Option<String> {
        let faults =
            violations(self.rules(), |index| Some(placements[index]).filter(|at| at.rect.width > 0.0));
        let mut overlaps: Vec<_> = faults.iter().filter_map(|fault| Some((fault, fault.common?))).collect();
        overlaps.sort_by(|a, b| b.1.area().total_cmp(&a.1.area()));
        let &(worst, common) = overlaps.first()?;
        let modules = self.design.modules();
        let mut is_named = vec![false; modules.len()];
        let ends = overlaps.iter().flat_map(|(fault, _)| &fault.offenders).map(|id| id.index());
        let new = ends.filter(|&end| !modules[end].fixed && !std::mem::replace(&mut is_named[end], true));
        let names = self.design.list_names(new.collect::<Vec<_>>());
        let fence =
            worst.offenders.iter().find_map(|id| modules[id.index()].fence).filter(|_| self.chip.is_none());
        let fence =
            fence.map_or(String::new(), |fence| format!(", in the fence at ({}, {})", fence.x, fence.y));
        let [x, y] = <[f64; 2]>::from(common.center()).map(shown);
        let what = &worst.message;
        Some(format!(
            "{names} could not be cleared of overlap, which is worst at ({x}, {y}){fence}, where {what}"
        ))
    }

    /// The required constraint that is furthest from holding, if any is broken.
    fn constraint_fault(&self, problem: &Problem, layout: &[Pose]) -> Option<String> {
        let constraints = &problem.constraints;
        let links = constraints.links(&constraints.exact_scene(layout));
        let broken =
            links.iter().filter(|link| constraints.price(link).is_none() && link.breach(layout) > CONDITION);
        let worst = broken.max_by(|a, b| a.breach(layout).total_cmp(&b.breach(layout)))?;
        Some(format!(
            "{} does not hold",
            self.design.describe_constraint(constraints.all[worst.constraint].number)
        ))
    }

    /// What is wrong with the least bad `layout` of a run, and with the `placements` that the user gets to
    /// see.
    pub fn faults(&self, problem: &Problem, layout: &[Pose], placements: &[Placement]) -> String {
        let faults = [self.overlap_fault(placements), self.constraint_fault(problem, layout)];
        let faults: Vec<String> = faults.into_iter().flatten().collect();
        if faults.is_empty() { "the modules jam one another".into() } else { faults.join(", and ") }
    }

    /// The failure of such a run.
    pub fn stuck(&self, problem: &Problem, layout: &[Pose], placements: &[Placement]) -> Error {
        let message = format!(
            "no legal floorplan was found: {}; {}. The option keep_failed leaves the placement to look at",
            self.faults(problem, layout, placements),
            self.remedies(problem)
        );
        Error::new(ErrorKind::NoLegalResult, message)
    }
}
