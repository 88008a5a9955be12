//! Makes conditions hold exactly, by moving the blocks onto one after the other until all do.

use super::bodies::{Body, Contact, Restraint, breach, moved, near_walls};
use crate::base::error::Result;
use crate::solver::constraints::{Condition, Constraint, Scene, Sense, Summand};
use crate::solver::geometry::{Layout, Pose};
use crate::solver::tolerance::CONDITION;
use crate::solver::{context::Context, problem::Problem};

/// In mean sides: boxes and walls this near are kept apart.
const REACH: f64 = 0.3;
/// Sweeps between readings of the contacts. A projection stops when that many have not lowered its excess by
/// a tenth.
const PATIENCE: usize = 60;
const MAX_READINGS: usize = 300;
/// Blocks are moved this many times as far as they must, which is quicker in long rows.
const OVER_RELAXATION: f64 = 1.6;
/// What is left of a condition's value at the end. The errors of a long row add up.
const RESIDUE: f64 = 1e-4 * CONDITION;
/// How much more readily an edge moves by reshaping its block than by moving it.
pub(crate) const SOFTNESS: f64 = 2.0;
/// The conditions on a block that has no followers.
const USUAL_DEGREE: f64 = 8.0;
/// How often a projection that fails gives up some preferred links.
const CONCESSIONS: i32 = 5;

/// What blocks keep clear of.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Clear {
    OfWalls,
    OfAll,
}

pub(crate) struct Projection<'a> {
    problem: &'a Problem,
    start: &'a [Pose],
    pub bodies: Vec<Body>,
    /// The body that is the outline's upper right corner, if that can move.
    corner: Option<usize>,
    pub required: Vec<Condition>,
    /// The conditions of each preferred link.
    preferred: Vec<Vec<Condition>>,
}

/// Moves the bodies onto each restraint that is broken. Returns by how much they were, in all.
fn sweep<'r, R: Restraint + 'r>(
    all: impl IntoIterator<Item = &'r R>,
    factor: f64,
    bodies: &mut [Body],
) -> f64 {
    let mut total = 0.0;
    for restraint in all {
        let value = restraint.value(bodies);
        let excess = if restraint.is_equation() { value.abs() } else { value };
        if excess > RESIDUE {
            total += excess;
            restraint.push(factor * value / restraint.compliance(bodies).max(1e-30), bodies);
        }
    }
    total
}

impl<'a> Projection<'a> {
    /// Onto the required links, and the preferred ones that are within `reach` of holding. With a `corner`
    /// the outline ends there, and can move.
    pub fn new(
        problem: &'a Problem,
        start: &'a [Pose],
        corner: Option<[f64; 2]>,
        reach: impl Fn(&Constraint) -> f64,
    ) -> Self {
        Self::of_scene(problem, problem.constraints.exact_scene(start), corner, reach)
    }

    /// The same with the links of a scene.
    pub fn of_scene(
        problem: &'a Problem,
        scene: Scene<'a>,
        corner: Option<[f64; 2]>,
        reach: impl Fn(&Constraint) -> f64,
    ) -> Self {
        let start = scene.layout;
        let mut bodies = Body::all(problem, start);
        bodies[..start.len()].iter_mut().for_each(|body| body.set_ease(1.0, SOFTNESS));
        let corner = corner.map(|at| {
            bodies.push(Body::rigid(at, [0.0; 2]));
            bodies.len() - 1
        });
        corner.inspect(|&corner| bodies[corner].set_ease(1.0, 0.0));
        let mut required = Vec::new();
        let mut preferred = Vec::new();
        for link in problem.constraints.links(&Scene { corner, ..scene }).iter() {
            let aimed = |condition: &Condition| match (condition.sense, condition.value(&bodies)) {
                // What holds is not made to hold better.
                (Sense::AtMostZero { spare }, value) if (0.0..=spare).contains(&value) => {
                    Condition { linear: condition.linear + -value, ..*condition }
                }
                _ => *condition,
            };
            let conditions: Vec<Condition> = link.conditions.iter().map(aimed).collect();
            let excess = |each: &Condition| each.excess(each.value(&bodies));
            let is_stuck = |each: &Condition| each.compliance(&bodies) == 0.0;
            let movable = conditions.iter().filter(|each| !is_stuck(each)).copied();
            let constraint = &problem.constraints.all[link.constraint];
            let is_near =
                |each: &Condition| excess(each) <= if is_stuck(each) { CONDITION } else { reach(constraint) };
            if constraint.is_required() {
                required.extend(movable);
            } else if conditions.iter().all(is_near) {
                preferred.push(movable.collect());
            }
        }
        let mut projection = Self { problem, start, bodies, corner, required, preferred };
        projection.set_ease(|_| 1.0, SOFTNESS);
        projection
    }

    /// A block that many follow is as heavy as they are, or they would only pass it to and fro.
    pub fn set_ease(&mut self, ease: impl Fn(usize) -> f64, softness: f64) {
        let mut degrees = vec![0.0f64; self.bodies.len()];
        self.conditions()
            .flat_map(|each| each.linear.summands())
            .for_each(|each| degrees[each.block()] += 1.0);
        for (block, body) in self.bodies[..self.start.len()].iter_mut().enumerate() {
            body.set_ease(ease(block) / (degrees[block] / USUAL_DEGREE).max(1.0), softness);
        }
    }

    /// Makes each equation hold by moving only blocks that none before it has. That takes one pass along a
    /// chain, where sweeps take as many as the square of its length.
    fn follow_chains(&mut self) {
        let Self { bodies, required, preferred, .. } = self;
        let mut is_set = vec![[false; 2]; bodies.len()];
        for condition in required.iter().chain(preferred.iter().flatten()).filter(|each| each.is_equation()) {
            let is_free = |each: &&Summand| !is_set[each.block()][each.axis()];
            let free: Vec<&Summand> = condition.movers().filter(is_free).collect();
            let step = condition.value(bodies) / free.iter().map(|each| each.by_center.powi(2)).sum::<f64>();
            for each in free {
                bodies[each.block()].center[each.axis()] -= step * each.by_center;
                is_set[each.block()][each.axis()] = true;
            }
        }
    }

    pub fn conditions(&self) -> impl Iterator<Item = &Condition> {
        self.required.iter().chain(self.preferred.iter().flatten())
    }

    /// Returns whether all conditions hold.
    pub fn run(&mut self, clear: Clear, context: &Context) -> Result<bool> {
        let reach = REACH * self.problem.mean_side();
        let factor = if clear == Clear::OfAll { OVER_RELAXATION } else { 1.0 };
        let pieces = &self.problem.pieces(self.start);
        let mut last = f64::INFINITY;
        for reading in 0..MAX_READINGS {
            context.check()?;
            if reading == 1 && clear == Clear::OfWalls {
                self.follow_chains();
            }
            let walls = near_walls(self.problem, &self.bodies, self.corner, reach);
            let pairs = (clear == Clear::OfAll)
                .then(|| Contact::near_pairs(pieces, &self.bodies, self.start.len(), reach));
            let contacts: Vec<Contact> = pairs
                .into_iter()
                .flatten()
                .map(|pair| Contact::between(pair, pieces, &self.bodies, [0.0; 2]))
                .collect();
            let mut excess = 0.0;
            for done in 0..PATIENCE {
                let Self { bodies, required, preferred, .. } = self;
                excess = sweep(&contacts, factor, bodies) + sweep(&walls, factor, bodies);
                excess += sweep(required.iter().chain(preferred.iter().flatten()), factor, bodies);
                match (excess == 0.0, done) {
                    (true, 0) => return Ok(true),
                    // Those sweeps may have brought new pairs together.
                    (true, _) => break,
                    _ => {}
                }
            }
            if excess > 0.9 * last {
                break;
            }
            last = if excess == 0.0 { f64::INFINITY } else { excess };
        }
        Ok(false)
    }

    /// The same, but it gives up the preferred links that are in the way.
    pub fn run_conceding(&mut self, clear: Clear, context: &Context) -> Result<bool> {
        let start = self.bodies.clone();
        for round in 0..=CONCESSIONS {
            if self.run(clear, context)? {
                return Ok(true);
            }
            let breach = |link: &Vec<Condition>| breach(link, &self.bodies);
            let worst = self.preferred.iter().map(breach).fold(0.0, f64::max);
            if worst <= CONDITION || round == CONCESSIONS {
                break;
            }
            // The first to go is the worst alone, as it may be the cause of all others.
            let first = self.preferred.iter().position(|link| breach(link) == worst);
            self.preferred.remove(first.unwrap_or_default());
            self.preferred.retain(|link| breach(link) <= worst * 0.2f64.powi(round * round));
            self.bodies.clone_from(&start);
        }
        Ok(false)
    }

    /// Every pose is a valid one.
    pub fn layout(&self) -> Layout {
        let moved = moved(self.start, &self.bodies);
        let valid = |(index, pose): (usize, &Pose)| match *pose == self.start[index] {
            true => *pose,
            false => self.problem.blocks[index].pose(pose.center, pose.size[0], pose.orientation),
        };
        moved.iter().enumerate().map(valid).collect()
    }
}

/// How much of a channel is closed, in one reading of the links after the other. Gaps that are closed can
/// contradict one another, and those that are widened cannot.
const CLOSINGS: [Option<f64>; 5] = [Some(0.5), Some(0.05), Some(0.0), Some(0.0), None];

/// Runs `project` from `layout`, which gives a layout and whether that is done. Where gaps have a choice of
/// closing or widening, it goes on from there with other choices.
pub(crate) fn with_each_closing<T>(
    problem: &Problem,
    layout: &mut [Pose],
    mut project: impl FnMut(Scene) -> Result<(Layout, Option<T>)>,
) -> Result<Option<T>> {
    let readings = if problem.constraints.least_channel().is_some() { CLOSINGS.len() } else { 1 };
    for closing in CLOSINGS.into_iter().take(readings) {
        problem.orient_bound(layout);
        let (eased, result) = project(Scene { closing, ..problem.constraints.exact_scene(layout) })?;
        layout.copy_from_slice(&eased);
        if result.is_some() {
            return Ok(result);
        }
    }
    Ok(None)
}
