//! The step that fills the whitespace.

use super::request::Origin;
use super::state::Run;
use crate::base::error::Result;
use crate::solver::geometry::{Layout, Pose};
use crate::solver::problem::{Attempt, Block};
use crate::solver::{fill::fill, local::unmirror};

impl Run<'_> {
    /// The caller's placement, in which soft modules keep what they have grown by.
    pub(super) fn given_layout(&self) -> Result<Layout> {
        let placements = self.request.design.placements()?;
        let pose = |block: &Block| {
            let at = &placements[block.module];
            let nominal = self.frame.pose(block, at);
            if block.is_soft() {
                Pose::filling(&self.frame.within(&at.rect), nominal.orientation)
            } else {
                nominal
            }
        };
        Ok(self.problem.blocks.iter().map(pose).collect())
    }

    /// The result comes before all others, which remain in case it cannot be made exact.
    pub(super) fn fill(&mut self) -> Result<()> {
        let factor = self.context.parameters.fill;
        // With buses, each round of routing fills.
        if factor == 1.0 || self.problem.buses.is_some() || !self.problem.blocks.iter().any(Block::is_soft) {
            return Ok(());
        }
        let best = match self.origin {
            Origin::Settled => Attempt::new(self.problem, self.given_layout()?),
            _ => self.ranked()[0].clone(),
        };
        let problem = &*self.problem_of(&best);
        let Some(mut layout) = problem.on_sites(&best.layout).filter(|_| best.is_legal()) else {
            return Ok(());
        };
        if self.is_from_scratch() && self.context.parameters.reorient {
            unmirror(problem, &mut layout);
        }
        let before = layout.clone();
        fill(problem, &mut layout, factor, &self.context, &mut self.random())?;
        if layout != before && problem.is_legal(&layout) {
            let mut score = best.score;
            score.cost = score.cost.next_down();
            self.attempts.push(Attempt { layout, score, ..best });
        }
        Ok(())
    }
}
