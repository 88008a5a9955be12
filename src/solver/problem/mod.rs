//! The design as the solver sees it: movable blocks, obstacles and merged nets, in flat arrays.
//! The outline starts at the origin and its longer side is 1, so nothing depends on the user's unit.

mod block;
mod feasibility;
mod frame;
mod neighbors;
mod netlist;
mod pose;
mod random;
#[cfg(test)]
pub(crate) mod samples;
#[cfg(test)]
mod tests;
mod window;

pub(crate) use block::{Block, BlockShape};
pub(crate) use feasibility::refute;
pub(crate) use frame::Frame;
pub(crate) use neighbors::touching_pairs;
pub(crate) use netlist::{BlockPin, Netlist, NetlistBuilder};
pub(crate) use pose::{Bounds, Pose};
pub(crate) use random::Random;
pub(crate) use window::{Tile, Window, for_each_window};

/// Overlaps below this are rounding. With the rounding of sizes it stays within the checker's tolerance.
pub(crate) const EPSILON: f64 = 2e-10;

/// An array with an entry per axis: x, then y.
pub(crate) fn per_axis<T>(value: impl FnMut(usize) -> T) -> [T; 2] {
    std::array::from_fn(value)
}

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub outline: Bounds,
    pub blocks: Vec<Block>,
    /// Blockages and fixed modules, cut to the outline. They may overlap one another.
    pub obstacles: Vec<Bounds>,
    pub nets: Netlist,
}

/// One pose per block.
pub(crate) type Layout = Vec<Pose>;

impl Problem {
    /// The same blocks with other nets.
    pub fn rewired(&self, nets: Netlist) -> Self {
        Self { outline: self.outline, blocks: self.blocks.clone(), obstacles: self.obstacles.clone(), nets }
    }

    /// The same blocks with no nets.
    pub fn unwired(&self) -> Self {
        self.rewired(NetlistBuilder::new(self.blocks.len()).finish())
    }

    pub fn movable_area(&self) -> f64 {
        self.blocks.iter().map(|block| block.area).sum()
    }

    /// The fraction of the movable area that is soft.
    pub fn soft_share(&self) -> f64 {
        self.blocks.iter().filter(|block| block.is_soft()).map(|block| block.area).sum::<f64>()
            / self.movable_area()
    }

    /// The mean of the blocks' sides, as squares: the length that local distances are measured in.
    pub fn mean_side(&self) -> f64 {
        self.blocks.iter().map(Block::side).sum::<f64>() / self.blocks.len() as f64
    }

    /// The mean weight of the nets on a block: the force that wires pull with. Never zero.
    pub fn mean_pull(&self) -> f64 {
        let pull = (0..self.blocks.len()).map(|block| self.nets.pull(block)).sum::<f64>();
        if pull > 0.0 { pull / self.blocks.len() as f64 } else { 1.0 }
    }

    /// The largest hard blocks that dwarf the typical one, in rising order of their numbers.
    pub fn macros(&self) -> Vec<usize> {
        const MOST: usize = 100;
        let (blocks, least_side) = (&self.blocks, 4.0 * self.mean_side());
        let mut macros: Vec<usize> = (0..blocks.len())
            .filter(|&index| !blocks[index].is_soft() && blocks[index].side() > least_side)
            .collect();
        macros.sort_by(|&a, &b| blocks[b].area.total_cmp(&blocks[a].area));
        macros.truncate(MOST);
        macros.sort_unstable();
        macros
    }

    /// The blocks' boxes, each grown by `reach`, and then the obstacles. An index past the blocks, in
    /// any list of pairs, is an obstacle.
    pub fn boxes(&self, layout: &[Pose], reach: impl Fn(usize) -> f64) -> Vec<Bounds> {
        let blocks = layout.iter().enumerate().map(|(index, pose)| pose.bounds().grown(reach(index)));
        blocks.chain(self.obstacles.iter().copied()).collect()
    }

    /// The pairs that overlap by more than rounding.
    pub fn overlapping_pairs(&self, layout: &[Pose]) -> Vec<[u32; 2]> {
        let boxes = self.boxes(layout, |_| 0.0);
        let mut pairs = touching_pairs(&boxes, layout.len());
        pairs.retain(|&[a, b]| boxes[a as usize].overlaps(&boxes[b as usize]));
        pairs
    }

    /// The area that pairs have in common, as a fraction of the movable area.
    pub fn overlap(&self, layout: &[Pose]) -> f64 {
        let boxes = self.boxes(layout, |_| 0.0);
        let common = |&[a, b]: &[u32; 2]| boxes[a as usize].intersection(&boxes[b as usize]).area();
        self.overlapping_pairs(layout).iter().map(common).sum::<f64>() / self.movable_area()
    }

    pub fn is_legal(&self, layout: &[Pose]) -> bool {
        let inside = self.blocks.iter().zip(layout).all(|(block, pose)| block.region.holds(&pose.bounds()));
        inside && self.overlapping_pairs(layout).is_empty()
    }
}
