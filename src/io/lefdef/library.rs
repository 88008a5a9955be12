//! What LEF files define. Lengths are in microns.

use std::collections::HashMap;
use std::sync::Arc;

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
    /// Its other obstructions, each with its layer.
    pub obstructions: Vec<(String, Shape)>,
    /// How far its pins and obstructions reach beyond its left, bottom, right and top edge.
    pub overhang: [f64; 4],
    /// Sorted by key. Those of a standard cell are not kept.
    pub pins: Vec<MasterPin>,
}

/// Two opposite corners, or all corners of a polygon.
pub(crate) type Shape = Vec<[f64; 2]>;

/// Positions are from the master's lower-left corner: `ORIGIN` has been applied.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct MasterPin {
    pub key: String,
    pub is_supply: bool,
    /// The middle of all its shapes.
    pub center: Option<[f64; 2]>,
    /// The layer and the middle of its first shape, which a track should cross.
    pub access: Option<(String, [f64; 2])>,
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

/// The technology and the masters of the LEF files read so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Library {
    pub manufacturing_grid: Option<f64>,
    /// From the lowest up, each with the axis along which its tracks are spaced: 0 if they run vertically.
    pub routing_layers: Vec<(String, usize)>,
    pub overlap_layers: Vec<String>,
    pub sites: HashMap<String, Site>,
    pub masters: HashMap<String, Arc<Master>>,
}
