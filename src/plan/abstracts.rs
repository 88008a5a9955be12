//! The blocks as LEF macros.

use super::hand_off::{HandOff, Master};
use crate::io::output::put;
use crate::model::DbuRect;

/// The layer that gives a polygon its outline, unless the technology has one.
const OVERLAP: &str = "OVERLAP";

impl HandOff<'_> {
    /// Without a technology it is a library that can be read alone.
    pub fn render_lef(&self) -> String {
        let technology = self.technology;
        let mut lef = String::from("VERSION 5.8 ;\nBUSBITCHARS \"[]\" ;\nDIVIDERCHAR \"/\" ;\n");
        if !technology.is_given {
            put!(&mut lef, "UNITS\n  DATABASE MICRONS {} ;\nEND UNITS", technology.units);
            put!(&mut lef, "MANUFACTURINGGRID {} ;", technology.microns(1));
        }
        let has_polygons = self.masters.iter().any(|master| master.parts.len() > 1);
        if technology.overlap.is_none() && (has_polygons || !technology.is_given) {
            put!(&mut lef, "LAYER {OVERLAP}\n  TYPE OVERLAP ;\nEND {OVERLAP}");
        }
        self.masters.iter().for_each(|master| self.put_macro(&mut lef, master));
        lef + "\nEND LIBRARY\n"
    }

    fn put_macro(&self, lef: &mut String, master: &Master) {
        let Master { name, size, parts, ports, .. } = master;
        let technology = self.technology;
        let [width, height] = size.map(|side| technology.microns(side));
        put!(lef, "\nMACRO {name}\n  CLASS BLOCK ;\n  ORIGIN 0 0 ;");
        put!(lef, "  SIZE {width} BY {height} ;\n  SYMMETRY X Y R90 ;");
        for (port, layer) in
            ports.iter().filter_map(|port| Some((port, &technology.layers[port.layer?].name)))
        {
            put!(lef, "  PIN {}\n    DIRECTION INOUT ;\n    USE SIGNAL ;\n    PORT", port.name);
            put!(
                lef,
                "      LAYER {layer} ;\n      RECT {} ;\n    END\n  END {}",
                self.microns(&port.shape),
                port.name
            );
        }
        let mut obstructions = String::new();
        let mut cover = |layer: &str, rects: Vec<DbuRect>| {
            if !rects.is_empty() {
                put!(&mut obstructions, "    LAYER {layer} ;");
                rects.iter().for_each(|rect| put!(&mut obstructions, "    RECT {} ;", self.microns(rect)));
            }
        };
        for (number, layer) in technology.used_layers().iter().enumerate() {
            // The pins lie in a rim that stays open.
            let on_layer = ports.iter().filter(|port| port.layer == Some(number));
            let depth =
                on_layer.map(|port| port.shape.size()[0].max(port.shape.size()[1]) + layer.spacing).max();
            let inner = parts.iter().map(|part| part.grown(-depth.unwrap_or(0)));
            cover(&layer.name, inner.filter(|rect| !rect.is_empty()).collect());
        }
        if parts.len() > 1 {
            cover(technology.overlap.as_deref().unwrap_or(OVERLAP), parts.clone());
        }
        if !obstructions.is_empty() {
            put!(lef, "  OBS\n{obstructions}  END");
        }
        put!(lef, "END {name}");
    }
}
