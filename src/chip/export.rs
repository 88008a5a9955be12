//! Macro positions in and out: DEF, and LibreLane's JSON.

use std::path::Path;

use serde_json::{Value, json};

use super::loaded::LoadedChip;
use crate::base::control::{LogLevel, Monitor};
use crate::base::error::{Result, fail};
use crate::base::options::Options;
use crate::io::lefdef::{Def, Source, unescape_brackets};
use crate::io::text;
use crate::model::{DbuPoint, Design, Module, ModuleId, Orientation};

pub(super) type Location = (DbuPoint, Orientation);

impl LoadedChip {
    /// Takes the macros' positions from another DEF file, or changes nothing.
    pub fn read_placement(&self, path: &Path, design: &mut Design, monitor: &mut dyn Monitor) -> Result<()> {
        let text = text::read(path)?.text;
        let source = Source { path, text: &text };
        let def = Def::parse(source)?;
        let (mut placed, mut missing) = (design.clone(), Vec::new());
        let mut resized = Vec::new();
        for (index, module) in design.modules().iter().enumerate().take(self.macros.len()) {
            let component =
                def.component_ids.get(module.name.as_str()).map(|&id| &def.components[id as usize]);
            let Some((component, (point, orientation))) = component.and_then(|c| Some((c, c.location?)))
            else {
                missing.extend((!module.fixed).then_some(&module.name));
                continue;
            };
            let master = &self.masters[self.macros[index] as usize].name;
            if component.master != master && !module.fixed {
                resized.push(component.name);
                placed.set_module(ModuleId(index as u32), Module { placement: None, ..module.clone() })?;
                continue;
            }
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
        let resized =
            source.warning(&resized, "macros that have another master in the design get no position");
        def.warnings.iter().chain(&resized).for_each(|warning| monitor.log(LogLevel::Warning, warning));
        if let Some(first) = missing.first() {
            let (file, count) = (path.display(), missing.len());
            let warning = format!("{file} has no position for {count} macros, among them '{first}'");
            monitor.log(LogLevel::Warning, &warning);
        }
        *design = placed;
        Ok(())
    }

    pub fn render_def(&self, design: &Design, options: &Options) -> Result<Vec<u8>> {
        if options.value("smallest_outline") {
            let advice =
                "give the die and the core to the floorplan step, and write the openroad or librelane format";
            fail!(
                InvalidArgument,
                "the def format cannot hold the rows of a core that smallest_outline chooses: {advice}"
            );
        }
        let locations = self.locations(design)?;
        let Some(original) = &self.original else {
            let advice = "write the openroad or librelane format, or read the DEF";
            fail!(WrongOrder, "a saved design does not hold its DEF's text: {advice}");
        };
        Ok(original.with_locations(&locations, &self.halos(design, options)))
    }

    /// Those of all macros, if they are to be written.
    pub(super) fn halos(&self, design: &Design, options: &Options) -> Vec<[i64; 4]> {
        let count = if options.value("write_halos") { self.macros.len() } else { 0 };
        design.modules()[..count].iter().map(|module| self.margins(module.halo)).collect()
    }

    pub(super) fn locations(&self, design: &Design) -> Result<Vec<Location>> {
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
