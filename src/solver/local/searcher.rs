//! Local search on a small problem, where overlap is allowed at a penalty: its state, and its small steps.

use multiversion::multiversion;

use super::moves::{Block32, fitted, nudged};
use super::multipliers::Multipliers;
use super::noise::Noise;
use super::overlap::{Neighborhood, OverlapCost};
use crate::model::Orientation;
use crate::solver::geometry::{Node, Pose, Pose32};
use crate::solver::kernel::simd::{Batch, LANES, Lanes, each, least_lane, max, min};
use crate::solver::objective::{IncrementalCost, Others};
use crate::solver::{problem::Problem, random::Random, term::Terms};

/// How far a block moves in one step at most, in its own or mean sides, whichever is less.
const REACH: f32 = 0.4;

pub(super) struct Searcher {
    pub blocks: Vec<Block32>,
    pub poses: Vec<Pose32>,
    pub overlaps: OverlapCost,
    pub objective: IncrementalCost,
    pub terms: Terms,
    pub multipliers: Option<Multipliers>,
    pub temperature: f32,
    pub noise: Noise,
    pub side: f32,
    /// For the lifted block, and for its partner in a swap.
    pub others: [Others; 2],
    /// By `Around`.
    pub neighborhoods: [Neighborhood; 2],
}

/// Which of the searcher's neighbourhoods is meant.
#[derive(Clone, Copy)]
pub(super) enum Around {
    /// The lifted block, where it is.
    Home,
    /// Where it or its partner might go.
    Away,
}

/// A block that is off the floor and off its nets, with the costs of a pose.
#[derive(Clone, Copy)]
pub(super) struct Lifted {
    pub block: usize,
    /// Which of the searcher's `others` has its nets.
    slot: usize,
    pub pose: Pose32,
    pub cost: f32,
    pub overlap: f32,
}

impl Searcher {
    pub fn new(problem: &Problem, layout: &[Pose], reorient: bool, random: &mut Random) -> Self {
        let objective = IncrementalCost::new(&problem.objective, layout);
        let blocks = problem.blocks.iter().zip(layout);
        Self {
            blocks: blocks.map(|(block, pose)| Block32::new(block, pose.orientation, reorient)).collect(),
            poses: layout.iter().map(|at| Pose32 { node: at.node(), orientation: at.orientation }).collect(),
            overlaps: OverlapCost::new(problem, layout),
            others: [objective.others(), objective.others()],
            objective,
            terms: problem.terms(),
            multipliers: None,
            temperature: 0.0,
            noise: Noise::new(random.seed()),
            side: problem.mean_side() as f32,
            neighborhoods: Default::default(),
        }
    }

    /// Blocks that have not moved keep their poses in full precision.
    pub fn write(&self, problem: &Problem, layout: &mut [Pose]) {
        for ((pose, block), &Pose32 { node, orientation }) in
            layout.iter_mut().zip(&problem.blocks).zip(&self.poses)
        {
            if (node, orientation) != (pose.node(), pose.orientation) {
                *pose = block.pose_of(&node, orientation);
            }
        }
    }

    /// Its costs are unknown until it has been shaken.
    pub fn take(&mut self, block: usize, slot: usize) -> Lifted {
        self.overlaps.lift(block);
        self.objective.lift(block, &mut self.others[slot]);
        Lifted { block, slot, pose: self.poses[block], cost: 0.0, overlap: 0.0 }
    }

    pub fn put(&mut self, &Lifted { block, pose, .. }: &Lifted) {
        self.poses[block] = pose;
        self.overlaps.put(block, &pose.node);
        self.overlaps.orient(block, pose.orientation);
        self.objective.put(block, &pose.node, pose.orientation);
    }

    pub fn look(&mut self, around: Around, block: usize, node: &Node, reach: f32) {
        self.overlaps.gather(block, node, reach, &mut self.neighborhoods[around as usize]);
    }

    /// What a lifted block's overlaps cost at one pose.
    pub fn overlap_at(&mut self, block: usize, pose: &Pose32) -> f32 {
        self.look(Around::Away, block, &pose.node, 0.0);
        self.overlaps.cost(&self.neighborhoods[Around::Away as usize], pose)
    }

    pub fn multiplier(&self, node: &Node) -> f32 {
        self.multipliers.as_ref().map_or(0.0, |multipliers| multipliers.of(node))
    }

    /// All that a pose costs.
    pub fn total(&self, lifted: &Lifted) -> f32 {
        lifted.cost + lifted.overlap + self.multiplier(&lifted.pose.node)
    }

    /// What a lifted block's nets and the terms cost at one pose.
    pub fn cost(&self, lifted: &Lifted, pose: &Pose32) -> f32 {
        let mut cost =
            self.objective.cost(lifted.block, &self.others[lifted.slot], &pose.node, pose.orientation);
        for term in self.terms.0.iter().filter(|term| term.concerns(lifted.block)) {
            let mut costs = [0.0; LANES];
            term.add_costs(
                lifted.block,
                &self.poses,
                &pose.node.map(|at| [at; LANES]),
                pose.orientation,
                &mut costs,
            );
            cost += costs[0];
        }
        cost
    }

    /// The same for a batch.
    pub fn costs(&self, lifted: &Lifted, batch: &Batch, orientation: Orientation) -> Lanes {
        let mut costs = self.objective.costs(lifted.block, &self.others[lifted.slot], batch, orientation);
        for term in self.terms.0.iter().filter(|term| term.concerns(lifted.block)) {
            term.add_costs(lifted.block, &self.poses, batch, orientation, &mut costs);
        }
        costs
    }

    /// Whether a block overlaps another, or a term wants it elsewhere.
    pub fn is_pressed(&self, block: usize) -> bool {
        self.overlaps.is_pressed[block] || self.terms.0.iter().any(|term| term.is_strained(block))
    }

    /// What Metropolis's rule lets a move cost.
    pub fn allowance(&mut self) -> f32 {
        self.temperature * self.noise.random.exponential()
    }

    /// Takes a trial by Metropolis's rule.
    pub fn consider(&mut self, lifted: &mut Lifted, trial: Lifted) -> bool {
        let is_taken = self.total(&trial) - self.total(lifted) < self.allowance();
        if is_taken {
            *lifted = trial;
        }
        is_taken
    }

    /// The best of a batch, where a step along x and y costs `slope` besides.
    pub fn choose(
        &mut self,
        lifted: &Lifted,
        batch: &Batch,
        orientation: Orientation,
        around: Around,
        slope: [f32; 2],
    ) -> Lifted {
        let costs = self.costs(lifted, batch, orientation);
        let overlaps = self.overlaps.costs(&self.neighborhoods[around as usize], batch, orientation);
        let lane = coolest([&costs, &overlaps, self.noise.exponential()], self.temperature, batch, slope);
        let pose = Pose32 { node: each(|k| batch[k][lane]), orientation };
        Lifted { pose, cost: costs[lane], overlap: overlaps[lane], ..*lifted }
    }

    fn reach(&self, block: usize) -> f32 {
        REACH * min(self.blocks[block].side, self.side)
    }

    /// Moves and reshapes a block by `count` small steps.
    pub fn nudge(&mut self, lifted: &mut Lifted, count: usize, around: Around) {
        let targets = self.neighborhoods[around as usize].targets(&mut self.noise.random);
        let slope =
            self.multipliers.as_ref().map_or([0.0; 2], |multipliers| multipliers.slope(&lifted.pose.node));
        for _ in 0..count {
            let range = self.reach(lifted.block) * self.noise.random.unit();
            let batch = nudged(&self.blocks[lifted.block], &lifted.pose, &targets, range, &mut self.noise);
            *lifted = self.choose(lifted, &batch, lifted.pose.orientation, around, slope);
        }
    }

    /// Looks around a block, and nudges it twice, as a step is along one axis.
    pub fn shake(&mut self, lifted: &mut Lifted) {
        self.look(Around::Home, lifted.block, &lifted.pose.node, self.reach(lifted.block));
        self.nudge(lifted, 2, Around::Home);
    }

    /// A good pose for a block in the place of `frame`.
    pub fn fit(&mut self, lifted: &Lifted, frame: &Node, orientation: Orientation) -> Lifted {
        let like = self.blocks[lifted.block].like(frame, orientation).node;
        let [width, height] = each(|k| frame[k + 2] + 2.0 * max(like[k + 2] - frame[k + 2], 0.0));
        self.look(
            Around::Away,
            lifted.block,
            &[frame[0], frame[1], width, height],
            self.reach(lifted.block) / 2.0,
        );
        let batch = fitted(&self.blocks[lifted.block], frame, orientation, &mut self.noise);
        let mut best = self.choose(lifted, &batch, orientation, Around::Away, [0.0; 2]);
        self.nudge(&mut best, 1, Around::Away);
        best
    }
}

/// The lane of least `cost + overlap + slope . centre - temperature * heat`. With exponential heat, that is
/// near to drawing from Boltzmann's distribution.
#[multiversion(targets = "simd")]
fn coolest(
    [costs, overlaps, heat]: [&Lanes; 3],
    temperature: f32,
    [x, y, ..]: &Batch,
    slope: [f32; 2],
) -> usize {
    least_lane(each(|l| {
        costs[l] + overlaps[l] - temperature * heat[l] + slope[0] * (x[l] - x[0]) + slope[1] * (y[l] - y[0])
    }))
}
