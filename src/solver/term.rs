//! The one interface of all cost terms that are not half-perimeters. `terms` has them.

use crate::model::Orientation;
use crate::solver::geometry::{Node, Pose, Pose32};
use crate::solver::kernel::simd::{Batch, Lanes};
use crate::solver::objective::Objective;

/// How far an anneal has come.
#[derive(Clone, Copy)]
pub(crate) struct Heat {
    /// How many times as dear overlap is as at the start.
    pub hardening: f32,
    /// The share by which a price may rise now, if what it is paid for persists.
    pub growth: f32,
    /// A cost below this is only the noise of the temperature.
    pub noise: f32,
}

/// A term as one stage has it, for one problem. It gives the forms in which it can be had, and a stage leaves
/// out those that it lacks. Costs are in the objective's units.
pub(crate) trait Term: Send + Sync {
    /// For rankings: the logarithm of its factor on the cost of a layout.
    fn share(&mut self, _nets: &Objective, _layout: &[Pose]) -> f64 {
        0.0
    }

    /// For descents, every few steps. `wires` is the objective.
    fn follow(&mut self, _layout: &[Pose], _wires: f64) {}

    /// Adds `firmness` times its gradient, rounded off over the length `gamma`, and returns its cost.
    fn add_gradient(&self, _nodes: &[Node], _gamma: f32, _firmness: f32, _gradient: &mut [Node]) -> f64 {
        0.0
    }

    /// The most force that it puts on a block. Descents take shorter steps for it.
    fn pull(&self, _block: usize) -> f64 {
        0.0
    }

    /// For local search, every few sweeps.
    fn reprice(&mut self, _layout: &[Pose], _wires: f64, _heat: Heat) {}

    /// Whether `add_costs` has anything to add for a block.
    fn concerns(&self, _block: usize) -> bool {
        false
    }

    /// Whether a block should move even if it overlaps nothing.
    fn is_strained(&self, _block: usize) -> bool {
        false
    }

    /// Whether a block's cost depends on orientations that leave its box as it is.
    fn sees_orientation(&self, _block: usize) -> bool {
        false
    }

    /// Adds what a block costs at each node of `batch`, with the others at `poses`.
    fn add_costs(
        &self,
        _block: usize,
        _poses: &[Pose32],
        _batch: &Batch,
        _: Orientation,
        _costs: &mut Lanes,
    ) {
    }
}

/// All terms of a problem.
pub(crate) struct Terms(pub Vec<Box<dyn Term>>);

impl Terms {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn share(&mut self, nets: &Objective, layout: &[Pose]) -> f64 {
        self.0.iter_mut().map(|term| term.share(nets, layout)).sum()
    }

    pub fn follow(&mut self, layout: &[Pose], wires: f64) {
        self.0.iter_mut().for_each(|term| term.follow(layout, wires));
    }

    pub fn add_gradient(&self, nodes: &[Node], gamma: f32, firmness: f32, gradient: &mut [Node]) -> f64 {
        self.0.iter().map(|term| term.add_gradient(nodes, gamma, firmness, gradient)).sum()
    }

    pub fn pull(&self, block: usize) -> f64 {
        self.0.iter().map(|term| term.pull(block)).sum()
    }
}
