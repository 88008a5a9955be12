//! Each member touches some edges of the outline.

use super::super::kind::{Kind, SharedLine};
use super::super::{links::Links, member::Member, scene::Scene};
use crate::model::{Edges, Line};

#[derive(Debug)]
pub(super) struct Edge(pub Edges);

impl Kind for Edge {
    fn link(&self, members: &[Member], scene: &Scene, links: &mut Links) {
        for member in members {
            let touches = |line: Line| {
                let side = line.fraction() as usize;
                scene.edge(member, line.axis(), side).equals(scene.wall(line.axis(), side))
            };
            links.add(self.0.lines().map(touches));
        }
    }

    fn shared_lines(&self) -> Vec<SharedLine> {
        self.0.lines().map(|line| SharedLine { line, is_wall: true }).collect()
    }
}
