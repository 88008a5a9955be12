//! Floorplanning from scratch: several starts, of which the best go on to each next stage.

use std::time::Instant;

use super::refine::refine;
use crate::base::error::{ErrorKind, Result};
use crate::base::statistics::Statistics;
use crate::solver::geometry::Layout;
use crate::solver::global::{self, GlobalResult};
use crate::solver::legalize::{Attempt, Search, Stiffening, persist, push_apart, rearrange};
use crate::solver::{context::Context, parameters::StartParameters, problem::Problem, random::Random};

/// The results of global floorplanning, best first, each with the seed for its later stages.
#[derive(Debug)]
pub(crate) struct Candidates(pub(super) Vec<(GlobalResult, u64)>);

/// The contact stage's softness after global floorplanning.
const SOFTNESS: [f64; 2] = [0.1, 0.003];

/// What searching is expected to add to the cost of a layout that pushing has left jammed.
const JAM_COST: f64 = 1.02;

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

/// One candidate on its way.
struct Finalist {
    search: Search,
    rough: GlobalResult,
    random: Random,
    /// In a recorded run, its layout before refinement.
    unrefined: Option<Layout>,
}

/// The best layout, legal or not, and the way that it came.
pub(super) struct Finish {
    pub best: Attempt,
    pub rough: GlobalResult,
    pub pushed: Layout,
    pub unrefined: Option<Layout>,
}

type Step = fn(&Problem, &mut Search, &Context, &mut Random) -> Result<()>;

/// Pushes each candidate apart. The most promising come first.
fn push_all(problem: &Problem, candidates: &Candidates, context: &Context) -> Result<Vec<Finalist>> {
    let stiffening = Stiffening { steps: context.parameters.legalize.contact_steps, softness: SOFTNESS };
    let pushed = context.side_by_side(candidates.0.iter().collect(), |(rough, seed), context| {
        let mut random = Random::new(*seed);
        let search = push_apart(problem, &rough.layout, stiffening, context, &mut random)?;
        Ok(Finalist { search, rough: rough.clone(), random, unrefined: None })
    });
    let mut finalists = pushed.into_iter().collect::<Result<Vec<Finalist>>>()?;
    finalists.sort_by_key(|Finalist { search: Search { best, .. }, .. }| {
        (best.cost * if best.is_legal() { 1.0 } else { JAM_COST }).to_bits()
    });
    Ok(finalists)
}

fn advance(problem: &Problem, finalists: &mut [Finalist], step: Step, context: &Context) -> Result<()> {
    let leaders = finalists.iter_mut().take(context.parameters.starts.finalists).collect();
    let each = |finalist: &mut Finalist, context: &Context| {
        step(problem, &mut finalist.search, context, &mut finalist.random)
    };
    context.side_by_side(leaders, each).into_iter().collect()
}

/// Until the first finalists are legal, or nothing is left to try.
fn legalize(problem: &Problem, finalists: &mut Vec<Finalist>, context: &Context) -> Result<()> {
    advance(problem, finalists, rearrange, context)?;
    let Finalist { search, rough, random, .. } = &mut finalists[0];
    // A jam may come from a global result that is twisted. Slower starts cost less than a long search.
    if search.failures > 1 && !context.parameters.paper {
        let (parameters, goal) = (
            context.parameters.with_slower_starts(random.seed()),
            problem.objective.value(&rough.layout) / JAM_COST,
        );
        let mut others = spread(problem, &Context { parameters: &parameters, ..context.silent() })?;
        others.0.truncate(1);
        if problem.objective.value(&others.0[0].0.layout) < goal {
            finalists.splice(..0, push_all(problem, &others, context)?);
            advance(problem, finalists, rearrange, context)?;
        }
    }
    advance(problem, finalists, persist, context)
}

/// Legalizes the candidates and refines the best.
pub(super) fn finish(
    problem: &Problem,
    candidates: &Candidates,
    context: &Context,
    statistics: &mut Statistics,
) -> Result<Finish> {
    let clock = Instant::now();
    let mut finalists = push_all(problem, candidates, context)?;
    let mut end = legalize(problem, &mut finalists, context);
    statistics.legalize_seconds = clock.elapsed().as_secs_f64();
    finalists.sort_by_key(|finalist| finalist.search.best.rank());
    for finalist in finalists.iter_mut().filter(|_| context.parameters.record) {
        finalist.unrefined = Some(finalist.search.best.layout.clone());
    }
    end = end.and_then(|()| advance(problem, &mut finalists, refine, context));
    statistics.refine_seconds = clock.elapsed().as_secs_f64() - statistics.legalize_seconds;
    statistics.timed_out = f64::from(u8::from(end.is_err()));
    let best = finalists.into_iter().min_by_key(|finalist| finalist.search.best.rank());
    let Finalist { search, rough, unrefined, .. } = best.expect("there is a candidate");
    statistics.fallbacks = search.failures as f64;
    match end {
        Err(error) if error.kind() != ErrorKind::TimeLimit || !search.best.is_legal() => Err(error),
        _ => Ok(Finish { best: search.best, rough, pushed: search.rough.layout, unrefined }),
    }
}
