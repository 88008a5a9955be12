//! The room that routes need between two members, or between one and the outline. No user states it.

use super::super::{kind::Kind, links::Links, member::Member, scene::Scene};
use crate::solver::tolerance::STEP_COUNT;

#[derive(Debug)]
pub(crate) struct Channel {
    /// The axis along which it is measured.
    pub across: usize,
    /// In the user's units.
    pub width: f64,
}

impl Kind for Channel {
    /// The set of a member is 0 below the channel and 1 above it.
    fn link(&self, members: &[Member], scene: &Scene, links: &mut Links) {
        let k = self.across;
        let width = scene.safe_gap(self.width, k);
        // The edge of a body or of its polygon's rectangle. Wires may run over halos.
        let edge = |side: usize| match members.iter().find(|member| member.set as usize == side) {
            Some(member) => {
                let halo = member.margins_at(&member.pose(scene.layout))[k][1 - side];
                scene.edge(member, k, 1 - side) + [-halo, halo][side]
            }
            None => scene.wall(k, side),
        };
        if let [low, high] = members {
            let [a, b] = [low, high].map(|member| member.bounds(scene.layout));
            if a.depth(&b, 1 - k) <= a.depth(&b, k).max(-width).min(0.0) || a.center()[k] > b.center()[k] {
                return;
            }
        }
        let mut condition = (edge(0) + width).at_most(edge(1));
        // Corners that are rounded keep a distance only in whole steps.
        if let Some(grid) = scene.grid {
            let at_origin = condition
                .linear
                .value(|block, k| [scene.layout[block].size[k] / 2.0, scene.layout[block].size[k]]);
            condition.linear.constant += (at_origin / grid[k] - STEP_COUNT).ceil() * grid[k] - at_origin;
        }
        links.add([condition]);
    }
}
