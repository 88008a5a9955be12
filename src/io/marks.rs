//! The marks of constraints: bars on edges, and lines between the modules of a group.

use std::collections::HashMap;

use super::subject::Subject;
use crate::model::{Axis, Constraint, ConstraintKind, Line, ModuleId, Rect};

/// A bar is this many pixels thick.
const BAR: f64 = 4.0;

fn side(Rect { x, y, width, height }: Rect, line: Line) -> [(f64, f64); 2] {
    let (across, upward) = (x + line.fraction() * width, y + line.fraction() * height);
    [[(across, y), (across, y + height)], [(x, upward), (x + width, upward)]][line.axis()]
}

/// Each rectangle's centre with that of the nearest one before it, after sorting them from left to right.
fn chain(rects: &[Rect]) -> Vec<[(f64, f64); 2]> {
    let mut centers: Vec<(f64, f64)> = rects.iter().map(Rect::center).collect();
    centers.sort_by(|a, b| (a.0 + a.1).total_cmp(&(b.0 + b.1)));
    let way = |a: (f64, f64), b: (f64, f64)| (a.0 - b.0).hypot(a.1 - b.1).to_bits();
    let link =
        |(at, &own): (usize, _)| Some([*centers[..at].iter().min_by_key(|&&other| way(own, other))?, own]);
    centers.iter().enumerate().filter_map(link).collect()
}

/// The shortest line from a rectangle to the nearest other one.
fn gap_to_nearest(own: &Rect, others: &[Rect]) -> Option<[(f64, f64); 2]> {
    let other =
        others.iter().filter(|other| *other != own).min_by_key(|other| own.distance(other).to_bits())?;
    let end = other.nearest(own.center());
    Some([own.nearest(end), end])
}

pub(super) struct Mark {
    /// In the design's coordinates. There are none until a member is placed.
    pub lines: Vec<[(f64, f64); 2]>,
    /// In pixels.
    pub width: f64,
    pub holds: bool,
    /// The constraint, and how it is broken if it is.
    pub text: String,
}

/// One for each constraint.
pub(super) fn marks(Subject { design, violations, unmet, .. }: &Subject) -> Vec<Mark> {
    let broken: HashMap<usize, &String> =
        violations.iter().chain(unmet).filter_map(|each| Some((each.constraint?, &each.message))).collect();
    let mark = |(index, constraint): (usize, &Constraint)| {
        let placed = constraint.renumbered(|id| design.modules()[id.index()].placement.map(|_| id));
        let rect = |id: ModuleId| Some(design.modules()[id.index()].placement?.rect);
        let rects: Vec<Rect> = design.bound_by(&placed).filter_map(rect).collect();
        let sets = || placed.sets().map(|set| set.iter().copied().filter_map(rect).collect::<Vec<_>>());
        let all = rects.iter().copied().reduce(Rect::union).unwrap_or_default();
        let (lines, width): (Vec<_>, _) = match constraint.kind {
            _ if rects.is_empty() => (Vec::new(), 0.0),
            ConstraintKind::Edge(edges) => (
                rects.iter().flat_map(|&rect| edges.lines().map(move |line| side(rect, line))).collect(),
                BAR,
            ),
            ConstraintKind::Align(line) => {
                (rects.iter().map(|&rect| side(rect, line)).chain([side(all, line)]).collect(), BAR / 2.0)
            }
            ConstraintKind::Mirror(axis) => {
                let middle = side(all, if axis == Axis::Vertical { Line::CenterX } else { Line::CenterY });
                (rects.chunks(2).flat_map(chain).chain([middle]).collect(), BAR / 3.0)
            }
            ConstraintKind::SameShape => {
                (rects.iter().map(|rect| [(rect.x, rect.y), (rect.right(), rect.top())]).collect(), BAR / 5.0)
            }
            ConstraintKind::Stretch { edge, from, to } => {
                let outline = design.outline();
                let along = [
                    Rect { y: from.0, height: to.0 - from.0, ..outline },
                    Rect { x: from.0, width: to.0 - from.0, ..outline },
                ];
                (vec![side(along[edge.axis()], edge)], BAR)
            }
            ConstraintKind::Group => {
                let region = design.region(constraint).unwrap_or(all);
                (Line::SIDES.map(|line| side(region, line)).into(), BAR * 0.75)
            }
            ConstraintKind::NetLength(_) => (rects.windows(2).flat_map(chain).collect(), BAR / 4.0),
            ConstraintKind::Copies { .. } => (sets().flat_map(|set| chain(&set)).collect(), BAR / 3.0),
            ConstraintKind::LeastDistance(_) | ConstraintKind::MostDistance(_) => {
                let sets: Vec<Vec<Rect>> = sets().collect();
                (sets[0].iter().filter_map(|own| gap_to_nearest(own, &sets[1])).collect(), BAR / 3.0)
            }
            // They hold nearly everywhere, and lines would hide the modules.
            ConstraintKind::Spacing(_) | ConstraintKind::LeastSize { .. } => (Vec::new(), 0.0),
            ConstraintKind::Abut | ConstraintKind::Array { .. } | ConstraintKind::OrderedArray { .. } => {
                (chain(&rects), BAR / 2.0)
            }
        };
        let text = broken.get(&index).map_or_else(|| design.describe_constraint(index), |&text| text.clone());
        Mark { lines, width, holds: !broken.contains_key(&index), text }
    };
    design.constraints().iter().enumerate().map(mark).collect()
}
