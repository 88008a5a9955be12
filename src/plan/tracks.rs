//! Gives each wire that meets a side a track of its own.

use std::collections::HashSet;

use super::technology::Technology;

/// A track: its position along a side, and its layer.
pub(super) type Slot = (i64, usize);

/// The wires of a stretch, in database units from the outline's corner.
pub(super) struct Demand {
    pub span: [i64; 2],
    pub wires: usize,
}

/// The tracks of the pin layers that are spaced along `axis`, from `low` up to but not including `high`.
fn slots(technology: &Technology, axis: usize, [low, high]: [i64; 2]) -> Vec<Slot> {
    let layers =
        technology.layers.iter().enumerate().filter(|(_, layer)| layer.has_pins && layer.axis == axis);
    let mut slots = Vec::new();
    for (number, layer) in layers {
        let first = low + (layer.offset(technology.grid) - low).rem_euclid(layer.pitch);
        slots.extend((first..high).step_by(layer.pitch as usize).map(|at| (at, number)));
    }
    slots.sort_unstable();
    slots
}

/// For each demand on a `side`, its slots in rising order; `None` if the side has too few. A stretch with
/// tracks enough gets the same ones on both of two modules that abut. Any other takes the nearest that are
/// left.
pub(super) fn deal(
    technology: &Technology,
    axis: usize,
    side: [i64; 2],
    demands: &[Demand],
) -> Option<Vec<Vec<Slot>>> {
    let is_on_side = |&(at, layer): &Slot| {
        let half = technology.layers[layer].width / 2;
        at - half >= side[0] && at + half <= side[1]
    };
    let mut taken = HashSet::new();
    let mut dealt: Vec<Vec<Slot>> = Vec::new();
    for Demand { span, wires } in demands {
        let mut own = slots(technology, axis, *span);
        own.retain(|slot| is_on_side(slot) && !taken.contains(slot));
        let count = own.len().min(*wires);
        let spread: Vec<Slot> =
            (0..count).map(|wire| own[(2 * wire + 1) * own.len() / (2 * count)]).collect();
        taken.extend(spread.iter().copied());
        dealt.push(spread);
    }
    let widest = technology.pin_layers(axis).map(|layer| layer.pitch).max()?;
    for (own, Demand { span, wires }) in dealt.iter_mut().zip(demands) {
        let mut reach = widest;
        while own.len() < *wires {
            let mut near =
                slots(technology, axis, [(span[0] - reach).max(side[0]), (span[1] + reach).min(side[1])]);
            near.retain(|slot| is_on_side(slot) && !taken.contains(slot));
            near.sort_by_key(|&(at, layer)| ((span[0] - at).max(at - span[1]), layer));
            near.truncate(wires - own.len());
            if near.is_empty() && span[0] - reach <= side[0] && span[1] + reach >= side[1] {
                return None;
            }
            taken.extend(near.iter().copied());
            own.extend(near);
            reach *= 2;
        }
        own.sort_unstable();
    }
    Some(dealt)
}
