//! Legalizing the caller's placement. Each block has a net to where it was, so the methods that shorten wires
//! keep displacement small; and they work in windows, so that blocks far from a fault stay.

use super::constraints::Constraint;
use super::geometry::{Bounds, Layout, Pose, per_axis};
use super::legalize::projection::{Clear, Projection};
use super::legalize::{Leeway, Search, Stiffening, YIELDING_PASSES, anneal_and_press, in_growing_windows};
use super::legalize::{persist, press, push_apart, rearrange, relax, repair};
use super::local::{equalize, orient_blocks};
use super::problem::{Attempt, Problem};
use super::{context::Context, global, random::Random, refine::polish, tolerance::CONDITION};
use crate::base::error::Result;

/// With more overlap than this, as a fraction of the movable area, the blocks are spread out first.
const CROWDED: f64 = 0.3;
/// Overlap that moves of less than this many mean sides remove needs no search.
const SLIGHT: f64 = 1e-3;
/// Passes of moving each free block to the middle of its nets.
const PASSES: usize = 4;
/// The nets to the old places are short and alike, so the contact stage comes to rest sooner than under
/// wires.
const STIFFENING: Stiffening = Stiffening { steps: 160, softness: [0.1, 0.01] };
/// To meet a constraint, a free block moves this many times as readily as one that is to stay, and either
/// moves this many times as readily as it reshapes.
const READINESS: f64 = 30.0;

/// A window hardly ever becomes legal if pushing leaves more overlap than this share of its whitespace: among
/// hard blocks, which a search can still rearrange, and among soft ones.
const HOPELESS_IF_HARD: f64 = 1.0;
const HOPELESS_IF_SOFT: f64 = 0.25;
/// In a window of more soft blocks, pressing that fails takes longer than pushing the next window.
const MOST_PRESSED: usize = 200;
/// The most anneals from the best layout in which blocks find their way back, and the fewest sweeps of one.
const RETURNS: usize = 12;
const RETURN_SWEEPS: usize = 25;

/// The placement that a run starts from.
#[derive(Clone, Copy)]
pub(crate) struct Given<'a> {
    pub layout: &'a [Pose],
    /// The blocks that need not stay near their poses.
    pub is_free: &'a [bool],
    /// Whether blocks may be moved for the sake of a preferred constraint that they break.
    pub seeks: &'a (dyn Fn(&Constraint) -> bool + Sync),
}

/// The weighted median of the edges of a block's nets, where its wires are shortest.
fn best_center(problem: &Problem, layout: &[Pose], block: usize) -> [f64; 2] {
    let nets = &problem.objective;
    let spans =
        nets.of_block(block).map(|net| (nets.span(net, layout, |other| other == block), nets.weights[net]));
    let spans: Vec<(Bounds, f64)> = spans.filter(|(span, _)| !span.is_empty()).collect();
    per_axis(|k| {
        let mut edges: Vec<(f64, f64)> = spans
            .iter()
            .flat_map(|(span, weight)| [(span.low[k], *weight), (span.high[k], *weight)])
            .collect();
        edges.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut left: f64 = spans.iter().map(|(_, weight)| weight).sum();
        let median = edges.iter().find(|(_, weight)| {
            left -= weight;
            left <= 0.0
        });
        median.map_or(layout[block].center[k], |&(edge, _)| edge)
    })
}

/// The given poses, and for each block without one a pose where its wires are short.
pub(crate) fn complete(problem: &Problem, given: &[Option<Pose>], random: &mut Random) -> Layout {
    let Bounds { low, high } = problem.outline;
    let poses = given.iter().zip(&problem.blocks).map(|(pose, block)| {
        pose.unwrap_or_else(|| block.plain_pose(per_axis(|k| random.between(low[k], high[k]))))
    });
    let mut start: Layout = poses.collect();
    for block in (0..PASSES).flat_map(|_| 0..given.len()).filter(|&block| given[block].is_none()) {
        start[block] = problem.blocks[block].plain_pose(best_center(problem, &start, block));
    }
    start
}

/// A block that has moved takes the orientation with the shortest wires in its box; its old one unless
/// another gains.
fn orient_moved(wired: &Problem, start: &[Pose], is_free: &[bool], layout: &mut [Pose]) {
    let mut blocks = wired.blocks.clone();
    for (index, (block, pose)) in blocks.iter_mut().zip(&mut *layout).enumerate() {
        let old = &start[index];
        let is_alike = wired.alike_orientations(index, pose.orientation).allows(old.orientation);
        if block.allows_size(old.orientation, pose.size) && is_alike {
            pose.orientation = old.orientation;
        }
        if !is_free[index] && pose == old {
            block.orientations = old.orientation.into();
        }
    }
    orient_blocks(&wired.with_blocks(blocks), layout, start.len());
}

/// Puts back the blocks whose old places are still free, where that lowers the cost.
fn restore(problem: &Problem, start: &[Pose], best: &mut Attempt) {
    let mut layout = start.to_vec();
    loop {
        let is_at_fault = problem.at_fault(&layout);
        let yields = |&block: &usize| is_at_fault[block] && layout[block] != best.layout[block];
        let yielding: Vec<usize> = (0..layout.len()).filter(yields).collect();
        if yielding.is_empty() {
            return best.keep_better(Attempt::new(problem, layout));
        }
        yielding.into_iter().for_each(|block| layout[block] = best.layout[block]);
    }
}

/// A window that can still grow gets a brief try, as a wider one is easier.
fn try_window(problem: &Problem, start: &[Pose], context: &Context, random: &mut Random) -> Result<Search> {
    let parameters = &context.parameters.in_place;
    let mut layout = start.to_vec();
    if context.parameters.legalize.contact_steps > 0 {
        relax(&equalize(problem, &mut layout, 0.0, random), &mut layout, STIFFENING, context)?;
    }
    let mut search = Search::new(problem, layout.clone(), context);
    let whitespace = problem.free_area(&problem.outline) / problem.movable_area() - 1.0;
    let is_yielding = problem.is_yielding();
    let hopeless = if is_yielding { HOPELESS_IF_SOFT } else { HOPELESS_IF_HARD };
    let has_hope = search.rough.score.fault <= hopeless * whitespace;
    let passes = if has_hope && is_yielding && start.len() <= MOST_PRESSED { YIELDING_PASSES } else { 0 };
    // The start is tried too, as the graphs alone remove slight overlap with less disturbance.
    for (mut layout, passes) in [(layout, passes), (start.to_vec(), 0)] {
        if press(problem, &mut layout, passes, context, random)? {
            search.best.keep_better(Attempt::new(problem, layout));
        }
    }
    if has_hope && (!is_yielding || parameters.searches_yielding) {
        let first_rounds = 4 * context.parameters.legalize.first_sweeps;
        let most = if context.parameters.legalize.persists { usize::MAX } else { first_rounds };
        search.until_legal(problem, parameters.budget.sweeps(start.len()).min(most), context, random)?;
    }
    Ok(search)
}

/// The whole outline gets all that legalization has.
fn try_whole(problem: &Problem, start: &[Pose], context: &Context, random: &mut Random) -> Result<Search> {
    let spread = match global::crowding(problem, start) > CROWDED {
        true => global::floorplan(problem, context, random)?.layout,
        false => start.to_vec(),
    };
    let mut search = push_apart(problem, &spread, STIFFENING, context, random)?;
    // Slight overlap is removed with less disturbance by the graphs alone.
    if let Some(direct) = repair(problem, start, Leeway::NONE, context)? {
        search.best.keep_better(Attempt::new(problem, direct));
    }
    rearrange(problem, &mut search, context, random)?;
    persist(problem, &mut search, context, random)?;
    Ok(search)
}

/// Takes back as much of the search's displacement as it can.
fn move_back(
    problem: &Problem,
    start: &[Pose],
    mut search: Search,
    context: &Context,
    random: &mut Random,
) -> Result<Attempt> {
    if !search.best.is_legal() {
        return Ok(search.best);
    }
    // The first way out of a jam is seldom the one that moves least.
    if search.has_begun() {
        let sweeps = context.parameters.in_place.budget.sweeps(start.len());
        while search.round(problem, sweeps, context, random)? {}
        let returns = RETURNS.min(sweeps / RETURN_SWEEPS);
        for _ in 0..returns {
            let back = anneal_and_press(problem, &search.best.layout, sweeps / returns, context, random)?;
            search.best.keep_better(back);
        }
    }
    polish(problem, &mut search.best, context, random)?;
    restore(problem, start, &mut search.best);
    Ok(search.best)
}

/// Moves the members of constraints to where those hold, whatever is there. A preferred link is met if it is
/// sought, and worth the way.
fn meet_constraints(
    problem: &Problem,
    given: &Given,
    context: &Context,
    random: &mut Random,
) -> Result<Layout> {
    let mut layout = given.layout.to_vec();
    if problem.constraints.is_empty() {
        return Ok(layout);
    }
    let is_met = |each: &&Constraint| each.is_required() || (given.seeks)(each);
    let constraints = problem.constraints.replaced(problem.constraints.all.iter().filter(is_met).cloned());
    equalize(&Problem { constraints, ..problem.clone() }, &mut layout, 0.0, random);
    let reach = |each: &Constraint| {
        each.price.filter(|_| is_met(&each)).map_or(CONDITION, |price| price * problem.rest)
    };
    let mut projection = Projection::new(problem, &layout, None, reach);
    projection.set_ease(|block| if given.is_free[block] { READINESS } else { 1.0 }, READINESS.recip());
    projection.run_conceding(Clear::OfWalls, context)?;
    Ok(projection.layout())
}

/// Removes the faults of `start` in windows around them.
fn in_windows(problem: &Problem, start: &[Pose], context: &Context, random: &mut Random) -> Result<Attempt> {
    let direct = repair(problem, start, Leeway::NONE, context)?.map(|direct| Attempt::new(problem, direct));
    let slight = SLIGHT * problem.mean_side();
    let is_slight = |direct: &&Attempt| {
        direct.is_legal() && direct.layout.iter().zip(start).all(|(new, old)| new.distance(old) < slight)
    };
    let mut layout = direct.as_ref().filter(is_slight).map_or(start, |direct| &direct.layout).to_vec();
    in_growing_windows(problem, &mut layout, random, |window, layout, random| {
        let is_whole = window.outline == problem.outline;
        if is_whole || window.movable_area() <= window.free_area(&window.outline) {
            let search = match is_whole {
                true => try_whole(window, layout, context, random)?,
                false => try_window(window, layout, context, random)?,
            };
            let attempt = move_back(window, layout, search, context, random)?;
            if attempt.is_legal() || is_whole {
                layout.copy_from_slice(&attempt.layout);
            }
        }
        Ok(())
    })?;
    // A window can hold a bank so tightly that it is rearranged, where a slight shift of all would do.
    let mut best = Attempt::new(problem, layout);
    direct.into_iter().for_each(|direct| best.keep_better(direct));
    Ok(best)
}

/// The score is by how far the blocks have moved.
pub(crate) fn legalize_in_place(
    wired: &Problem,
    given: &Given,
    context: &Context,
    random: &mut Random,
) -> Result<Attempt> {
    // Only a block at fault has a choice of ways, and the wires of all would take most of the time.
    let is_at_fault = wired.at_fault(given.layout);
    let problem = &wired.in_place(given.layout, given.is_free, |block| is_at_fault[block]);
    // Displacement is no wirelength to report.
    let context = &context.silent();
    let start = meet_constraints(problem, given, context, random)?;
    let mut best = in_windows(problem, &start, context, random)?;
    if problem.constraints.has_preferences() {
        // What a preference pushes aside shows only once that is legal again.
        let unsought = meet_constraints(problem, &Given { seeks: &|_| false, ..*given }, context, random)?;
        if unsought != start {
            best.keep_better(in_windows(problem, &unsought, context, random)?);
        }
    }
    if context.parameters.reorient {
        orient_moved(wired, given.layout, given.is_free, &mut best.layout);
    }
    Ok(Attempt::new(problem, best.layout))
}
