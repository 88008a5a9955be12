//! What a DEF design has beyond its modules and nets.
//!
//! A DEF file becomes an ordinary design in microns, whose modules are, in this order, the macros, the
//! clusters of standard cells, the placed ports, and the pins of other fixed components. A module that the
//! caller adds counts as a macro with no master. Macros must come out legal; clusters only guide them.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::dbu::{DbuPoint, DbuRect};
use super::design::Design;
use super::geometry::{Placement, Rect};
use super::metal::{Metal, Wiring};
use super::module::{Halo, Module, ModuleId, Shape};
use super::orientation::Orientation;
use super::polygon::{Insets, oriented};
use crate::base::error::{Result, fail};
use crate::base::figure::precise;
use crate::base::limits::{MAX_MACROS, MAX_POLYGON_CORNERS, MAX_REGIONS};
use crate::base::options::Options;

/// Above any coordinate that sums of DEF's 32-bit numbers give, and far from overflow.
pub(crate) const MAX_COORDINATE: i64 = 1 << 40;
/// Two straps of a row's height each, with their spacing.
const DEFAULT_STRAP_IN_ROWS: i64 = 3;
/// In database units: how far a length in microns may be from a whole number by rounding alone.
const ROUNDING: f64 = 1e-4;

/// Lengths are in database units. It is stored in saved designs, so a field may be added only with a default.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Chip {
    /// Database units in a micron.
    pub units: i64,
    /// The manufacturing grid.
    pub grid: i64,
    /// Zero if the design has no rows, and its library no site.
    pub row_height: i64,
    /// Of the rows' narrowest site; zero if that is not known.
    #[serde(default)]
    pub site_width: i64,
    /// How far the die reaches beyond the left, bottom, right and top of the core.
    #[serde(default)]
    pub die_margins: [i64; 4],
    /// The routing layers that have tracks and macro pins.
    pub layers: Vec<Layer>,
    pub masters: Vec<Master>,
    /// The master of each macro.
    pub macros: Vec<u32>,
    /// How many modules are clusters.
    pub clusters: u32,
    /// The area of the standard cells over that of their clusters.
    pub cell_density: f64,
    /// How many modules are ports.
    pub ports: u32,
    /// The parts of `FENCE` regions. A macro stays out of them, unless its own fence is made of them.
    pub reserved: Vec<DbuRect>,
    /// For each region of several rectangles: its macros, and what it leaves out of its bounding box.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ragged_regions: Vec<(Vec<u32>, Vec<DbuRect>)>,
    /// Soft blockages and missing rows: macros keep off them where there is room.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub avoided: Vec<DbuRect>,
    /// The places where cells are thinned out, each with the share of it that they lose.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub shades: Vec<(DbuRect, f64)>,
    /// How many fixed tap and end-cap cells are among the blockages.
    #[serde(default)]
    pub taps: u32,
    /// The horizontal and the vertical tracks in a micron, over all layers that route signals.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tracks: Option<[f64; 2]>,
    /// The routing blockages, each with the share of the horizontal and of the vertical tracks that it takes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub closed_tracks: Vec<(DbuRect, [f32; 2])>,
    /// All that some master clashes with.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub wiring: Vec<Wiring>,
    /// Those that bind their members.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub regions: Vec<Region>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Region {
    pub name: String,
    /// They do not overlap.
    pub rects: Vec<DbuRect>,
    /// Whether it is closed to all but its members.
    pub is_fence: bool,
    /// The area of its standard cells, in square microns.
    pub cells: f64,
    /// In rising order.
    pub macros: Vec<u32>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Layer {
    /// The axis along which the tracks are spaced: 0 if they run vertically.
    pub axis: usize,
    /// The first position and the step of each series of tracks.
    pub tracks: Vec<(i64, i64)>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Master {
    pub name: String,
    pub size: DbuPoint,
    /// Of `CLASS RING`, which OpenROAD does not count as a macro.
    pub ring: bool,
    /// The layer of each signal pin, and its position from the lower-left corner.
    pub pins: Vec<(usize, DbuPoint)>,
    /// The rectangles of its true outline; empty if that is its whole size.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub outline: Vec<DbuRect>,
    /// The share of the horizontal and of the vertical tracks over it that its obstructions take.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub blocked: Option<[f32; 2]>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub metal: Vec<Metal>,
    /// Left, bottom, right and top: its half of the gap that its metal needs to that of another macro.
    #[serde(default)]
    pub spacing: [i64; 4],
}

impl Master {
    /// Where its own lower-left corner is in its placed box. Its shapes are on the grid if that corner is.
    pub fn origin(&self, orientation: Orientation) -> DbuPoint {
        DbuRect::at([0; 2], [0; 2]).placed(self.size, [0; 2], orientation).low
    }
}

impl Chip {
    /// Checks a chip that came from a saved file against its design.
    pub fn validate(&self, design: &Design) -> Result<()> {
        let near = |value: &i64| (-MAX_COORDINATE..=MAX_COORDINATE).contains(value);
        let positive = |value: &i64| (1..=MAX_COORDINATE).contains(value);
        let layer = |layer: &Layer| {
            layer.axis < 2 && layer.tracks.iter().all(|(start, step)| near(start) && positive(step))
        };
        let pin = |(layer, point): &(usize, DbuPoint)| *layer < self.layers.len() && point.iter().all(near);
        let region = |rect: &DbuRect| rect.low.iter().chain(&rect.high).all(near) && !rect.is_empty();
        let master = |master: &Master| {
            master.size.iter().all(positive)
                && master.pins.iter().all(pin)
                && master.outline.iter().all(region)
                && master.metal.iter().flat_map(|metal| &metal.rects).all(region)
                && master.spacing.iter().all(|margin| (0..=MAX_COORDINATE).contains(margin))
                && master.blocked.iter().flatten().all(|share| (0.0..=1.0).contains(share))
        };
        let ragged =
            |(members, gaps): &(Vec<u32>, Vec<DbuRect>)| members.is_sorted() && gaps.iter().all(region);
        let closed = |(rect, shares): &(DbuRect, [f32; 2])| {
            region(rect) && shares.iter().all(|share| (0.0..=1.0).contains(share))
        };
        let binding = |each: &Region| {
            let are_macros = each.macros.iter().all(|&index| (index as usize) < self.macros.len());
            each.rects.iter().all(region) && each.cells >= 0.0 && each.macros.is_sorted() && are_macros
        };
        let checks = [
            ("closed_tracks", self.closed_tracks.iter().all(closed)),
            ("wiring", self.wiring.iter().flat_map(|wiring| &wiring.rects).all(region)),
            ("regions", self.regions.len() <= MAX_REGIONS && self.regions.iter().all(binding)),
            ("ragged_regions", self.ragged_regions.iter().all(ragged)),
            ("avoided", self.avoided.iter().all(region)),
            ("shades", self.shades.iter().all(|(rect, share)| region(rect) && (0.0..=1.0).contains(share))),
            ("tracks", self.tracks.iter().flatten().all(|&count| count > 0.0 && count.is_finite())),
            ("units", positive(&self.units)),
            ("grid", positive(&self.grid)),
            ("row_height", self.row_height == 0 || positive(&self.row_height)),
            ("site_width", self.site_width == 0 || positive(&self.site_width)),
            ("die_margins", self.die_margins.iter().all(near)),
            ("layers", self.layers.iter().all(layer)),
            ("masters", self.masters.iter().all(master)),
            ("macros", self.macros.len() <= MAX_MACROS),
            ("macros", self.macros.iter().all(|&master| (master as usize) < self.masters.len())),
            ("cell_density", self.cell_density > 0.0 && self.cell_density <= 1.0),
            ("clusters or ports", self.port_range().end <= design.modules().len()),
            ("reserved", self.reserved.len() <= MAX_REGIONS * MAX_POLYGON_CORNERS),
            ("reserved", self.reserved.iter().all(region)),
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

    pub fn cluster_range(&self) -> Range<usize> {
        self.macros.len()..self.macros.len() + self.clusters as usize
    }

    /// Lets `cells0`, `cells1` and so on find the clusters, whatever their names.
    pub fn number_clusters(&self, design: &mut Design) {
        for (number, index) in self.cluster_range().enumerate() {
            design.add_alias(format!("cells{number}"), ModuleId(index as u32));
        }
    }

    /// The area of the standard cells, in square microns.
    pub fn cell_area(&self, design: &Design) -> f64 {
        let clusters = design.modules()[self.cluster_range()].iter();
        self.cell_density * clusters.fold(0.0, |sum, module| sum + module.shape.area())
    }

    pub fn port_range(&self) -> Range<usize> {
        self.cluster_range().end..self.cluster_range().end + self.ports as usize
    }

    /// The modules that take up space, fixed or not, with their numbers. Clusters are not among them.
    pub fn solids<'a>(&self, design: &'a Design) -> impl Iterator<Item = (usize, &'a Module)> + use<'a> {
        let clusters = self.cluster_range();
        let modules = design.modules().iter().enumerate();
        modules.filter(move |(index, module)| !clusters.contains(index) && !module.is_pad())
    }

    /// The master of a module, if it is one of the DEF's macros.
    pub fn master(&self, index: usize) -> Option<&Master> {
        self.macros.get(index).map(|&master| &self.masters[master as usize])
    }

    /// What is wrong if a macro was given another shape than its master's, which no DEF can say.
    pub fn size_fault(&self, index: usize, design: &Design) -> Option<String> {
        let master = self.master(index)?;
        let [width, height] = master.size.map(|side| self.microns(side));
        let module = &design.modules()[index];
        (module.shape != Shape::Hard { width, height })
            .then(|| format!("was resized, but its master '{}' is {width} x {height}", master.name))
    }

    /// What is wrong with a macro's corner, if anything.
    pub fn grid_fault(&self, index: usize, placement: &Placement) -> Option<String> {
        let Rect { x, y, .. } = placement.rect;
        let origin = self.master(index)?.origin(placement.orientation).map(|offset| self.microns(offset));
        [x + origin[0], y + origin[1]].iter().find(|&&at| !self.is_multiple(at, self.grid))?;
        let is_on_grid = self.is_multiple(x, self.grid) && self.is_multiple(y, self.grid);
        let [x, y] = [x, y].map(precise);
        let what = if is_on_grid { "which puts its mirrored pins " } else { "" };
        Some(format!("is at ({x}, {y}), {what}off the manufacturing grid of {}", self.microns(self.grid)))
    }

    /// What a macro must stay out of besides obstacles: the `FENCE` regions of others, and the gaps in its
    /// own region.
    pub fn closed_to(&self, index: usize, module: &Module) -> Vec<DbuRect> {
        let own =
            self.ragged_regions.iter().find(|(members, _)| members.binary_search(&(index as u32)).is_ok());
        let is_member = |fence: &DbuRect| {
            let met = self.reserved.iter().filter(|rect| rect.meets(fence));
            DbuRect::around(met.flat_map(|rect| [rect.low, rect.high])).is_some_and(|all| all.contains(fence))
        };
        let fence = module.fence.map(|fence| self.within(&fence));
        let (inside, outside): (Vec<DbuRect>, Vec<DbuRect>) =
            self.reserved.iter().partition(|rect| fence.is_some_and(|fence| fence.meets(rect)));
        // A fence that only keeps a macro from the core's edge may lie around several regions.
        let is_open = fence.is_some_and(|fence| is_member(&fence))
            && (own.is_some() || inside.len() == 1 || self.ragged_regions.is_empty());
        let outside = outside.into_iter().filter(|_| fence.is_none());
        inside
            .into_iter()
            .filter(|_| !is_open)
            .chain(outside)
            .chain(own.into_iter().flat_map(|own| own.1.iter().copied()))
            .collect()
    }

    /// The rectangles of a module that has several, as it is placed. Any other has none.
    pub fn parts(&self, index: usize, module: &Module, orientation: Orientation) -> Vec<Insets> {
        let Some(master) = self.master(index) else { return module.parts(orientation) };
        let placed = |part: &DbuRect| {
            let [left, bottom, right, top] = part.insets(master.size).map(|length| self.microns(length));
            oriented(&[[left, right], [bottom, top]], orientation)
        };
        master.outline.iter().map(placed).collect()
    }

    /// The space that a module takes with its halo.
    pub fn footprints(&self, index: usize, module: &Module, placement: &Placement) -> Vec<Rect> {
        module.halo.around(placement).pieces(&self.parts(index, module, placement.orientation))
    }

    /// The distance between neighbouring ports: pin placers take every second track of a middle layer.
    pub fn port_pitch(&self) -> i64 {
        let mut steps: Vec<i64> =
            self.layers.iter().filter_map(|layer| Some(layer.tracks.first()?.1)).collect();
        steps.sort_unstable();
        steps.get(steps.len() / 2).map_or(0, |step| 2 * step)
    }

    /// The least length of a row that a power strap can serve; 0 if there is no such rule.
    pub fn strap_channel(&self, options: &Options) -> i64 {
        let given = options.auto("strap_channel").map(|microns| self.at_least(microns));
        if self.row_height > 0 { given.unwrap_or(DEFAULT_STRAP_IN_ROWS * self.row_height) } else { 0 }
    }

    /// By axis: the most that macros side by side need between their halos, for a strap and for their grids.
    pub fn widest_channel(&self, options: &Options) -> [i64; 2] {
        let strap =
            2 * self.at_least(options.value("row_cut")) + self.strap_channel(options) + self.row_height;
        let pitch = options.auto("strap_pitch").map_or(0, |pitch| self.at_least(pitch));
        [strap.max(pitch), strap]
    }

    pub fn microns(&self, length: i64) -> f64 {
        length as f64 / self.units as f64
    }

    pub fn square_microns(&self, rect: &DbuRect) -> f64 {
        rect.area() as f64 / (self.units as f64).powi(2)
    }

    /// Left, bottom, right and top.
    pub fn margins(&self, Halo { left, bottom, right, top }: Halo) -> [i64; 4] {
        [left, bottom, right, top].map(|margin| self.nearest(margin))
    }

    pub fn rect(&self, rect: &DbuRect) -> Rect {
        let ([x, y], [width, height]) =
            (rect.low.map(|v| self.microns(v)), rect.size().map(|v| self.microns(v)));
        Rect::new(x, y, width, height)
    }

    /// The nearest whole number of database units.
    pub fn nearest(&self, microns: f64) -> i64 {
        ((microns * self.units as f64).round() as i64).clamp(-MAX_COORDINATE, MAX_COORDINATE)
    }

    /// The least whole number of database units that is no less, but for rounding errors.
    pub fn at_least(&self, microns: f64) -> i64 {
        self.nearest(microns + 0.499_99 / self.units as f64)
    }

    /// Whether a length in microns is a multiple of `step` database units, but for rounding errors.
    pub fn is_multiple(&self, microns: f64, step: i64) -> bool {
        let whole = self.nearest(microns);
        (microns * self.units as f64 - whole as f64).abs() <= ROUNDING && whole % step == 0
    }

    /// The least rectangle that holds `rect`.
    pub fn covering(&self, rect: &Rect) -> DbuRect {
        DbuRect {
            low: [rect.x, rect.y].map(|v| -self.at_least(-v)),
            high: [rect.right(), rect.top()].map(|v| self.at_least(v)),
        }
    }

    /// The greatest rectangle inside `rect`.
    pub fn within(&self, rect: &Rect) -> DbuRect {
        DbuRect {
            low: [rect.x, rect.y].map(|v| self.at_least(v)),
            high: [rect.right(), rect.top()].map(|v| -self.at_least(-v)),
        }
    }
}
