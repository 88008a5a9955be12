//! Lets macros and cells come to rest from where they are, under the pull of the wires and the pressure of
//! the crowd. It takes milliseconds, so it can judge every trial move of a macro.

use super::congestion::Congestion;
use super::contacts::{Contacts, confine};
use super::level::Level;
use super::pressure::Pressure;
use super::swaps::mirror;
use crate::base::error::Result;
use crate::solver::context::Context;
use crate::solver::kernel::density::Density;
use crate::solver::kernel::field::Field;
use crate::solver::kernel::wirelength::{Smoothing, Wirelength};
use crate::solver::kernel::{Grid, Node, max, min};
use crate::solver::problem::{Layout, Pose};

/// On a finer grid the pressure would lag behind the cells, and they would swing.
const MAX_BINS: usize = 64;
/// In pulls per area and bin. The cells then end a few percent denser than they should be.
const STIFFNESS: f64 = 2.0;
/// Steps between searches for contacts.
const PERIOD: usize = 8;
const CONTACT_PASSES: usize = 3;
const MOMENTUM: f32 = 0.92;
/// In bins: the longest step, and the smoothing of the wirelength at the end.
const MAX_STEP: f32 = 0.7;
const SMOOTHING: f32 = 0.3;
/// The part of the steps after which crowd and macros are as firm as they get.
const FIRM_AFTER: f32 = 0.85;
/// 1% less load on the routing layers is worth this many percent of wirelength.
const CONGESTION_POWER: f64 = 0.4;

#[derive(Clone, Copy)]
pub(super) struct Ramp {
    pub steps: usize,
    /// The crowd starts this many times softer than it ends, so that cells can pass one another.
    pub softness: f32,
    /// The part of the steps during which the macros are held.
    pub held: f32,
    /// The part of the steps during which macros may pass through one another.
    pub overlap_allowed: f32,
}

#[derive(Clone)]
pub(super) struct Arrangement {
    pub layout: Layout,
    /// The wirelength, and what it would take to undo the crowding and the overlap that are left, times a
    /// power of the load on the routing layers. It only compares layouts of one level.
    pub cost: f64,
}

pub(super) struct Descent<'a> {
    pub level: &'a Level<'a>,
    pub context: &'a Context<'a>,
    /// The longer side of a bin.
    bin: f32,
    bin_area: f32,
    /// The final factor on the crowd's energy.
    stiffness: f32,
    wirelength: Wirelength,
    density: Density,
    pressure: Pressure,
    field: Field,
    congestion: Congestion,
    /// The density of each bin, and then its pressure.
    values: Vec<f32>,
    regions: Vec<Node>,
    pulls: Vec<f32>,
}

impl<'a> Descent<'a> {
    pub fn new(level: &'a Level<'a>, context: &'a Context<'a>) -> Self {
        let (problem, count) = (&level.problem, level.problem.blocks.len());
        // Bins about as large as a cluster, at a cost in proportion to the level.
        let across = ((0.8 / level.side) as usize).min(24 + 3 * count.isqrt() / 2);
        let grid = Grid::new(problem.outline.size(), across.clamp(16, MAX_BINS));
        let ([width, height], cells) = (grid.bin_size, &problem.blocks[level.macros..]);
        let crowd = cells.iter().map(|block| block.area).sum::<f64>().max(problem.movable_area() / 4.0);
        let layout: Layout = problem.blocks.iter().map(|block| block.plain_pose([0.0; 2])).collect();
        Self {
            level,
            context,
            bin: width.max(height),
            bin_area: width * height,
            stiffness: (STIFFNESS * level.pull * count as f64 / crowd) as f32 / width.max(height),
            wirelength: Wirelength::new(&problem.nets, &layout, Smoothing::WeightedAverage),
            density: Density::new(grid, &problem.obstacles, 1.0),
            pressure: Pressure::new(grid),
            field: Field::new(grid),
            congestion: Congestion::new(level, grid),
            values: vec![0.0; grid.len()],
            regions: problem.blocks.iter().map(|block| block.region.node()).collect(),
            pulls: (0..count).map(|block| problem.nets.pull(block) as f32).collect(),
        }
    }

    /// Finds the pressure, and returns the sum of its product with the excess density.
    fn press(&mut self, nodes: &[Node]) -> f32 {
        self.density.compute(nodes, &mut self.values);
        self.pressure.solve(&mut self.values) * self.bin_area
    }

    pub fn run(&mut self, mut layout: Layout, ramp: Ramp) -> Result<Arrangement> {
        let (level, steps, max_step) = (self.level, ramp.steps, MAX_STEP * self.bin);
        let mut nodes: Vec<Node> = layout.iter().map(Pose::node).collect();
        let [mut by_wires, mut by_crowd, mut velocities, mut before] =
            std::array::from_fn(|_| vec![[0.0f32; 4]; nodes.len()]);
        let (mut masses, mut contacts) = (vec![0.0; nodes.len()], Contacts::default());
        self.pressure.clear();
        self.wirelength.orient(&level.problem.nets, &layout);
        for step in 0..steps {
            let done = step as f32 / steps as f32;
            if step % PERIOD == 0 {
                self.context.check()?;
                contacts = Contacts::find(level, &nodes, f64::from(max_step) * PERIOD as f64 / 2.0);
            }
            if [steps / 3, 2 * steps / 3].contains(&step) && ramp.held < 1.0 && self.context.settings.reorient
            {
                write(&nodes, &mut layout);
                if mirror(level, &mut layout) {
                    self.wirelength.orient(&level.problem.nets, &layout);
                }
            }
            let softness = ramp.softness.powf(max(1.0 - done / FIRM_AFTER, 0.0));
            let (penalty, gamma) = (self.stiffness / softness, SMOOTHING * self.bin * softness.powf(0.3));
            self.wirelength.gradient(&nodes, gamma, &mut by_wires);
            self.press(&nodes);
            self.field.gradient(&self.values, &nodes, &mut by_crowd);

            before.copy_from_slice(&nodes);
            for index in if done < ramp.held { level.macros } else { 0 }..nodes.len() {
                let (node, velocity) = (&mut nodes[index], &mut velocities[index]);
                // The diagonal of the Hessian. The crowd presses on only a part of a macro.
                let pressed = node[2] * node[3] * if index < level.macros { 0.5 } else { 1.0 };
                masses[index] = max(0.3 / gamma * self.pulls[index] + penalty * pressed, f32::MIN_POSITIVE);
                for k in 0..2 {
                    let force = by_wires[index][k] + penalty * by_crowd[index][k];
                    velocity[k] =
                        min(max(MOMENTUM * velocity[k] - force / masses[index], -max_step), max_step);
                    node[k] += velocity[k];
                }
                confine(node, &self.regions[index]);
            }
            if done >= ramp.held.max(ramp.overlap_allowed) {
                let ramp = if ramp.overlap_allowed > 0.0 {
                    (done - ramp.overlap_allowed) / (FIRM_AFTER - ramp.overlap_allowed)
                } else {
                    1.0
                };
                (0..CONTACT_PASSES).for_each(|_| {
                    contacts.separate(&mut nodes, &masses, &self.regions, min(ramp.powi(3), 1.0))
                });
            }
            // A wall or a neighbour can stop a node, but never throws it.
            for ((velocity, node), before) in velocities.iter_mut().zip(&nodes).zip(&before) {
                *velocity = std::array::from_fn(|k| {
                    min(max(node[k] - before[k], min(velocity[k], 0.0)), max(velocity[k], 0.0))
                });
            }
        }
        let length = self.wirelength.gradient(&nodes, SMOOTHING * self.bin, &mut by_wires);
        let overlap = Contacts::find(level, &nodes, 0.0)
            .penetration(&nodes, |block| self.pulls[block] + level.pull as f32);
        let cost = length + f64::from(self.stiffness * self.press(&nodes) + overlap);
        write(&nodes, &mut layout);
        let load = self.congestion.load(level, &layout).max(f64::MIN_POSITIVE);
        Ok(Arrangement { layout, cost: cost * load.powf(CONGESTION_POWER) })
    }
}

fn write(nodes: &[Node], layout: &mut [Pose]) {
    layout.iter_mut().zip(nodes).for_each(|(pose, node)| pose.center = [node[0].into(), node[1].into()]);
}
