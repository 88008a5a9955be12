//! Each member is at least so wide and so high.

use super::super::{condition::Linear, kind::Kind, kind::Window, links::Links, member::Member, scene::Scene};
use crate::solver::geometry::per_axis;

#[derive(Debug)]
pub(super) struct LeastSize(pub [f64; 2]);

impl Kind for LeastSize {
    fn link(&self, members: &[Member], scene: &Scene, links: &mut Links) {
        let least = per_axis(|k| Linear::constant(self.0[k] * scene.scale[k]));
        for member in members {
            links.add(per_axis(|k| least[k].at_most(scene.body_size(member, k))));
        }
    }

    fn bearing<'a>(&self, members: &'a [Member], window: &Window) -> Vec<&'a Member> {
        members.iter().filter(|each| (window.moves)(each)).collect()
    }
}
