//! The members, two by two, are mirror images about one axis.

use std::slice::Chunks;

use super::super::{group::Group, kind::Kind, links::Links, member::Member, scene::Scene};
use crate::model::Axis;
use crate::solver::random::Random;

#[derive(Debug)]
pub(super) struct Mirror(pub Axis);

impl Mirror {
    /// The axis along which the two of a pair differ.
    fn across(&self) -> usize {
        usize::from(self.0 == Axis::Horizontal)
    }
}

fn is_on_axis([a, b]: &[Member; 2]) -> bool {
    a.module == b.module
}

impl Kind for Mirror {
    fn link(&self, members: &[Member], scene: &Scene, links: &mut Links) {
        let pairs = members.as_chunks().0;
        let middles: Vec<_> = pairs.iter().map(|pair| scene.middle(pair, self.across())).collect();
        let positions: Vec<f64> = middles.iter().map(|middle| middle.at.at(scene.layout)).collect();
        // Those lead that have the fewest places to choose from.
        let rank = |at: usize| (!middles[at].is_held(), !is_on_axis(&pairs[at]));
        let mut leaders = vec![None; pairs.len()];
        for [leader, follower] in scene.followers(&positions, rank) {
            leaders[follower] = Some(&middles[leader]);
        }
        for ((pair @ [a, b], middle), leader) in pairs.iter().zip(&middles).zip(leaders) {
            let [first, second] = [a, b].map(|member| scene.line(member, 1 - self.across(), 0.5));
            let images = scene.same_size(a, b).into_iter().chain(scene.agree(&first, &second));
            let one_axis = leader.into_iter().flat_map(|leader| scene.agree(leader, middle));
            links.add(images.filter(|_| !is_on_axis(pair)).chain(one_axis));
        }
    }

    fn is_order_free(&self) -> bool {
        false
    }

    fn equal_sets<'a>(&self, members: &'a [Member]) -> Chunks<'a, Member> {
        members.chunks(2)
    }

    /// Shelves across the axis, in which each pair goes around those before it.
    fn island<'a>(&self, singles: Vec<Group<'a>>, _: [f64; 2], random: &mut Random) -> Option<Group<'a>> {
        let across = self.across();
        let parts = singles.into_iter().flat_map(|single| single.0).collect::<Vec<_>>();
        let mut pairs: Vec<Group> = parts.chunks(2).map(|pair| Group(pair.to_vec())).collect();
        Group::order(&mut pairs, 1 - across, random);
        let per_shelf = 1 + random.below(2 * pairs.len().isqrt());
        let mut shelves: Vec<Group> = Vec::new();
        for shelf in pairs.chunks_mut(per_shelf) {
            shelf.sort_by_key(|pair| pair.hull().size()[across].to_bits());
            let mut nested = Group::default();
            for Group(pair) in shelf {
                pair.sort_by(|a, b| a.pose.center[across].total_cmp(&b.pose.center[across]));
                let [first, second] = [0, 1].map(|at| Group(vec![pair[at].clone()]));
                let line = match pair[0].member.module == pair[1].member.module {
                    true => {
                        shelves.push(nested);
                        vec![first]
                    }
                    false => vec![first, nested, second],
                };
                nested = Group::line_up(line, across, 0.5);
            }
            shelves.push(nested);
        }
        Some(Group::line_up(shelves, 1 - across, 0.5))
    }
}
