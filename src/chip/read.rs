//! From a DEF file to a design.

use std::path::Path;

use super::floor::{Floor, scaled_size};
use super::original::{Original, Statement};
use super::{import::Import, loaded::LoadedChip};
use crate::base::control::{LogLevel, Monitor};
use crate::base::{error::Result, options::Options};
use crate::io::lefdef::{Def, Library, Source};
use crate::io::text;
use crate::model::{DbuRect, Design};

impl LoadedChip {
    /// Reads a DEF file as a design in microns.
    pub fn read(
        path: &Path,
        library: &Library,
        options: &Options,
        monitor: &mut dyn Monitor,
    ) -> Result<(Design, Self)> {
        let file = text::read(path)?;
        let source = Source { path, text: &file.text };
        let mut def = Def::parse(source)?;
        let mut floor = Floor::new(&def, library, source)?;
        if options.value("free_fixed") {
            free_fixed_macros(&mut def, library, &floor.core);
        }
        let mut import = Import::new(&def, source, &mut floor, library, options)?;
        let macros = import.add_macros(&floor)?;
        import.add_obstacles(&floor)?;
        import.add_wiring(&floor.core);
        import.add_netlist(&floor)?;
        let statements = macros.iter().map(|&index| import.statement(index)).collect();
        let Import { design, chip, warnings, modules, .. } = import;
        let cells = def
            .components
            .iter()
            .zip(modules)
            .filter(|(_, module)| module.is_none_or(|id| chip.is_cluster(id)));
        let cells = cells.map(|(component, cluster)| (component.name.into(), cluster)).collect();
        chip.validate(&design).map_err(|error| source.error(floor.statement, error))?;
        warnings.iter().for_each(|warning| monitor.log(LogLevel::Warning, warning));
        let summary = format!(
            "{}: {} components and {} nets make {} macros and {} clusters of standard cells",
            path.display(),
            def.components.len(),
            def.nets.len(),
            chip.macros.len(),
            chip.clusters
        );
        monitor.log(LogLevel::Info, &summary);
        let core = source.offset(floor.statement);
        Ok((
            design,
            Self { chip, cells, original: Some(Original { path: path.into(), file, core, statements }) },
        ))
    }
}

/// Lets the `FIXED` macros count as placed, but for those outside the core and those around it.
fn free_fixed_macros(def: &mut Def<'_>, library: &Library, core: &DbuRect) {
    for index in 0..def.components.len() {
        let component = &def.components[index];
        let master = library.masters.get(component.master).filter(|master| master.is_macro());
        let Some((master, (corner, orientation))) = master.zip(component.location) else { continue };
        let [width, height] = scaled_size(master.size, def);
        let area = DbuRect::at(corner, orientation.size(width, height).into());
        if !component.is_cover && area.meets(core) && !area.contains(core) {
            def.components[index].fixed = false;
        }
    }
}

impl Import<'_> {
    fn statement(&self, index: usize) -> Statement {
        let component = &self.def.components[index];
        let start = self.source.offset(component.name);
        let owned = self.owned.get(component.name).into_iter().flatten();
        Statement {
            name: start..start + component.name.len(),
            clause: component.clause.clone(),
            location: component.location,
            is_fixed: component.fixed,
            size: scaled_size(self.masters[index].size, self.def),
            halo_bytes: component.halo_bytes.clone(),
            halo: self.margins(index, component.halo.map(i64::from)),
            blockages: owned.flat_map(|&number| self.def.blockages[number].shapes.clone()).collect(),
        }
    }
}
