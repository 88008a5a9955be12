//! The marks of constraints: bars on edges, and lines between the modules of a group.

use super::canvas::Canvas;
use crate::check::Violation;
use crate::model::{Axis, ConstraintKind, Design, Line, Rect};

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

pub(super) fn draw(canvas: &mut Canvas, design: &Design, broken: &[&Violation]) {
    for (index, constraint) in design.constraints().iter().enumerate() {
        let placed = constraint.renumbered(|id| design.modules()[id.index()].placement.map(|_| id));
        let rects: Vec<Rect> = placed
            .modules
            .iter()
            .filter_map(|id| Some(design.modules()[id.index()].placement?.rect))
            .collect();
        let Some(all) = rects.iter().copied().reduce(Rect::union) else { continue };
        let (lines, width): (Vec<_>, _) = match constraint.kind {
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
            ConstraintKind::Abut | ConstraintKind::Array { .. } => (chain(&rects), BAR / 2.0),
        };
        match broken.iter().find(|violation| violation.constraint == Some(index)) {
            Some(violation) => canvas.lines("unmet", &lines, width, &violation.message),
            None => canvas.lines("constraint", &lines, width, &design.describe_constraint(index)),
        }
    }
}
