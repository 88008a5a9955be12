//! Verifies a constraint as the user stated it.

use super::tolerance::slack;
use crate::model::{Axis, Constraint, ConstraintKind, Line, ModuleId, Placement, Rect, Rules};

/// How a constraint is broken.
pub(super) struct Breach {
    pub module: ModuleId,
    pub other: Option<ModuleId>,
    pub what: String,
    /// The modules, or pairs, that would have to change.
    pub count: usize,
}

/// A placed member.
struct Member<'a> {
    id: ModuleId,
    name: &'a str,
    body: Rect,
    /// With its halo, in whole sites or database units if there are such.
    footprint: Rect,
}

fn position(rect: &Rect, line: Line) -> f64 {
    [rect.x + line.fraction() * rect.width, rect.y + line.fraction() * rect.height][line.axis()]
}

/// A footprint grown to the grid, or with `inward` an outline cut to it.
fn on_grid(rules: &Rules, rect: Rect, inward: bool) -> Rect {
    if let Some(chip) = rules.chip {
        return chip.rect(&if inward { chip.within(&rect) } else { chip.covering(&rect) });
    }
    let Some(sites) = rules.sites else { return rect };
    // The checker forgives more than the sites do.
    let slack = if inward { -slack(rules) } else { slack(rules) };
    let [[x, right], [y, top]] =
        [(0, rect.x, rect.right()), (1, rect.y, rect.top())].map(|(k, low, high)| {
            let span = [low + slack, high - slack];
            (if inward { sites.within(k, span) } else { sites.covering(k, span) })
                .map(|at| sites.coordinate(k, at))
        });
    Rect::new(x, y, right - x, top - y)
}

/// Members with no position are left out. An `abut` or `array` that has such a member is not checked.
pub(super) fn breach(
    rules: &Rules,
    constraint: &Constraint,
    placement: impl Fn(ModuleId) -> Option<Placement>,
) -> Option<Breach> {
    let member = |&id: &ModuleId| {
        let (module, at) = (&rules.design.modules()[id.index()], placement(id)?);
        let footprint = on_grid(rules, module.halo.around(&at), false);
        Some(Member { id, name: &module.name, body: at.rect, footprint })
    };
    let placed = constraint.renumbered(|id| placement(id).map(|_| id));
    let (members, slack): (Vec<Member>, _) =
        (placed.modules.iter().filter_map(member).collect(), slack(rules));
    // On a grid, lines can be met only to half a step, and a chip's halos can end between two steps.
    let step = |k: usize| {
        rules.chip.map(|chip| chip.microns(chip.grid.max(1))).or(rules.sites.map(|sites| sites.size[k]))
    };
    let play = [0, 1].map(|k| slack + step(k).unwrap_or(0.0) / 2.0);
    let touch = slack + rules.chip.map_or(0.0, |chip| chip.microns(chip.grid.max(1) - 1));
    let is_same_size = |a: &Member, b: &Member| {
        (a.body.width - b.body.width).abs() <= slack && (a.body.height - b.body.height).abs() <= slack
    };
    match constraint.kind {
        ConstraintKind::Abut | ConstraintKind::Array { .. } if members.len() < constraint.modules.len() => {
            None
        }
        ConstraintKind::Edge(edges) => {
            let outline = on_grid(rules, rules.design.outline(), true);
            let gap =
                |member: &Member, line| (position(&member.footprint, line) - position(&outline, line)).abs();
            let mut misses = members.iter().filter_map(|member| {
                edges.lines().find(|&line| gap(member, line) > touch).map(|line| (member, line))
            });
            let (first, line) = misses.next()?;
            let what = format!("'{}' is {} from the {} edge", first.name, gap(first, line), line.name());
            Some(Breach { module: first.id, other: None, what, count: 1 + misses.count() })
        }
        ConstraintKind::Abut => split(&members, "is not joined to", |a, b| are_joined(a, b, touch)),
        ConstraintKind::SameShape => split(&members, "has another size than", is_same_size),
        ConstraintKind::Align(line) => split(&members, "is out of line with", |a, b| {
            (position(&a.body, line) - position(&b.body, line)).abs() <= play[line.axis()]
        }),
        ConstraintKind::Mirror(axis) => asymmetry(&members, axis, play, is_same_size),
        ConstraintKind::Array { columns } => split(&members, "has another size than", is_same_size)
            .or_else(|| disarray(&members, columns as usize, slack)),
    }
}

/// They touch along a stretch of edge. A corner is not enough.
fn are_joined(
    Member { footprint: a, .. }: &Member,
    Member { footprint: b, .. }: &Member,
    slack: f64,
) -> bool {
    let shared = [a.right().min(b.right()) - a.x.max(b.x), a.top().min(b.top()) - a.y.max(b.y)];
    shared[0].min(shared[1]) >= -slack && shared[0].max(shared[1]) > slack
}

/// The items in sets that `belong` holds together, in the order of their first items.
fn pieces<T>(items: &[T], belong: impl Fn(&T, &T) -> bool) -> Vec<Vec<&T>> {
    let (mut rest, mut pieces): (Vec<&T>, _) = (items.iter().collect(), Vec::new());
    while !rest.is_empty() {
        let (mut piece, mut visited) = (vec![rest.remove(0)], 0);
        while let Some(&item) = piece.get(visited) {
            piece.extend(rest.extract_if(.., |other| belong(item, other)));
            visited += 1;
        }
        pieces.push(piece);
    }
    pieces
}

/// The breach if the members fall into several pieces. One outside the largest is at fault.
fn split(members: &[Member], fault: &str, belong: impl Fn(&Member, &Member) -> bool) -> Option<Breach> {
    let mut pieces = pieces(members, belong);
    pieces.sort_by_key(|piece| std::cmp::Reverse(piece.len()));
    let (stray, main) = (pieces.get(1)?[0], pieces[0][0]);
    let what = format!("'{}' {fault} '{}'", stray.name, main.name);
    Some(Breach { module: stray.id, other: Some(main.id), what, count: pieces.len() - 1 })
}

fn asymmetry(
    members: &[Member],
    axis: Axis,
    play: [f64; 2],
    is_same_size: impl Fn(&Member, &Member) -> bool,
) -> Option<Breach> {
    let [across, along] = match axis {
        Axis::Vertical => [Line::CenterX, Line::CenterY],
        Axis::Horizontal => [Line::CenterY, Line::CenterX],
    };
    let (level, odd): (Vec<&[Member; 2]>, Vec<_>) = members.as_chunks().0.iter().partition(|[a, b]| {
        is_same_size(a, b)
            && (position(&a.body, along) - position(&b.body, along)).abs() <= play[along.axis()]
    });
    let middle = |[a, b]: &[Member; 2]| (position(&a.body, across) + position(&b.body, across)) / 2.0;
    let axes = pieces(&level, |a, b| (middle(a) - middle(b)).abs() <= play[across.axis()]);
    let (count, [a, b]) =
        (odd.len() + axes.len().saturating_sub(1), *odd.first().or(axes.get(1).map(|set| set[0]))?);
    let what = match odd.is_empty() {
        true => format!("'{}' and '{}' have another axis than '{}'", a.name, b.name, axes[0][0][0].name),
        false => format!("'{}' is no mirror image of '{}'", a.name, b.name),
    };
    Some(Breach { module: a.id, other: Some(b.id).filter(|&id| id != a.id), what, count })
}

/// The members have one size. Less than a row may be empty, and no further one may fit between two lines.
fn disarray(members: &[Member], columns: usize, slack: f64) -> Option<Breach> {
    let first = members.first()?;
    let [xs, ys] = [Line::Left, Line::Bottom].map(|line| {
        let mut lines: Vec<f64> = members.iter().map(|member| position(&member.body, line)).collect();
        lines.sort_by(f64::total_cmp);
        lines.dedup_by(|next, kept| *next - *kept <= slack);
        lines
    });
    let most =
        |size: fn(&Rect) -> f64| members.iter().map(|member| size(&member.footprint)).fold(0.0, f64::max);
    let is_close = |lines: &[f64], body: f64, footprint: f64| {
        lines.windows(2).all(|pair| (body - slack..2.0 * footprint - slack).contains(&(pair[1] - pair[0])))
    };
    let wanted = if columns == 0 { xs.len() } else { columns.min(members.len()) };
    let what = if (xs.len(), ys.len()) != (wanted, members.len().div_ceil(wanted)) {
        format!("its {} modules stand in {} columns and {} rows", members.len(), xs.len(), ys.len())
    } else if is_close(&xs, first.body.width, most(|rect| rect.width))
        && is_close(&ys, first.body.height, most(|rect| rect.height))
    {
        return None;
    } else {
        "its rows or columns are staggered, or a module apart".into()
    };
    Some(Breach { module: first.id, other: None, what, count: members.len() - 1 })
}
