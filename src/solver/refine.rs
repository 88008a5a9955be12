//! Refinement: steps from one legal layout to another, each kept only if it lowers the cost.

use crate::base::{control::Stage, error::Result};
use crate::solver::geometry::Pose;
use crate::solver::legalize::{Search, Stiffening, anneal_and_press, press, relax};
use crate::solver::local::{Cooling, anneal, equalize, orient_blocks, slide_all};
use crate::solver::problem::{Attempt, Problem};
use crate::solver::{context::Context, random::Random};

/// The contact stage after an anneal, which starts from less overlap than global floorplanning leaves.
const AFTER_ANNEAL: Stiffening = Stiffening { steps: 256, softness: [0.05, 0.003] };
/// For soft blocks: overlap is dear enough to bear the pull of the wires.
const FIRM: Cooling = Cooling {
    sweeps: 0,
    temperature: [0.02, 0.004],
    penalty: [1.2, 2.4],
    by_depth: 2.5,
    growth: [0.0; 2],
    with_multipliers: false,
    only_pressed: false,
};
/// Cheap overlap, with multipliers on the density to bear the pull. They need this many sweeps to settle.
const FLUID: Cooling = Cooling {
    sweeps: 120,
    temperature: [0.015, 0.004],
    penalty: [0.15, 1.2],
    with_multipliers: true,
    ..FIRM
};
/// Of pressing, for what soft blocks have not absorbed.
const PASSES: usize = 6;

/// An anneal in which overlap is cheap, as soft blocks will absorb what is left of it.
fn anneal_softly(
    problem: &Problem,
    start: &[Pose],
    sweeps: usize,
    context: &Context,
    random: &mut Random,
) -> Result<Attempt> {
    let mut layout = start.to_vec();
    let cooling = Cooling { sweeps, ..if sweeps >= FLUID.sweeps { FLUID } else { FIRM } };
    anneal(problem, &mut layout, cooling, context, random)?;
    if context.parameters.legalize.contact_steps > 0 {
        relax(&equalize(problem, &mut layout, 0.0, random), &mut layout, AFTER_ANNEAL, context)?;
    }
    press(problem, &mut layout, PASSES, context, random)?;
    Ok(Attempt::new(problem, layout))
}

/// One brief anneal takes about 50 ms: dozens of blocks gain most from many sweeps, as the density model says
/// little about them. A handful have few arrangements to try.
fn brief_sweeps(blocks: usize) -> usize {
    (75_000 / blocks).clamp(70, 1800).min(blocks.saturating_pow(3).div_ceil(10))
}

/// Orients and slides the blocks of a legal layout.
pub(super) fn polish(
    problem: &Problem,
    best: &mut Attempt,
    context: &Context,
    random: &mut Random,
) -> Result<()> {
    for _ in 0..context.parameters.refine.slides {
        let mut layout = best.layout.clone();
        if context.parameters.reorient && problem.objective.has_offsets() {
            orient_blocks(problem, &mut layout, problem.blocks.len());
        }
        slide_all(problem, &mut layout, context, random)?;
        best.keep_better(Attempt::new(problem, layout));
    }
    Ok(())
}

/// The search's best layout is legal throughout, so a run that is stopped keeps what it has gained.
pub(super) fn refine(
    problem: &Problem,
    search: &mut Search,
    context: &Context,
    random: &mut Random,
) -> Result<()> {
    if !search.best.is_legal() {
        return Ok(());
    }
    let parameters = &context.parameters.refine;
    let quiet = &context.silent();
    let report = |done: usize, best: &Attempt| {
        context.report(
            Stage::Refine,
            done as f64 / (parameters.anneals.len() + 1) as f64,
            best.objective,
            0.0,
        )
    };
    let mut is_yielding = problem.is_yielding() && !search.has_begun();
    for (step, length) in parameters.anneals.iter().enumerate() {
        report(step, &search.best)?;
        let start = &search.best.layout;
        let sweeps = length * brief_sweeps(problem.blocks.len());
        let trial = match is_yielding {
            true => anneal_softly(problem, start, sweeps, quiet, random)?,
            false => anneal_and_press(problem, start, sweeps, quiet, random)?,
        };
        is_yielding &= trial.is_legal();
        search.best.keep_better(trial);
    }
    // A result that took a search has more to gain, so it gets one more round of that at any effort.
    if parameters.anneals.is_empty() && parameters.searches && search.has_begun() {
        let sweeps = context.parameters.legalize.first_sweeps;
        search.best.keep_better(anneal_and_press(problem, &search.best.layout, sweeps, quiet, random)?);
    }
    report(parameters.anneals.len(), &search.best)?;
    polish(problem, &mut search.best, context, random)?;
    let goal = search.rough.score.cost + (1.0 - problem.area_weight()) * parameters.tolerance.ln_1p();
    let polished = search.best.score;
    let budget = parameters.budget.sweeps(problem.load());
    while parameters.searches
        && search.best.score.cost > goal
        && !search.has_levelled_off()
        && search.round(problem, budget, quiet, random)?
    {
        report(parameters.anneals.len(), &search.best)?;
    }
    if search.best.score < polished {
        polish(problem, &mut search.best, context, random)?;
    }
    Ok(())
}
