//! Verifies the rules of a planner: distances, lengths, channels, sizes, groups and copies.

use std::ops::Range;

use super::breach::{Breach, Member, Miss, Precision, position};
use crate::base::figure::shown;
use crate::model::{Line, ModuleId, NetId, Placement, Rect, Rules};

pub(super) fn off_stretch(
    members: &[Member],
    edge: Line,
    [from, to]: [f64; 2],
    Precision { slack, .. }: Precision,
) -> Option<Breach> {
    let ends = [[Line::Bottom, Line::Top], [Line::Left, Line::Right]][edge.axis()];
    Breach::of(members.iter().filter_map(|member| {
        let [low, high] = ends.map(|line| position(&member.body, line));
        let is_within = low >= from - slack && high <= to + slack;
        let covers = low <= from + slack && high >= to - slack;
        let [low, high] = [low, high].map(shown);
        (!is_within && !covers).then(|| member.miss(None, format_args!("reaches from {low} to {high}")))
    }))
}

/// Between each member of the first set and each other one of the second.
pub(super) fn distances(sets: &[Vec<Member>], is_right: impl Fn(f64) -> bool) -> Option<Breach> {
    let pairs = sets[0].iter().flat_map(|a| sets[1].iter().map(move |b| (a, b, a.body.distance(&b.body))));
    let wrong = pairs.filter(|(a, b, distance)| a.id != b.id && !is_right(*distance));
    Breach::of(wrong.map(|(a, b, gap)| a.miss(Some(b), format_args!("is {} from '{}'", shown(gap), b.name))))
}

/// A net that has a pin without a position is left out.
pub(super) fn long_nets(
    rules: &Rules,
    nets: &[NetId],
    most: f64,
    placement: impl Fn(ModuleId) -> Option<Placement>,
) -> Option<Breach> {
    Breach::of(nets.iter().filter_map(|&id| {
        let net = rules.design.net(id).ok()?;
        let [first, .., last] = net.pins else { return None };
        net.pins.iter().try_for_each(|pin| placement(pin.module).map(drop))?;
        let length = net.half_perimeter(|id| placement(id).unwrap_or_default());
        let what = || format!("{} is {} long", rules.design.describe_net(id), shown(length));
        (length > most).then(|| Miss { module: first.module, other: Some(last.module), what: what() })
    }))
}

/// The pairs that have rectangles at a distance in the range, unless another rectangle of theirs is between.
pub(super) fn slivers(rules: &Rules, members: &[Member], narrow: Range<f64>) -> Option<Breach> {
    let of_member = |at: usize| members[at].pieces(rules).into_iter().map(move |rect| (at, rect));
    let mut rects: Vec<(usize, Rect)> = (0..members.len()).flat_map(of_member).collect();
    rects.sort_by(|a, b| a.1.x.total_cmp(&b.1.x));
    let is_open = |pair: [usize; 2], a: &Rect, b: &Rect| {
        let to = b.nearest(a.center());
        let from = a.nearest(to);
        let middle = Rect::new((from.0 + to.0) / 2.0, (from.1 + to.1) / 2.0, 0.0, 0.0);
        pair.iter()
            .flat_map(|&at| members[at].pieces(rules))
            .all(|piece| piece.distance(&middle) > narrow.start / 4.0)
    };
    let mut found = Vec::new();
    for (rank, (own, a)) in rects.iter().enumerate() {
        for (other, b) in rects[rank + 1..].iter().take_while(|(_, b)| b.x < a.right() + narrow.end) {
            let (pair, gap) = ([*own.min(other), *own.max(other)], a.distance(b));
            found.extend(
                (own != other && narrow.contains(&gap) && is_open(pair, a, b)).then_some((pair, gap)),
            );
        }
    }
    found.sort_by_key(|&(pair, gap)| (pair, gap.to_bits()));
    found.dedup_by_key(|(pair, _)| *pair);
    Breach::of(found.into_iter().map(|([a, b], gap)| {
        members[a].miss(Some(&members[b]), format_args!("is {} from '{}'", shown(gap), members[b].name))
    }))
}

pub(super) fn small(members: &[Member], least: [f64; 2]) -> Option<Breach> {
    let small = members.iter().filter(|member| (0..2).any(|k| member.body.size()[k] < least[k]));
    Breach::of(small.map(|member| {
        let [width, height] = member.body.size().map(shown);
        member.miss(None, format_args!("is {width} x {height}"))
    }))
}

pub(super) fn intruders<'a>(
    members: &[Member],
    others: impl Iterator<Item = Member<'a>>,
    slack: f64,
) -> Option<Breach> {
    let region = members.iter().map(|member| member.footprint).reduce(Rect::union)?;
    let is_inside = |other: &Member| {
        region.intersection(&other.footprint).is_some_and(|common| common.width.min(common.height) > slack)
    };
    Breach::of(others.filter(is_inside).map(|other| other.miss(None, format_args!("is in its region"))))
}

/// Each set is compared with the first. On a grid a mirror image may be off by half a step.
pub(super) fn unlike_copies(sets: &[Vec<Member>], may_mirror: bool, precision: Precision) -> Option<Breach> {
    let Precision { slack, step, .. } = precision;
    let original = &sets[0];
    let offset = |set: &[Member], at: usize, k: usize| {
        let center = [Line::CenterX, Line::CenterY][k];
        position(&set[at].body, center) - position(&set[0].body, center)
    };
    let differing = |copy: &[Member], flips: [bool; 2]| -> Vec<usize> {
        let is_like = |at: usize| {
            let (own, theirs) = (&copy[at], &original[at]);
            let is_in_place = |k: usize| {
                let image = if flips[k] { -offset(original, at, k) } else { offset(original, at, k) };
                (own.body.size()[k] - theirs.body.size()[k]).abs() <= slack
                    && (offset(copy, at, k) - image).abs() <= step[k] / 2.0 + 2.0 * slack
            };
            own.orientation == theirs.orientation.flipped(flips) && (0..2).all(is_in_place)
        };
        (0..copy.len()).filter(|&at| !is_like(at)).collect()
    };
    let images = [[false; 2], [true, false], [false, true], [true; 2]];
    let images = &images[..if may_mirror { 4 } else { 1 }];
    Breach::of(sets[1..].iter().flat_map(|copy| {
        let fewest = images.iter().map(|&flips| differing(copy, flips)).min_by_key(Vec::len);
        fewest.into_iter().flatten().map(|at| {
            let theirs = &original[at];
            copy[at].miss(
                Some(theirs),
                format_args!("differs from '{}' in size, place or orientation", theirs.name),
            )
        })
    }))
}
