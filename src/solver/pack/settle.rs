//! Settling: with their order given, all blocks move and reshape at once, and an open outline closes in on
//! them.
//!
//! Damped dynamics under the pull of the objective keep each contact, wall and condition by a Gauss-Seidel
//! step and a multiplier. A projection then makes them hold exactly.

use std::collections::HashMap;

use super::project::{LOST, corner_conditions, project_as_is, project_fluid};
use crate::base::error::Result;
use crate::solver::constraints::{Condition, Scene};
use crate::solver::geometry::{Layout, Node, Piece, per_axis};
use crate::solver::legalize::bodies::{Body, Contact, Restraint, breach, moved, near_walls};
use crate::solver::legalize::projection::SOFTNESS;
use crate::solver::objective::{SmoothCost, Smoothing};
use crate::solver::problem::{Attempt, Fluid, Problem};
use crate::solver::{context::Context, terms::Grips, tolerance::CONDITION};

/// Steps between readings of the contacts and links.
const PERIOD: usize = 8;
const ROUNDS: usize = 48;
/// The rounds in which the order may still change. Preferred links that do not hold by then are given up.
const FLUID_ROUNDS: usize = 33;
/// How far the mean pull moves a block in one step, in mean sides: first and last.
const STEP: [f64; 2] = [0.01, 0.0005];
const MOMENTUM: f64 = 0.85;
/// Of the wirelength, in steps.
const SMOOTHING: f64 = 4.0;
/// What is left of a multiplier after a round in which its contact is along the other axis.
const FADE: f64 = 0.8;
/// The share of the way that a multiplier moves towards its force in a step.
const DRIFT: f64 = 0.05;
/// In mean sides: boxes this near have a contact, and they keep this far apart, so that the projection has
/// room.
const REACH: f64 = 0.3;
const MARGIN: f64 = 3e-4;
/// The pressure across one mean side counts as this much depth, in mean sides, when a contact chooses its
/// axis. So a slight one under a heavy load slides off.
const SHEAR: f64 = 0.05;
/// The most that a contact bears, in pressures across one mean side. A link bears twice that.
const STRENGTH: f64 = 30.0;
/// The outline closes in as if area had this weight, even where it has none.
const LEAST_AREA_WEIGHT: f64 = 0.01;

struct Loaded<R> {
    restraint: R,
    /// The gap that it keeps.
    margin: f64,
    multiplier: f64,
    /// The most force that it bears.
    most: f64,
}

impl<R: Restraint> Loaded<R> {
    #[inline(always)]
    fn press(&self, bodies: &mut [Body]) {
        if self.multiplier != 0.0 {
            self.restraint.push(self.multiplier, bodies);
        }
    }

    /// Gives it the force that makes it hold, within its bounds.
    #[inline(always)]
    fn keep(&mut self, bodies: &mut [Body]) {
        let Self { restraint, margin, multiplier, most } = self;
        let excess = restraint.value(bodies) + *margin;
        if !restraint.is_equation() && excess <= 0.0 && *multiplier == 0.0 {
            return;
        }
        let wanted = *multiplier + excess / restraint.compliance(bodies).max(f64::MIN_POSITIVE);
        let force = wanted.min(*most).max(if restraint.is_equation() { -*most } else { 0.0 });
        restraint.push(force - *multiplier, bodies);
        *multiplier += DRIFT * (force - *multiplier);
    }
}

struct Pair {
    ends: [u32; 2],
    contact: Loaded<Contact>,
    /// What is left of its multiplier along the other axis.
    former: f64,
}

/// Tells a condition from others over the rounds: its bodies, and the signs of what it asks of each.
fn key(condition: &Condition) -> u64 {
    let part = |center: f64, size: f64| u64::from(center > 0.0) + 2 * u64::from(size > 0.0);
    condition.linear.summands().iter().fold(u64::from(condition.is_equation()), |key, each| {
        key.rotate_left(16)
            ^ ((each.block() as u64) << 4
                | (each.axis() as u64) << 3
                | part(each.by_center, each.by_size) << 1)
    })
}

struct Settler<'a> {
    whole: &'a Problem,
    /// The blocks, the obstacles, and then the `corner`.
    bodies: Vec<Body>,
    /// The body that is the upper right corner of an open outline.
    corner: Option<usize>,
    layout: Layout,
    /// What the ends of the pairs are numbers of.
    pieces: Vec<Piece>,
    pairs: Vec<Pair>,
    conditions: Vec<Loaded<Condition>>,
    grips: Grips,
    /// The objective that shares are taken of, and the force with which it presses across one mean side.
    wires: f64,
    pressure: f64,
}

impl Settler<'_> {
    fn read_contacts(&mut self, is_fluid: bool) {
        let side = self.grips.side;
        let shear = if is_fluid { SHEAR * side / self.pressure } else { 0.0 };
        // A margin would hold apart what constraints put together.
        let is_free = |end: u32| {
            let owner = self.pieces[end as usize].owner as usize;
            owner < self.layout.len() && !self.whole.constraints.binds(owner)
        };
        let mut old = std::mem::take(&mut self.pairs).into_iter().peekable();
        let pair = |ends: [u32; 2]| {
            while old.next_if(|pair| pair.ends < ends).is_some() {}
            let mut multipliers = [0.0; 2];
            let margin = match old.next_if(|pair| pair.ends == ends) {
                Some(Pair { contact, former, .. }) => {
                    multipliers = [FADE * former; 2];
                    multipliers[contact.restraint.axis()] = contact.multiplier;
                    contact.margin
                }
                None if ends.into_iter().any(is_free) => MARGIN * side,
                None => 0.0,
            };
            let restraint =
                Contact::between(ends, &self.pieces, &self.bodies, multipliers.map(|force| shear * force));
            let multiplier = multipliers[restraint.axis()];
            let contact = Loaded { restraint, margin, multiplier, most: STRENGTH * self.pressure };
            Pair { ends, contact, former: multipliers[1 - restraint.axis()] }
        };
        let pairs = Contact::near_pairs(&self.pieces, &self.bodies, self.layout.len(), REACH * side)
            .into_iter()
            .map(pair)
            .collect();
        self.pairs = pairs;
    }

    fn read_conditions(&mut self, is_fluid: bool) {
        let Self { whole, corner, layout, grips, bodies, .. } = &*self;
        let old: HashMap<u64, f64> =
            self.conditions.iter().map(|each| (key(&each.restraint), each.multiplier)).collect();
        let loaded = |restraint: Condition, most: f64| Loaded {
            restraint,
            margin: 0.0,
            multiplier: old.get(&key(&restraint)).copied().unwrap_or(0.0),
            most,
        };
        let strength = STRENGTH * self.pressure;
        let bounds =
            whole.open.iter().zip(*corner).flat_map(|(open, corner)| corner_conditions(open, corner));
        let walls = near_walls(whole, bodies, *corner, REACH * grips.side).into_iter().chain(bounds);
        let mut conditions: Vec<_> = walls.map(|wall| loaded(wall, strength)).collect();
        for link in whole
            .constraints
            .links(&Scene { corner: *corner, ..whole.constraints.rough_scene(layout) })
            .iter()
        {
            let excess = |each: &Condition| each.excess(each.value(bodies));
            let way = breach(link.conditions, bodies);
            let price = whole.constraints.price(&link);
            let is_stuck = |each: &Condition| each.linear.summands().is_empty() && excess(each) > CONDITION;
            let is_lost = !is_fluid && price.is_some() && way > LOST * grips.side;
            if !is_lost && !link.conditions.iter().any(is_stuck) {
                let most = grips.limit(price, self.wires).force(2.0 * strength, way);
                conditions.extend(link.conditions.iter().map(|&condition| loaded(condition, most)));
            }
        }
        self.conditions = conditions;
    }

    fn keep_all(&mut self) {
        let bodies = &mut self.bodies;
        self.conditions.iter().for_each(|each| each.press(bodies));
        self.pairs.iter().for_each(|pair| pair.contact.press(bodies));
        self.conditions.iter_mut().for_each(|each| each.keep(bodies));
        self.pairs.iter_mut().for_each(|pair| pair.contact.keep(bodies));
    }

    fn run_dynamics(&mut self, problem: &Problem, context: &Context) -> Result<()> {
        let count = self.layout.len();
        let side = self.grips.side;
        let pull = problem.mean_pull();
        let weight = problem.area_weight_at(self.wires);
        let pulls: Vec<f64> = (0..count).map(|block| problem.objective.pull(block)).collect();
        let mut cost = SmoothCost::new(&problem.objective, &self.layout, Smoothing::WeightedAverage);
        // The constraints are among the conditions here.
        let mut terms = Problem { constraints: problem.constraints.replaced([]), ..problem.clone() }.terms();
        let mut gradient = vec![[0.0; 4]; count];
        let mut before = self.bodies.clone();
        for round in 0..ROUNDS {
            context.check()?;
            let step = side * STEP[0] * (STEP[1] / STEP[0]).powf(round as f64 / ROUNDS as f64);
            let on_corner = self.corner.map(|corner| (corner, self.pressure * (count as f64).sqrt() / 2.0));
            for (body, own) in pulls.iter().copied().enumerate().chain(on_corner) {
                self.bodies[body].set_ease(2.0 * step / (own + pull), SOFTNESS);
            }
            self.layout = moved(&self.layout, &self.bodies);
            self.read_contacts(round < FLUID_ROUNDS);
            self.read_conditions(round < FLUID_ROUNDS);
            terms.follow(&self.layout, self.wires);
            if !problem.objective.ranges.is_empty() {
                cost.follow(&problem.objective, &self.layout);
            }
            for _ in 0..PERIOD {
                let nodes: Vec<Node> = self.bodies[..count].iter().map(Body::node).collect();
                cost.gradient(&nodes, (SMOOTHING * step) as f32, &mut gradient);
                terms.add_gradient(&nodes, (SMOOTHING * step) as f32, 1.0, &mut gradient);
                for index in (0..count).chain(self.corner) {
                    let body = &mut self.bodies[index];
                    let old = std::mem::replace(&mut before[index], *body);
                    body.center = per_axis(|k| body.center[k] + MOMENTUM * (body.center[k] - old.center[k]));
                    body.stretch(MOMENTUM * (body.size[0] / old.size[0] - 1.0));
                    let by_area = |length: f64| weight.max(LEAST_AREA_WEIGHT) * self.wires / length.max(side);
                    body.descend(match gradient.get(index) {
                        Some(slope) => slope.map(|by| (1.0 - weight) * f64::from(by)),
                        None => [by_area(body.center[0]), by_area(body.center[1]), 0.0, 0.0],
                    });
                }
                self.keep_all();
            }
        }
        self.layout = moved(&self.layout, &self.bodies);
        Ok(())
    }
}

/// `problem` is `whole` in the outline that `layout` was made for.
pub(super) fn settle(
    whole: &Problem,
    problem: &Problem,
    layout: Layout,
    context: &Context,
) -> Result<Attempt> {
    let Some(Fluid { problem: fluid, layout }) = whole.fluid(&layout) else {
        let (layout, end) = at_rest(whole, problem, layout, context)?;
        return project_as_is(whole, layout, end, context);
    };
    let (layout, end) = at_rest(&fluid, problem, layout, context)?;
    project_fluid(whole, &fluid, layout, end, context)
}

/// The layout that the dynamics end in, and the upper right corner of an open outline.
fn at_rest(
    whole: &Problem,
    problem: &Problem,
    layout: Layout,
    context: &Context,
) -> Result<(Layout, Option<[f64; 2]>)> {
    let mut bodies = Body::all(whole, &layout);
    let corner = whole.open.as_ref().map(|_| bodies.len());
    bodies.extend(corner.map(|_| Body::rigid(problem.outline.high, [0.0; 2])));
    let grips = Grips::new(problem);
    let spread_out = layout.len() as f64 * grips.side;
    let wires = problem.objective.value(&layout).max(0.1 * spread_out * problem.mean_pull());
    let pressure = (wires / spread_out).max(problem.mean_pull());
    let mut settler = Settler {
        whole,
        bodies,
        corner,
        pieces: whole.pieces(&layout),
        layout,
        pairs: Vec::new(),
        conditions: Vec::new(),
        grips,
        wires,
        pressure,
    };
    settler.run_dynamics(problem, context)?;
    let end = corner.map(|corner| settler.bodies[corner].center);
    Ok((settler.layout, end))
}
