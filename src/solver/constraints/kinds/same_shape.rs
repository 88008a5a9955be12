//! The members have one width and one height.

use std::slice::Chunks;

use super::super::{kind::Kind, links::Links, member::Member, scene::Scene};
use crate::solver::tolerance::CONDITION;

#[derive(Debug)]
pub(super) struct SameShape;

impl Kind for SameShape {
    fn link(&self, members: &[Member], scene: &Scene, links: &mut Links) {
        let width = |member: &Member| scene.body_size(member, 0).at(scene.layout);
        let widths: Vec<f64> = members.iter().map(width).collect();
        // A grid gives sizes no play.
        let exact = Scene { near: if scene.near.is_finite() { CONDITION } else { scene.near }, ..*scene };
        for [leader, follower] in exact.followers(&widths, |at| members[at].block().is_some()) {
            links.add(scene.same_size(&members[leader], &members[follower]));
        }
    }

    fn equal_sets<'a>(&self, members: &'a [Member]) -> Chunks<'a, Member> {
        members.chunks(members.len().max(1))
    }
}
