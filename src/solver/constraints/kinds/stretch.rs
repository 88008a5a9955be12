//! Each member touches an edge of the outline along a stretch of it.

use super::super::kind::{Kind, SharedLine};
use super::super::{condition::Condition, links::Links, member::Member, scene::BodyLine, scene::Scene};
use crate::model::Line;

#[derive(Debug)]
pub(super) struct Stretch {
    pub edge: Line,
    /// From the outline's corner.
    pub ends: [f64; 2],
}

impl Kind for Stretch {
    fn link(&self, members: &[Member], scene: &Scene, links: &mut Links) {
        let across = self.edge.axis();
        let along = 1 - across;
        let side = self.edge.fraction() as usize;
        let corner = BodyLine::held(scene.outline.low[along]);
        let [from, to] = self.ends;
        for member in members {
            let touch = scene.edge(member, across, side).equals(scene.wall(across, side));
            let [low, high] = [0.0, 1.0].map(|end| scene.span(corner, scene.line(member, along, end), along));
            let within = [touch, low.at_least(from), high.at_most(to)];
            let covering = [touch, low.at_most(from), high.at_least(to)];
            let way = |conditions: &[Condition; 3]| {
                conditions[1..].iter().map(|each| each.breach(scene.layout)).sum::<f64>()
            };
            links.add(if way(&within) <= way(&covering) { within } else { covering });
        }
    }

    fn shared_lines(&self) -> Vec<SharedLine> {
        vec![SharedLine { line: self.edge, is_wall: true }]
    }
}
