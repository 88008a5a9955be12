//! Any two members touch, or leave a channel between them.

use super::super::kind::{Aversion, Kind, Target, Window};
use super::super::{condition::Condition, links::Links, member::Member, scene::Scene};
use crate::solver::geometry::{Bounds, per_axis, touching_pairs};
use crate::solver::tolerance::{CONDITION, STEP_COUNT};

/// In mean sides: pairs with more than this to spare need no link.
const REACH: f64 = 0.7;

#[derive(Debug)]
pub(super) struct Spacing(pub f64);

impl Spacing {
    /// In whole steps of the grid.
    fn channel(&self, scene: &Scene) -> [f64; 2] {
        per_axis(|k| {
            let width = scene.safe_gap(self.0, k);
            scene.grid.map_or(width, |grid| (width / grid[k] - STEP_COUNT).ceil() * grid[k])
        })
    }

    /// Those of which one at least can move.
    fn near_pairs<'a>(&self, members: &'a [Member], scene: &Scene) -> impl Iterator<Item = [&'a Member; 2]> {
        let reach = (self.0 + REACH * scene.mean_side(members)) / 2.0;
        let grown = |member: &Member| {
            member.bounds(scene.layout).inset(&scene.scale.map(|scale| [-reach * scale; 2]))
        };
        let boxes: Vec<Bounds> = members.iter().map(grown).collect();
        let pairs =
            touching_pairs(&boxes, boxes.len()).into_iter().map(|pair| pair.map(|at| &members[at as usize]));
        pairs.filter(|[a, b]| a.module != b.module && a.block().or(b.block()).is_some())
    }
}

impl Kind for Spacing {
    fn link(&self, members: &[Member], scene: &Scene, links: &mut Links) {
        let channel = self.channel(scene);
        for pair in self.near_pairs(members, scene).filter(|_| self.0 > 0.0) {
            let [a, b] = pair.map(|member| member.bounds(scene.layout));
            let shares = per_axis(|k| -a.depth(&b, k) / channel[k]);
            let axis = usize::from(shares[1] > shares[0]);
            let is_sliver = shares[axis] > 0.0 && shares[axis] < 1.0;
            let ordered = scene.in_order(pair, axis);
            let is_closed = |share: f64| shares[axis] < share + CONDITION / channel[axis];
            if !scene.is_exact && !is_sliver {
                continue;
            } else if !scene.closing.is_some_and(is_closed) {
                links.add([scene.apart(ordered, axis, channel[axis])]);
                continue;
            }
            let reaches = |[from, to]: [&Member; 2], k: usize| -> Condition {
                scene.edge(to, k, 0).at_most(scene.edge(from, k, 1))
            };
            // Overlap is no fault of this constraint's.
            let touch = match shares[axis] * channel[axis] < -scene.least_joint[axis] {
                true => reaches(ordered, axis),
                false => scene.edge(ordered[0], axis, 1).equals(scene.edge(ordered[1], axis, 0)),
            };
            links.add([touch, reaches(scene.in_order(pair, 1 - axis), 1 - axis)]);
        }
    }

    fn aversions<'a>(&self, members: &'a [Member], scene: &Scene) -> Option<Vec<Aversion<'a>>> {
        let gaps = [0.0, self.0 * scene.scale[0]];
        let aversion =
            |own, other| Aversion { own, other: Target::Member(other), joined: Bounds::EMPTY, gaps };
        Some(self.near_pairs(members, scene).flat_map(|[a, b]| [aversion(a, b), aversion(b, a)]).collect())
    }

    fn least_channel(&self) -> Option<f64> {
        Some(self.0)
    }

    fn bearing<'a>(&self, members: &'a [Member], window: &Window) -> Vec<&'a Member> {
        window.within(members, self.0)
    }
}
