//! What a hand-off needs of the technology: units, sites, and the layers of the pins.

use crate::base::error::{Result, fail};
use crate::base::figure::shown;
use crate::base::options::Options;
use crate::io::lefdef::{self, Library};
use crate::model::{DbuPoint, DbuRect, Rect};
use crate::solver::snap::gcd;

/// Without a LEF file: the database units in a micron, and a grid in them that the usual ones divide.
const USUAL_UNITS: i64 = 1000;
const USUAL_GRID: i64 = 10;

/// A routing layer, in database units.
#[derive(Clone)]
pub(super) struct Layer {
    pub name: String,
    /// The axis along which its tracks are spaced.
    pub axis: usize,
    pub pitch: i64,
    pub width: i64,
    pub spacing: i64,
    pub has_pins: bool,
}

pub(crate) struct Technology {
    pub(super) units: i64,
    pub(super) grid: i64,
    /// The name and the size of the standard cells' site.
    pub(super) site: Option<(String, DbuPoint)>,
    /// From the lowest up.
    pub(super) layers: Vec<Layer>,
    /// The layer that gives a polygon its outline, if the LEF files have one.
    pub(super) overlap: Option<String>,
    /// Whether LEF files give it, so that the abstracts need not.
    pub(super) is_given: bool,
}

impl Layer {
    /// Its first track from the outline's corner.
    pub fn offset(&self, grid: i64) -> i64 {
        self.pitch / 2 / grid * grid
    }
}

impl Technology {
    /// `has_buses` says that pins are needed.
    pub fn new(library: &Library, options: &Options, has_buses: bool) -> Result<Self> {
        let is_given = !library.layers.is_empty() || !library.sites.is_empty();
        let units = library.units.unwrap_or(USUAL_UNITS);
        let whole = |microns: f64| (microns * units as f64).round().clamp(0.0, f64::from(i32::MAX)) as i64;
        let grid = library
            .manufacturing_grid
            .map_or(if is_given { 1 } else { USUAL_GRID }, |grid| whole(grid).max(1));
        let sites = library
            .sites
            .iter()
            .filter(|(_, site)| !site.is_pad)
            .map(|(name, site)| (site.size.map(whole), name));
        let site = sites
            .filter(|(size, _)| size[0].min(size[1]) > 0)
            .min_by_key(|&([width, height], name)| (height, width, name));
        let layer = |layer: &lefdef::Layer| {
            let axis = layer.axis?;
            let pitch = Some(whole(layer.pitch?[axis])).filter(|&pitch| pitch > 0)?;
            let width = Some(whole(layer.width)).filter(|&width| width > 0).unwrap_or(pitch / 2);
            Some(Layer {
                name: layer.name.clone(),
                axis,
                pitch,
                width,
                spacing: whole(layer.least_spacing),
                has_pins: false,
            })
        };
        let mut this = Self {
            units,
            grid,
            site: site.map(|(size, name)| (name.clone(), size)),
            layers: library.layers.iter().filter_map(layer).collect(),
            overlap: library.layers.iter().find(|layer| layer.is_overlap).map(|layer| layer.name.clone()),
            is_given,
        };
        if let Some(wires) = options.auto("wires_per_micron").filter(|_| has_buses) {
            this.choose_pin_layers(options.text("pin_layers"), wires)?;
        }
        Ok(this)
    }

    fn tracks_per_micron(&self, axis: usize) -> f64 {
        self.pin_layers(axis).fold(0.0, |sum, layer| sum + self.units as f64 / layer.pitch as f64)
    }

    /// Without names they are the fewest from the second up that have tracks enough, as cells take the first.
    fn choose_pin_layers(&mut self, names: &str, wires_per_micron: f64) -> Result<()> {
        if self.layers.is_empty() {
            fail!(WrongOrder, "the pins of buses need routing layers: read the technology's LEF file first");
        }
        let is_enough =
            |this: &Self, axis: usize| this.tracks_per_micron(axis) >= wires_per_micron * (1.0 - 1e-9);
        for at in (1..self.layers.len()).filter(|_| names == "auto") {
            self.layers[at].has_pins = !is_enough(self, self.layers[at].axis);
        }
        for name in names.split([' ', ',']).filter(|name| !name.is_empty() && names != "auto") {
            let all: Vec<&str> = self.layers.iter().map(|layer| layer.name.as_str()).collect();
            let Some(at) = all.iter().position(|other| *other == name) else {
                fail!(
                    InvalidArgument,
                    "pin_layers has '{name:.80}', but the routing layers are {}",
                    all.join(", ")
                )
            };
            self.layers[at].has_pins = true;
        }
        if let Some(axis) = (0..2).find(|&axis| !is_enough(self, axis)) {
            let (way, tracks) = (["vertical", "horizontal"][axis], shown(self.tracks_per_micron(axis)));
            fail!(
                InvalidArgument,
                "the {way} layers of pin_layers have {tracks} tracks in a micron, fewer than the \
                 {wires_per_micron} of wires_per_micron"
            );
        }
        Ok(())
    }

    /// Those whose tracks are spaced along an axis.
    pub(super) fn pin_layers(&self, axis: usize) -> impl Iterator<Item = &Layer> {
        self.layers.iter().filter(move |layer| layer.has_pins && layer.axis == axis)
    }

    /// The layers up to the highest that has pins.
    pub(super) fn used_layers(&self) -> &[Layer] {
        &self.layers[..self.layers.iter().rposition(|layer| layer.has_pins).map_or(0, |last| last + 1)]
    }

    /// In microns: the least step that keeps blocks on the grid and the rows, and their pins on the tracks.
    pub fn step(&self) -> [f64; 2] {
        [0, 1].map(|axis| {
            let steps = self
                .pin_layers(axis)
                .map(|layer| layer.pitch)
                .chain(self.site.iter().map(|site| site.1[axis]));
            self.microns(steps.fold(self.grid, |step, other| (step / gcd(step, other)).saturating_mul(other)))
        })
    }

    pub fn units(&self) -> i64 {
        self.units
    }

    /// Without a LEF file any whole database units will do.
    pub fn is_on_grid(&self, lengths: [f64; 2]) -> bool {
        let is_whole = |length: f64| (self.microns(self.nearest(length)) - length).abs() < 1e-9;
        lengths
            .into_iter()
            .all(|length| is_whole(length) && (!self.is_given || self.nearest(length) % self.grid == 0))
    }

    pub(super) fn microns(&self, length: i64) -> f64 {
        length as f64 / self.units as f64
    }

    pub(super) fn nearest(&self, microns: f64) -> i64 {
        (microns * self.units as f64).round() as i64
    }

    /// Fails unless DEF's integers can hold the rectangle.
    pub(super) fn check_range(&self, rect: &Rect, what: &str) -> Result<()> {
        let edges = [rect.x, rect.y, rect.right(), rect.top()];
        if edges.iter().any(|&edge| i32::try_from(self.nearest(edge)).is_err()) {
            fail!(Limit, "{what} is out of DEF's range, with {} database units in a micron", self.units);
        }
        Ok(())
    }

    pub(super) fn whole(&self, rect: &Rect) -> DbuRect {
        DbuRect::at(
            [rect.x, rect.y].map(|at| self.nearest(at)),
            rect.size().map(|side| self.nearest(side).max(1)),
        )
    }
}
