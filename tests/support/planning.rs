//! A check of a planner's rules that shares nothing with pef's. Boxes are left, bottom, right and top.

use pef::{Constraint, ConstraintKind, Floorplan, Length, Module, ModuleId, NetId, Shape};

use super::legality::{edges, extent, on_sites, pieces};

/// The shortest way from one box to the other.
pub fn distance(a: [f64; 4], b: [f64; 4]) -> f64 {
    let [across, upward] = [0, 1].map(|k| (a[k].max(b[k]) - a[k + 2].min(b[k + 2])).max(0.0));
    across.hypot(upward)
}

/// The open gaps between the rectangles of two modules.
pub fn gaps(both: [Vec<[f64; 4]>; 2], rounding: f64) -> Vec<f64> {
    let is_open = |&(a, b): &(&[f64; 4], &[f64; 4])| {
        let [x, y] = [0, 1].map(|k| (a[k].max(b[k]) + a[k + 2].min(b[k + 2])) / 2.0);
        both.iter().flatten().all(|&piece| distance(piece, [x, y, x, y]) > rounding / 2.0)
    };
    let pairs = both[0].iter().flat_map(|a| both[1].iter().map(move |b| (a, b)));
    pairs.filter(is_open).map(|(a, b)| distance(*a, *b)).collect()
}

fn hull(boxes: impl Iterator<Item = [f64; 4]>) -> [f64; 4] {
    boxes.reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])]).unwrap()
}

/// The half-perimeter, without the net's weight.
pub fn net_length(plan: &Floorplan, id: NetId) -> f64 {
    let [left, bottom, right, top] = hull(plan.net(id).unwrap().pins.iter().map(|pin| {
        let placement = plan.module(pin.module).unwrap().placement.unwrap();
        let (dx, dy) = placement.orientation.apply(pin.dx, pin.dy);
        let (x, y) = placement.rect.center();
        let [x, y] = [x + dx * placement.rect.width, y + dy * placement.rect.height];
        [x, y, x, y]
    }));
    right - left + top - bottom
}

fn body(module: &Module) -> [f64; 4] {
    edges(&module.placement.unwrap().rect)
}

/// Whether `copy` is `original` with its coordinates multiplied by `signs`, and shifted.
fn is_image(original: &[&Module], copy: &[&Module], signs: [f64; 2], tolerance: [f64; 2]) -> bool {
    let describe = |set: &[&Module], at: usize, k: usize| {
        let [own, first] = [set[at], set[0]].map(body);
        let corner = <[f64; 2]>::from(set[at].placement.unwrap().orientation.apply(1.0, 2.0));
        ((own[k] + own[k + 2] - first[k] - first[k + 2]) / 2.0, own[k + 2] - own[k], corner[k])
    };
    (0..original.len()).all(|at| {
        (0..2).all(|k| {
            let (offset, size, corner) = describe(original, at, k);
            let (own_offset, own_size, own_corner) = describe(copy, at, k);
            (own_offset - signs[k] * offset).abs() <= tolerance[k]
                && (own_size - size).abs() <= tolerance[k]
                && own_corner == signs[k] * corner
        })
    })
}

/// `half_step` is half a step of the grid along x and y. On a chip, soft modules are clusters of cells.
pub fn keeps(
    plan: &Floorplan,
    constraint: &Constraint,
    rounding: f64,
    half_step: [f64; 2],
    is_chip: bool,
) -> bool {
    let of_set = |set: &[ModuleId]| Vec::from_iter(set.iter().map(|&id| plan.module(id).unwrap()));
    let sets: Vec<Vec<&Module>> = constraint.sets().map(of_set).collect();
    let members = sets.concat();
    let distances = || {
        let pairs = sets[0].iter().flat_map(|a| sets[1].iter().map(move |b| (a, b)));
        pairs.filter(|(a, b)| a.name != b.name).map(|(a, b)| distance(body(a), body(b)))
    };
    match constraint.kind {
        ConstraintKind::LeastDistance(Length(least)) => distances().all(|each| each >= least - rounding),
        ConstraintKind::MostDistance(Length(most)) => distances().all(|each| each <= most + rounding),
        ConstraintKind::NetLength(Length(most)) => {
            constraint.nets.iter().all(|&id| net_length(plan, id) <= most + 2.0 * rounding)
        }
        ConstraintKind::Spacing(Length(channel)) => {
            let taken =
                |own: &Module| pieces(own).into_iter().map(|each| on_sites(plan, each, 1.0)).collect();
            let has_sliver = |a: &Module, b: &Module| {
                gaps([a, b].map(taken), rounding).iter().any(|&gap| gap < channel - rounding)
            };
            !members.iter().any(|a| members.iter().any(|b| a.name < b.name && has_sliver(a, b)))
        }
        ConstraintKind::LeastSize { width, height } => members.iter().all(|&each| {
            let [left, bottom, right, top] = body(each);
            right - left >= width.0 - rounding && top - bottom >= height.0 - rounding
        }),
        ConstraintKind::Group => {
            let region = hull(members.iter().map(|&each| extent(each)));
            let is_inside = |own: [f64; 4]| {
                (0..2).all(|k| own[k + 2].min(region[k + 2]) - own[k].max(region[k]) > rounding)
            };
            let is_cluster = |module: &Module| is_chip && matches!(module.shape, Shape::Soft { .. });
            let mut others =
                plan.modules().iter().filter(|other| members.iter().all(|own| own.name != other.name));
            !others.any(|other| !is_cluster(other) && is_inside(extent(other)))
        }
        ConstraintKind::Copies { may_mirror } => {
            let signs =
                &[[1.0, 1.0], [-1.0, 1.0], [1.0, -1.0], [-1.0, -1.0]][..if may_mirror { 4 } else { 1 }];
            let tolerance = half_step.map(|half| half + 2.0 * rounding);
            sets.iter().all(|copy| signs.iter().any(|&signs| is_image(&sets[0], copy, signs, tolerance)))
        }
        kind => unreachable!("{kind} is no rule of a planner"),
    }
}
