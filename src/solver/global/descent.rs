//! The descent on the objective plus a growing penalty times the electrostatic potential energy.

use super::charges::{self, Charge};
use super::schedule::{Schedule, finest_grid};
use super::trail::Trail;
use super::{electrostatics::Electrostatics, nesterov::Nesterov, quadratic};
use crate::base::{control::Stage, error::Result};
use crate::solver::geometry::{Layout, Node, Pose};
use crate::solver::kernel::{
    density::Density,
    grid::Grid,
    simd::{each, join},
};
use crate::solver::parameters::{Effort, Parameters};
use crate::solver::{
    context::Context, local::orient_blocks, objective::SmoothCost, problem::Problem, random::Random,
    term::Terms,
};

/// Iterations between snapshots and progress reports. Orientations are chosen half as often.
const PERIOD: usize = 20;
/// Iterations between moves of the floating pads, and between those in which the terms follow the layout.
const FOLLOW_PERIOD: usize = 4;
/// Each halves the penalty's growth, and more would be too slow to finish.
const MAX_RECOVERIES: usize = 3;
/// The first penalty, as a share of the one that balances the two gradients.
const FIRST_PENALTY: f64 = 0.05;
/// With more overlap than this, positions say nothing about orientations.
const ORIENT_BELOW: f64 = 0.7;
/// The paper's step for all widths together, and the nudge that parts twins; in mean sides.
const WIDTH_STEP: f64 = 0.05;
const NUDGE: f64 = 0.002;

/// A rough floorplan, with a little overlap.
#[derive(Clone, Debug, Default)]
pub(crate) struct GlobalResult {
    pub layout: Layout,
    pub iterations: usize,
    /// Empty unless the run is recorded.
    pub trail: Trail,
}

struct Descent<'a> {
    problem: &'a Problem,
    context: &'a Context<'a>,
    charges: Vec<Charge>,
    /// Holds the orientations; its boxes lag behind the optimizer's.
    layout: Layout,
    optimizer: Nesterov,
    cost: SmoothCost,
    terms: Terms,
    electrostatics: Electrostatics,
    /// The density of evenly spread charges.
    fill: f32,
    cost_gradient: Vec<Node>,
    /// The energy's gradient, and then the direction of the step.
    direction: Vec<Node>,
}

impl<'a> Descent<'a> {
    fn new(problem: &'a Problem, context: &'a Context<'a>, schedule: &Schedule, random: &mut Random) -> Self {
        let parameters = &context.parameters;
        let exact = parameters.global.exact_derivatives;
        let layout = quadratic::initial_layout(problem, random);
        let mut terms = problem.terms();
        terms.follow(&layout, 0.0);
        let charge = |(index, pose): (usize, &Pose)| {
            Charge::of_block(&problem.blocks[index], pose, problem.objective.pull(index) + terms.pull(index))
        };
        let mut charges: Vec<Charge> = layout.iter().enumerate().map(charge).collect();
        let mut nodes: Vec<Node> = layout.iter().map(Pose::node).collect();
        let free_area = problem.free_area(&problem.outline);
        if parameters.global.fillers {
            let (filler_charges, filler_nodes): (Vec<_>, Vec<_>) =
                charges::fillers(problem, random).into_iter().unzip();
            charges.extend(filler_charges);
            nodes.extend(filler_nodes);
        }
        let fill =
            (charges.iter().map(|charge| f64::from(charge.area)).sum::<f64>() / free_area).min(1.0) as f32;
        Self {
            cost: SmoothCost::new(&problem.objective, &layout, parameters.global.smoothing),
            electrostatics: Electrostatics::new(problem, schedule.bins_across, fill, exact),
            cost_gradient: vec![[0.0; 4]; nodes.len()],
            direction: vec![[0.0; 4]; nodes.len()],
            optimizer: Nesterov::new(nodes),
            problem,
            context,
            charges,
            terms,
            layout,
            fill,
        }
    }

    /// Takes both gradients at the reference point. Returns the wirelength and the overlapping area.
    fn evaluate(&mut self, gamma: f64) -> (f64, f64) {
        let nodes = &self.optimizer.reference;
        let mut wires = || self.cost.gradient(nodes, gamma as f32, &mut self.cost_gradient);
        let mut energy = || self.electrostatics.gradient(nodes, &mut self.direction);
        let (excess, length) = join(nodes.len(), &mut energy, &mut wires);
        self.terms.add_gradient(nodes, gamma as f32, 1.0, &mut self.cost_gradient);
        (length, excess)
    }

    /// The penalty at which the two gradients are equally strong.
    fn balanced_penalty(&self) -> f64 {
        let norm = |gradient: &[Node]| {
            gradient[..self.layout.len()].iter().map(|g| f64::from(g[0].abs() + g[1].abs())).sum::<f64>()
        };
        // Either gradient can vanish at the start, so each has a floor far under its usual size.
        let least = 0.01 * self.problem.mean_pull() * self.layout.len() as f64;
        norm(&self.cost_gradient).max(least)
            / norm(&self.direction).max(1e-3 * self.problem.movable_area().powf(1.5))
    }

    /// Combines the gradients, divides by the Hessian's diagonal, and steps.
    fn descend(&mut self, schedule: &Schedule) {
        // A two-pin net's smooth length has a curvature of at most 1 / (2 gamma); half of that is taken.
        let (penalty, curvature) = (schedule.penalty as f32, (0.25 / schedule.gamma) as f32);
        let paper = self.context.parameters.paper;
        let inputs = self.cost_gradient.iter().zip(&self.optimizer.reference).zip(&self.charges);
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

    fn current_layout(&self) -> Layout {
        let all = self.layout.iter().zip(&self.problem.blocks).zip(&self.optimizer.major);
        all.map(|((pose, block), node)| block.pose_of(node, pose.orientation)).collect()
    }

    /// Brings `layout` up to date.
    fn read_layout(&mut self) {
        self.layout = self.current_layout();
    }

    fn orient(&mut self) {
        self.read_layout();
        orient_blocks(self.problem, &mut self.layout, self.problem.blocks.len());
        self.cost.orient(&self.problem.objective, &self.layout);
    }
}

/// An estimate of the overlap as a fraction of the movable area, which is quick however great it is.
pub(crate) fn crowding(problem: &Problem, layout: &[Pose]) -> f64 {
    let grid = Grid::new(
        problem.outline.size(),
        finest_grid(problem, Parameters::of(Effort::Low).global.resolution),
    );
    let nodes: Vec<Node> = layout.iter().map(Pose::node).collect();
    Density::new(grid, &problem.obstacles, 1.0).compute(&nodes, &mut vec![0.0; grid.len()])
        / problem.movable_area()
}

pub(crate) fn floorplan(problem: &Problem, context: &Context, random: &mut Random) -> Result<GlobalResult> {
    let parameters = &context.parameters;
    let mut schedule = Schedule::new(problem, parameters);
    let mut descent = Descent::new(problem, context, &schedule, random);
    descent.evaluate(schedule.gamma);
    schedule.penalty = FIRST_PENALTY * descent.balanced_penalty();
    let (movable_area, has_offsets) = (problem.movable_area(), problem.objective.has_offsets());
    let (mut snapshot, mut recoveries, mut iterations) =
        ((descent.optimizer.clone(), schedule.clone()), 0, 0);
    let mut trail = Trail::default();
    loop {
        context.check()?;
        let (length, excess) = descent.evaluate(schedule.gamma);
        let overlap = excess / movable_area;
        if schedule.has_diverged(length, overlap) {
            (descent.optimizer, schedule) = snapshot.clone();
            descent.optimizer.restart();
            recoveries += 1;
            schedule.slow_down(recoveries);
            if recoveries > MAX_RECOVERIES {
                break;
            }
            continue;
        }
        if parameters.record {
            trail.note(iterations, overlap, || descent.current_layout());
        }
        if iterations % PERIOD == 0 {
            context.report(Stage::Global, schedule.fraction(), length, overlap)?;
            if overlap <= schedule.least_overlap {
                snapshot = (descent.optimizer.clone(), schedule.clone());
            }
        }
        descent.descend(&schedule);
        if iterations % PERIOD == 0 {
            descent.optimizer.nudge(problem.blocks.len(), (NUDGE * problem.mean_side()) as f32, random);
        }
        let has_floating_pads = !problem.objective.ranges.is_empty();
        if iterations % FOLLOW_PERIOD == 0 && (has_floating_pads || !descent.terms.is_empty()) {
            descent.read_layout();
            if has_floating_pads {
                descent.cost.follow(&problem.objective, &descent.layout);
            }
            descent.terms.follow(&descent.layout, length);
        }
        iterations += 1;
        let bins_across = schedule.bins_across;
        if schedule.advance(length, overlap).is_break() {
            break;
        }
        if schedule.bins_across != bins_across {
            descent.electrostatics = Electrostatics::new(
                problem,
                schedule.bins_across,
                descent.fill,
                parameters.global.exact_derivatives,
            );
        }
        if parameters.reorient && has_offsets && iterations % (2 * PERIOD) == 0 && overlap < ORIENT_BELOW {
            descent.orient();
        }
    }
    descent.read_layout();
    Ok(GlobalResult { layout: descent.layout, iterations, trail })
}
