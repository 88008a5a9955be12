//! Floorplanning from scratch: several starts, of which the best go on to each next stage.

use std::time::Instant;

use super::refine::refine;
use crate::base::error::{ErrorKind, Result};
use crate::base::statistics::Statistics;
use crate::solver::global::{self, GlobalResult};
use crate::solver::legalize::{Legal, Stiffening, legalize};
use crate::solver::{
    context::Context, geometry::Layout, parameters::StartParameters, problem::Problem, random::Random,
};

/// The results of global floorplanning, best first, each with the seed for its later stages.
#[derive(Debug)]
pub(crate) struct Candidates(pub(super) Vec<(GlobalResult, u64)>);

/// The contact stage's softness after global floorplanning.
const SOFTNESS: [f64; 2] = [0.1, 0.003];

/// The better half of the starts.
pub(super) fn spread(problem: &Problem, context: &Context) -> Result<Candidates> {
    let StartParameters { least, most, budget, .. } = context.parameters.starts;
    let count = (budget / problem.blocks.len()).clamp(least, most[usize::from(!problem.macros().is_empty())]);
    let start = |_, context: &Context, random: &mut Random| {
        Ok((global::floorplan(problem, context, random)?, random.seed()))
    };
    let cost = |(rough, _): &(GlobalResult, u64)| problem.objective.value(&rough.layout);
    let mut candidates = context.starts(0..count, &mut Random::new(context.parameters.seed), start, cost)?;
    candidates.truncate(count.div_ceil(2));
    Ok(Candidates(candidates))
}

/// Legalizes the candidates and refines the best. Returns it and the candidate it came from.
pub(super) fn finish<'a>(
    problem: &Problem,
    candidates: &'a Candidates,
    context: &Context,
    statistics: &mut Statistics,
) -> Result<Option<(Layout, &'a GlobalResult)>> {
    let stiffening = Stiffening { steps: context.parameters.legalize.contact_steps, softness: SOFTNESS };
    let clock = Instant::now();
    let attempts = context.side_by_side(candidates.0.iter().collect(), |(rough, seed), context| {
        let mut random = Random::new(*seed);
        Ok(legalize(problem, &rough.layout, stiffening, context, &mut random)?
            .map(|legal| (legal, rough, random)))
    });
    statistics.legalize_seconds = clock.elapsed().as_secs_f64();
    let mut stop = attempts.iter().find_map(|attempt: &Result<_>| attempt.as_ref().err().cloned());
    let mut finalists: Vec<(Legal, &GlobalResult, Random)> =
        attempts.into_iter().flatten().flatten().collect();
    let length = |(legal, ..): &(Legal, _, _)| problem.objective.value(&legal.layout).to_bits();
    finalists.sort_by_cached_key(length);
    finalists.truncate(context.parameters.starts.finalists);

    let clock = Instant::now();
    if stop.is_none() {
        let ends = context.side_by_side(finalists.iter_mut().collect(), |(legal, _, random), context| {
            refine(problem, &mut legal.layout, legal.fallbacks > 0, context, random)
        });
        stop = ends.into_iter().find_map(Result::err);
    }
    statistics.refine_seconds = clock.elapsed().as_secs_f64();
    statistics.timed_out = f64::from(u8::from(stop.is_some()));
    match (finalists.into_iter().min_by_key(length), stop) {
        (best, Some(error)) if best.is_none() || error.kind() != ErrorKind::TimeLimit => Err(error),
        (best, _) => Ok(best.map(|(legal, rough, _)| {
            statistics.fallbacks = legal.fallbacks as f64;
            (legal.layout, rough)
        })),
    }
}
