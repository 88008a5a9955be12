//! The members of one set are at least, or at most, so far from those of another.
//!
//! A straight distance is not linear. A link shares it out to the two axes, as the pair now stands.

use super::super::kind::{Aversion, Kind, Target, Window};
use super::super::scene::{Scene, Span};
use super::super::{links::Links, member::Member};
use crate::solver::geometry::{Bounds, per_axis};

/// In mean sides: pairs with more than this to spare need no link.
const REACH: f64 = 0.7;

#[derive(Debug)]
pub(super) struct LeastDistance(pub f64);

#[derive(Debug)]
pub(super) struct MostDistance(pub f64);

/// Those of which one at least can move.
fn pairs(members: &[Member]) -> impl Iterator<Item = [&Member; 2]> {
    let (first, second) = members.split_at(members.partition_point(|member| member.set == 0));
    let all = first.iter().flat_map(move |a| second.iter().map(move |b| [a, b]));
    all.filter(|[a, b]| a.module != b.module && a.block().or(b.block()).is_some())
}

/// From the end of the first body to the start of the second, along each axis.
fn gaps(pair: [&Member; 2], scene: &Scene) -> [Span; 2] {
    per_axis(|k| {
        let [first, second] = scene.in_order(pair, k);
        scene.span(scene.line(first, k, 1.0), scene.line(second, k, 0.0), k)
    })
}

impl Kind for LeastDistance {
    fn link(&self, members: &[Member], scene: &Scene, links: &mut Links) {
        let reach = self.0 + REACH * scene.mean_side(members);
        let is_near = |[a, b]: &[&Member; 2]| {
            let [a, b] = [a, b].map(|member| member.bounds(scene.layout));
            (0..2).all(|k| -a.depth(&b, k) < reach * scene.scale[k])
        };
        for pair in pairs(members).filter(is_near) {
            let spans = gaps(pair, scene);
            let lengths = spans.map(|span| span.length(scene.layout, -1.0));
            let wider = usize::from(lengths[1] > lengths[0]);
            if lengths[wider] >= self.0 || lengths[1 - wider] <= 0.0 {
                links.add([spans[wider].at_least(self.0)]);
            } else {
                let share = self.0 / lengths[0].hypot(lengths[1]);
                links.add(per_axis(|k| spans[k].at_least(share * lengths[k])));
            }
        }
    }

    fn aversions<'a>(&self, members: &'a [Member], scene: &Scene) -> Option<Vec<Aversion<'a>>> {
        let gaps = [f64::NEG_INFINITY, self.0 * scene.scale[0]];
        let aversion =
            |own, other| Aversion { own, other: Target::Member(other), joined: Bounds::EMPTY, gaps };
        Some(pairs(members).flat_map(|[a, b]| [aversion(a, b), aversion(b, a)]).collect())
    }

    fn is_order_free(&self) -> bool {
        false
    }

    fn bearing<'a>(&self, members: &'a [Member], window: &Window) -> Vec<&'a Member> {
        window.within(members, self.0)
    }
}

impl Kind for MostDistance {
    fn link(&self, members: &[Member], scene: &Scene, links: &mut Links) {
        for pair in pairs(members) {
            let spans = gaps(pair, scene);
            let lengths = spans.map(|span| span.length(scene.layout, 1.0).max(0.0));
            let distance = lengths[0].hypot(lengths[1]);
            let allowed = |k: usize| match distance > self.0 {
                true => lengths[k] * self.0 / distance,
                false => (lengths[k].powi(2) + (self.0.powi(2) - distance.powi(2)) / 2.0).sqrt(),
            };
            links.add(per_axis(|k| spans[k].at_most(allowed(k))));
        }
    }

    fn is_order_free(&self) -> bool {
        false
    }
}
