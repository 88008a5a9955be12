//! Where floating pads go.

use super::design::Design;
use super::geometry::{Placement, Rect};
use super::net::Pin;

/// Moves each floating pad of `placements` to the point of its stretches where its nets are shortest.
pub(crate) fn place_floating_pads(design: &Design, placements: &mut [Placement]) {
    let floats = |index: usize| !design.modules()[index].stretches.is_empty();
    // Each floating pad, with the weight of a net of it and the box around that net's other pins.
    let mut spans: Vec<(usize, f64, Rect)> = Vec::new();
    for net in design.nets().filter(|net| net.pins.iter().any(|pin| floats(pin.module.index()))) {
        let (floating, others): (Vec<_>, Vec<_>) =
            net.pins.iter().partition(|pin| floats(pin.module.index()));
        let points = others.into_iter().map(|pin: &Pin| pin.position(&placements[pin.module.index()]));
        if let Some(span) = points.map(|(x, y)| Rect::new(x, y, 0.0, 0.0)).reduce(Rect::union) {
            spans.extend(floating.iter().map(|pin| (pin.module.index(), net.weight, span)));
        }
    }
    spans.sort_by_key(|span| span.0);
    for nets in spans.chunk_by(|a, b| a.0 == b.0) {
        let median = |edges: fn(&Rect) -> [f64; 3]| {
            let mut marks: Vec<(f64, f64)> =
                nets.iter().flat_map(|(_, weight, span)| edges(span).map(|edge| (edge, *weight))).collect();
            marks.sort_by(|a, b| a.0.total_cmp(&b.0));
            let mut left = marks.iter().map(|mark| mark.1).sum::<f64>() / 2.0;
            let middle = marks.iter().find(|mark| {
                left -= mark.1;
                left <= 0.0
            });
            middle.unwrap_or(&marks[0]).0
        };
        let best = (
            median(|span| [span.x, span.center().0, span.right()]),
            median(|span| [span.y, span.center().1, span.top()]),
        );
        let cost = |&(x, y): &(f64, f64)| {
            let distance =
                |span: &Rect| (span.nearest((x, y)).0 - x).abs() + (span.nearest((x, y)).1 - y).abs();
            nets.iter().map(|(_, weight, span)| weight * distance(span)).sum::<f64>().to_bits()
        };
        let points = design.modules()[nets[0].0].stretches.iter().map(|stretch| stretch.nearest(best));
        let rect = &mut placements[nets[0].0].rect;
        (rect.x, rect.y) = points.min_by_key(cost).expect("it has a stretch");
    }
}
