//! Lets macros and cells come to rest from where they are, under the pull of the wires and the pressure of
//! the crowd. It takes milliseconds, so it can judge every trial move of a macro.

use super::contacts::{Contacts, confine};
use super::{level::Level, style::Style};
use crate::base::error::Result;
use crate::solver::geometry::{Layout, Node, Pose};
use crate::solver::kernel::simd::{each, max, min};
use crate::solver::kernel::{density::Density, field::Field, pressure::Pressure};
use crate::solver::objective::{SmoothCost, Smoothing};
use crate::solver::{context::Context, local::orient_blocks, term::Terms, terms::cell_grid};

/// In pulls per area and bin. The cells then end a few percent denser than they should be.
const STIFFNESS: f64 = 2.0;
/// Steps between searches for contacts.
const PERIOD: usize = 8;
/// Passes over the contacts in a step: a push travels this many macros.
const CONTACT_PASSES: usize = 3;
/// The share of its velocity that a block keeps in a step.
const MOMENTUM: f32 = 0.92;
/// In bins: the longest step, and the smoothing of the wirelength at the end.
const MAX_STEP: f32 = 0.7;
const SMOOTHING: f32 = 0.3;
/// The part of the steps after which crowd and macros are as firm as they get.
const FIRM_AFTER: f32 = 0.85;

/// How one run firms up.
#[derive(Clone, Copy)]
pub(super) struct Ramp {
    pub steps: usize,
    /// The crowd starts this many times softer than it ends, so that cells can pass one another.
    pub softness: f32,
    /// The part of the steps during which the macros are held.
    pub held: f32,
    /// The part of the steps during which macros may pass through one another.
    pub overlap_allowed: f32,
    /// Whether macros may be mirrored.
    pub orients: bool,
}

impl Ramp {
    /// Macros move from the start, and never overlap.
    pub const fn free(steps: usize, softness: f32) -> Self {
        Self { steps, softness, held: 0.0, overlap_allowed: 0.0, orients: true }
    }

    /// Only the cells move.
    pub const fn held(steps: usize, softness: f32) -> Self {
        Self { held: 1.0, ..Self::free(steps, softness) }
    }
}

#[derive(Clone)]
pub(super) struct Arrangement {
    pub layout: Layout,
    /// The wirelength, and what it would take to undo the crowding and the overlap that are left, times the
    /// factor for the load on the routing layers. It only compares layouts of one level.
    pub cost: f64,
    /// The cost with the factor for ragged macros and stubs.
    pub score: f64,
    /// The wirelength alone.
    pub wires: f64,
    /// The share of the cost that is for links which do not hold yet.
    pub links: f64,
}

/// The blocks of one run as they move.
struct Motion {
    nodes: Vec<Node>,
    before: Vec<Node>,
    velocities: Vec<Node>,
    masses: Vec<f32>,
    by_cost: Vec<Node>,
    by_crowd: Vec<Node>,
}

pub(super) struct Relaxation<'a> {
    pub level: &'a Level,
    pub style: &'a Style,
    pub context: &'a Context<'a>,
    /// The longer side of a bin.
    bin: f32,
    bin_area: f32,
    /// The final factor on the crowd's energy.
    stiffness: f32,
    cost: SmoothCost,
    terms: Terms,
    /// The objective at the last step.
    wires: f64,
    density: Density,
    pressure: Pressure,
    field: Field,
    /// The density of each bin, and then its pressure.
    values: Vec<f32>,
    regions: Vec<Node>,
    pulls: Vec<f32>,
}

impl<'a> Relaxation<'a> {
    pub fn new(level: &'a Level, style: &'a Style, context: &'a Context<'a>) -> Self {
        let (problem, count) = (&level.problem, level.problem.blocks.len());
        let grid = cell_grid(problem);
        let ([width, height], cells) = (grid.bin_size, &problem.blocks[level.macros..]);
        let crowd = cells.iter().map(|block| block.area).sum::<f64>().max(problem.movable_area() / 4.0);
        let layout: Layout = problem.blocks.iter().map(|block| block.plain_pose([0.0; 2])).collect();
        let cost = SmoothCost::new(&problem.objective, &layout, Smoothing::WeightedAverage);
        let terms = problem.terms();
        let pulls =
            (0..count).map(|block| (problem.objective.pull(block) + terms.pull(block)) as f32).collect();
        Self {
            terms,
            wires: 0.0,
            level,
            style,
            context,
            bin: width.max(height),
            bin_area: width * height,
            stiffness: (STIFFNESS * level.pull * count as f64 / crowd) as f32 / width.max(height),
            cost,
            density: Density::new(grid, &problem.obstacles, 1.0).shaded(&problem.shades),
            pressure: Pressure::new(grid),
            field: Field::new(grid),
            values: vec![0.0; grid.len()],
            regions: problem.blocks.iter().map(|block| block.region.node()).collect(),
            pulls,
        }
    }

    /// Finds the pressure, and returns the sum of its product with the excess density.
    fn press(&mut self, nodes: &[Node]) -> f32 {
        self.density.compute(nodes, &mut self.values);
        self.pressure.solve(&mut self.values) * self.bin_area
    }

    pub fn run(&mut self, mut layout: Layout, ramp: Ramp) -> Result<Arrangement> {
        let (level, nodes) = (self.level, layout.iter().map(Pose::node).collect::<Vec<_>>());
        let [before, velocities, by_cost, by_crowd] = std::array::from_fn(|_| vec![[0.0; 4]; nodes.len()]);
        let mut motion =
            Motion { masses: vec![0.0; nodes.len()], nodes, before, velocities, by_cost, by_crowd };
        let (mut contacts, reach) =
            (Contacts::default(), f64::from(MAX_STEP * self.bin) * PERIOD as f64 / 2.0);
        self.pressure.clear();
        self.wires = 0.0;
        self.cost.orient(&level.problem.objective, &layout);
        for step in 0..ramp.steps {
            let done = step as f32 / ramp.steps as f32;
            if step % PERIOD == 0 {
                self.context.check()?;
                contacts = Contacts::find(level, &motion.nodes, reach);
                write(&motion.nodes, &mut layout);
                self.follow(&layout);
            }
            let may_orient = ramp.orients && self.context.parameters.reorient;
            if may_orient && [ramp.steps / 3, 2 * ramp.steps / 3].contains(&step) {
                write(&motion.nodes, &mut layout);
                orient_blocks(&level.problem, &mut layout, level.macros);
                self.cost.orient(&level.problem.objective, &layout);
            }
            let softness = ramp.softness.powf(max(1.0 - done / FIRM_AFTER, 0.0));
            self.advance(&mut motion, if done < ramp.held { level.macros } else { 0 }, softness);
            if done >= ramp.held.max(ramp.overlap_allowed) {
                let rise = (done - ramp.overlap_allowed) / (FIRM_AFTER - ramp.overlap_allowed);
                let firmness = if ramp.overlap_allowed > 0.0 { min(rise.powi(3), 1.0) } else { 1.0 };
                for _ in 0..CONTACT_PASSES {
                    contacts.separate(&mut motion.nodes, &motion.masses, &self.regions, firmness);
                }
            }
            motion.absorb_impacts();
        }
        write(&motion.nodes, &mut layout);
        self.follow(&layout);
        Ok(self.rate(&mut motion, layout))
    }

    /// Lets the floating pads and the terms adapt to a layout.
    fn follow(&mut self, layout: &[Pose]) {
        let problem = &self.level.problem;
        self.cost.follow(&problem.objective, layout);
        self.terms.follow(layout, self.wires);
    }

    /// Moves the blocks from `first` on: `velocity = momentum * velocity - force / mass`.
    fn advance(&mut self, motion: &mut Motion, first: usize, softness: f32) {
        let (penalty, gamma) = (self.stiffness / softness, SMOOTHING * self.bin * softness.powf(0.3));
        let Motion { nodes, before, velocities, masses, by_cost, by_crowd } = motion;
        let max_step = MAX_STEP * self.bin;
        self.wires = self.cost.gradient(nodes, gamma, by_cost);
        self.terms.add_gradient(nodes, gamma, 1.0, by_cost);
        self.press(nodes);
        self.field.gradient(&self.values, nodes, by_crowd);
        before.copy_from_slice(nodes);
        for index in first..nodes.len() {
            let (node, velocity) = (&mut nodes[index], &mut velocities[index]);
            // The diagonal of the Hessian. The crowd presses on only a part of a macro.
            let pressed = node[2] * node[3] * if index < self.level.macros { 0.5 } else { 1.0 };
            masses[index] = max(0.3 / gamma * self.pulls[index] + penalty * pressed, f32::MIN_POSITIVE);
            for k in 0..2 {
                let force = by_cost[index][k] + penalty * by_crowd[index][k];
                velocity[k] = min(max(MOMENTUM * velocity[k] - force / masses[index], -max_step), max_step);
                node[k] += velocity[k];
            }
            confine(node, &self.regions[index]);
        }
    }

    fn rate(&mut self, Motion { nodes, by_cost, .. }: &mut Motion, layout: Layout) -> Arrangement {
        let level = self.level;
        let wires = level.expected_wires(self.cost.gradient(nodes, SMOOTHING * self.bin, by_cost), &layout);
        let contacts = Contacts::find(level, nodes, 0.0);
        let overlap = contacts.penetration(nodes, |block| self.pulls[block] + level.pull as f32);
        let load = self.terms.share(&level.wiring, &layout).exp();
        let links = self.terms.add_gradient(nodes, SMOOTHING * self.bin, 1.0, by_cost);
        let cost = (wires + links + f64::from(self.stiffness * max(self.press(nodes), 0.0) + overlap)) * load;
        let score = cost * self.style.factor(&layout[..level.macros], &level.problem.outline);
        Arrangement { layout, cost, score, wires, links: links * load / cost.max(f64::MIN_POSITIVE) }
    }
}

impl Motion {
    /// A wall or a neighbour can stop a node, but never throws it.
    fn absorb_impacts(&mut self) {
        for ((velocity, node), before) in self.velocities.iter_mut().zip(&self.nodes).zip(&self.before) {
            *velocity = each(|k| min(max(node[k] - before[k], min(velocity[k], 0.0)), max(velocity[k], 0.0)));
        }
    }
}

fn write(nodes: &[Node], layout: &mut [Pose]) {
    layout.iter_mut().zip(nodes).for_each(|(pose, node)| pose.center = [node[0].into(), node[1].into()]);
}
