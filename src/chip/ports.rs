//! The space in front of ports, which macros leave free so that wires can get there.

use super::{loaded::LoadedChip, regions};
use crate::base::options::Options;
use crate::model::{DbuRect, Design};

const DEFAULT_CLEARANCE_IN_ROWS: i64 = 10;
/// The stretches of a floating port are kept clear if they are less than this share of the core's edge.
const SCARCE: f64 = 0.2;
/// Only the largest blockages are taken for edges of the core, such as the notch of an L-shaped die.
const MAX_EDGE_BLOCKAGES: usize = 64;

impl LoadedChip {
    /// The distance between neighbouring ports: pin placers take every second track of a middle layer.
    pub(super) fn port_pitch(&self) -> i64 {
        let mut steps: Vec<i64> =
            self.layers.iter().filter_map(|layer| Some(layer.tracks.first()?.1)).collect();
        steps.sort_unstable();
        steps.get(steps.len() / 2).map_or(0, |step| 2 * step)
    }

    pub(super) fn port_clearance(&self, options: &Options) -> i64 {
        options
            .auto("port_clearance")
            .map_or(DEFAULT_CLEARANCE_IN_ROWS * self.row_height, |v| self.at_least(v))
    }

    /// Where no macro's halo may be. A port in the open core is reached from above, and needs none. Nor does
    /// one that floats along much of the edge.
    pub(super) fn port_keepouts(&self, design: &Design, clearance: i64) -> Vec<DbuRect> {
        let halos = self.solids(design).filter(|(_, module)| !module.fixed).map(|(_, module)| module.halo);
        let least_halo =
            halos.flat_map(|halo| [halo.left, halo.bottom, halo.right, halo.top]).fold(f64::MAX, f64::min);
        let (core, reach) = (self.within(&design.outline()), clearance - self.nearest(least_halo));
        let mut edges: Vec<DbuRect> = design.blockages().iter().map(|rect| self.covering(rect)).collect();
        edges.sort_by_key(|rect| -rect.area());
        edges.truncate(MAX_EDGE_BLOCKAGES);

        let (outline, mut spots) = (design.outline(), Vec::new());
        for port in &design.modules()[self.port_range()] {
            let length: f64 = port.stretches.iter().map(|stretch| stretch.width + stretch.height).sum();
            spots.extend(port.placement.filter(|_| port.stretches.is_empty()).map(|at| at.rect));
            spots.extend(
                port.stretches.iter().filter(|_| length < SCARCE * 2.0 * (outline.width + outline.height)),
            );
        }
        let squares = spots.iter().filter(|_| reach > 0).map(|spot| self.covering(spot).grown(reach));
        let at_edge =
            |square: &DbuRect| !core.contains(square) || edges.iter().any(|edge| edge.meets(square));
        let inside = squares.filter(at_edge).map(|square| square.clipped(&core));
        regions::joined(inside.filter(|rect| !rect.is_empty()).collect())
    }
}
