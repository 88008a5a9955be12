//! Refinement: steps from one legal layout to another, each kept only if it lowers the objective.

use crate::base::{control::Stage, error::Result};
use crate::solver::geometry::{Layout, Pose};
use crate::solver::legalize::{Stiffening, clear, relax};
use crate::solver::local::{Cooling, MAX_BLOCKS, TILE_BLOCKS, anneal, orient_blocks, slide_all};
use crate::solver::problem::{Problem, Tile, for_each_window};
use crate::solver::{context::Context, random::Random};

/// With this share of the area soft, reshaping absorbs the overlap that annealing leaves.
const SOFT_SHARE: f64 = 0.1;
/// The contact stage after an anneal, which starts from less overlap than global floorplanning leaves.
const AFTER_ANNEAL: Stiffening = Stiffening { steps: 256, softness: [0.05, 0.003] };
/// Cheap overlap, with multipliers on the density, pays only with soft blocks and this many sweeps.
const FLUID_SWEEPS: usize = 200;

/// How much overlap annealing may pass through, which depends on how easily it is removed again.
#[derive(Clone, Copy, PartialEq)]
enum OverlapAllowed {
    /// Soft blocks absorb what is left.
    Much,
    /// It has to be annealed away.
    Little,
    /// Next to none: the design was hard to legalize.
    None,
}

impl OverlapAllowed {
    fn cooling(self, sweeps: usize) -> Cooling {
        let is_fluid = self == Self::Much && sweeps >= FLUID_SWEEPS;
        let (temperature, penalty) = match self {
            Self::Much if is_fluid => ([0.015, 0.004], [0.12, 1.0]),
            Self::Much => ([0.02, 0.004], [1.0, 2.0]),
            Self::Little => ([0.1, 0.01], [1.5, 20.0]),
            Self::None => ([0.1, 0.01], [1e4, 1e5]),
        };
        Cooling { sweeps, temperature, penalty, with_multipliers: is_fluid }
    }
}

fn anneal_and_legalize(
    problem: &Problem,
    start: &[Pose],
    sweeps: usize,
    allowed: OverlapAllowed,
    context: &Context,
    random: &mut Random,
) -> Result<Option<Layout>> {
    let mut layout = start.to_vec();
    let cooling = allowed.cooling(sweeps);
    // A large problem is cut into tiles twice, so that the blocks on the first cuts get their turn.
    let (parts, most) = if layout.len() > MAX_BLOCKS { (2, TILE_BLOCKS) } else { (1, MAX_BLOCKS) };
    for part in 0..parts {
        let tiles = Tile::cover(problem, &layout, most, random);
        for_each_window(problem, &mut layout, &tiles, random, |problem, layout, random| {
            anneal(problem, layout, cooling.part(part, parts), context, random)
        })?;
    }
    if allowed == OverlapAllowed::Much && context.parameters.legalize.contact_steps > 0 {
        relax(problem, &mut layout, AFTER_ANNEAL, context)?;
    }
    clear(problem, &layout, context, random)
}

/// The sweeps of one brief anneal. A few dozen blocks gain most from annealing, since the density model
/// says little about them; a handful need few sweeps; very many can afford few.
fn brief_sweeps(blocks: usize) -> usize {
    if blocks > MAX_BLOCKS { 70 } else { blocks.pow(3).div_ceil(10).min((40_000 / blocks).max(250)) }
}

fn polish(problem: &Problem, start: &[Pose], context: &Context, random: &mut Random) -> Result<Layout> {
    let mut layout = start.to_vec();
    if context.parameters.reorient && problem.objective.has_offsets() {
        orient_blocks(problem, &mut layout, start.len());
    }
    slide_all(problem, &mut layout, context, random).map(|()| layout)
}

/// `layout` is legal throughout, so a run that is stopped keeps what it has gained.
pub(crate) fn refine(
    problem: &Problem,
    layout: &mut Layout,
    was_jammed: bool,
    context: &Context,
    random: &mut Random,
) -> Result<()> {
    let (anneals, brief) = (context.parameters.refine.anneals, brief_sweeps(layout.len()));
    let steps = anneals.len() + context.parameters.refine.slides;
    let mut allowed = match (was_jammed, problem.soft_share() > SOFT_SHARE) {
        (true, _) => OverlapAllowed::None,
        (false, true) => OverlapAllowed::Much,
        (false, false) => OverlapAllowed::Little,
    };
    let mut cost = problem.objective.value(layout);
    for step in 0..steps {
        context.report(Stage::Refine, step as f64 / steps as f64, cost, 0.0)?;
        let trial = match anneals.get(step).map(|length| length * brief) {
            Some(sweeps) => anneal_and_legalize(problem, layout, sweeps, allowed, &context.silent(), random)?,
            None => Some(polish(problem, layout, context, random)?),
        };
        let Some(trial) = trial else {
            allowed = OverlapAllowed::None;
            continue;
        };
        let trial_cost = problem.objective.value(&trial);
        if trial_cost < cost && problem.is_legal(&trial) {
            (*layout, cost) = (trial, trial_cost);
        }
    }
    Ok(())
}
