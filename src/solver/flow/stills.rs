//! The stills of a recorded run. They follow the start that won.

use super::result::Run;
use crate::base::control::Stage;
use crate::model::Still;
use crate::solver::geometry::Pose;
use crate::solver::global::GlobalResult;
use crate::solver::joint::Solution;
use crate::solver::problem::{Frame, Problem};

/// The still of a generation's best solution.
pub(super) fn of_solution(frame: &Frame, problem: &Problem, solution: &Solution) -> Still {
    let stage = if solution.is_legal() { Stage::Refine } else { Stage::Legalize };
    let title = format!("Generation {}", solution.generation + 1);
    Still::new(
        frame.design,
        stage,
        title,
        &frame.placements(&solution.layout),
        problem.overlap(&solution.layout),
    )
}

impl Run<'_> {
    pub fn keep_still(&mut self, stage: Stage, title: &str, layout: &[Pose]) {
        if self.context.parameters.record {
            let (placements, overlap) = (self.frame.placements(layout), self.problem.overlap(layout));
            self.stills.push(Still::new(self.frame.design, stage, title.into(), &placements, overlap));
        }
    }

    pub fn keep_global_stills(&mut self, rough: &GlobalResult) {
        for (iteration, layout, overlap) in
            rough.trail.steps.iter().filter(|_| self.context.parameters.record)
        {
            let (title, placements) = (format!("Iteration {iteration}"), self.frame.placements(layout));
            self.stills.push(Still::new(self.frame.design, Stage::Global, title, &placements, *overlap));
        }
        self.keep_still(Stage::Global, "Spread out", &rough.layout);
    }
}
