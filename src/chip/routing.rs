//! The tracks that a router has, and how many of them a master's obstructions take.

use crate::io::lefdef::{Def, Library, Master};
use crate::model::DbuRect;
use crate::solver::geometry::uncovered_in;

/// A layer that routes signals.
pub(super) struct RoutingLayer<'a> {
    name: &'a str,
    /// 0 if its wires are horizontal.
    direction: usize,
    /// In a micron.
    tracks: f64,
}

/// The lowest layer is left out where there are two more, as the cells use it up.
pub(super) fn layers<'a>(def: &Def<'_>, library: &'a Library) -> Vec<RoutingLayer<'a>> {
    let layer = |(name, axis): &'a (String, usize)| {
        let series = def.tracks.iter().filter(|series| series.layer == name && series.axis == *axis);
        let mut distinct: Vec<_> =
            series.map(|series| (series.start.rem_euclid(series.step), series.step)).collect();
        distinct.sort_unstable();
        distinct.dedup();
        let tracks = distinct.iter().map(|&(_, step)| def.units as f64 / step as f64).sum();
        RoutingLayer { name, direction: 1 - axis, tracks }
    };
    let mut layers: Vec<_> =
        library.routing_layers.iter().map(layer).filter(|layer| layer.tracks > 0.0).collect();
    layers.drain(..usize::from(layers.len() > 2));
    layers
}

/// The horizontal and the vertical tracks in a micron, if there are both.
pub(super) fn supply(layers: &[RoutingLayer<'_>]) -> Option<[f64; 2]> {
    let sums =
        [0, 1].map(|k| layers.iter().filter(|layer| layer.direction == k).map(|layer| layer.tracks).sum());
    sums.iter().all(|&sum| sum > 0.0).then_some(sums)
}

/// The share of the supply that a master of this size takes. `rects` gives a shape in database units.
pub(super) fn blocked_tracks(
    layers: &[RoutingLayer<'_>],
    master: &Master,
    size: [i64; 2],
    rects: impl Fn(&[[f64; 2]]) -> Vec<DbuRect>,
) -> Option<[f32; 2]> {
    let (supply, body, mut taken) = (supply(layers)?, DbuRect::at([0; 2], size), [0.0; 2]);
    for layer in layers {
        let shapes = master.obstructions.iter().filter(|(name, _)| name == layer.name);
        let free = uncovered_in(&body, shapes.flat_map(|(_, shape)| rects(shape)));
        let open = free.iter().map(DbuRect::area).sum::<i128>() as f64 / body.area().max(1) as f64;
        taken[layer.direction] += layer.tracks * (1.0 - open);
    }
    Some([0, 1].map(|k| (taken[k] / supply[k]).clamp(0.0, 1.0) as f32))
}
