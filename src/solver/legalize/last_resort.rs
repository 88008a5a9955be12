//! The last rung: the design as a puzzle, with the wires left out. Packings in changing orders take
//! turns with searches that start from them, or from nothing.

use super::pack::{Packer, Rule};
use super::separate::separate;
use crate::base::error::Result;
use crate::solver::local::{MAX_BLOCKS, Separation};
use crate::solver::{
    context::Context, geometry::Layout, objective::ObjectiveBuilder, problem::Problem, random::Random,
};

/// When to give up, in rounds of search times blocks: per block, and in all.
const WORK_PER_BLOCK: usize = 300_000;
const MAX_WORK: usize = 12_000_000;

pub(super) fn solve(problem: &Problem, context: &Context, random: &mut Random) -> Result<Option<Layout>> {
    let (count, mut work) = (problem.blocks.len(), 0);
    let problem = &problem.with(problem.blocks.clone(), ObjectiveBuilder::new(count).finish());
    for attempt in 1usize.. {
        // A search that is not soon done tends to be stuck, so most are short: 1, 2, 1, 4, 1, 2, 1, 8.
        let rounds = (60 + 2 * count) << attempt.trailing_zeros().min(4);
        work += rounds * (count + 20);
        if count > MAX_BLOCKS || work > MAX_WORK.min(WORK_PER_BLOCK * count) {
            break;
        }
        let scattered: Layout = problem.blocks.iter().map(|block| block.random_pose(random)).collect();
        let rule = [Rule::Lowest(0), Rule::Lowest(1), Rule::Snuggest, Rule::Snuggest][random.below(4)];
        let (packed, complete) =
            Packer::new(problem, context)?.pack(&scattered, rule, rounds / 4, context, random)?;
        if complete {
            return Ok(Some(packed));
        }
        let mut layout = if random.below(2) == 0 { packed } else { scattered };
        if separate(problem, &mut layout, Separation { penalty: 1.0, growth: 0.5, rounds }, context, random)?
        {
            return Ok(Some(layout));
        }
    }
    Ok(None)
}
