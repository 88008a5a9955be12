//! The space in front of ports, which macros leave free so that wires can get there.

use crate::base::options::Options;
use crate::model::{Chip, DbuRect, Design};
use crate::solver::geometry::joined;

const DEFAULT_CLEARANCE_IN_ROWS: i64 = 10;
/// The stretches of a floating port are kept clear if they are less than this share of the core's edge.
const SCARCE: f64 = 0.2;
/// Only the largest blockages are taken for edges of the core, such as the notch of an L-shaped die.
const MAX_EDGE_BLOCKAGES: usize = 64;

pub(super) fn clearance(chip: &Chip, options: &Options) -> i64 {
    options.auto("port_clearance").map_or(DEFAULT_CLEARANCE_IN_ROWS * chip.row_height, |v| chip.at_least(v))
}

/// Where no macro's halo may be. A port in the open core is reached from above, and needs none. Nor does
/// one that floats along much of the edge.
pub(super) fn keepouts(chip: &Chip, design: &Design, clearance: i64) -> Vec<DbuRect> {
    let halos = chip.solids(design).filter(|(_, module)| !module.fixed).map(|(_, module)| module.halo);
    let least_halo =
        halos.flat_map(|halo| [halo.left, halo.bottom, halo.right, halo.top]).fold(f64::MAX, f64::min);
    let (core, reach) = (chip.within(&design.outline()), clearance - chip.nearest(least_halo));
    let mut edges: Vec<DbuRect> = design.blockages().iter().map(|rect| chip.covering(rect)).collect();
    edges.sort_by_key(|rect| -rect.area());
    edges.truncate(MAX_EDGE_BLOCKAGES);

    let (outline, mut spots) = (design.outline(), Vec::new());
    for port in &design.modules()[chip.port_range()] {
        let length: f64 = port.stretches.iter().map(|stretch| stretch.width + stretch.height).sum();
        spots.extend(port.placement.filter(|_| port.stretches.is_empty()).map(|at| at.rect));
        spots.extend(
            port.stretches.iter().filter(|_| length < SCARCE * 2.0 * (outline.width + outline.height)),
        );
    }
    let squares = spots.iter().filter(|_| reach > 0).map(|spot| chip.covering(spot).grown(reach));
    let at_edge = |square: &DbuRect| !core.contains(square) || edges.iter().any(|edge| edge.meets(square));
    let inside = squares.filter(at_edge).map(|square| square.clipped(&core));
    joined(inside.filter(|rect| !rect.is_empty()).collect())
}
