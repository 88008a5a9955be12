//! The move in which two members of an array trade places. Its links name neighbours, so a swap would break
//! them.

use std::collections::BTreeMap;

use super::moves::Pose32;
use super::searcher::Searcher;
use crate::model::ConstraintKind;
use crate::solver::problem::Problem;

/// The sets of array members that differ in nothing but their nets.
pub(super) fn peers(problem: &Problem) -> Vec<Vec<usize>> {
    let mut roles: BTreeMap<usize, Vec<_>> = BTreeMap::new();
    for (index, relation) in problem.relations.all.iter().enumerate() {
        for (place, member) in relation.members.iter().enumerate() {
            // Only a mirror tells its members apart.
            let place = matches!(relation.kind, ConstraintKind::Mirror(_)).then_some(place);
            if let Some(block) = member.block() {
                roles.entry(block).or_default().push((index, place, member.margins));
            }
        }
    }
    let likeness = |index: usize| {
        let block = &problem.blocks[index];
        (block.shape, block.region, block.orientations, &roles[&index])
    };
    let arrays =
        problem.relations.all.iter().filter(|each| matches!(each.kind, ConstraintKind::Array { .. }));
    let mut sets: Vec<Vec<usize>> = Vec::new();
    for block in arrays.flat_map(|array| array.blocks()) {
        match sets.iter_mut().find(|set| likeness(set[0]) == likeness(block)) {
            Some(set) => set.push(block),
            None => sets.push(vec![block]),
        }
    }
    sets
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
