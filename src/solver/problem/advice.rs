//! What a run tells the user when it fails or disappoints.

use super::{block::Block, frame::Frame, instance::Problem};
use crate::base::error::{Error, ErrorKind};
use crate::base::figure::shown;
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

    /// The worst overlap of a layout and the blocks that overlap, if any do.
    fn overlap_fault(&self, problem: &Problem, layout: &[Pose]) -> Option<String> {
        let boxes = problem.boxes(layout, |_| 0.0);
        let mut pairs = problem.overlapping_pairs(layout);
        let common = |&[a, b]: &[u32; 2]| boxes[a as usize].intersection(&boxes[b as usize]);
        pairs.sort_by(|a, b| common(b).area().total_cmp(&common(a).area()));
        let [x, y] = self.user_point(common(pairs.first()?).center()).map(shown);
        let mut is_named = vec![false; layout.len()];
        let ends = pairs.iter().flatten().map(|&end| end as usize);
        let new = ends.filter(|&end| end < layout.len() && !std::mem::replace(&mut is_named[end], true));
        let blocks: Vec<&Block> = new.map(|end| &problem.blocks[end]).collect();
        let fence = blocks.iter().take(2).find_map(|block| self.module(block).fence);
        let fence =
            fence.map_or(String::new(), |fence| format!(", in the fence at ({}, {})", fence.x, fence.y));
        let names = self.design.list_names(blocks.iter().map(|block| block.module));
        Some(format!("{names} could not be cleared of overlap, which is worst at ({x}, {y}){fence}"))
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

    /// The failure of a run whose least bad layout this is.
    pub fn stuck(&self, problem: &Problem, layout: &[Pose]) -> Error {
        let faults = [self.overlap_fault(problem, layout), self.constraint_fault(problem, layout)];
        let faults: Vec<String> = faults.into_iter().flatten().collect();
        let message = format!(
            "no legal floorplan was found: {}; {}. The option keep_failed leaves the placement to look at",
            faults.join(", and "),
            self.remedies(problem)
        );
        Error::new(ErrorKind::NoLegalResult, message)
    }
}
