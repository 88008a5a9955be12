//! A floorplan of its own for each soft block: as DEF, and as the settings of two flows.

use std::collections::BTreeMap;

use serde_json::json;

use super::hand_off::{HandOff, Master};
use super::top::put_section;
use crate::io::{output::put, tcl::tcl_word};
use crate::model::DbuRect;

impl HandOff<'_> {
    /// A row less on each side, where pins and power rings have room, unless the block is too small for that.
    fn core(&self, die: &DbuRect) -> DbuRect {
        let Some((_, [width, height])) = self.technology.site else { return *die };
        let margins = [(height + width - 1) / width * width, height];
        let size = [0, 1].map(|k| (die.size()[k] - 2 * margins[k]) / [width, height][k] * [width, height][k]);
        Some(DbuRect::at(margins, size)).filter(|core| !core.is_empty()).unwrap_or(*die)
    }

    fn block_def(&self, master: &Master, [die, core]: [&DbuRect; 2]) -> String {
        let at = &self.instances[&master.module];
        // Its tracks go on from those of the top level.
        let track = |offset: i64| {
            let point = DbuRect::at(self.die.low.map(|low| low + offset), [0; 2]);
            point.unplaced(master.size, at.corner, at.orientation).low
        };
        let mut def = self.floor(&master.name, [die, core], track);
        self.put_pins(&mut def, &master.ports);
        let mut nets: BTreeMap<&str, String> = BTreeMap::new();
        master
            .ports
            .iter()
            .for_each(|port| *nets.entry(&port.net).or_default() += &format!(" ( PIN {} )", port.name));
        put_section(&mut def, "NETS", nets.iter().map(|(net, pins)| format!("{net}{pins} + USE SIGNAL")));
        def + "END DESIGN\n"
    }

    /// `place_pin` takes the middle of a pin.
    fn pin_script(&self, master: &Master) -> String {
        let mut script = String::new();
        for (port, layer) in master.ports.iter().filter_map(|port| Some((port, port.layer?))) {
            let [x, y] =
                [0, 1].map(|k| self.technology.microns(port.shape.low[k] + port.shape.high[k]) / 2.0);
            let [width, height] = port.shape.size().map(|side| self.technology.microns(side));
            let [name, layer] = [&port.name, &self.technology.layers[layer].name].map(|name| tcl_word(name));
            let shape = format!("-location {{{x} {y}}} -pin_size {{{width} {height}}}");
            put!(&mut script, "place_pin -pin_name {name} -layer {layer} {shape}");
        }
        script
    }

    /// The name and the text of each file.
    pub fn render_blocks(&self) -> Vec<(String, String)> {
        let mut files = Vec::new();
        for master @ Master { name, .. } in self.masters.iter().filter(|master| master.is_soft) {
            let die = &DbuRect::at([0; 2], master.size);
            let core = &self.core(die);
            let mut make = format!("export DESIGN_NAME = {name}\n");
            put!(
                &mut make,
                "export DIE_AREA = {}\nexport CORE_AREA = {}",
                self.microns(die),
                self.microns(core)
            );
            let corners = |rect: &DbuRect| {
                [rect.low, rect.high]
                    .concat()
                    .into_iter()
                    .map(|at| self.technology.microns(at))
                    .collect::<Vec<_>>()
            };
            let mut settings = json!({
                "DESIGN_NAME": name,
                "FP_SIZING": "absolute",
                "DIE_AREA": corners(die),
                "CORE_AREA": corners(core),
            });
            if !master.ports.is_empty() {
                put!(
                    &mut make,
                    "export IO_CONSTRAINTS := $(abspath $(dir $(lastword $(MAKEFILE_LIST))))/{name}.tcl"
                );
                settings["FP_DEF_TEMPLATE"] = format!("dir::{name}.def").into();
                files.push((format!("{name}.tcl"), self.pin_script(master)));
            }
            files.push((format!("{name}.def"), self.block_def(master, [die, core])));
            files.push((format!("{name}.mk"), make));
            files.push((format!("{name}.json"), format!("{settings:#}\n")));
        }
        files
    }
}
