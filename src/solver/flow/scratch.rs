//! Floorplanning from scratch: several starts, of which the best go on to each next stage.

use std::time::Instant;

use rayon::prelude::*;

use crate::base::error::{ErrorKind, Result};
use crate::base::statistics::Statistics;
use crate::solver::context::Context;
use crate::solver::flow::refine::refine;
use crate::solver::global::{self, GlobalResult};
use crate::solver::legalize::{Legal, Phase, legalize};
use crate::solver::problem::{Layout, Problem, Random};

/// The results of global floorplanning, best first, each with the seed for its later stages.
#[derive(Debug)]
pub(crate) struct Candidates(pub(super) Vec<(GlobalResult, u64)>);

/// Runs `work` on all items in parallel. Only the first reports progress.
fn side_by_side<T: Send, R: Send>(
    items: Vec<T>,
    context: &Context<'_>,
    work: impl Fn(T, &Context<'_>) -> R + Sync,
) -> Vec<R> {
    let run = |(index, item)| work(item, &if index == 0 { *context } else { context.silent() });
    items.into_par_iter().enumerate().with_max_len(1).map(run).collect()
}

/// Starts differ most where large macros can end up in different corners.
fn starts(problem: &Problem, context: &Context<'_>) -> usize {
    let counts = match problem.blocks.len() {
        _ if context.settings.paper => [1, 1, 1],
        2000.. => [1, 1, 4],
        _ if !problem.macros().is_empty() => [1, 4, 16],
        _ => [1, 2, 8],
    };
    context.settings.effort.pick(counts)
}

pub(super) fn spread(problem: &Problem, context: &Context<'_>) -> Result<Candidates> {
    let mut random = Random::new(context.settings.seed);
    let seeds = (0..starts(problem, context)).map(|_| random.seed()).collect();
    let start = |seed: u64, context: &Context<'_>| {
        let mut random = Random::new(seed);
        Ok((global::floorplan(problem, context, &mut random)?, random.seed()))
    };
    let mut candidates: Vec<(GlobalResult, u64)> =
        side_by_side(seeds, context, start).into_iter().collect::<Result<_>>()?;
    candidates.sort_by_cached_key(|(rough, _)| problem.nets.wirelength(&rough.layout).to_bits());
    candidates.truncate(candidates.len().div_ceil(2));
    Ok(Candidates(candidates))
}

/// Legalizes the candidates and refines the best. Returns it and the candidate it came from.
pub(super) fn finish<'a>(
    problem: &Problem,
    candidates: &'a Candidates,
    context: &Context<'_>,
    statistics: &mut Statistics,
) -> Result<Option<(Layout, &'a GlobalResult)>> {
    let phase = Phase { steps: context.settings.effort.pick([192, 400, 1000]), softness: [0.1, 0.003] };
    let clock = Instant::now();
    let attempts = side_by_side(candidates.0.iter().collect(), context, |(rough, seed), context| {
        let mut random = Random::new(*seed);
        Ok(legalize(problem, &rough.layout, phase, context, &mut random)?.map(|legal| (legal, rough, random)))
    });
    statistics.legalize_seconds = clock.elapsed().as_secs_f64();
    let mut stop = attempts.iter().find_map(|attempt: &Result<_>| attempt.as_ref().err().cloned());
    let mut finalists: Vec<(Legal, &GlobalResult, Random)> =
        attempts.into_iter().flatten().flatten().collect();
    let length = |(legal, ..): &(Legal, _, _)| problem.nets.wirelength(&legal.layout).to_bits();
    finalists.sort_by_cached_key(length);
    finalists.truncate(context.settings.effort.pick([1, 1, 2]));

    let clock = Instant::now();
    if stop.is_none() {
        let ends = side_by_side(finalists.iter_mut().collect(), context, |(legal, _, random), context| {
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
