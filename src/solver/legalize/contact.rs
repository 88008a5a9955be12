//! The contact stage: off the grid, blocks that overlap push one another apart and squeeze soft shapes,
//! against the pull of the wires. It is an augmented Lagrangian method, run as damped dynamics.

use multiversion::multiversion;
use rayon::prelude::*;

use crate::base::{control::Stage, error::Result};
use crate::solver::geometry::{Bounds, Node, Pose, touching_pairs};
use crate::solver::kernel::simd::{each, join, max, min};
use crate::solver::objective::{SmoothCost, Smoothing};
use crate::solver::{context::Context, local::orient_blocks, problem::Problem};
use crate::solver::{parameters::Parameters, term::Terms};

/// Steps between searches for near pairs.
const PERIOD: usize = 16;
/// Rounds of `PERIOD` steps until shapes have settled and orientations are first chosen, and between choices.
const ORIENT_ROUNDS: [usize; 2] = [6, 16];
/// A push crosses about this many blocks in the stage. A wider layout starts stiffer, to spring back in time.
const SPRING_BACK_BLOCKS: f64 = 39.0;
/// Blocks per task, below which threads cost more than they save.
const GRAIN: usize = 1024;
/// The share of the way that a multiplier moves towards its force in a step.
const DRIFT: f32 = 0.03;
/// The share of its velocity that a block keeps in a step.
const MOMENTUM: f32 = 0.92;
/// The factor on the forces of the terms, which have to hold against contacts here.
const FIRMNESS: f32 = 3.0;

/// Softness is the depth, in mean sides, to which the mean pull presses one contact: first and last.
#[derive(Clone, Copy)]
pub(crate) struct Stiffening {
    pub steps: usize,
    pub softness: [f64; 2],
}

impl Stiffening {
    pub fn after_global(parameters: &Parameters) -> Self {
        Self { steps: parameters.legalize.contact_steps, softness: [0.1, 0.003] }
    }
}

#[derive(Clone, Copy)]
struct Pair {
    ends: [u32; 2],
    /// The force at zero depth, per axis. Only the axis of least depth has one.
    multipliers: [f32; 2],
    /// The force that the contact bears however short it is: the pull of its weaker block.
    grip: f32,
}

#[derive(Clone, Copy)]
struct Body {
    area: f32,
    widths: [f32; 2],
    /// Left, bottom, right and top of its region, and their multipliers.
    walls: [f32; 4],
    wall_multipliers: [f32; 4],
    /// Of x, y and the logarithm of the width.
    velocity: [f32; 3],
    /// In contacts: how hard the block is to move.
    mass: f32,
    pull: f32,
}

#[derive(Clone, Copy)]
struct Constants {
    gamma: f32,
    /// Pairs this near are listed. A step is a fifth of it, so few blocks outrun the list.
    reach: f64,
    stiffness: f32,
    /// Blocks keep this far apart, so that what is left of the depth is no overlap.
    margin: f32,
    /// Per unit of a contact's length: the force that it bears, and its sideways push beyond that.
    strength: f32,
    shear: f32,
    max_step: f32,
    /// The mass of a unit of pull.
    wire_mass: f32,
}

struct State {
    /// The blocks, and then the obstacles.
    nodes: Vec<Node>,
    bodies: Vec<Body>,
    pairs: Vec<Pair>,
    cost_gradient: Vec<Node>,
    contact_gradient: Vec<Node>,
}

impl State {
    fn new(problem: &Problem, layout: &[Pose], terms: &Terms) -> Self {
        let nodes: Vec<Node> =
            layout.iter().map(Pose::node).chain(problem.obstacles.iter().map(Bounds::node)).collect();
        let body = |(index, pose): (usize, &Pose)| {
            let block = &problem.blocks[index];
            Body {
                area: (pose.size[0] * pose.size[1]) as f32,
                widths: block.widths(pose.orientation).map(|width| width as f32),
                walls: block.region.edges(),
                wall_multipliers: [0.0; 4],
                velocity: [0.0; 3],
                mass: 1.0,
                pull: problem.objective.pull(index) as f32 + FIRMNESS * terms.pull(index) as f32,
            }
        };
        let (cost_gradient, contact_gradient) = (vec![[0.0; 4]; layout.len()], vec![[0.0; 4]; nodes.len()]);
        let bodies = layout.iter().enumerate().map(body).collect();
        Self { bodies, pairs: Vec::new(), nodes, cost_gradient, contact_gradient }
    }

    /// Lists the pairs within twice `reach`. Those that stay keep their multipliers.
    fn find_pairs(&mut self, reach: f64) {
        let boxes: Vec<Bounds> = self.nodes.iter().map(|node| Bounds::of_node(node).grown(reach)).collect();
        let mut old = std::mem::take(&mut self.pairs).into_iter().peekable();
        let pair = |ends: [u32; 2]| {
            while old.next_if(|pair| pair.ends < ends).is_some() {}
            let pulls = ends.iter().filter_map(|&end| self.bodies.get(end as usize)).map(|body| body.pull);
            let new = || Pair { ends, multipliers: [0.0; 2], grip: pulls.fold(f32::MAX, min) };
            old.next_if(|pair| pair.ends == ends).unwrap_or_else(new)
        };
        self.pairs = touching_pairs(&boxes, self.bodies.len()).into_iter().map(pair).collect();
        let mut contacts = vec![[1.0f32; 2]; self.nodes.len()];
        for &Pair { ends, .. } in &self.pairs {
            let [a, b] = ends.map(|end| &boxes[end as usize]);
            let axis = usize::from(a.depth(b, 1) < a.depth(b, 0));
            ends.into_iter().for_each(|end| contacts[end as usize][axis] += 1.0);
        }
        self.bodies.iter_mut().zip(contacts).for_each(|(body, [x, y])| body.mass = x.max(y));
    }

    fn write(&self, problem: &Problem, layout: &mut [Pose]) {
        for ((pose, block), node) in layout.iter_mut().zip(&problem.blocks).zip(&self.nodes) {
            *pose = block.pose_of(node, pose.orientation);
        }
    }
}

/// Along a pair's shallower axis, `force = min(max(multiplier + stiffness * depth, 0), strength)`, and the
/// multiplier drifts toward it. Returns the area of overlap.
#[multiversion(targets = "simd")]
fn push_pairs(pairs: &mut [Pair], nodes: &[Node], constants: &Constants, gradient: &mut [Node]) -> f32 {
    let (&Constants { stiffness, margin, strength, shear, .. }, mut overlap) = (constants, 0.0);
    gradient.fill([0.0; 4]);
    for Pair { ends, multipliers, grip } in pairs {
        let (a, b) = (nodes[ends[0] as usize], nodes[ends[1] as usize]);
        let apart = [b[0] - a[0], b[1] - a[1]];
        let depth = each::<2>(|k| (a[k + 2] + b[k + 2]) / 2.0 - apart[k].abs());
        let capped = each::<2>(|k| min(depth[k], min(a[k + 2], b[k + 2])));
        let face = each::<2>(|k| max(capped[1 - k], 0.0));
        overlap += face[0] * face[1];
        let along_x = f32::from(u8::from(depth[0] <= depth[1]));
        let active = [along_x, 1.0 - along_x];
        let spring = each::<2>(|k| active[k] * max(multipliers[k] + stiffness * (capped[k] + margin), 0.0));
        let most = each::<2>(|k| strength * face[k] + *grip);
        let held = each::<2>(|k| min(spring[k], most[k]));
        *multipliers = each(|k| multipliers[k] + DRIFT * (held[k] - multipliers[k]));
        // A contact that gives way slides out sideways.
        let force = each::<2>(|k| held[k] + if spring[1 - k] > most[1 - k] { shear * face[k] } else { 0.0 });
        let push = [force[0].copysign(apart[0]), force[1].copysign(apart[1])];
        for (end, sign) in [(ends[0], 1.0), (ends[1], -1.0)] {
            let part = [sign * push[0], sign * push[1], force[0] / 2.0, force[1] / 2.0];
            let sum = &mut gradient[end as usize];
            *sum = each(|k| sum[k] + part[k]);
        }
    }
    overlap
}

/// The gradient of a block's contacts with the walls of its region, which are twice as stiff as a pair's.
#[inline(always)]
fn push_walls(body: &mut Body, node: &Node, &Constants { stiffness, margin, .. }: &Constants) -> Node {
    let (walls, multipliers) = (body.walls, body.wall_multipliers);
    let beyond = [walls[0] - node[0], walls[1] - node[1], node[0] - walls[2], node[1] - walls[3]];
    let depth: [f32; 4] = each(|k| beyond[k] + node[2 + k % 2] / 2.0 + margin);
    let force: [f32; 4] = each(|k| max(multipliers[k] + 2.0 * stiffness * depth[k], 0.0));
    body.wall_multipliers = each(|k| multipliers[k] + DRIFT * (force[k] - multipliers[k]));
    [force[2] - force[0], force[3] - force[1], (force[0] + force[2]) / 2.0, (force[1] + force[3]) / 2.0]
}

/// `velocity = momentum * velocity - gradient / mass`, in x, y and the logarithm of the width.
#[multiversion(targets = "simd")]
fn move_bodies(bodies: &mut [Body], nodes: &mut [Node], gradients: [&[Node]; 2], constants: &Constants) {
    let &Constants { stiffness, max_step, wire_mass, .. } = constants;
    let gradients = gradients[0].iter().zip(gradients[1]);
    for ((body, node), (by_cost, by_pairs)) in bodies.iter_mut().zip(nodes).zip(gradients) {
        let ([x, y, width, height], by_walls) = (*node, push_walls(body, node, constants));
        let slope: Node = each(|k| by_cost[k] + by_pairs[k] + by_walls[k]);
        let yielding = 1.0 / (stiffness * (body.mass + wire_mass * body.pull));
        let longer = max(width, height);
        let pushes = [slope[0], slope[1], (slope[2] * width - slope[3] * height) * 2.0 / (longer * longer)];
        // A width changes by at most 5% a step, where 1 + v is still e^v.
        let limits = [max_step, max_step, min(max_step / longer, 0.05)];
        let wanted: [f32; 3] = each(|k| MOMENTUM * body.velocity[k] - yielding * pushes[k]);
        body.velocity = each(|k| min(max(wanted[k], -limits[k]), limits[k]));
        let stretched = width * (1.0 + body.velocity[2]);
        let width = min(max(stretched, body.widths[0]), body.widths[1]);
        body.velocity[2] = if width == stretched { body.velocity[2] } else { 0.0 };
        *node = [x + body.velocity[0], y + body.velocity[1], width, body.area / width];
    }
}

impl Constants {
    /// `depth` is what the mean pull presses a contact to, and `strength` what a unit of its length bears.
    fn new(side: f64, pull: f64, depth: f64, strength: f64) -> Self {
        // The objective is smoothed over about a contact's depth, and never so little that it rattles.
        let gamma = 0.5 * depth + 0.01 * side;
        let reach = depth.clamp(0.06 * side, 0.2 * side);
        Self {
            gamma: gamma as f32,
            reach,
            strength: strength as f32,
            shear: strength.min(pull / depth) as f32,
            stiffness: (pull / depth) as f32,
            margin: (0.001 * side) as f32,
            max_step: (0.2 * reach) as f32,
            wire_mass: (0.3 * depth / (gamma * pull)) as f32,
        }
    }
}

/// Returns the area of overlap and the objective.
fn step(state: &mut State, cost: &mut SmoothCost, terms: &Terms, constants: &Constants) -> (f32, f64) {
    let State { nodes, bodies, pairs, cost_gradient, contact_gradient } = state;
    let pushes = || push_pairs(pairs, nodes, constants, contact_gradient);
    let values = join(bodies.len(), pushes, || cost.gradient(nodes, constants.gamma, cost_gradient));
    terms.add_gradient(nodes, constants.gamma, FIRMNESS, cost_gradient);
    let gradients = cost_gradient.par_chunks(GRAIN).zip(contact_gradient.par_chunks(GRAIN));
    let parts = bodies.par_chunks_mut(GRAIN).zip(nodes.par_chunks_mut(GRAIN)).zip(gradients);
    parts.for_each(|((bodies, nodes), gradients)| move_bodies(bodies, nodes, gradients.into(), constants));
    values
}

/// Leaves the layout nearly free of overlap, unless hard blocks jam.
pub(crate) fn relax(
    problem: &Problem,
    layout: &mut [Pose],
    stiffening: Stiffening,
    context: &Context,
) -> Result<()> {
    let side = problem.mean_side();
    let pull = problem.mean_pull();
    let mut terms = problem.terms();
    let mut state = State::new(problem, layout, &terms);
    let mut cost = SmoothCost::new(&problem.objective, layout, Smoothing::WeightedAverage);
    let reorient = context.parameters.reorient && problem.objective.has_offsets();
    let wires = problem.objective.value(layout);
    let pressure = (wires / problem.movable_area()).max(pull / side);
    let softest = stiffening.softness[0] * (SPRING_BACK_BLOCKS / (layout.len() as f64).sqrt()).min(1.0);
    let rounds = stiffening.steps.div_ceil(PERIOD);
    for round in 0..rounds {
        let fraction = round as f64 / rounds as f64;
        let depth = side * softest * (stiffening.softness[1] / softest).powf(fraction);
        // Contacts bear twice the pressure of the wires at first, and ten times at the end.
        let constants = Constants::new(side, pull, depth, pressure * 2.0 * 5f64.powf(fraction));
        state.find_pairs(constants.reach);
        if !terms.is_empty() {
            state.write(problem, layout);
            terms.follow(layout, wires);
        }
        let (overlap, value) =
            (0..PERIOD).fold((0.0, 0.0), |_, _| step(&mut state, &mut cost, &terms, &constants));
        context.report(Stage::Legalize, fraction, value, f64::from(overlap) / problem.movable_area())?;
        if !problem.objective.ranges.is_empty() {
            state.write(problem, layout);
            cost.follow(&problem.objective, layout);
        }
        if reorient && round % ORIENT_ROUNDS[1] == ORIENT_ROUNDS[0] {
            state.write(problem, layout);
            orient_blocks(problem, layout, layout.len());
            cost.orient(&problem.objective, layout);
            for ((body, block), pose) in state.bodies.iter_mut().zip(&problem.blocks).zip(&*layout) {
                body.widths = block.widths(pose.orientation).map(|width| width as f32);
            }
        }
    }
    state.write(problem, layout);
    Ok(())
}
