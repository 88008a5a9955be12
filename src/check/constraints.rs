//! Verifies a constraint as the user stated it.

use std::cmp::Reverse;

use super::breach::{Breach, Member, Precision, lines, on_grid, position, sizes, split};
use super::planning;
use crate::base::figure::shown;
use crate::model::{Axis, Constraint, ConstraintKind, Edges, Line, ModuleId, Placement, Rect, Rules};

/// Members with no position are left out. An `abut` or `array` that has such a member is not checked.
pub(super) fn breach(
    rules: &Rules,
    constraint: &Constraint,
    placement: impl Fn(ModuleId) -> Option<Placement>,
) -> Option<Breach> {
    use ConstraintKind::*;
    let member = |&id: &ModuleId| Some(Member::new(rules, id, &placement(id)?));
    let placed = constraint.renumbered(|id| placement(id).map(|_| id));
    let sets: Vec<Vec<Member>> = placed.sets().map(|set| set.iter().filter_map(member).collect()).collect();
    let members = &sets[0];
    let precision = Precision::of(rules);
    let Precision { slack, touch, .. } = precision;
    let unarrayed = |columns: u32| {
        split(sizes(members, slack), "has another size than")
            .or_else(|| disarray(members, columns as usize, rules.channel, precision))
    };
    match constraint.kind {
        Abut | Array { .. } | OrderedArray { .. } if members.len() < constraint.modules.len() => None,
        Edge(edges) => off_edges(rules, members, edges, touch),
        Stretch { edge, from, to } => off_edges(rules, members, Edges::of(edge), touch)
            .or_else(|| planning::off_stretch(members, edge, [from.0, to.0], precision)),
        Abut => split(pieces(rules, members, touch), "is not joined to"),
        SameShape => split(sizes(members, slack), "has another size than"),
        Align(line) => {
            let at = |member: &&Member| position(&member.body, line);
            let sets = lines(members.iter().collect(), at, precision.step[line.axis()], slack);
            split(sets, "is out of line with")
        }
        Mirror(axis) => asymmetry(members, axis, precision),
        Array { columns } => unarrayed(columns),
        OrderedArray { columns } => unarrayed(columns).or_else(|| disorder(members, slack)),
        LeastDistance(least) => planning::distances(&sets, |distance| distance >= least.0 - slack),
        MostDistance(most) => planning::distances(&sets, |distance| distance <= most.0 + slack),
        NetLength(most) => planning::long_nets(rules, &constraint.nets, most.0 + 2.0 * slack, placement),
        Spacing(least) => planning::slivers(rules, members, touch..least.0 - slack),
        LeastSize { width, height } => planning::small(members, [width.0 - slack, height.0 - slack]),
        Group => {
            let others = rules.solids().filter(|id| !constraint.modules.contains(id));
            planning::intruders(members, others.filter_map(|id| member(&id)), slack)
        }
        Copies { may_mirror } => planning::unlike_copies(&sets, may_mirror, precision),
    }
}

fn off_edges(rules: &Rules, members: &[Member], edges: Edges, touch: f64) -> Option<Breach> {
    let outline = on_grid(rules, rules.design.outline(), true);
    Breach::of(members.iter().filter_map(|member| {
        let gap = |line| (position(&member.footprint, line) - position(&outline, line)).abs();
        let line = edges.lines().find(|&line| gap(line) > touch)?;
        Some(member.miss(None, format_args!("is {} from the {} edge", shown(gap(line)), line.name())))
    }))
}

/// The members in sets that hold together along stretches of their edges. A corner is not enough.
fn pieces<'a>(rules: &Rules, members: &'a [Member], touch: f64) -> Vec<Vec<&'a Member<'a>>> {
    let of_member = |at: usize| members[at].pieces(rules).into_iter().map(move |rect| (at, rect));
    let mut rects: Vec<(usize, Rect)> = (0..members.len()).flat_map(of_member).collect();
    rects.sort_by(|a, b| a.1.x.total_cmp(&b.1.x));
    let mut neighbors = vec![Vec::new(); members.len()];
    for (rank, &(own, a)) in rects.iter().enumerate() {
        for &(other, b) in rects[rank + 1..].iter().take_while(|(_, b)| b.x <= a.right() + touch) {
            let shared = [a.right().min(b.right()) - b.x, a.top().min(b.top()) - a.y.max(b.y)];
            if shared[0].min(shared[1]) >= -touch && shared[0].max(shared[1]) > touch {
                neighbors[own].push(other);
                neighbors[other].push(own);
            }
        }
    }
    let mut is_reached = vec![false; members.len()];
    let piece = |first: usize| {
        let (mut piece, mut frontier) = (Vec::new(), vec![first]);
        while let Some(at) = frontier.pop() {
            if !std::mem::replace(&mut is_reached[at], true) {
                piece.push(&members[at]);
                frontier.extend(&neighbors[at]);
            }
        }
        piece
    };
    (0..members.len()).map(piece).filter(|piece| !piece.is_empty()).collect()
}

fn asymmetry(members: &[Member], axis: Axis, Precision { slack, step, .. }: Precision) -> Option<Breach> {
    let [across, along] = match axis {
        Axis::Vertical => [Line::CenterX, Line::CenterY],
        Axis::Horizontal => [Line::CenterY, Line::CenterX],
    };
    let (level, odd): (Vec<&[Member; 2]>, Vec<_>) =
        members.as_chunks().0.iter().partition(|pair @ [a, b]| {
            let offset = (position(&a.body, along) - position(&b.body, along)).abs();
            sizes(*pair, slack).len() == 1 && offset <= step[along.axis()] / 2.0 + slack
        });
    let middle = |[a, b]: &&[Member; 2]| (position(&a.body, across) + position(&b.body, across)) / 2.0;
    let mut axes = lines(level, middle, step[across.axis()], slack);
    axes.sort_by_key(|set| (Reverse(set.len()), set[0][0].id));
    let unlike = odd.iter().map(|[a, b]| a.miss(Some(b), format_args!("is no mirror image of '{}'", b.name)));
    let astray = axes.iter().skip(1).map(|set| {
        let ([a, b], main) = (set[0], axes[0][0][0].name);
        a.miss(
            Some(b).filter(|b| b.id != a.id),
            format_args!("and '{}' have another axis than '{main}'", b.name),
        )
    });
    Breach::of(unlike.chain(astray))
}

/// The members stand in an array.
fn disorder(members: &[Member], slack: f64) -> Option<Breach> {
    let mut rows = lines(members.iter().collect(), |member| member.body.y, 0.0, slack);
    rows.iter_mut().for_each(|row| row.sort_by(|a, b| a.body.x.total_cmp(&b.body.x)));
    let places = rows.into_iter().flatten().zip(members).filter(|(found, due)| found.id != due.id);
    Breach::of(places.map(|(found, due)| found.miss(None, format_args!("is in the place of '{}'", due.name))))
}

/// The members have one size. Between two lines are the widest halos and at most a `channel`, but never room
/// for a further line. Only the top row may be short.
fn disarray(members: &[Member], columns: usize, channel: [f64; 2], precision: Precision) -> Option<Breach> {
    let Precision { slack, touch, .. } = precision;
    let first = members.first()?;
    let [xs, ys] = [Line::Left, Line::Bottom]
        .map(|line| lines(members.iter().collect(), |member| position(&member.body, line), 0.0, slack));
    let is_close = |sets: &[Vec<&Member>], low: Line, high: Line| {
        let halo =
            |member: &Member, line| (position(&member.footprint, line) - position(&member.body, line)).abs();
        let widest = |line| members.iter().map(|member| halo(member, line)).fold(0.0, f64::max);
        let body = first.body.size()[low.axis()];
        let tight = body + widest(low) + widest(high);
        let most = (tight + channel[low.axis()] + touch).min(2.0 * tight - slack);
        let pitch = |pair: &[Vec<&Member>]| position(&pair[1][0].body, low) - position(&pair[0][0].body, low);
        sets.windows(2).all(|pair| (body - slack..=most).contains(&pitch(pair)))
    };
    let wanted = if columns == 0 { xs.len() } else { columns.min(members.len()) };
    let what = if (xs.len(), ys.len()) != (wanted, members.len().div_ceil(wanted)) {
        format!("its {} modules stand in {} columns and {} rows", members.len(), xs.len(), ys.len())
    } else if !is_close(&xs, Line::Left, Line::Right) || !is_close(&ys, Line::Bottom, Line::Top) {
        "its rows or columns are staggered, or have gaps between them".into()
    } else if ys[..ys.len() - 1].iter().any(|row| row.len() != wanted) {
        "a row below the top one is short".into()
    } else {
        return None;
    };
    let offenders = members.iter().map(|member| member.id).collect();
    Some(Breach { module: first.id, other: None, what, count: members.len() - 1, offenders })
}
