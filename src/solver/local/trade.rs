//! The move in which two members of a pattern trade places. Its links name neighbours, so a swap would break
//! them.

use super::searcher::Searcher;
use crate::solver::constraints::{Cohesion, Member};
use crate::solver::{geometry::Pose32, problem::Problem};

/// The sets of members of patterns that differ in nothing but their nets.
pub(super) fn peers(problem: &Problem) -> Vec<Vec<usize>> {
    let constraints = &problem.constraints;
    let are_alike = |(a, first): (usize, &Member), (b, second): (usize, &Member)| {
        let [own, other] =
            [a, b].map(|at| &problem.blocks[at]).map(|at| (at.shape, at.region, at.orientations, at.polygon));
        own == other
            && first.margins == second.margins
            && constraints.indices_of(a).eq(constraints.indices_of(b))
    };
    let mut all = Vec::new();
    for pattern in constraints.all.iter().filter(|each| each.kind.cohesion() == Cohesion::Pattern) {
        let mut sets: Vec<Vec<(usize, &Member)>> = Vec::new();
        let members = pattern.members.iter().filter_map(|member| Some((member.block()?, member)));
        for own in members.filter(|own| constraints.of_block(own.0).all(|each| each.kind.is_order_free())) {
            match sets.iter_mut().find(|set| are_alike(set[0], own)) {
                Some(set) => set.push(own),
                None => sets.push(vec![own]),
            }
        }
        all.extend(sets.into_iter().map(|set| set.into_iter().map(|(block, _)| block).collect()));
    }
    all
}

impl Searcher {
    /// Offers each of `peers` the places of `tries` others. The links must be read anew afterwards.
    pub fn trade(&mut self, peers: &[usize], tries: usize) {
        for &block in peers.iter().cycle().take(tries * peers.len()) {
            let other = peers[self.noise.random.below(peers.len())];
            if other == block {
                continue;
            }
            let (own, theirs) = (self.poses[block], self.poses[other]);
            let mut shift = |block: usize, from: &Pose32, to: &Pose32| {
                self.objective.lift(block, &mut self.others[0]);
                let [old, new] = [from, to]
                    .map(|at| self.objective.cost(block, &self.others[0], &at.node, at.orientation));
                self.objective.put(block, &to.node, to.orientation);
                new - old
            };
            let loss = shift(block, &own, &theirs) + shift(other, &theirs, &own);
            let poses = if loss < self.allowance() { [theirs, own] } else { [own, theirs] };
            for (block, pose) in [block, other].into_iter().zip(poses) {
                let mut lifted = self.take(block, 0);
                lifted.pose = pose;
                self.put(&lifted);
            }
        }
    }
}
