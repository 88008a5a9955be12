//! One problem, and the measures of it that the stages scale their parameters by.

use std::sync::Arc;

use super::block::{Block, Role};
use super::{buses::Buses, open::OpenOutline};
use crate::model::{Orientation, Orientations};
use crate::solver::constraints::Constraints;
use crate::solver::geometry::{Bounds, Piece, Polygon, Pose, free_area, pockets, touching_pairs, uncovered};
use crate::solver::objective::{Objective, ObjectiveBuilder};
use crate::solver::term::Term;
use crate::solver::tolerance::CONDITION;

/// A giant is hard, and its side is this many mean sides: it spans too many blocks to be pushed aside.
const GIANT_SIDES: f64 = 4.0;
/// Only this many of the largest count as giants, so that they stay a small problem of their own.
const MAX_GIANTS: usize = 100;

/// A search pays about as much for a block as for this many obstacles.
pub(super) const OBSTACLES_PER_BLOCK: usize = 8;
const SOFT_SHARE: f64 = 0.1;
/// The most that a speck measures, and how far the waste around it reaches; in mean sides.
const SPECK_SIDES: f64 = 0.3;

/// Space that is closed to a chip's macros, but open to its cells.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Keepout {
    pub bounds: Bounds,
    /// The group of blocks that it is closed to; `None` for all.
    pub group: Option<u32>,
}

/// Makes a term for one stage's work on a problem, or on a part of it, unless it has nothing to do there.
pub(crate) type MakeTerm = Arc<dyn Fn(&Problem) -> Option<Box<dyn Term>> + Send + Sync>;

#[derive(Clone)]
pub(crate) struct Problem {
    pub outline: Bounds,
    /// Present if the run chooses the outline.
    pub open: Option<Arc<OpenOutline>>,
    pub blocks: Vec<Block>,
    pub polygons: Arc<[Polygon]>,
    /// Blockages and fixed modules, cut to the outline. They may overlap one another.
    pub obstacles: Vec<Bounds>,
    pub keepouts: Vec<Keepout>,
    /// Space that a chip's cells may fill only in part, each with the share that they lose.
    pub shades: Vec<(Bounds, f32)>,
    pub constraints: Constraints,
    pub objective: Objective,
    /// Present if they are routed. The objective has them too, from pin to pin.
    pub buses: Option<Arc<Buses>>,
    /// What the whole design costs beyond `objective`. The prices of preferences are shares of both.
    pub rest: f64,
    pub terms: Arc<[MakeTerm]>,
}

impl Problem {
    /// Blocks and nets in an empty outline.
    pub fn new(outline: Bounds, blocks: Vec<Block>, objective: Objective) -> Self {
        Self {
            outline,
            open: None,
            blocks,
            polygons: Arc::default(),
            obstacles: Vec::new(),
            keepouts: Vec::new(),
            shades: Vec::new(),
            constraints: Constraints::none(outline),
            objective,
            buses: None,
            rest: 0.0,
            terms: Arc::default(),
        }
    }

    /// The same ground with other blocks and another objective.
    pub fn with(&self, blocks: Vec<Block>, objective: Objective) -> Self {
        Self {
            open: self.open.clone(),
            blocks,
            polygons: Arc::clone(&self.polygons),
            obstacles: self.obstacles.clone(),
            keepouts: self.keepouts.clone(),
            shades: self.shades.clone(),
            constraints: self.constraints.clone(),
            objective,
            buses: None,
            terms: Arc::clone(&self.terms),
            ..*self
        }
    }

    pub fn with_blocks(&self, blocks: Vec<Block>) -> Self {
        Self { buses: self.buses.clone(), ..self.with(blocks, self.objective.clone()) }
    }

    pub fn without_nets(&self) -> Self {
        self.with(self.blocks.clone(), ObjectiveBuilder::new(self.blocks.len()).finish())
    }

    pub fn polygon(&self, block: usize) -> Option<&Polygon> {
        self.blocks[block].polygon.map(|number| &self.polygons[number as usize])
    }

    pub fn has_polygons(&self) -> bool {
        !self.polygons.is_empty() && self.blocks.iter().any(|block| block.polygon.is_some())
    }

    /// The space that a block takes from the others.
    pub fn rectangles(&self, block: usize, pose: &Pose) -> Vec<Bounds> {
        self.polygon(block).map_or_else(|| vec![pose.bounds()], |polygon| polygon.rectangles(pose).collect())
    }

    /// Those of all blocks, and then the obstacles.
    pub fn pieces(&self, layout: &[Pose]) -> Vec<Piece> {
        let mut pieces = Vec::with_capacity(layout.len() + self.obstacles.len());
        for owner in 0..layout.len() + self.obstacles.len() {
            let polygon =
                layout.get(owner).and_then(|pose| Some(self.polygon(owner)?.parts(pose.orientation)));
            let piece = |&insets: &_| Piece { owner: owner as u32, insets };
            pieces.extend(polygon.unwrap_or(&[[[0.0; 2]; 2]]).iter().map(piece));
        }
        pieces
    }

    /// Whether anything is more in a notch than on the rectangles around it.
    pub fn is_nested(&self, layout: &[Pose]) -> bool {
        let boxes = self.boxes(layout, |_| 0.0);
        touching_pairs(&boxes, layout.len()).into_iter().any(|pair| {
            let [a, b] = pair.map(|end| &boxes[end as usize]);
            a.overlaps(b) && a.intersection(b).area() > 2.0 * self.common_area(layout, pair)
        })
    }

    /// The area of a block without its notches.
    pub fn solid_area(&self, block: &Block) -> f64 {
        let Some(number) = block.polygon else { return block.area };
        let hull = block.plain_pose([0.0; 2]);
        hull.bounds().area() - free_area(&hull.bounds(), self.polygons[number as usize].rectangles(&hull))
    }

    /// The orientations in which a block has the space, the sides for pins and the constraints that it has in
    /// `own`.
    pub fn alike_orientations(&self, block: usize, own: Orientation) -> Orientations {
        let is_sided = self.buses.as_ref().is_some_and(|buses| buses.is_sided[block]);
        if is_sided || self.polygon(block).is_some() {
            own.into()
        } else {
            self.constraints.alike_orientations(block, own)
        }
    }

    /// Gives blocks the orientations that their constraints ask for, and returns those blocks.
    pub fn orient_bound(&self, layout: &mut [Pose]) -> Vec<usize> {
        self.constraints
            .orient(layout, |block, pose| self.blocks[block].allows_size(pose.orientation, pose.size))
    }

    /// The area of `region` that obstacles leave free.
    pub fn free_area(&self, region: &Bounds) -> f64 {
        free_area(region, self.obstacles.iter().copied())
    }

    /// The least width and the least height of any block.
    pub fn least_size(&self) -> [f64; 2] {
        self.blocks.iter().map(Block::least_size).fold([f64::MAX; 2], |a, b| [a[0].min(b[0]), a[1].min(b[1])])
    }

    /// Replaces a host of obstacles by the few that close the same places, if there are such: all that is in
    /// no pocket large enough for a block.
    pub fn merge_obstacles(&mut self) {
        if self.obstacles.len() > OBSTACLES_PER_BLOCK * self.blocks.len()
            && let Some(pockets) = pockets(&self.outline, self.obstacles.iter().copied(), self.least_size())
            && pockets.len() < self.obstacles.len()
        {
            let merged = uncovered(&self.outline, pockets);
            self.obstacles = if merged.len() < self.obstacles.len() {
                merged
            } else {
                std::mem::take(&mut self.obstacles)
            };
        }
    }

    /// What a sweep of local search costs, in visits to a block that has only blocks around it.
    pub fn load(&self) -> usize {
        self.blocks.len() + (self.obstacles.len() / OBSTACLES_PER_BLOCK).min(3 * self.blocks.len())
    }

    pub fn movable_area(&self) -> f64 {
        self.blocks.iter().map(|block| self.solid_area(block)).sum()
    }

    /// The share of the movable area that can be reshaped by more than a trifle.
    pub fn softness(&self) -> f64 {
        let soft = self.blocks.iter().filter(|block| block.is_pliant());
        soft.map(|block| block.area).sum::<f64>() / self.movable_area()
    }

    /// Whether enough of the area is soft for reshaping to absorb slight overlap.
    pub fn is_yielding(&self) -> bool {
        let soft: f64 = self.blocks.iter().filter(|block| block.can_yield()).map(|block| block.area).sum();
        soft > SOFT_SHARE * self.movable_area()
    }

    /// Whether an obstacle is so small that a block hardly feels it as area, and yet has to avoid it.
    pub fn is_speck(obstacle: &Bounds, mean_side: f64) -> bool {
        obstacle.size().iter().all(|&side| side < SPECK_SIDES * mean_side)
    }

    /// The free area that blocks can be expected to fill: around a speck, some is wasted.
    pub fn usable_area(&self) -> f64 {
        let side = self.mean_side();
        let wasted = |obstacle: &Bounds| {
            obstacle.grown(if Self::is_speck(obstacle, side) { SPECK_SIDES * side } else { 0.0 })
        };
        free_area(&self.outline, self.obstacles.iter().map(wasted))
    }

    /// The mean of the blocks' sides, as squares: the length that local distances are measured in.
    pub fn mean_side(&self) -> f64 {
        self.blocks.iter().map(Block::side).sum::<f64>() / self.blocks.len() as f64
    }

    /// The same of the clusters alone, if there are any.
    pub fn cluster_side(&self) -> f64 {
        let clusters = || self.blocks.iter().filter(|block| block.role == Role::Cluster);
        match clusters().count() {
            0 => self.mean_side(),
            count => clusters().map(Block::side).sum::<f64>() / count as f64,
        }
    }

    /// The mean weight of the nets on a block: the force that wires pull with. Never zero.
    pub fn mean_pull(&self) -> f64 {
        let pull = (0..self.blocks.len()).map(|block| self.objective.pull(block)).sum::<f64>();
        if pull > 0.0 { pull / self.blocks.len() as f64 } else { 1.0 }
    }

    /// The largest hard blocks that dwarf the mean one, in rising order of their numbers.
    pub fn giants(&self) -> Vec<usize> {
        let blocks = &self.blocks;
        let least_side = GIANT_SIDES * self.mean_side();
        let mut giants: Vec<usize> = (0..blocks.len())
            .filter(|&index| !blocks[index].is_soft() && blocks[index].side() > least_side)
            .collect();
        giants.sort_by(|&a, &b| blocks[b].area.total_cmp(&blocks[a].area));
        giants.truncate(MAX_GIANTS);
        giants.sort_unstable();
        giants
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
        if self.has_polygons() {
            pairs.retain(|&pair| self.common_area(layout, pair) > 0.0);
        }
        pairs
    }

    /// Of the rectangles of a pair that overlap by more than rounding.
    pub fn common_area(&self, layout: &[Pose], pair: [u32; 2]) -> f64 {
        let [first, second] = pair.map(|end| match (end as usize).checked_sub(layout.len()) {
            Some(obstacle) => vec![self.obstacles[obstacle]],
            None => self.rectangles(end as usize, &layout[end as usize]),
        });
        let pairs = first.iter().flat_map(|a| second.iter().map(move |b| (a, b)));
        pairs
            .filter(|(a, b)| a.overlaps(b))
            .map(|(a, b)| a.intersection(b).area().max(f64::MIN_POSITIVE))
            .sum()
    }

    /// Whether each block is in such a pair, or in a required link that is broken.
    pub fn at_fault(&self, layout: &[Pose]) -> Vec<bool> {
        let mut is_at_fault = vec![false; layout.len() + self.obstacles.len()];
        self.overlapping_pairs(layout).iter().flatten().for_each(|&end| is_at_fault[end as usize] = true);
        is_at_fault.truncate(layout.len());
        for link in self.constraints.links(&self.constraints.exact_scene(layout)).iter() {
            if self.constraints.price(&link).is_none() && link.breach(layout) > CONDITION {
                link.blocks().for_each(|block| is_at_fault[block] = true);
            }
        }
        is_at_fault
    }

    /// The area that pairs have in common, as a fraction of the movable area.
    pub fn overlap(&self, layout: &[Pose]) -> f64 {
        let common = |pair: [u32; 2]| self.common_area(layout, pair);
        self.overlapping_pairs(layout).into_iter().map(common).sum::<f64>() / self.movable_area()
    }

    /// Whether all blocks are in their regions, and none overlap.
    pub fn is_clear(&self, layout: &[Pose]) -> bool {
        let inside = self.blocks.iter().zip(layout).all(|(block, pose)| block.region.holds(&pose.bounds()));
        inside && self.overlapping_pairs(layout).is_empty()
    }
}
