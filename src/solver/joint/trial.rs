//! One trial of the search: an outline, a start, an anneal and settling.

use super::goal::{Goal, Openness, Solution};
use super::{islands::Condensed, settle::settle, shapes::unify};
use crate::base::error::Result;
use crate::solver::geometry::{Bounds, Layout, Pose, per_axis};
use crate::solver::local::{Cooling, anneal_window};
use crate::solver::problem::{Block, Problem};
use crate::solver::{context::Context, global, random::Random};

/// The whitespace of a fresh trial at an area weight of a half, if all blocks are soft and if all are hard.
const WHITESPACE: [f64; 2] = [0.02, 0.1];
/// The least share of its parent's whitespace that a trial keeps, and the least whitespace to take a share
/// of.
const KEPT: f64 = 0.3;
const LEAST_WHITESPACE: f64 = 0.005;
/// How far the logarithm of the outline's aspect strays in a fresh trial, and from a parent's.
const ASPECT_SPREAD: [f64; 2] = [0.1, 0.03];
/// The least heat after a parent, as a share of that of a fresh trial.
const LEAST_HEAT: f64 = 0.2;
/// One trial in this many changes what its parent left out.
const DOUBTS: usize = 4;

/// Where a trial starts.
#[derive(Clone, Copy)]
pub(super) enum Start<'a> {
    /// From a global floorplan of its own.
    Fresh,
    /// The same, with islands.
    Condensed,
    Rough(&'a [Pose]),
    After(&'a Solution),
}

/// The share of the movable area that can be reshaped.
pub(super) fn softness(problem: &Problem) -> f64 {
    let soft = problem.blocks.iter().filter(|block| block.is_pliant());
    soft.map(|block| block.area).sum::<f64>() / problem.movable_area()
}

/// Overlap can stay cheap where settling will squeeze it out of soft blocks.
fn cooling(problem: &Problem, sweeps: usize, heat: f64) -> Cooling {
    let softness = softness(problem);
    let blend = |hard: f64, soft: f64| hard * (soft / hard).powf(softness);
    Cooling {
        sweeps,
        temperature: [heat * blend(0.2, 0.1), 0.01],
        penalty: [blend(6.0, 2.0), blend(72.0, 15.0)],
        by_depth: 1.5,
        growth: [blend(0.015, 0.01), blend(0.06, 0.03)],
        with_multipliers: false,
        only_pressed: false,
    }
}

/// A later outline is near to its parent's, and tighter the more that area counts.
fn outline(problem: &Problem, open: &Openness, start: Start, random: &mut Random) -> [f64; 2] {
    let (whitespace, aspect, spread) = if let Start::After(parent) = start {
        let free = problem.free_area(&Bounds { low: [0.0; 2], high: parent.size });
        let added = if parent.is_legal() { (0.5 - open.area_weight).max(0.0) } else { 1.0 };
        let whitespace = (free / problem.movable_area() - 1.0).max(LEAST_WHITESPACE);
        (whitespace * (random.between(KEPT, 1.0) + added), parent.size[0] / parent.size[1], ASPECT_SPREAD[1])
    } else {
        let whitespace = WHITESPACE[1] + softness(problem) * (WHITESPACE[0] - WHITESPACE[1]);
        (whitespace * (2.0 - 2.0 * open.area_weight).max(0.5), open.likely_aspect(problem), ASPECT_SPREAD[0])
    };
    open.with_room(problem, whitespace, aspect * (spread * f64::from(random.signed())).exp())
}

/// The preferred relations that a trial leaves out: its parent's, and now and then one more or one less. A
/// link can be held against any wire, so only a trial without it shows whether it is worth its price.
fn omissions(goal: &Goal, start: Start, random: &mut Random) -> Vec<usize> {
    let Start::After(parent) = start else { return Vec::new() };
    let (all, mut omitted) = (&goal.problem.relations.all, parent.omitted.clone());
    let preferred: Vec<usize> = (0..all.len()).filter(|&index| all[index].price.is_finite()).collect();
    if !preferred.is_empty() && random.below(DOUBTS) == 0 {
        let toggled = preferred[random.below(preferred.len())];
        if omitted.extract_if(.., |index| *index == toggled).count() == 0 {
            omitted.push(toggled);
        }
    }
    omitted
}

/// A parent's layout, stretched to the problem's outline.
fn inherited(problem: &Problem, parent: &Solution) -> Layout {
    let stretched = |(pose, block): (&Pose, &Block)| {
        let center = per_axis(|k| pose.center[k] * problem.outline.size()[k] / parent.size[k]);
        match block.orientations.allows(pose.orientation) {
            true => block.pose(center, pose.size[0], pose.orientation),
            false => block.plain_pose(center),
        }
    };
    parent.layout.iter().zip(&problem.blocks).map(stretched).collect()
}

pub(super) fn trial(
    goal: &Goal,
    start: Start,
    sweeps: usize,
    context: &Context,
    random: &mut Random,
) -> Result<Solution> {
    let size =
        goal.open.map_or(goal.problem.outline.size(), |open| outline(goal.problem, &open, start, random));
    let (mut problem, context) = (goal.problem_in(size).into_owned(), &context.silent());
    let omitted = omissions(goal, start, random);
    problem.relations = problem.relations.without(&omitted);
    // `spread` is for the shapes of equal blocks, which change most where they have led to nothing legal.
    let (mut layout, heat, spread) = match start {
        Start::Fresh | Start::Condensed => (global::floorplan(&problem, context, random)?.layout, 1.0, 1.0),
        Start::Rough(layout) => (layout.to_vec(), 1.0, 0.0),
        Start::After(parent) => {
            let heat = random.between(LEAST_HEAT.ln(), 0.0).exp();
            (inherited(&problem, parent), heat, heat * if parent.is_legal() { 0.5 } else { 2.0 })
        }
    };
    let unified = unify(&problem, &mut layout, spread, random);
    if let Start::Condensed = start {
        let mut condensed = Condensed::new(&unified, &layout, random);
        let cooling = cooling(&condensed.problem, sweeps, heat);
        anneal_window(&condensed.problem, &mut condensed.layout, cooling, context, random)?;
        layout = condensed.expanded();
    } else {
        anneal_window(&unified, &mut layout, cooling(&problem, sweeps, heat), context, random)?;
    }
    Ok(Solution { omitted, ..settle(goal, &problem, layout, context)? })
}
