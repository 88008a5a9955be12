//! Generations of trials: first from global floorplans, and then from the best so far.

use super::skyline;
use super::trial::{Start, trial};
use crate::base::{control::Stage, error::Result};
use crate::solver::parameters::PackParameters;
use crate::solver::problem::{Attempt, Problem};
use crate::solver::{context::Context, random::Random};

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
/// Routing this many legs across one block takes as long as the rest of a trial takes for a block.
const LEGS_PER_BLOCK: f64 = 6.0;
/// A handful of blocks have few arrangements: their trials are the work times their number over this.
const FULL_SEARCH_LOAD: f64 = 600.0;

/// As many as the share `effort` of the budget pays for. For a large design that is none.
fn generations(problem: &Problem, parameters: &PackParameters, effort: f64) -> usize {
    if let Some(buses) = &problem.buses {
        // Only trials see the routes, so there is a generation at any size.
        let blocks = problem.load().max(1);
        let load = blocks as f64 + buses.legs.len() as f64 * (blocks as f64).sqrt() / LEGS_PER_BLOCK;
        let trials =
            (parameters.routed_work / load).min(parameters.routed_work * blocks as f64 / FULL_SEARCH_LOAD);
        return (trials / BROOD as f64).ceil() as usize;
    }
    let load = (problem.load() + problem.objective.pin_count() / PINS_PER_VISIT).max(LEAST_LOAD);
    (effort * parameters.budget.sweeps(load) as f64 / (BROOD * parameters.sweeps) as f64).round() as usize
}

pub(crate) struct Packing<'a> {
    pub problem: &'a Problem,
    /// Global floorplans to start from.
    pub roughs: &'a [Attempt],
    /// Whether trials may make global floorplans of their own.
    pub starts_afresh: bool,
    /// The factor on its budget.
    pub effort: f64,
}

impl Packing<'_> {
    /// Adds to `found`, which has the best first. `on_progress` gets each new best, with its generation.
    pub fn search(
        &self,
        found: &mut Vec<Attempt>,
        context: &Context,
        random: &mut Random,
        mut on_progress: impl FnMut(usize, &Attempt),
    ) -> Result<()> {
        let problem = self.problem;
        let parameters = &context.parameters.pack;
        let generations = generations(problem, parameters, self.effort);
        let is_plain = problem.obstacles.is_empty()
            && problem.constraints.is_empty()
            && problem.buses.is_none()
            && self.starts_afresh;
        if generations > 0 && is_plain && problem.softness() < 1.0 && problem.area_weight() > 0.5 {
            let packings = PAIRS_PER_VISIT * parameters.budget.visits / problem.blocks.len().max(100).pow(2);
            found.extend(skyline::densest(problem, packings, context, random)?);
        }
        for generation in 0..generations {
            let best = found.first().filter(|best| best.is_routed());
            let to_beat = best.map(|best| best.score.cost);
            let progress = generation as f64 / generations as f64;
            let stage = if best.is_some() { Stage::Refine } else { Stage::Legalize };
            context.report(stage, progress, best.map_or(0.0, |best| best.objective), 0.0)?;
            let fewest = if best.is_some() { 1 } else { BROOD };
            let parents = (((1.0 - progress) * PARENTS) as usize).clamp(fewest, BROOD).min(found.len());
            let start = |index: usize| match self.roughs.get(index).filter(|_| generation == 0) {
                Some(rough) => Start::Rough(rough),
                None if progress >= FRESH_SHARE && parents > 0 => Start::After(&found[index % parents]),
                None if self.starts_afresh => Start::Fresh,
                None => Start::Rough(&self.roughs[0]),
            };
            let work =
                |start, context: &Context, random: &mut _| trial(problem, start, to_beat, context, random);
            let brood = context.starts((0..BROOD).map(start), random, work, |attempt| attempt.score)?;
            if found.first().is_none_or(|best| brood[0].score < best.score) {
                on_progress(generation, &brood[0]);
            }
            found.extend(brood);
            found.sort_by_key(|attempt| attempt.score);
        }
        Ok(())
    }
}
