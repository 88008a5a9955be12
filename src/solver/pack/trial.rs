//! One trial of the search: an outline, a start, an anneal and settling.

use std::borrow::Cow;

use super::settle::settle;
use super::wire::{Wiring, with_room};
use crate::base::error::Result;
use crate::solver::local::{Cooling, anneal_window, equalize};
use crate::solver::problem::{Attempt, Needs, Problem};
use crate::solver::{context::Context, global, random::Random};

/// The whitespace of a fresh trial at an area weight of a half, if all blocks are hard and if all are soft.
const HARD_WHITESPACE: f64 = 0.1;
const SOFT_WHITESPACE: f64 = 0.02;
/// The least share of its parent's whitespace that a trial keeps, and the least whitespace to take a share
/// of.
const KEPT: f64 = 0.3;
const LEAST_WHITESPACE: f64 = 0.005;
/// How far the logarithm of the outline's aspect strays in a fresh trial, and from a parent's.
const FRESH_SPREAD: f64 = 0.1;
const INHERITED_SPREAD: f64 = 0.03;
/// The least heat after a parent, as a share of that of a fresh trial.
const LEAST_HEAT: f64 = 0.2;
/// The most rounds of routing, once there is a routed layout and before that.
const ROUNDS: [usize; 2] = [8, 24];

/// Where a trial starts.
#[derive(Clone, Copy)]
pub(super) enum Start<'a> {
    /// From a global floorplan of its own.
    Fresh,
    Rough(&'a Attempt),
    After(&'a Attempt),
}

/// Overlap can stay cheap where settling will squeeze it out of soft blocks.
fn cooling(problem: &Problem, sweeps: usize, heat: f64) -> Cooling {
    let softness = problem.softness();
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
fn outline(problem: &Problem, start: Start, random: &mut Random) -> [f64; 2] {
    let weight = problem.area_weight();
    let mut strayed = |aspect: f64, spread: f64| aspect * (spread * f64::from(random.signed())).exp();
    let aspect = match start {
        Start::Fresh => strayed(problem.likely_aspect(), FRESH_SPREAD),
        Start::Rough(Attempt { size, .. }) => size[0] / size[1],
        Start::After(Attempt { size, .. }) => strayed(size[0] / size[1], INHERITED_SPREAD),
    };
    let whitespace = if let Start::After(parent) = start {
        let added = if parent.is_legal() { (0.5 - weight).max(0.0) } else { 1.0 };
        problem.whitespace_in(parent.size).max(LEAST_WHITESPACE) * (random.between(KEPT, 1.0) + added)
    } else {
        let usual = HARD_WHITESPACE + problem.softness() * (SOFT_WHITESPACE - HARD_WHITESPACE);
        usual * (2.0 - 2.0 * weight).max(0.5)
    };
    problem.size_with(whitespace, aspect)
}

/// `to_beat` is the cost of the best layout so far that is routed.
pub(super) fn trial(
    whole: &Problem,
    start: Start,
    to_beat: Option<f64>,
    context: &Context,
    random: &mut Random,
) -> Result<Attempt> {
    let Some(buses) = &whole.buses else { return settled([whole; 2], start, context, random) };
    let mut needs = buses.least_needs();
    if let Start::After(Attempt { needs: Some(inherited), .. }) = start {
        needs.cover(inherited);
    }
    // Channels would hold blocks to their neighbours in the anneal.
    let loose = with_room(whole, buses, &Needs { areas: needs.areas.clone(), ..Needs::default() });
    let first = settled([&loose, &with_room(whole, buses, &needs)], start, context, random)?;
    let rounds = ROUNDS[usize::from(to_beat.is_none())];
    Wiring { whole, buses, settles: true, rounds, to_beat }.run(first, needs, &context.silent(), random)
}

/// Anneals in the first problem, and settles in the second.
fn settled(
    [whole, roomy]: [&Problem; 2],
    start: Start,
    context: &Context,
    random: &mut Random,
) -> Result<Attempt> {
    let size = whole.open.as_ref().map(|_| outline(whole, start, random));
    let [problem, roomy_sized] =
        [whole, roomy].map(|each| size.map_or(Cow::Borrowed(each), |size| Cow::Owned(each.sized(size))));
    let context = &context.silent();
    let heat = if let Start::After(_) = start { random.between(LEAST_HEAT.ln(), 0.0).exp() } else { 1.0 };
    let mut layout = match start {
        // Blocks that overlap have no sides between them yet.
        Start::Fresh => {
            global::floorplan(&Problem { buses: None, ..(*problem).clone() }, context, random)?.layout
        }
        Start::Rough(from) | Start::After(from) => problem.stretched(&from.layout, from.size),
    };
    // The shapes of equal blocks change most where they have led to nothing legal.
    let spread = match start {
        Start::Fresh => 1.0,
        Start::Rough(_) => 0.0,
        Start::After(parent) => heat * if parent.is_legal() { 0.5 } else { 2.0 },
    };
    let equalized = equalize(&problem, &mut layout, spread, random);
    let cooling = cooling(&problem, context.parameters.pack.sweeps, heat);
    anneal_window(&equalized, &mut layout, cooling, context, random)?;
    settle(roomy, &roomy_sized, layout, context)
}
