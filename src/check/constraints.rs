//! Verifies a constraint as the user stated it.

use std::cmp::Reverse;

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

/// How nearly a constraint must be met, in the user's units.
#[derive(Clone, Copy)]
struct Precision {
    slack: f64,
    /// For edges that are to touch. A chip's halos can end between two steps of its grid.
    touch: f64,
    /// Of the sites, or else of the manufacturing grid, by axis. Zero if there is neither.
    step: [f64; 2],
}

impl Precision {
    fn of(rules: &Rules) -> Self {
        let slack = slack(rules);
        match (rules.sites, rules.chip) {
            (Some(sites), _) => Self { slack, touch: slack, step: sites.size },
            (None, Some(chip)) => {
                let grid = chip.grid.max(1);
                Self { slack, touch: slack + chip.microns(grid - 1), step: [chip.microns(grid); 2] }
            }
            (None, None) => Self { slack, touch: slack, step: [0.0; 2] },
        }
    }
}

fn position(rect: &Rect, line: Line) -> f64 {
    [rect.x + line.fraction() * rect.width, rect.y + line.fraction() * rect.height][line.axis()]
}

/// A footprint grown to the grid, or with `inward` an outline cut to it.
fn on_grid(rules: &Rules, rect: Rect, inward: bool) -> Rect {
    if let (Some(chip), None) = (rules.chip, rules.sites) {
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
    let members: Vec<Member> = placed.modules.iter().filter_map(member).collect();
    let precision = Precision::of(rules);
    let Precision { slack, touch, .. } = precision;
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
        ConstraintKind::Abut => split(pieces(&members, touch), "is not joined to"),
        ConstraintKind::SameShape => split(sizes(&members, slack), "has another size than"),
        ConstraintKind::Align(line) => {
            let at = |member: &&Member| position(&member.body, line);
            split(
                lines(members.iter().collect(), at, precision.step[line.axis()], slack),
                "is out of line with",
            )
        }
        ConstraintKind::Mirror(axis) => asymmetry(&members, axis, precision),
        ConstraintKind::Array { columns } => split(sizes(&members, slack), "has another size than")
            .or_else(|| disarray(&members, columns as usize, rules.channel, precision)),
    }
}

/// The items in as few sets as there are lines among them. On a grid of `step`, a line has all of its items
/// within half a step of one of them, and no two a whole step apart.
fn lines<T>(mut items: Vec<T>, at: impl Fn(&T) -> f64, step: f64, slack: f64) -> Vec<Vec<T>> {
    items.sort_by(|a, b| at(a).total_cmp(&at(b)));
    let mut lines: Vec<Vec<T>> = Vec::new();
    let [mut first, mut middle] = [f64::NEG_INFINITY; 2];
    for item in items {
        let position = at(&item);
        let is_near = |other: f64| position - other <= step / 2.0 + slack;
        if !is_near(middle) || position - first > slack.max(step - slack) {
            lines.push(Vec::new());
            first = position;
        }
        middle = if is_near(first) { position } else { middle };
        lines.last_mut().expect("the first item opens a line").push(item);
    }
    lines
}

/// The members in sets of one size.
fn sizes<'a>(members: &'a [Member], slack: f64) -> Vec<Vec<&'a Member<'a>>> {
    let widths = lines(members.iter().collect(), |member| member.body.width, 0.0, slack);
    widths.into_iter().flat_map(|set| lines(set, |member| member.body.height, 0.0, slack)).collect()
}

/// The members in sets that hold together along stretches of their edges. A corner is not enough.
fn pieces<'a>(members: &'a [Member], touch: f64) -> Vec<Vec<&'a Member<'a>>> {
    let mut order: Vec<usize> = (0..members.len()).collect();
    order.sort_by(|&a, &b| members[a].footprint.x.total_cmp(&members[b].footprint.x));
    let mut neighbors = vec![Vec::new(); members.len()];
    for (rank, &own) in order.iter().enumerate() {
        let a = members[own].footprint;
        for &other in order[rank + 1..].iter().take_while(|&&at| members[at].footprint.x <= a.right() + touch)
        {
            let b = members[other].footprint;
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

/// The breach if there are several sets. One outside the largest is at fault.
fn split(mut sets: Vec<Vec<&Member>>, fault: &str) -> Option<Breach> {
    sets.iter_mut().for_each(|set| set.sort_by_key(|member| member.id));
    sets.sort_by_key(|set| (Reverse(set.len()), set[0].id));
    let (stray, main) = (sets.get(1)?[0], sets[0][0]);
    let what = format!("'{}' {fault} '{}'", stray.name, main.name);
    Some(Breach { module: stray.id, other: Some(main.id), what, count: sets.len() - 1 })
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
    let [a, b] = *odd.first().or(axes.get(1).map(|set| &set[0]))?;
    let what = match odd.is_empty() {
        true => format!("'{}' and '{}' have another axis than '{}'", a.name, b.name, axes[0][0][0].name),
        false => format!("'{}' is no mirror image of '{}'", a.name, b.name),
    };
    let count = odd.len() + axes.len().saturating_sub(1);
    Some(Breach { module: a.id, other: Some(b.id).filter(|&id| id != a.id), what, count })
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
    Some(Breach { module: first.id, other: None, what, count: members.len() - 1 })
}
