//! Global floorplanning: wirelength plus a growing penalty times the electrostatic potential energy.

mod charges;
mod electrostatics;
pub(crate) mod macros;
mod nesterov;
mod quadratic;
mod schedule;

use charges::Charge;
use electrostatics::Electrostatics;
use nesterov::Nesterov;
use schedule::Schedule;

use crate::base::control::Stage;
use crate::base::error::Result;
use crate::solver::context::{Context, Effort};
use crate::solver::kernel::density::Density;
use crate::solver::kernel::wirelength::Wirelength;
use crate::solver::kernel::{Grid, Node, each, join};
use crate::solver::local::orient_blocks;
use crate::solver::problem::{Layout, Pose, Problem, Random};

/// Iterations between snapshots and progress reports. Orientations are chosen half as often.
const PERIOD: usize = 20;
const MAX_RECOVERIES: usize = 3;
/// The first penalty, as a share of the one that balances the two gradients.
const FIRST_PENALTY: f64 = 0.05;
/// With more overlap than this, positions say nothing about orientations.
const ORIENT_BELOW: f64 = 0.7;
/// The paper's step for all widths together, and the nudge that parts twins; in typical sides.
const WIDTH_STEP: f64 = 0.05;
const NUDGE: f64 = 0.002;

/// A rough floorplan, with a little overlap.
#[derive(Clone, Debug)]
pub(crate) struct GlobalResult {
    pub layout: Layout,
    pub iterations: usize,
}

struct Solver<'a> {
    problem: &'a Problem,
    context: &'a Context<'a>,
    charges: Vec<Charge>,
    /// Holds the orientations; its boxes lag behind the optimizer's.
    layout: Layout,
    optimizer: Nesterov,
    wirelength: Wirelength,
    electrostatics: Electrostatics,
    /// The density of evenly spread charges.
    fill: f32,
    wire_gradient: Vec<Node>,
    /// The energy's gradient, and then the direction of the step.
    direction: Vec<Node>,
}

impl<'a> Solver<'a> {
    fn new(problem: &'a Problem, context: &'a Context<'a>, schedule: &Schedule, random: &mut Random) -> Self {
        let settings = &context.settings;
        let layout = quadratic::initial_layout(problem, random);
        let charge = |(index, pose): (usize, &Pose)| {
            Charge::of_block(&problem.blocks[index], pose, problem.nets.pull(index))
        };
        let mut charges: Vec<Charge> = layout.iter().enumerate().map(charge).collect();
        let mut nodes: Vec<Node> = layout.iter().map(Pose::node).collect();
        let free_area = problem.free_area(&problem.outline);
        if settings.fillers {
            let (filler_charges, filler_nodes): (Vec<_>, Vec<_>) =
                charges::fillers(problem, free_area, random).into_iter().unzip();
            charges.extend(filler_charges);
            nodes.extend(filler_nodes);
        }
        let fill =
            (charges.iter().map(|charge| f64::from(charge.area)).sum::<f64>() / free_area).min(1.0) as f32;
        Self {
            wirelength: Wirelength::new(&problem.nets, &layout, settings.smoothing),
            electrostatics: Electrostatics::new(
                problem,
                schedule.bins_across,
                fill,
                settings.exact_derivatives,
            ),
            wire_gradient: vec![[0.0; 4]; nodes.len()],
            direction: vec![[0.0; 4]; nodes.len()],
            optimizer: Nesterov::new(nodes),
            problem,
            context,
            charges,
            layout,
            fill,
        }
    }

    /// Takes both gradients at the reference point. Returns the wirelength and the overlapping area.
    fn evaluate(&mut self, gamma: f64) -> (f64, f64) {
        let nodes = &self.optimizer.reference;
        let mut wires = || self.wirelength.gradient(nodes, gamma as f32, &mut self.wire_gradient);
        let mut energy = || self.electrostatics.gradient(nodes, &mut self.direction);
        let (excess, length) = join(nodes.len(), &mut energy, &mut wires);
        (length, excess)
    }

    /// The penalty at which the two gradients are equally strong.
    fn balanced_penalty(&self) -> f64 {
        let norm = |gradient: &[Node]| {
            gradient[..self.layout.len()].iter().map(|g| f64::from(g[0].abs() + g[1].abs())).sum::<f64>()
        };
        let least = 0.01 * self.problem.mean_pull() * self.layout.len() as f64;
        norm(&self.wire_gradient).max(least)
            / norm(&self.direction).max(1e-3 * self.problem.movable_area().powf(1.5))
    }

    /// Combines the gradients, divides by the Hessian's diagonal, and steps.
    fn descend(&mut self, schedule: &Schedule) {
        let (penalty, curvature) = (schedule.penalty as f32, (0.25 / schedule.gamma) as f32);
        let paper = self.context.settings.paper;
        let inputs = self.wire_gradient.iter().zip(&self.optimizer.reference).zip(&self.charges);
        for (direction, ((wire, node), charge)) in self.direction.iter_mut().zip(inputs) {
            let scale = 1.0 / (charge.pull * curvature + penalty * charge.area).max(f32::MIN_POSITIVE);
            let by_width = wire[2] - node[3] / node[2] * wire[3] + penalty * direction[2];
            let [by_x, by_y] = each::<2>(|k| (wire[k] + penalty * direction[k]) * scale);
            *direction = [by_x, by_y, if paper { by_width } else { 0.0 }, 0.0];
        }
        if paper {
            self.descend_widths();
        }
        self.optimizer.advance(&self.direction, &self.charges);
    }

    /// The paper's step for widths: a fixed length against the gradient, outside Nesterov's method.
    fn descend_widths(&mut self) {
        let soft = self
            .direction
            .iter()
            .zip(&self.charges)
            .filter(|(_, charge)| charge.widths[0] < charge.widths[1]);
        let norm = soft.map(|(direction, _)| f64::from(direction[2]).powi(2)).sum::<f64>().sqrt();
        let step = (WIDTH_STEP * self.problem.mean_side() / norm.max(1e-30)) as f32;
        for (index, (direction, charge)) in self.direction.iter_mut().zip(&self.charges).enumerate() {
            let width = self.optimizer.major[index][2] - step * std::mem::take(&mut direction[2]);
            for node in [&mut self.optimizer.major[index], &mut self.optimizer.reference[index]] {
                *node = charge.project([node[0], node[1], width]);
            }
        }
    }

    /// Brings `layout` up to date.
    fn read_layout(&mut self) {
        for ((pose, block), node) in
            self.layout.iter_mut().zip(&self.problem.blocks).zip(&self.optimizer.major)
        {
            let [x, y, width, _] = node.map(f64::from);
            *pose = block.pose([x, y], width, pose.orientation);
        }
    }

    fn orient(&mut self) {
        self.read_layout();
        orient_blocks(self.problem, &mut self.layout);
        self.wirelength.orient(&self.problem.nets, &self.layout);
    }
}

/// An estimate of the overlap as a fraction of the movable area, which is quick however great it is.
pub(crate) fn crowding(problem: &Problem, layout: &[Pose]) -> f64 {
    let grid = Grid::new(problem.outline.size(), schedule::finest_grid(problem, Effort::Low));
    let nodes: Vec<Node> = layout.iter().map(Pose::node).collect();
    Density::new(grid, &problem.obstacles, 1.0).compute(&nodes, &mut vec![0.0; grid.len()])
        / problem.movable_area()
}

pub(crate) fn floorplan(
    problem: &Problem,
    context: &Context<'_>,
    random: &mut Random,
) -> Result<GlobalResult> {
    let settings = &context.settings;
    let mut schedule = Schedule::new(problem, settings);
    let mut solver = Solver::new(problem, context, &schedule, random);
    solver.evaluate(schedule.gamma);
    schedule.penalty = FIRST_PENALTY * solver.balanced_penalty();
    let (movable_area, has_offsets) = (problem.movable_area(), problem.nets.has_offsets());
    let (mut snapshot, mut recoveries, mut iterations) = ((solver.optimizer.clone(), schedule.clone()), 0, 0);
    loop {
        context.check()?;
        let (length, excess) = solver.evaluate(schedule.gamma);
        let overlap = excess / movable_area;
        if schedule.has_diverged(length, overlap) {
            (solver.optimizer, schedule) = snapshot.clone();
            solver.optimizer.restart();
            recoveries += 1;
            schedule.slow_down(recoveries);
            if recoveries > MAX_RECOVERIES {
                break;
            }
            continue;
        }
        if iterations % PERIOD == 0 {
            context.report(Stage::Global, schedule.fraction(), length, overlap)?;
            if overlap <= schedule.least_overlap {
                snapshot = (solver.optimizer.clone(), schedule.clone());
            }
        }
        solver.descend(&schedule);
        if iterations % PERIOD == 0 {
            solver.optimizer.nudge(problem.blocks.len(), (NUDGE * problem.mean_side()) as f32, random);
        }
        iterations += 1;
        let bins_across = schedule.bins_across;
        if schedule.advance(length, overlap).is_break() {
            break;
        }
        if schedule.bins_across != bins_across {
            solver.electrostatics =
                Electrostatics::new(problem, schedule.bins_across, solver.fill, settings.exact_derivatives);
        }
        if settings.reorient && has_offsets && iterations % (2 * PERIOD) == 0 && overlap < ORIENT_BELOW {
            solver.orient();
        }
    }
    solver.read_layout();
    Ok(GlobalResult { layout: solver.layout, iterations })
}
