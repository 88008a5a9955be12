//! The contact stage: off the grid, blocks that overlap push one another apart and squeeze soft shapes,
//! against the pull of the wires. It is an augmented Lagrangian method, run as damped dynamics.

use rayon::prelude::*;

use crate::base::control::Stage;
use crate::base::error::Result;
use crate::solver::context::Context;
use crate::solver::kernel::wirelength::{Smoothing, Wirelength};
use crate::solver::kernel::{Node, each, join, max, min, vectorized};
use crate::solver::local::orient_blocks;
use crate::solver::problem::{Bounds, Pose, Problem, touching_pairs};

/// Steps between searches for near pairs.
const PERIOD: usize = 16;
const GRAIN: usize = 1024;
/// The share of the way that a multiplier moves towards its force in a step.
const DRIFT: f32 = 0.03;
const MOMENTUM: f32 = 0.92;

/// A stretch of the stage. Softness is the depth, in typical sides, to which the typical pull
/// presses one contact.
#[derive(Clone, Copy)]
pub(crate) struct Phase {
    pub steps: usize,
    pub softness: [f64; 2],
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
    wire_gradient: Vec<Node>,
    contact_gradient: Vec<Node>,
}

impl State {
    fn new(problem: &Problem, layout: &[Pose]) -> Self {
        let nodes: Vec<Node> =
            layout.iter().map(Pose::node).chain(problem.obstacles.iter().map(Bounds::node)).collect();
        let body = |(index, pose): (usize, &Pose)| {
            let block = &problem.blocks[index];
            let Bounds { low, high } = block.region;
            Body {
                area: block.area as f32,
                widths: block.widths(pose.orientation).map(|width| width as f32),
                walls: [low[0], low[1], high[0], high[1]].map(|wall| wall as f32),
                wall_multipliers: [0.0; 4],
                velocity: [0.0; 3],
                mass: 1.0,
                pull: problem.nets.pull(index) as f32,
            }
        };
        let (wire_gradient, contact_gradient) = (vec![[0.0; 4]; layout.len()], vec![[0.0; 4]; nodes.len()]);
        Self {
            bodies: layout.iter().enumerate().map(body).collect(),
            pairs: Vec::new(),
            nodes,
            wire_gradient,
            contact_gradient,
        }
    }

    /// Lists the pairs within twice `reach`. Those that stay keep their multipliers.
    fn find_pairs(&mut self, reach: f64) {
        let boxes: Vec<Bounds> = self.nodes.iter().map(|node| Bounds::of_node(node).grown(reach)).collect();
        let mut old = std::mem::take(&mut self.pairs).into_iter().peekable();
        let pair = |ends: [u32; 2]| {
            while old.next_if(|pair| pair.ends < ends).is_some() {}
            old.next_if(|pair| pair.ends == ends).unwrap_or(Pair {
                ends,
                multipliers: [0.0; 2],
                grip: ends
                    .iter()
                    .filter_map(|&end| self.bodies.get(end as usize))
                    .map(|body| body.pull)
                    .fold(f32::MAX, min),
            })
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
            *pose = block.pose([node[0].into(), node[1].into()], node[2].into(), pose.orientation);
        }
    }
}

vectorized! {
    /// Returns the area of overlap.
    fn push_pairs(pairs: &mut [Pair], nodes: &[Node], constants: &Constants, gradient: &mut [Node]) -> f32 {
        gradient.fill([0.0; 4]);
        let mut overlap = 0.0;
        for Pair { ends, multipliers, grip } in pairs {
            let (a, b) = (nodes[ends[0] as usize], nodes[ends[1] as usize]);
            let apart = [b[0] - a[0], b[1] - a[1]];
            let depth = each::<2>(|k| (a[k + 2] + b[k + 2]) / 2.0 - apart[k].abs());
            let capped = each::<2>(|k| min(depth[k], min(a[k + 2], b[k + 2])));
            overlap += max(capped[0], 0.0) * max(capped[1], 0.0);
            let along_x = f32::from(u8::from(depth[0] <= depth[1]));
            let active = [along_x, 1.0 - along_x];
            let spring = each::<2>(|k| active[k] * max(multipliers[k] + constants.stiffness * (capped[k] + constants.margin), 0.0));
            let strength = each::<2>(|k| constants.strength * max(capped[1 - k], 0.0) + *grip);
            let held = each::<2>(|k| min(spring[k], strength[k]));
            *multipliers = each::<2>(|k| multipliers[k] + DRIFT * (held[k] - multipliers[k]));
            // A contact that gives way slides out sideways.
            let shear = each::<2>(|k| if spring[1 - k] > strength[1 - k] { constants.shear * max(capped[1 - k], 0.0) } else { 0.0 });
            let force = each::<2>(|k| held[k] + shear[k]);
            let push = [force[0].copysign(apart[0]), force[1].copysign(apart[1])];
            for (end, sign) in [(ends[0], 1.0), (ends[1], -1.0)] {
                let (sum, part) = (&mut gradient[end as usize], [sign * push[0], sign * push[1], force[0] / 2.0, force[1] / 2.0]);
                *sum = each(|k| sum[k] + part[k]);
            }
        }
        overlap
    }
}

vectorized! {
    fn move_bodies(bodies: &mut [Body], nodes: &mut [Node], wires: &[Node], contacts: &[Node], constants: &Constants) {
        let &Constants { stiffness, margin, max_step, wire_mass, .. } = constants;
        for ((body, node), (wire, contact)) in bodies.iter_mut().zip(nodes).zip(wires.iter().zip(contacts)) {
            let [x, y, width, height] = *node;
            let beyond = [body.walls[0] - x, body.walls[1] - y, x - body.walls[2], y - body.walls[3]];
            let walls: [f32; 4] = each(|k| max(body.wall_multipliers[k] + 2.0 * stiffness * (beyond[k] + node[2 + k % 2] / 2.0 + margin), 0.0));
            body.wall_multipliers = each(|k| body.wall_multipliers[k] + DRIFT * (walls[k] - body.wall_multipliers[k]));
            let by_walls = [walls[2] - walls[0], walls[3] - walls[1], (walls[0] + walls[2]) / 2.0, (walls[1] + walls[3]) / 2.0];
            let slope: Node = each(|k| wire[k] + contact[k] + by_walls[k]);
            let yielding = 1.0 / (stiffness * (body.mass + wire_mass * body.pull));
            let longer = max(width, height);
            let pushes = [slope[0], slope[1], (slope[2] * width - slope[3] * height) * 2.0 / (longer * longer)];
            let limits = [max_step, max_step, min(max_step / longer, 0.05)];
            body.velocity = each(|k| min(max(MOMENTUM * body.velocity[k] - yielding * pushes[k], -limits[k]), limits[k]));
            let wanted = width * (1.0 + body.velocity[2]);
            let width = min(max(wanted, body.widths[0]), body.widths[1]);
            body.velocity[2] = if width == wanted { body.velocity[2] } else { 0.0 };
            *node = [x + body.velocity[0], y + body.velocity[1], width, body.area / width];
        }
    }
}

/// Leaves the layout nearly free of overlap, unless hard blocks jam.
pub(crate) fn relax(
    problem: &Problem,
    layout: &mut [Pose],
    phase: Phase,
    context: &Context<'_>,
) -> Result<()> {
    let (side, pull) = (problem.mean_side(), problem.mean_pull());
    let mut state = State::new(problem, layout);
    let mut wirelength = Wirelength::new(&problem.nets, layout, Smoothing::WeightedAverage);
    let reorient = context.settings.reorient && problem.nets.has_offsets();
    let pressure = (problem.nets.wirelength(layout) / problem.movable_area()).max(pull / side);
    // A large layout that is pressed together takes too many steps to spring back.
    let softest = phase.softness[0] * (1500.0 / layout.len() as f64).sqrt().min(1.0);
    let rounds = phase.steps.div_ceil(PERIOD);
    for round in 0..rounds {
        let fraction = round as f64 / rounds as f64;
        let depth = side * softest * (phase.softness[1] / softest).powf(fraction);
        let gamma = 0.5 * depth + 0.01 * side;
        let reach = depth.clamp(0.06 * side, 0.2 * side);
        let strength = pressure * 2.0 * 5f64.powf(fraction);
        let constants = Constants {
            strength: strength as f32,
            shear: strength.min(pull / depth) as f32,
            stiffness: (pull / depth) as f32,
            margin: (0.001 * side) as f32,
            max_step: (0.2 * reach) as f32,
            wire_mass: (0.3 * depth / (gamma * pull)) as f32,
        };
        state.find_pairs(reach);
        let (mut overlap, mut length) = (0.0, 0.0);
        for _ in 0..PERIOD {
            let State { nodes, bodies, pairs, wire_gradient, contact_gradient } = &mut state;
            (overlap, length) = join(
                bodies.len(),
                || push_pairs(pairs, nodes, &constants, contact_gradient),
                || wirelength.gradient(nodes, gamma as f32, wire_gradient),
            );
            let gradients = wire_gradient.par_chunks(GRAIN).zip(contact_gradient.par_chunks(GRAIN));
            let parts = bodies.par_chunks_mut(GRAIN).zip(nodes.par_chunks_mut(GRAIN)).zip(gradients);
            parts.for_each(|((bodies, nodes), (wires, contacts))| {
                move_bodies(bodies, nodes, wires, contacts, &constants)
            });
        }
        context.report(Stage::Legalize, fraction, length, f64::from(overlap) / problem.movable_area())?;
        if reorient && round % 16 == 6 {
            state.write(problem, layout);
            orient_blocks(problem, layout);
            wirelength.orient(&problem.nets, layout);
            for ((body, block), pose) in state.bodies.iter_mut().zip(&problem.blocks).zip(&*layout) {
                body.widths = block.widths(pose.orientation).map(|width| width as f32);
            }
        }
    }
    state.write(problem, layout);
    Ok(())
}
