//! Macro positions in and out: DEF, OpenROAD's Tcl and LibreLane's JSON.

use std::fmt::Write;
use std::path::Path;

use serde_json::{Value, json};

use super::loaded::LoadedChip;
use crate::base::control::{LogLevel, Monitor};
use crate::base::error::{Result, fail};
use crate::io::lefdef::{Def, Source, unescape_brackets};
use crate::io::{output::put, text};
use crate::model::{DbuPoint, Design, ModuleId, Orientation};

type Location = (DbuPoint, Orientation);

/// OpenROAD's names, in the order of [`Orientation::ALL`].
const ODB_ORIENTATIONS: [&str; 8] = ["R0", "R90", "R180", "R270", "MY", "MXR90", "MX", "MYR90"];

impl LoadedChip {
    /// Takes the macros' positions from another DEF file, or changes nothing.
    pub fn read_placement(&self, path: &Path, design: &mut Design, monitor: &mut dyn Monitor) -> Result<()> {
        let text = text::read(path)?.text;
        let source = Source { path, text: &text };
        let def = Def::parse(source)?;
        let (mut placed, mut missing) = (design.clone(), Vec::new());
        for (index, module) in design.modules().iter().enumerate().take(self.macros.len()) {
            let component =
                def.component_ids.get(module.name.as_str()).map(|&id| &def.components[id as usize]);
            let Some((component, (point, orientation))) = component.and_then(|c| Some((c, c.location?)))
            else {
                missing.extend((!module.fixed).then_some(&module.name));
                continue;
            };
            let master = &self.masters[self.macros[index] as usize].name;
            if component.master != master {
                let message = format_args!(
                    "'{}' is a '{}' here, and a '{master}' in the design",
                    module.name, component.master
                );
                return Err(source.error(component.master, message));
            }
            let [x, y] = point.map(|v| v as f64 / def.units as f64);
            let moved = module.clone().at(x, y, orientation);
            if module.fixed && moved.placement != module.placement {
                let message = format_args!("'{}' is fixed at another place in the design", module.name);
                return Err(source.error(component.name, message));
            }
            placed.set_module(ModuleId(index as u32), moved)?;
        }
        def.warnings.iter().for_each(|warning| monitor.log(LogLevel::Warning, warning));
        if let Some(first) = missing.first() {
            let (file, count) = (path.display(), missing.len());
            let warning = format!("{file} has no position for {count} macros, among them '{first}'");
            monitor.log(LogLevel::Warning, &warning);
        }
        *design = placed;
        Ok(())
    }

    pub fn render_def(&self, design: &Design) -> Result<Vec<u8>> {
        let locations = self.locations(design)?;
        let Some(original) = &self.original else {
            let advice = "write the openroad or librelane format, or read the DEF";
            fail!(WrongOrder, "a saved design does not hold its DEF's text: {advice}");
        };
        Ok(original.with_locations(&locations))
    }

    fn locations(&self, design: &Design) -> Result<Vec<Location>> {
        let mut locations = Vec::new();
        for module in &design.modules()[..self.macros.len()] {
            let (name, placement) = (&module.name, module.placed()?);
            let [x, y] = [placement.rect.x, placement.rect.y];
            let point = [x, y].map(|v| self.nearest(v));
            if !(self.is_multiple(x, 1) && self.is_multiple(y, 1))
                || point.iter().any(|&v| i32::try_from(v).is_err())
            {
                let wanted = format!("a 32-bit whole number of database units ({} in a micron)", self.units);
                fail!(InvalidArgument, "macro '{name}' is at ({x}, {y}), which is not {wanted}");
            }
            locations.push((point, placement.orientation));
        }
        Ok(locations)
    }

    pub fn render_openroad(&self, design: &Design) -> Result<String> {
        let locations = self.locations(design)?;
        let mut release =
            String::from("# Macro placement by pef. Source this in OpenROAD, with the design loaded.\n");
        let mut place = String::new();
        for (index, (module, &(point, orientation))) in design.modules().iter().zip(&locations).enumerate() {
            let (name, turn) = (tcl_word(&module.name), ODB_ORIENTATIONS[orientation as usize]);
            let instance = format!("[[ord::get_db_block] findInst {name}]");
            // A macro at an old position would be in the way of those placed before it.
            put!(&mut release, "{instance} setPlacementStatus NONE");
            // `place_macro` refuses rings and macros that cross the core, and reads microns as 32-bit floats.
            let exact = point.iter().all(|&v| self.nearest(f64::from(self.microns(v) as f32)) == v);
            if exact && !module.fixed && self.master(index).is_some_and(|master| !master.ring) {
                let [x, y] = point.map(|v| self.microns(v));
                // `place_macro` checks the box that the macro has before it is turned.
                put!(&mut place, "{instance} setOrient {turn}");
                put!(
                    &mut place,
                    "place_macro -macro_name {name} -location {{{x} {y}}} -orientation {turn} -exact"
                );
            } else {
                let [x, y] = point;
                put!(&mut place, "{instance} setOrient {turn}\n{instance} setLocation {x} {y}");
                put!(&mut place, "{instance} setPlacementStatus LOCKED");
            }
        }
        Ok(release + &place)
    }

    pub fn render_librelane(&self, design: &Design) -> Result<String> {
        let locations = self.locations(design)?;
        let mut root = json!({ "MACROS": {} });
        for ((module, &master), (point, orientation)) in
            design.modules().iter().zip(&self.macros).zip(locations)
        {
            let (master, name) = (&self.masters[master as usize].name, unescape_brackets(&module.name));
            let entry = &mut root["MACROS"][master]["instances"][&name];
            if *entry != Value::Null {
                let reason = "which is how LibreLane takes names";
                fail!(InvalidArgument, "two macros are named '{name}' with plain brackets, {reason}");
            }
            *entry = json!({ "location": point.map(|v| self.microns(v)), "orientation": orientation.name() });
        }
        Ok(format!("{root:#}\n"))
    }
}

/// A Tcl word whose value is `text`, whatever that holds.
fn tcl_word(text: &str) -> String {
    let mut word = String::new();
    for c in text.chars() {
        let _ = match c {
            'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '/' | '.' | ':' | '-' => write!(word, "{c}"),
            ' '..='~' => write!(word, "\\{c}"),
            // Tcl 8.6 has no escape for these.
            '\u{10000}'.. => write!(word, "{c}"),
            _ => write!(word, "\\u{:04x}", c as u32),
        };
    }
    word
}
