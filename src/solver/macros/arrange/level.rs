//! The problem at one coarseness, with the macros first.

use std::collections::HashMap;

use super::nets;
use crate::solver::cluster::{Cluster, Hypergraph, cluster};
use crate::solver::geometry::{Bounds, Layout, Pose};
use crate::solver::objective::Objective;
use crate::solver::problem::{Block, BlockShape, Problem, Role};

/// Flows place the cells without their floating ports, put the ports where those cells are, and place the
/// cells again. So such ports hardly pull on the cells, and this share of the way to them is left in the end.
const PORT_PULL: f64 = 0.1;
const PORT_SHARE: f64 = 0.6;
/// The load on the layers is judged by this many times as many pins as pull, since it adds up their squares.
const WIRING_PINS: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Detail {
    pub clusters: usize,
    /// Beyond these, the nets are sampled.
    pub pins: usize,
}

impl Detail {
    /// With all nets.
    pub fn whole(clusters: usize) -> Self {
        Self { clusters, pins: usize::MAX }
    }
}

pub(super) struct Level {
    pub problem: Problem,
    /// The nets as they will be routed: more than those of `problem`, and at their full weight.
    pub wiring: Objective,
    /// How many of the blocks are macros.
    pub macros: usize,
    /// The block here of each block of the whole problem.
    owners: Vec<u32>,
    /// The mean side of a cluster, and the mean weight of the nets on a block.
    pub side: f64,
    pub pull: f64,
    /// What holds each macro: its own nets, and the cells that it would push aside.
    pub macro_pulls: Vec<f64>,
}

/// Merges `cells` into about `target` squares. Returns the square of each cell, and the squares.
fn merge(whole: &Problem, cells: &[usize], target: usize, layout: Option<&[Pose]>) -> (Vec<u32>, Vec<Block>) {
    let tile = (cells.iter().map(|&block| whole.blocks[block].area).sum::<f64>() / target as f64).sqrt();
    let (mut parts, mut regions, mut clusters) = (HashMap::new(), Vec::new(), Vec::new());
    let mut numbers = vec![None; whole.blocks.len()];
    for (&block, number) in cells.iter().zip(0..) {
        let Block { area, region, .. } = whole.blocks[block];
        let place = layout.map(|layout| layout[block].center.map(|value| (value / (2.0 * tile)) as i64));
        let part = *parts.entry((region.node().map(f32::to_bits), place)).or_insert_with(|| {
            regions.push(region);
            regions.len() as u32 - 1
        });
        numbers[block] = Some(number);
        clusters.push(Cluster { area, part, family: 0 });
    }
    let (nets, mut graph) = (&whole.objective, Hypergraph::default());
    for net in 0..nets.len() {
        let members = nets.pins(net).iter().filter_map(|pin| numbers[pin.block as usize]);
        graph.add(&mut members.collect(), nets.weights[net]);
    }
    let square = |&Cluster { area, part, .. }: &Cluster| {
        let region: Bounds = regions[part as usize];
        let width = area.sqrt().max(area / region.size()[1]).min(region.size()[0]);
        let shape = BlockShape::Soft { min_width: width, max_width: width };
        Block {
            role: Role::Cluster,
            area,
            shape,
            ..Block::hard(whole.blocks[cells[0]].module, [width; 2], region)
        }
    };
    let (parents, merged) = cluster(clusters, graph, target);
    (parents, merged.iter().map(square).collect())
}

impl Level {
    /// Merges the clusters of `whole` into fewer: those that are connected, or given a layout
    /// those that lie together.
    pub fn new(whole: &Problem, detail: Detail, layout: Option<&[Pose]>) -> Self {
        let (macros, cells): (Vec<usize>, Vec<usize>) =
            (0..whole.blocks.len()).partition(|&block| whole.blocks[block].role == Role::Macro);
        let (parents, squares) = merge(whole, &cells, detail.clusters, layout);
        let mut owners = vec![0; whole.blocks.len()];
        macros.iter().zip(0..).for_each(|(&block, number)| owners[block] = number);
        cells.iter().zip(parents).for_each(|(&block, parent)| owners[block] = macros.len() as u32 + parent);
        let as_box = |&block: &usize| Block { polygon: None, ..whole.blocks[block] };
        let blocks: Vec<Block> = macros.iter().map(as_box).chain(squares).collect();
        let mut problem = whole.with(blocks, Objective::default());
        let side = problem.cluster_side();
        let count = problem.blocks.len();
        let wiring = nets::coarsened(&whole.objective, &problem.blocks, &owners, side);
        let wiring = nets::sampled(wiring, count, detail.pins.saturating_mul(WIRING_PINS));
        problem.objective =
            nets::sampled(nets::with_faint_ports(&wiring, &problem.blocks, PORT_PULL), count, detail.pins);
        // Constraints bind only macros, so none of their members is left out.
        problem.constraints = whole.constraints.renumbered(&macros);
        let pull = problem.mean_pull();
        let macro_pulls = (0..macros.len()).map(|block| problem.objective.pull(block) + pull).collect();
        Self { pull, macro_pulls, problem, wiring, macros: macros.len(), owners, side }
    }

    /// The wirelength that a flow will end with, from that of the problem's own nets.
    pub fn expected_wires(&self, own: f64, layout: &[Pose]) -> f64 {
        let share = (PORT_SHARE - PORT_PULL) / (1.0 - PORT_PULL);
        own + share * (self.wiring.value(layout) - own)
    }

    /// The same blocks with other nets.
    pub fn rewired(&self, nets: Objective) -> Self {
        let problem = self.problem.with(self.problem.blocks.clone(), nets.clone());
        Self {
            problem,
            wiring: nets,
            owners: self.owners.clone(),
            macro_pulls: self.macro_pulls.clone(),
            ..*self
        }
    }

    /// A layout of the whole problem, with each cluster where the one that holds it is.
    pub fn expand(&self, layout: &[Pose]) -> Layout {
        self.owners.iter().map(|&block| layout[block as usize]).collect()
    }

    /// A layout of this level from one of the whole problem, with each cluster in the middle of its parts.
    pub fn contract(&self, whole: &[Pose]) -> Layout {
        let (mut layout, mut sums) =
            (vec![whole[0]; self.problem.blocks.len()], vec![[0.0; 3]; self.problem.blocks.len()]);
        for (&block, pose) in self.owners.iter().zip(whole) {
            let [x, y, count] = sums[block as usize];
            (layout[block as usize], sums[block as usize]) =
                (*pose, [x + pose.center[0], y + pose.center[1], count + 1.0]);
        }
        for (block, [x, y, count]) in sums.into_iter().enumerate().skip(self.macros) {
            layout[block] = self.problem.blocks[block].plain_pose([x / count, y / count]);
        }
        layout
    }
}
