//! The nets of a level.

use std::sync::Arc;

use crate::solver::geometry::Bounds;
use crate::solver::objective::{Anchor, BlockPin, Objective, ObjectiveBuilder};
use crate::solver::problem::{Block, Role};

fn builder(like: &Objective, blocks: usize) -> ObjectiveBuilder {
    ObjectiveBuilder::new(blocks).with_ranges(Arc::clone(&like.ranges))
}

/// The nets between the `owners` of their blocks. Pins are moved to a `raster`, so that the nets of a bus
/// merge too.
pub(super) fn coarsened(whole: &Objective, blocks: &[Block], owners: &[u32], raster: f64) -> Objective {
    let mut nets = builder(whole, blocks.len());
    let mut pins = Vec::new();
    let round = |point: [f64; 2]| point.map(|value| (value / raster).round() * raster);
    for net in 0..whole.len() {
        pins.extend(whole.pins(net).iter().map(|pin| {
            let block = owners[pin.block as usize];
            // An even number of steps keeps pins on the edges and in the middle where they are.
            let steps =
                (2.0 * (blocks[block as usize].side() / raster / 2.0).round()).clamp(4.0, 1024.0) as f32;
            BlockPin { block, offset: pin.offset.map(|offset| (offset * steps).round() / steps) }
        }));
        let Anchor { fixed: Bounds { low, high }, floats } = whole.anchor(net);
        let fixed = Bounds { low: round(low), high: round(high) };
        nets.add(whole.weights[net], Anchor { fixed, floats }, &mut pins);
    }
    nets.finish()
}

/// About `most_pins` pins' worth of the nets. Light nets on like blocks pool their weights in one of them.
pub(super) fn sampled(nets: Objective, blocks: usize, most_pins: usize) -> Objective {
    if nets.pin_count() <= most_pins {
        return nets;
    }
    let pins_kept = |least: f64| {
        (0..nets.len())
            .map(|net| nets.pins(net).len() as f64 * (nets.weights[net] / least).min(1.0))
            .sum::<f64>()
    };
    let mut least = nets.weights.iter().sum::<f64>() / nets.len() as f64 / 16.0;
    while pins_kept(least) > most_pins as f64 {
        least *= 1.1;
    }
    let mut order: Vec<usize> = (0..nets.len()).collect();
    let blocks_of = |net: usize| nets.pins(net).iter().map(|pin| pin.block);
    let floats = |net: usize| nets.anchor(net).floats;
    order.sort_by(|&a, &b| floats(a).cmp(&floats(b)).then_with(|| blocks_of(a).cmp(blocks_of(b))));
    let mut kept = builder(&nets, blocks);
    let mut pooled = least / 2.0;
    for net in order {
        let weight = nets.weights[net];
        if weight < least {
            pooled += weight;
            if pooled < least {
                continue;
            }
            pooled -= least;
        }
        kept.add(weight.max(least), nets.anchor(net), &mut nets.pins(net).to_vec());
    }
    kept.finish()
}

/// The same nets, in which the way from cells to a floating port counts for only this `share`.
pub(super) fn with_faint_ports(nets: &Objective, blocks: &[Block], share: f64) -> Objective {
    let mut faint = builder(nets, blocks.len());
    for net in 0..nets.len() {
        let (anchor, weight) = (nets.anchor(net), nets.weights[net]);
        let has_cells = nets.pins(net).iter().any(|pin| blocks[pin.block as usize].role == Role::Cluster);
        let share = if has_cells { share } else { 1.0 };
        let to_port = if anchor.floats.is_some() { share * weight } else { 0.0 };
        faint.add(to_port, anchor, &mut nets.pins(net).to_vec());
        faint.add(weight - to_port, anchor.fixed, &mut nets.pins(net).to_vec());
    }
    faint.finish()
}
