//! The pockets between boxes: the rectangles that are free and cannot grow. Whatever fits between the boxes
//! fits in one of them.

use super::bounds::Bounds;
use super::cover::Cover;
use crate::solver::tolerance::OVERLAP;

/// Steps per box, and for any input, after which the search gives up. Boxes in two staircases have
/// quadratically many pockets.
const WORK: [usize; 2] = [2000, 1_000_000];

/// A pocket whose right edge the sweep has not reached.
#[derive(Clone, Copy)]
struct Open {
    left: f64,
    span: [f64; 2],
    /// Where it got this span. One that ends there too is only part of the pocket that it was cut from.
    since: f64,
}

/// The pockets of `region` that are at least `least` wide and high; `None` if there are too many to find.
pub(crate) fn pockets(
    region: &Bounds,
    boxes: impl IntoIterator<Item = Bounds>,
    least: [f64; 2],
) -> Option<Vec<Bounds>> {
    let least = least.map(|side| (side - 2.0 * OVERLAP).max(OVERLAP));
    let boxes: Vec<Bounds> =
        boxes.into_iter().filter(|b| b.overlaps(region)).map(|b| b.intersection(region)).collect();
    // At one x, the boxes that end go first.
    let sides = |(b, index): (&Bounds, u32)| [(b.low[0], true, index), (b.high[0], false, index)];
    let mut sides: Vec<_> = boxes.iter().zip(0..).flat_map(sides).collect();
    sides.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then((a.1, a.2).cmp(&(b.1, b.2))));
    let span_of = |b: &Bounds| [b.low[1], b.high[1]];
    let meet = |a: [f64; 2], b: [f64; 2]| a[0] < b[1] && b[0] < a[1];
    let mut open = vec![Open { left: region.low[0], span: span_of(region), since: region.low[0] }];
    let (mut found, mut parts, mut work) = (Vec::new(), Vec::new(), WORK[0] * boxes.len() + WORK[1]);
    // What the sweep line crosses.
    let mut crossed = Cover::new(boxes.iter().chain([region]).flat_map(span_of).collect());
    let mut close = |Open { left, span, since }: Open, right: f64| {
        if right - left >= least[0] && right > since {
            found.push(Bounds { low: [left, span[0]], high: [right, span[1]] });
        }
    };
    for (x, begins, index) in sides {
        let own = span_of(&boxes[index as usize]);
        crossed.add(own, if begins { 1 } else { -1 });
        if begins {
            for pocket in open.extract_if(.., |pocket| meet(pocket.span, own)) {
                close(pocket, x);
                parts.extend([[pocket.span[0], own[0]], [own[1], pocket.span[1]]].map(|span| Open {
                    span,
                    since: x,
                    ..pocket
                }));
            }
        } else {
            parts.extend(crossed.gaps(own).map(|span| Open { left: x, span, since: x }));
        }
        // Of the pockets with one span, only the one that began first cannot grow.
        parts.retain(|part| part.span[1] - part.span[0] >= least[1]);
        work = work.checked_sub((1 + open.len()) * (1 + parts.len()))?;
        for part in parts.drain(..) {
            // Boxes that end together open one pocket.
            open.retain(|pocket| {
                pocket.left < x || pocket.span[0] < part.span[0] || pocket.span[1] > part.span[1]
            });
            match open.iter_mut().find(|pocket| pocket.span == part.span) {
                Some(pocket) => pocket.left = pocket.left.min(part.left),
                None => open.push(part),
            }
        }
    }
    open.into_iter().for_each(|pocket| close(pocket, region.high[0]));
    Some(found)
}
