//! A group: the box around the members of the first set holds none of the second, which is all other modules.

use super::super::kind::{Aversion, Kind, Target, Window};
use super::super::{group::Group, links::Links, member::Member, scene::Scene};
use crate::solver::geometry::Bounds;
use crate::solver::random::Random;

/// In mean sides: pairs with more than this to spare need no condition.
const REACH: f64 = 0.7;
/// In mean sides: local search tells those this near to keep out. One that leaps in is told soon after.
const WARNED: f64 = 3.0;
/// A way out that lacks room counts as longer by this many times what it lacks.
const CRAMPED: f64 = 2.0;

#[derive(Debug)]
pub(super) struct Region;

fn sets(members: &[Member]) -> (&[Member], &[Member]) {
    members.split_at(members.partition_point(|member| member.set == 0))
}

fn hull<'a>(members: impl IntoIterator<Item = &'a Member>, scene: &Scene) -> Bounds {
    members.into_iter().fold(Bounds::EMPTY, |all, member| all.union(&member.bounds(scene.layout)))
}

/// Those that are less than `reach` from a region along both axes, in the user's units.
fn near<'a>(
    others: &'a [Member],
    region: &Bounds,
    reach: f64,
    scene: &Scene,
) -> impl Iterator<Item = &'a Member> {
    let zone = region.inset(&scene.scale.map(|scale| [-reach * scale; 2]));
    others.iter().filter(move |other| (0..2).all(|k| other.bounds(scene.layout).depth(&zone, k) > 0.0))
}

/// The axis along which a box leaves the region soonest, and whether at its high end.
fn way_out(own: &Bounds, region: &Bounds, scene: &Scene) -> (usize, bool) {
    let way = |&(k, is_high): &(usize, bool)| {
        let (depth, room) = match is_high {
            true => (region.high[k] - own.low[k], scene.outline.high[k] - region.high[k]),
            false => (own.high[k] - region.low[k], region.low[k] - scene.outline.low[k]),
        };
        (depth + CRAMPED * (own.size()[k] - room).clamp(0.0, depth.max(0.0))) / scene.scale[k]
    };
    let ways = [(0, false), (0, true), (1, false), (1, true)].into_iter();
    ways.min_by(|a, b| way(a).total_cmp(&way(b))).unwrap_or_default()
}

impl Kind for Region {
    fn link(&self, members: &[Member], scene: &Scene, links: &mut Links) {
        let (own, others) = sets(members);
        let region = hull(own, scene);
        let reach = REACH * scene.mean_side(own);
        for other in near(others, &region, reach, scene) {
            let (axis, is_high) = way_out(&other.bounds(scene.layout), &region, scene);
            let apart = |member: &Member| {
                scene.apart(if is_high { [member, other] } else { [other, member] }, axis, 0.0)
            };
            let is_near =
                |member: &&Member| apart(member).linear.at(scene.layout) > -reach * scene.scale[axis];
            links.add(own.iter().filter(is_near).map(apart));
        }
    }

    fn aversions<'a>(&self, members: &'a [Member], scene: &Scene) -> Option<Vec<Aversion<'a>>> {
        let (own, others) = sets(members);
        let region = hull(own, scene);
        let gaps = [f64::NEG_INFINITY, 0.0];
        let outside = |own| Aversion { own, other: Target::Region(region), joined: Bounds::EMPTY, gaps };
        let side = scene.mean_side(own);
        let mut all: Vec<Aversion> = near(others, &region, WARNED * side, scene).map(outside).collect();
        let near: Vec<&Member> = near(others, &region, 2.0 * REACH * side, scene).collect();
        for member in own {
            let joined = hull(own.iter().filter(|each| each.module != member.module), scene);
            all.extend(near.iter().map(|&other| Aversion {
                own: member,
                other: Target::Member(other),
                joined,
                gaps,
            }));
        }
        Some(all)
    }

    fn bearing<'a>(&self, members: &'a [Member], Window { scene, moves, room }: &Window) -> Vec<&'a Member> {
        let (own, others) = sets(members);
        let region = hull(own, scene);
        let grows = own.iter().any(moves);
        let zone = region.union(room);
        let matters = |each: &&Member| moves(each) || (grows && each.bounds(scene.layout).overlaps(&zone));
        own.iter().chain(others.iter().filter(matters)).filter(|_| grows || region.overlaps(room)).collect()
    }

    fn is_order_free(&self) -> bool {
        false
    }

    fn subjects<'a>(&self, members: &'a [Member]) -> &'a [Member] {
        sets(members).0
    }

    fn island<'a>(&self, singles: Vec<Group<'a>>, _: [f64; 2], random: &mut Random) -> Option<Group<'a>> {
        Some(Group::shelved(singles, random))
    }
}
