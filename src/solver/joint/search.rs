//! Generations of annealing and settling: first from global floorplans, and then from the best so far.

use super::goal::{Goal, Solution};
use super::trial::{Start, softness, trial};
use super::{settle::settle, skyline};
use crate::base::control::Stage;
use crate::base::error::{ErrorKind, Result};
use crate::solver::{context::Context, geometry::Layout, random::Random};

/// The anneal keeps a table of all pairs, and each trial has to settle all blocks.
pub(crate) const MAX_BLOCKS: usize = 600;
/// The trials of one generation.
const BROOD: usize = 4;
/// A visit to a block with this many pins takes twice as long as one to a block with none.
const PINS_PER_VISIT: usize = 60;
/// A smaller design gets the sweeps of one with this many blocks, which make a few generations.
const LEAST_LOAD: usize = 24;
/// The share of the trials that start afresh.
const FRESH_SHARE: f64 = 0.3;
/// The field of parents narrows from this many to one.
const PARENTS: f64 = 6.0;
/// A skyline packing looks at all pairs of blocks. This many take as long as a visit of the anneal.
const PAIRS_PER_VISIT: usize = 300;

fn evolve(goal: &Goal, roughs: &[Layout], found: &mut Vec<Solution>, context: &Context) -> Result<()> {
    let (problem, parameters) = (goal.problem, context.parameters.joint);
    let (blocks, random) = (problem.blocks.len(), &mut Random::new(context.parameters.seed));
    let sweeps = parameters.sweeps;
    let load = (problem.load() + problem.objective.pin_count() / PINS_PER_VISIT).max(LEAST_LOAD);
    let generations = parameters.budget.sweeps(load).div_ceil(BROOD * sweeps);
    if let Some(home) = goal.home {
        found.push(settle(goal, problem, home.to_vec(), context)?);
    }
    let is_plain = problem.obstacles.is_empty() && problem.relations.is_empty() && softness(problem) < 1.0;
    if let Some(open) = goal.open.filter(|open| is_plain && open.area_weight > 0.5) {
        let packings = PAIRS_PER_VISIT * parameters.budget.visits / blocks.max(100).pow(2);
        found.push(skyline::densest(goal, &open, packings, context, random)?);
    }
    for generation in 0..generations * parameters.patience {
        let best = found.first().filter(|best| best.is_legal());
        if best.is_some() && generation >= generations {
            break;
        }
        let (progress, length) =
            (generation as f64 / generations as f64, |best: &Solution| problem.objective.value(&best.layout));
        let stage = if best.is_some() { Stage::Refine } else { Stage::Legalize };
        context.report(stage, progress.min(1.0), best.map_or(0.0, length), 0.0)?;
        let is_fresh =
            goal.home.is_none() && (progress < FRESH_SHARE || (progress >= 1.0 && generation % 2 == 0));
        let parents =
            (((1.0 - progress) * PARENTS) as usize).clamp(if best.is_some() { 1 } else { BROOD }, BROOD);
        let start = |index: usize| match roughs.get(index).filter(|_| generation == 0) {
            Some(rough) => Start::Rough(rough),
            None if (is_fresh || found.is_empty()) && (goal.is_part || goal.home.is_some()) => {
                Start::Rough(&roughs[0])
            }
            None if is_fresh && best.is_none() && generation > 0 => Start::Condensed,
            None if is_fresh || found.is_empty() => Start::Fresh,
            None => Start::After(&found[index % parents.min(found.len())]),
        };
        let longer = sweeps * (1 + generation / generations);
        let work =
            |start, context: &Context, random: &mut Random| trial(goal, start, longer, context, random);
        let brood = context.starts((0..BROOD).map(start), random, work, |_| 0.0)?;
        found.extend(brood.into_iter().map(|solution| Solution { generation, ..solution }));
        found.sort_by(Solution::order);
    }
    Ok(())
}

/// All that was found, the best first, and whether time ran out. `roughs` are global floorplans to start
/// from.
pub(crate) fn search(goal: &Goal, roughs: &[Layout], context: &Context) -> Result<(Vec<Solution>, bool)> {
    let mut found = Vec::new();
    match evolve(goal, roughs, &mut found, context) {
        Err(error) if error.kind() != ErrorKind::TimeLimit || !found.iter().any(Solution::is_legal) => {
            Err(error)
        }
        end => Ok((found, end.is_err())),
    }
}

/// The best of each generation that beat all earlier ones, in their order. `found` has the best first.
pub(crate) fn milestones(found: &[Solution]) -> Vec<&Solution> {
    let mut leaders: Vec<&Solution> = found.iter().collect();
    leaders.dedup_by(|next, kept| next.generation >= kept.generation);
    leaders.reverse();
    leaders
}
