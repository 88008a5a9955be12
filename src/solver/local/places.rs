//! Where a block might jump to: the holes that all boxes leave, and the pockets between the obstacles.

use super::{index::Edges, moves::Block32};
use crate::solver::geometry::{Bounds, Node, Pose32, pockets};
use crate::solver::kernel::simd::{each, max, min};
use crate::solver::problem::Problem;

/// A hole is at least this many mean sides wide and high.
const LEAST_HOLE: f64 = 0.2;
/// The pockets that a block chooses from: those nearest to where it was when it first asked.
const NEAR_POCKETS: usize = 48;

pub(super) struct Places {
    pub holes: Vec<Edges>,
    pockets: Vec<Edges>,
    near_pockets: Vec<Option<Vec<Edges>>>,
}

impl Places {
    pub fn new(problem: &Problem) -> Self {
        // Around a larger obstacle, small steps find the way.
        let side = problem.mean_side();
        let has_specks = problem.obstacles.iter().any(|obstacle| Problem::is_speck(obstacle, side));
        let pockets = has_specks
            .then(|| pockets(&problem.outline, problem.obstacles.iter().copied(), problem.least_size()))
            .flatten()
            .unwrap_or_default();
        let pockets = pockets.iter().map(Bounds::edges).collect();
        Self { holes: Vec::new(), pockets, near_pockets: vec![None; problem.blocks.len()] }
    }

    pub fn find_holes(&mut self, problem: &Problem, poses: &[Pose32], side: f64) {
        let taken = |(block, pose): (usize, &Pose32)| problem.rectangles(block, &pose.into());
        let boxes = poses.iter().enumerate().flat_map(taken).chain(problem.obstacles.iter().copied());
        let holes = pockets(&problem.outline, boxes, [LEAST_HOLE * side; 2]).unwrap_or_default();
        self.holes = holes.iter().map(Bounds::edges).collect();
    }

    /// Pockets near `node` in which a block fits, each cut to its region.
    pub fn pockets(&mut self, block: usize, block32: &Block32, node: &Node) -> &[Edges] {
        self.near_pockets[block].get_or_insert_with(|| {
            let mut near: Vec<Edges> =
                self.pockets.iter().filter_map(|pocket| block32.room_in(pocket)).collect();
            let distance = |pocket: &Edges| {
                let [x, y] = each(|k| {
                    node[k]
                        - min(max(node[k], pocket[k] + node[k + 2] / 2.0), pocket[k + 2] - node[k + 2] / 2.0)
                });
                (x.abs() + y.abs()).to_bits()
            };
            near.sort_by_cached_key(distance);
            near[..near.len().min(NEAR_POCKETS)].to_vec()
        })
    }
}
