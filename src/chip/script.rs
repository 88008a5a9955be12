//! A placement as a Tcl script for OpenROAD.

use super::{export::Location, loaded::LoadedChip};
use crate::base::{error::Result, options::Options};
use crate::io::output::put;
use crate::io::tcl::{openroad_orientation, tcl_word};
use crate::model::{Design, Module};

/// What `pef::place_macros` keeps the blockages of macros with. A script has its own copy, in `NAMESPACE`.
const PROCEDURES: [&str; 2] = [
    include_str!("../../bindings/tcl/openroad_boxes.tcl"),
    include_str!("../../bindings/tcl/openroad_blockages.tcl"),
];
const NAMESPACE: &str = "::pef_script";

fn instance(module: &Module) -> String {
    format!("[[ord::get_db_block] findInst {}]", tcl_word(&module.name))
}

impl LoadedChip {
    pub fn render_openroad(&self, design: &Design, options: &Options) -> Result<String> {
        let locations = self.locations(design)?;
        let macros = &design.modules()[..locations.len()];
        let halos = macros.iter().zip(self.halos(design, options)).filter(|(_, halo)| *halo != [0; 4]);
        let halos: Vec<_> = halos.collect();
        let may_own_blockages = (self.original.as_ref())
            .is_none_or(|original| original.statements.iter().any(|each| !each.blockages.is_empty()));
        let has_blockages = may_own_blockages || !halos.is_empty();

        let mut script =
            String::from("# Macro placement by pef. Source this in OpenROAD, with the design loaded.\n");
        if has_blockages {
            PROCEDURES
                .iter()
                .for_each(|text| put!(&mut script, "\n{}", text.replace("::pef::openroad", NAMESPACE)));
            put!(
                &mut script,
                "set {NAMESPACE}::lifted [{NAMESPACE}::lift_blockages [ord::get_db_block] [list \\"
            );
            macros.iter().for_each(|module| put!(&mut script, "    {} \\", instance(module)));
            put!(&mut script, "]]\n");
        }
        // A macro at an old position would be in the way of those placed before it.
        macros.iter().for_each(|module| put!(&mut script, "{} setPlacementStatus NONE", instance(module)));
        for (index, (module, &location)) in macros.iter().zip(&locations).enumerate() {
            self.put_placement(index, module, location, &mut script);
        }
        if has_blockages {
            put!(&mut script, "\n{NAMESPACE}::put_back [ord::get_db_block] ${NAMESPACE}::lifted");
            put!(&mut script, "{NAMESPACE}::cover_halos [ord::get_db_block] [list \\");
            for (module, [left, bottom, right, top]) in halos {
                put!(&mut script, "    {} {{{left} {bottom} {right} {top}}} \\", instance(module));
            }
            put!(&mut script, "] soft\nnamespace delete {NAMESPACE}");
        }
        Ok(script)
    }

    fn put_placement(
        &self,
        index: usize,
        module: &Module,
        (point, orientation): Location,
        script: &mut String,
    ) {
        let instance = instance(module);
        let turn = openroad_orientation(orientation);
        // `place_macro` checks the box that the macro has before it is turned.
        put!(script, "{instance} setOrient {turn}");
        // It refuses rings and macros that cross the core, and reads microns as 32-bit floats.
        let is_exact = point.iter().all(|&v| self.nearest(f64::from(self.microns(v) as f32)) == v);
        if is_exact && !module.fixed && self.master(index).is_some_and(|master| !master.ring) {
            let [x, y] = point.map(|v| self.microns(v));
            let name = tcl_word(&module.name);
            put!(script, "place_macro -macro_name {name} -location {{{x} {y}}} -orientation {turn} -exact");
        } else {
            put!(script, "{instance} setLocation {} {}", point[0], point[1]);
            put!(script, "{instance} setPlacementStatus LOCKED");
        }
    }
}
