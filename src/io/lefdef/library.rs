//! What LEF files define. Lengths are in microns.

use std::collections::HashMap;
use std::sync::Arc;

use super::{lexer::Source, records::Component};
use crate::base::error::{Error, Result};
use crate::model::Orientations;

/// What a master is to a placer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    /// It sits in rows.
    Cell,
    /// A cell that the flow inserts around the macros: `CORE WELLTAP` and `ENDCAP`.
    Tap,
    Block,
    Ring,
    Pad,
    /// It has no devices, like a bump, and is in nothing's way.
    Cover,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Master {
    pub class: Class,
    pub size: [f64; 2],
    /// What `SYMMETRY` allows, quarter turns included.
    pub symmetry: Orientations,
    /// Its true outline, from the obstructions on an `OVERLAP` layer; empty for a rectangle.
    pub outline: Vec<Shape>,
    pub obstructions: Vec<Drawing>,
    /// Whether its shapes must stay on the masks that they are drawn on.
    pub has_fixed_masks: bool,
    /// How far its pins and obstructions reach beyond its left, bottom, right and top edge.
    pub overhang: [f64; 4],
    /// Sorted by key. Those of a standard cell are not kept.
    pub pins: Vec<MasterPin>,
}

/// Two opposite corners, or all corners of a polygon.
pub(crate) type Shape = Vec<[f64; 2]>;

/// A shape of a master on a layer.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Drawing {
    pub layer: String,
    pub shape: Shape,
    /// Its own `SPACING` and `DESIGNRULEWIDTH`, or zero.
    pub spacing: f64,
    pub rule_width: f64,
}

/// Positions are from the master's lower-left corner: `ORIGIN` has been applied.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct MasterPin {
    pub key: String,
    pub is_supply: bool,
    /// The middle of all its shapes.
    pub center: Option<[f64; 2]>,
    /// A track should cross the first.
    pub drawings: Vec<Drawing>,
}

impl Master {
    pub fn is_macro(&self) -> bool {
        matches!(self.class, Class::Block | Class::Ring)
    }

    pub fn is_cell(&self) -> bool {
        matches!(self.class, Class::Cell | Class::Tap)
    }

    pub fn pin(&self, key: &str) -> Option<&MasterPin> {
        self.pins.binary_search_by(|pin| pin.key.as_str().cmp(key)).ok().map(|index| &self.pins[index])
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Site {
    pub size: [f64; 2],
    pub is_pad: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Layer {
    pub name: String,
    /// The axis along which its tracks are spaced, if it routes: 0 if they run vertically.
    pub axis: Option<usize>,
    pub is_overlap: bool,
    /// Along x and y.
    pub pitch: Option<[f64; 2]>,
    pub width: f64,
    pub least_spacing: f64,
    /// A width, and the spacing that a long shape needs which is wider than that.
    pub wide_spacings: Vec<(f64, f64)>,
}

impl Layer {
    pub fn spacing(&self, width: f64) -> f64 {
        let applying = self.wide_spacings.iter().filter(|&&(above, _)| width > above);
        applying.map(|&(_, spacing)| spacing).fold(self.least_spacing, f64::max)
    }
}

/// The technology and the masters of the LEF files read so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Library {
    /// Database units in a micron.
    pub units: Option<i64>,
    pub manufacturing_grid: Option<f64>,
    pub has_fixed_masks: bool,
    /// From the lowest up.
    pub layers: Vec<Layer>,
    pub(super) layer_numbers: HashMap<String, usize>,
    pub sites: HashMap<String, Site>,
    pub masters: HashMap<String, Arc<Master>>,
    /// Why a master could not be read. That is an error only for a design that uses it.
    pub flaws: HashMap<String, Error>,
}

impl Library {
    pub fn master_of(&self, component: &Component, source: Source) -> Result<&Master> {
        let Component { name, master, .. } = *component;
        let missing = || {
            source
                .error(master, format_args!("the master '{master}' of '{name}' is in none of the LEF files"))
        };
        self.masters
            .get(master)
            .map(Arc::as_ref)
            .ok_or_else(|| self.flaws.get(master).cloned().unwrap_or_else(missing))
    }

    pub fn layer(&self, name: &str) -> Option<&Layer> {
        self.layer_numbers.get(name).map(|&number| &self.layers[number])
    }
}
