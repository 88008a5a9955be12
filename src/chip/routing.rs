//! The tracks that a router has, and how many of them a master's obstructions take.

use crate::io::lefdef::{Def, Layer, Library, Master};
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

/// The first position and the step of each distinct series of a layer's tracks in its own direction.
pub(super) fn series(def: &Def<'_>, layer: &Layer) -> Vec<(i64, i64)> {
    let own =
        def.tracks.iter().filter(|series| series.layer == layer.name && Some(series.axis) == layer.axis);
    let mut distinct: Vec<_> =
        own.map(|series| (series.start.rem_euclid(series.step), series.step)).collect();
    distinct.sort_unstable();
    distinct.dedup();
    distinct
}

/// The lowest layer is left out where there are two more, as the cells use it up. In a design without tracks,
/// the layers' pitches count.
pub(super) fn layers<'a>(def: &Def<'_>, library: &'a Library) -> Vec<RoutingLayer<'a>> {
    let layer = |layer: &'a Layer| {
        let axis = layer.axis?;
        let tracks = match def.tracks.is_empty() {
            true => layer.pitch?[axis].recip(),
            false => series(def, layer).iter().map(|&(_, step)| def.units as f64 / step as f64).sum(),
        };
        let is_sound = tracks > 0.0 && tracks <= f64::from(i32::MAX);
        is_sound.then_some(RoutingLayer { name: &layer.name, direction: 1 - axis, tracks })
    };
    let mut layers: Vec<_> = library.layers.iter().filter_map(layer).collect();
    layers.drain(..usize::from(layers.len() > 2));
    layers
}

/// The shares of the horizontal and of the vertical supply that one layer has.
pub(super) fn shares(layers: &[RoutingLayer<'_>], name: &str) -> Option<[f32; 2]> {
    let layer = layers.iter().find(|layer| layer.name == name)?;
    let mut shares = [0.0; 2];
    shares[layer.direction] = (layer.tracks / supply(layers)?[layer.direction]) as f32;
    Some(shares)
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
        let shapes = master.obstructions.iter().filter(|drawing| drawing.layer == layer.name);
        let free = uncovered_in(&body, shapes.flat_map(|drawing| rects(&drawing.shape)));
        let open = free.iter().map(DbuRect::area).sum::<i128>() as f64 / body.area().max(1) as f64;
        taken[layer.direction] += layer.tracks * (1.0 - open);
    }
    Some([0, 1].map(|k| (taken[k] / supply[k]).clamp(0.0, 1.0) as f32))
}
