//! The members' bodies share a line.

use super::super::kind::{Kind, SharedLine};
use super::super::{group::Group, links::Links, member::Member, scene::Scene};
use crate::model::Line;
use crate::solver::random::Random;

#[derive(Debug)]
pub(super) struct Align(pub Line);

impl Kind for Align {
    fn link(&self, members: &[Member], scene: &Scene, links: &mut Links) {
        let line = |member| scene.line(member, self.0.axis(), self.0.fraction());
        let lines: Vec<_> = members.iter().map(line).collect();
        let positions: Vec<f64> = lines.iter().map(|line| line.at.at(scene.layout)).collect();
        for [leader, follower] in scene.followers(&positions, |at| !lines[at].is_held()) {
            links.add(scene.agree(&lines[leader], &lines[follower]));
        }
    }

    fn shared_lines(&self) -> Vec<SharedLine> {
        vec![SharedLine { line: self.0, is_wall: false }]
    }

    fn island<'a>(&self, mut singles: Vec<Group<'a>>, _: [f64; 2], random: &mut Random) -> Option<Group<'a>> {
        let along = 1 - self.0.axis();
        Group::order(&mut singles, along, random);
        Some(Group::line_up(singles, along, self.0.fraction()))
    }
}
