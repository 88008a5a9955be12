//! The members' boxes form one piece, joined along their edges.

use super::super::condition::{Condition, Sense};
use super::super::kind::{Cohesion, Kind};
use super::super::{group::Group, links::Links, member::Member, scene::Scene};
use crate::solver::geometry::{Bounds, per_axis, shortest_tree};
use crate::solver::random::Random;

/// Stages aim at a joint of this share of the shorter of its two sides.
const JOINT: f64 = 0.05;
/// A joint that is too short for that, but holds, counts as this share of the way that is missing.
const SHORT_JOINT: f64 = 1e-9;

#[derive(Debug)]
pub(super) struct Abut;

/// The nearest way for two boxes to abut.
struct Joint {
    /// Along this axis one ends where the other starts.
    axis: usize,
    /// What they should have in common along the other.
    length: f64,
    /// How far they must move for that.
    way: f64,
}

impl Joint {
    fn between(a: &Bounds, b: &Bounds, scene: &Scene) -> Self {
        let [beside, above] = per_axis(|axis| {
            let along = 1 - axis;
            let least = scene.least_joint[along];
            let length = (JOINT * a.size()[along].min(b.size()[along])).max(least);
            let lacking = |wanted: f64| (wanted - a.depth(b, along)).max(0.0);
            Self {
                axis,
                length,
                way: a.depth(b, axis).abs() + lacking(least) + SHORT_JOINT * lacking(length),
            }
        });
        if above.way < beside.way { above } else { beside }
    }
}

impl Kind for Abut {
    fn link(&self, members: &[Member], scene: &Scene, links: &mut Links) {
        let boxes: Vec<Bounds> = members.iter().map(|member| member.bounds(scene.layout)).collect();
        for [a, b] in shortest_tree(&boxes, |a, b| Joint::between(a, b, scene).way) {
            if members[a].module == members[b].module {
                continue;
            }
            let Joint { axis, length, .. } = Joint::between(&boxes[a], &boxes[b], scene);
            let is_in_order = boxes[a].center()[axis] <= boxes[b].center()[axis];
            let [first, second] = if is_in_order { [a, b] } else { [b, a] }.map(|at| &members[at]);
            let reaches = |from: &Member, to: &Member| Condition {
                linear: scene.edge(from, 1 - axis, 0) + length - scene.edge(to, 1 - axis, 1),
                sense: Sense::AtMostZero { spare: length - scene.least_joint[1 - axis] },
            };
            let touch = scene.edge(first, axis, 1).equals(scene.edge(second, axis, 0));
            links.add([touch, reaches(first, second), reaches(second, first)]);
        }
    }

    fn cohesion(&self) -> Cohesion {
        Cohesion::Piece
    }

    fn island<'a>(&self, singles: Vec<Group<'a>>, _: [f64; 2], random: &mut Random) -> Option<Group<'a>> {
        Some(Group::shelved(singles, random))
    }
}
