//! Macro placement for LEF/DEF designs.
//!
//! A DEF file becomes an ordinary design in microns, whose modules are, in this order, the macros, the
//! clusters of standard cells, the placed ports, and the pins of other fixed components. A *block* is any
//! movable module but a cluster: blocks must come out legal, while clusters only guide them.

mod export;
mod fit;
mod floor;
mod import;
mod legalize;
mod netlist;
mod original;
mod ports;
mod regions;
mod rules;
mod search;
mod snap;
mod solve;
mod tracks;

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::base::error::{Result, fail};
use crate::base::limits::{MAX_MACROS, MAX_POLYGON_CORNERS, MAX_REGIONS};
pub(crate) use crate::io::lefdef::Library;
use crate::io::lefdef::{DbuPoint, DbuRect};
use crate::model::{Design, Module, ModuleId, Rect};
use original::Original;

/// Above any coordinate that sums of DEF's 32-bit numbers give, and far from overflow.
const MAX_COORDINATE: i64 = 1 << 40;

/// What a DEF design has beyond its modules and nets, in database units. It is stored in saved designs,
/// so its fields are frozen.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Chip {
    /// Database units in a micron.
    units: i64,
    /// The manufacturing grid.
    grid: i64,
    /// Zero if the design has no rows.
    row_height: i64,
    /// The routing layers that have tracks and macro pins.
    layers: Vec<Layer>,
    masters: Vec<Master>,
    /// The master of each macro.
    macros: Vec<u32>,
    /// How many modules are clusters.
    clusters: u32,
    /// The area of the standard cells over that of their clusters.
    cell_density: f64,
    /// How many modules are ports.
    ports: u32,
    /// The parts of `FENCE` regions. A block stays out of those that its own fence does not meet.
    reserved: Vec<DbuRect>,
    #[serde(skip)]
    original: Option<Original>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Layer {
    /// The axis along which the tracks are spaced: 0 if they run vertically.
    axis: usize,
    /// The first position and the step of each series of tracks.
    tracks: Vec<(i64, i64)>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Master {
    name: String,
    size: DbuPoint,
    /// Of `CLASS RING`, which OpenROAD does not count as a macro.
    ring: bool,
    /// The layer of each signal pin, and its position from the lower-left corner.
    pins: Vec<(usize, DbuPoint)>,
}

impl Chip {
    /// Checks a chip that came from a saved file against its design.
    pub fn validate(&self, design: &Design) -> Result<()> {
        let near = |value: &i64| (-MAX_COORDINATE..=MAX_COORDINATE).contains(value);
        let positive = |value: &i64| (1..=MAX_COORDINATE).contains(value);
        let layer = |layer: &Layer| {
            layer.axis < 2 && layer.tracks.iter().all(|(start, step)| near(start) && positive(step))
        };
        let master = |master: &Master| {
            master.size.iter().all(positive)
                && master
                    .pins
                    .iter()
                    .all(|(layer, point)| *layer < self.layers.len() && point.iter().all(near))
        };
        let area = |area: &DbuRect| area.low.iter().chain(&area.high).all(near) && !area.is_empty();
        let checks = [
            ("units", positive(&self.units)),
            ("grid", positive(&self.grid)),
            ("row_height", self.row_height == 0 || positive(&self.row_height)),
            ("layers", self.layers.iter().all(layer)),
            ("masters", self.masters.iter().all(master)),
            ("macros", self.macros.len() <= MAX_MACROS),
            ("macros", self.macros.iter().all(|&master| (master as usize) < self.masters.len())),
            ("cell_density", self.cell_density > 0.0 && self.cell_density <= 1.0),
            ("clusters or ports", self.port_range().end <= design.modules().len()),
            ("reserved", self.reserved.len() <= MAX_REGIONS * MAX_POLYGON_CORNERS),
            ("reserved", self.reserved.iter().all(area)),
        ];
        match checks.iter().find(|(_, holds)| !holds) {
            Some((field, _)) => fail!(Parse, "the chip has a value out of range in {field}"),
            None => Ok(()),
        }
    }

    /// Whether a module stands for a group of standard cells.
    pub fn is_cluster(&self, id: ModuleId) -> bool {
        self.cluster_range().contains(&id.index())
    }

    fn cluster_range(&self) -> Range<usize> {
        self.macros.len()..self.macros.len() + self.clusters as usize
    }

    fn port_range(&self) -> Range<usize> {
        self.cluster_range().end..self.cluster_range().end + self.ports as usize
    }

    /// The modules that take up space, fixed or not, with their numbers. Clusters are not among them.
    fn solids<'a>(&self, design: &'a Design) -> impl Iterator<Item = (usize, &'a Module)> + use<'a> {
        let clusters = self.cluster_range();
        design
            .modules()
            .iter()
            .enumerate()
            .filter(move |(index, module)| !clusters.contains(index) && !module.is_pad())
    }

    /// The master of a module, if it is one of the DEF's macros.
    fn master(&self, index: usize) -> Option<&Master> {
        self.macros.get(index).map(|&master| &self.masters[master as usize])
    }

    fn microns(&self, length: i64) -> f64 {
        length as f64 / self.units as f64
    }

    fn rect(&self, area: &DbuRect) -> Rect {
        let ([x, y], [width, height]) =
            (area.low.map(|v| self.microns(v)), area.size().map(|v| self.microns(v)));
        Rect::new(x, y, width, height)
    }

    /// The nearest whole number of database units.
    fn nearest(&self, microns: f64) -> i64 {
        ((microns * self.units as f64).round() as i64).clamp(-MAX_COORDINATE, MAX_COORDINATE)
    }

    /// The least whole number of database units that is no less, but for rounding errors.
    fn at_least(&self, microns: f64) -> i64 {
        self.nearest(microns + 0.499_99 / self.units as f64)
    }

    /// The least area that holds `rect`.
    fn covering(&self, rect: &Rect) -> DbuRect {
        DbuRect {
            low: [rect.x, rect.y].map(|v| -self.at_least(-v)),
            high: [rect.right(), rect.top()].map(|v| self.at_least(v)),
        }
    }

    /// The greatest area inside `rect`.
    fn within(&self, rect: &Rect) -> DbuRect {
        DbuRect {
            low: [rect.x, rect.y].map(|v| self.at_least(v)),
            high: [rect.right(), rect.top()].map(|v| -self.at_least(-v)),
        }
    }
}
