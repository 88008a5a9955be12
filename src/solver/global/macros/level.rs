//! The problem at one coarseness, with the macros first.

use std::collections::HashMap;

use super::{Keepout, Whole};
use crate::model::Orientations;
use crate::solver::cluster::{Cluster, Hypergraph, cluster};
use crate::solver::problem::{Block, BlockPin, BlockShape, Bounds, Layout, NetlistBuilder, Pose, Problem};

pub(super) struct Level<'a> {
    pub problem: Problem,
    /// How many of the blocks are macros.
    pub macros: usize,
    pub keepouts: &'a [Keepout],
    /// The block here of each block of the whole problem.
    owners: Vec<u32>,
    /// The mean side of a cluster, and the mean weight of the nets on a block.
    pub side: f64,
    pub pull: f64,
}

impl<'a> Level<'a> {
    /// Merges the clusters of `whole` into about `target`: those that are connected, or given a layout
    /// those that lie together. Pins are moved to a raster, so that the nets of a bus merge too.
    pub fn new(whole: &Whole<'a>, target: usize, layout: Option<&[Pose]>) -> Self {
        let Whole { problem: whole, is_macro, keepouts } = *whole;
        let (macros, cells): (Vec<usize>, Vec<usize>) =
            (0..is_macro.len()).partition(|&block| is_macro[block]);
        let mut owners = vec![0; is_macro.len()];
        for (number, &block) in macros.iter().enumerate().chain(cells.iter().enumerate()) {
            owners[block] = number as u32;
        }
        let tile = (cells.iter().map(|&block| whole.blocks[block].area).sum::<f64>() / target as f64).sqrt();
        let (mut parts, mut regions, mut nodes, mut graph) =
            (HashMap::new(), Vec::new(), Vec::new(), Hypergraph::default());
        for &block in &cells {
            let Block { area, region, .. } = whole.blocks[block];
            let place = layout.map(|layout| layout[block].center.map(|value| (value / (2.0 * tile)) as i64));
            let part = *parts.entry((region.node().map(f32::to_bits), place)).or_insert_with(|| {
                regions.push(region);
                regions.len() as u32 - 1
            });
            nodes.push(Cluster { area, part, family: 0 });
        }
        for net in 0..whole.nets.len() {
            let blocks = whole.nets.pins(net).iter().map(|pin| pin.block as usize);
            graph.add(
                &mut blocks.filter(|&block| !is_macro[block]).map(|block| owners[block]).collect(),
                whole.nets.weights[net],
            );
        }
        let (parents, merged) = cluster(nodes, graph, target);
        cells.iter().zip(parents).for_each(|(&block, parent)| owners[block] = macros.len() as u32 + parent);

        let square = |node: &Cluster| {
            let region: Bounds = regions[node.part as usize];
            let width = node.area.sqrt().max(node.area / region.size()[1]).min(region.size()[0]);
            let shape = BlockShape::Soft { min_width: width, max_width: width };
            Block { area: node.area, shape, orientations: Orientations::N, region }
        };
        let blocks: Vec<Block> =
            macros.iter().map(|&block| whole.blocks[block]).chain(merged.iter().map(square)).collect();
        let typical = if merged.is_empty() { 0 } else { macros.len() }..blocks.len();
        let side = blocks[typical.clone()].iter().map(Block::side).sum::<f64>() / typical.len() as f64;
        let nets = coarse_nets(whole, &blocks, &owners, side).finish();

        let problem = Problem { outline: whole.outline, blocks, obstacles: whole.obstacles.clone(), nets };
        let pull = problem.mean_pull();
        Self { problem, macros: macros.len(), keepouts, owners, side, pull }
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

fn coarse_nets(whole: &Problem, blocks: &[Block], owners: &[u32], side: f64) -> NetlistBuilder {
    let (mut nets, mut pins) = (NetlistBuilder::new(blocks.len()), Vec::new());
    let raster = side;
    let snap = |point: [f64; 2]| point.map(|value| (value / raster).round() * raster);
    for net in 0..whole.nets.len() {
        pins.extend(whole.nets.pins(net).iter().map(|pin| {
            let block = owners[pin.block as usize];
            // An even number of steps keeps pins on the edges and in the middle where they are.
            let steps =
                (2.0 * (blocks[block as usize].side() / raster / 2.0).round()).clamp(4.0, 1024.0) as f32;
            BlockPin { block, offset: pin.offset.map(|offset| (offset * steps).round() / steps) }
        }));
        let anchor = whole.nets.anchors[net];
        let anchor = if anchor.is_empty() {
            anchor
        } else {
            Bounds { low: snap(anchor.low), high: snap(anchor.high) }
        };
        nets.add(whole.nets.weights[net], anchor, &mut pins);
    }
    nets
}
