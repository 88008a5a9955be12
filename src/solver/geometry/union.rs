//! What boxes cover together, and what they leave free.

use super::{bounds::Bounds, cover::Cover};

/// The area of `region` that `boxes` leave free, by a sweep along x over a segment tree on y.
pub(crate) fn free_area(region: &Bounds, boxes: impl IntoIterator<Item = Bounds>) -> f64 {
    let boxes = boxes.into_iter().map(|b| b.intersection(region)).filter(|b| b.area() > 0.0);
    let sides =
        |b: Bounds| [(b.low[0], 1), (b.high[0], -1)].map(|(x, change)| (x, [b.low[1], b.high[1]], change));
    let mut sides: Vec<_> = boxes.flat_map(sides).collect();
    sides.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut cover = Cover::new(sides.iter().flat_map(|side| side.1).collect());
    let (mut covered, mut swept) = (0.0, 0.0);
    for (x, span, change) in sides {
        covered += cover.covered() * (x - swept);
        swept = x;
        cover.add(span, change);
    }
    region.area() - covered
}

/// Rectangles that together are the part of `region` that `boxes` leave free. They are cut along horizontal
/// lines.
pub(crate) fn uncovered(region: &Bounds, boxes: impl IntoIterator<Item = Bounds>) -> Vec<Bounds> {
    let mut waiting: Vec<Bounds> =
        boxes.into_iter().map(|b| b.intersection(region)).filter(|b| b.area() > 0.0).collect();
    let mut levels: Vec<f64> = waiting.iter().chain([region]).flat_map(|b| [b.low[1], b.high[1]]).collect();
    levels.sort_unstable_by(f64::total_cmp);
    levels.dedup();
    waiting.sort_unstable_by(|a, b| b.low[1].total_cmp(&a.low[1]));
    let (mut crossed, mut open, mut done) = (Vec::<Bounds>::new(), Vec::<Bounds>::new(), Vec::new());
    for band in levels.windows(2) {
        crossed.retain(|b| b.high[1] > band[0]);
        crossed.extend(std::iter::from_fn(|| waiting.pop_if(|b| b.low[1] <= band[0])));
        crossed.sort_by(|a, b| a.low[0].total_cmp(&b.low[0]));
        let (mut left, mut below) = (region.low[0], std::mem::take(&mut open).into_iter().peekable());
        for [low, high] in crossed.iter().map(|b| [b.low[0], b.high[0]]).chain([[region.high[0]; 2]]) {
            if low > left {
                done.extend(std::iter::from_fn(|| below.next_if(|b| b.low[0] < left)));
                let same = below.next_if(|b| (b.low[0], b.high[0]) == (left, low));
                open.push(Bounds { low: [left, same.map_or(band[0], |b| b.low[1])], high: [low, band[1]] });
            }
            left = left.max(high);
        }
        done.extend(below);
    }
    [done, open].concat()
}
