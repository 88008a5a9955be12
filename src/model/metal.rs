//! The metal of a chip that is there before routing. Lengths are in database units.

use serde::{Deserialize, Serialize};

use super::dbu::DbuRect;

/// What a master has on one layer for one use, from its lower-left corner.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Metal {
    pub layer: String,
    pub usage: Usage,
    pub rects: Vec<DbuRect>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Usage {
    Obstruction,
    Signal,
    /// With the name of the pin.
    Supply(String),
}

/// What one net has on one layer of the core, or else the routing blockages there.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Wiring {
    pub layer: String,
    /// The name of the net, and then those of the pins that it connects. Empty for blockages.
    pub names: Vec<String>,
    /// With the layer's spacing around those of a net.
    pub rects: Vec<DbuRect>,
}

impl Wiring {
    /// Whether the two must not overlap. A blockage only keeps wires from reaching a pin, and a supply may
    /// run over its own pins.
    pub fn clashes_with(&self, metal: &Metal) -> bool {
        metal.layer == self.layer
            && match &metal.usage {
                Usage::Signal => true,
                Usage::Obstruction => !self.names.is_empty(),
                Usage::Supply(pin) => !self.names.is_empty() && !self.names.contains(pin),
            }
    }
}
