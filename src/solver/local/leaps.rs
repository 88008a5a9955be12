//! The moves that take one block to another orientation or place. Each returns whether the block has gone.

use super::overlap::in_lanes;
use super::places::Places;
use super::searcher::{Around, Lifted, Searcher};
use crate::solver::geometry::Pose32;
use crate::solver::kernel::simd::{LANES, each, least_lane, max};

/// How far a block jumps, in its own or mean sides, and the share of jumps that go anywhere.
const JUMP_REACH: f32 = 1.3;
const FAR_JUMPS: f32 = 0.1;
/// A hole is not tried if even this share of the area that sticks out of it would cost too much.
const LEAST_BLOCKED: f32 = 0.2;
/// A hop aims at a point up to this many sides away, so that it does not always end at a pocket's near edge.
const HOP_SCATTER: f32 = 0.3;

impl Searcher {
    /// Tries another orientation.
    pub fn turn(&mut self, lifted: &mut Lifted) {
        let (block32, node) = (&self.blocks[lifted.block], lifted.pose.node);
        let orientation = block32.any_orientation(&mut self.noise.random);
        let like = block32.like(&node, orientation).node;
        if self.overlaps.is_polygon(lifted.block)
            || (2..4).any(|k| (like[k] - node[k]).abs() > 1e-6 * node[k])
        {
            let trial = self.fit(lifted, &node, orientation);
            self.consider(lifted, trial);
        } else if self.objective.has_offsets()
            || self.terms.0.iter().any(|term| term.sees_orientation(lifted.block))
        {
            let pose = Pose32 { node, orientation };
            let cost = self.cost(lifted, &pose);
            if cost - lifted.cost < self.allowance() {
                (lifted.pose, lifted.cost) = (pose, cost);
            }
        }
    }

    /// Tries places beside other boxes, in a shape of up to twice the aspect.
    pub fn jump(&mut self, lifted: &mut Lifted) -> bool {
        let (block32, random) = (&self.blocks[lifted.block], &mut self.noise.random);
        let orientation =
            if random.below(2) == 0 { block32.any_orientation(random) } else { lifted.pose.orientation };
        let ([x, y, width, height], stretch) = (lifted.pose.node, 1.0 + random.unit());
        let frames =
            [[x, y, width, height], [x, y, width * stretch, height], [x, y, width, height * stretch]];
        let mut node = block32.like(&frames[random.below(3)], orientation).node;
        if random.unit() < FAR_JUMPS {
            [node[0], node[1]] = block32.anywhere(random);
        }
        self.look(Around::Away, lifted.block, &node, JUMP_REACH * max(self.side, block32.side));
        let targets = self.neighborhoods[Around::Away as usize].targets(&mut self.noise.random);
        let batch = self.blocks[lifted.block].beside(&node, &targets, &mut self.noise);
        let mut trial = self.choose(lifted, &batch, orientation, Around::Away, [0.0; 2]);
        self.nudge(&mut trial, 2, Around::Away);
        self.consider(lifted, trial)
    }

    /// Tries the most promising of some holes, however far.
    pub fn fill_hole(&mut self, lifted: &mut Lifted, Places { holes, .. }: &Places) -> bool {
        if holes.is_empty() {
            return false;
        }
        let (block32, random) = (&self.blocks[lifted.block], &mut self.noise.random);
        let (rooms, orientation) =
            (in_lanes(holes.len(), random, |at| holes[at]), block32.any_orientation(random));
        let (batch, excess) = block32.placed_in(&lifted.pose.node, orientation, &rooms);
        let (costs, penalty) = (self.costs(lifted, &batch, orientation), self.overlaps.base);
        // What sticks out may lie over free space or over a block, so its price is uncertain.
        let [doubt] = self.noise.signed();
        let lane = least_lane(each(|l| costs[l] + penalty * excess[l] * (1.0 + doubt[l] / 2.0)));
        if costs[lane] + LEAST_BLOCKED * penalty * excess[lane] > lifted.cost + lifted.overlap {
            return false;
        }
        let [left, bottom, right, top] = each(|k| rooms[k][lane]);
        let trial = self.fit(
            lifted,
            &[(left + right) / 2.0, (bottom + top) / 2.0, right - left, top - bottom],
            orientation,
        );
        self.consider(lifted, trial)
    }

    /// Tries some pockets nearby, where it is clear of all obstacles.
    pub fn hop(&mut self, lifted: &mut Lifted, places: &mut Places) -> bool {
        let (block32, random, node) = (&self.blocks[lifted.block], &mut self.noise.random, lifted.pose.node);
        let pockets = places.pockets(lifted.block, block32, &node);
        if pockets.is_empty() {
            return false;
        }
        let (rooms, orientation) =
            (in_lanes(pockets.len(), random, |at| pockets[at]), block32.any_orientation(random));
        let [x, y] = each(|k| node[k] + HOP_SCATTER * block32.side * random.signed());
        let (batch, excess) = block32.placed_in(&[x, y, node[2], node[3]], orientation, &rooms);
        let span = |k: usize| {
            (0..LANES).map(|l| 2.0 * (batch[k][l] - node[k]).abs() + batch[k + 2][l]).fold(0.0, max)
        };
        let (away, rounding) = (&mut self.neighborhoods[Around::Away as usize], 1e-4 * block32.area);
        self.overlaps.gather_blocks(lifted.block, &[node[0], node[1], span(0), span(1)], away);
        let (overlaps, costs) =
            (self.overlaps.costs(away, &batch, orientation), self.costs(lifted, &batch, orientation));
        let heat = self.noise.exponential();
        // A pocket may fit the block only in its other orientation.
        let lane = least_lane(each(|l| {
            if excess[l] > rounding { f32::MAX } else { costs[l] + overlaps[l] - self.temperature * heat[l] }
        }));
        let mut trial = *lifted;
        (trial.pose, trial.cost) = (Pose32 { node: each(|k| batch[k][lane]), orientation }, costs[lane]);
        trial.overlap = self.overlap_at(lifted.block, &trial.pose);
        self.consider(lifted, trial)
    }
}
