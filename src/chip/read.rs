//! From a DEF file to a design.

use std::path::Path;

use super::{floor::Floor, import::Import, loaded::LoadedChip, original::Original};
use crate::base::control::{LogLevel, Monitor};
use crate::base::{error::Result, options::Options};
use crate::io::lefdef::{Def, Library, Source};
use crate::io::text;
use crate::model::Design;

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
        let def = Def::parse(source)?;
        let mut floor = Floor::new(&def, library, source)?;
        let mut import = Import::new(&def, source, &mut floor, library, options)?;
        let macros = import.add_macros(&floor)?;
        import.add_obstacles(&floor)?;
        import.add_netlist(&floor)?;
        let Import { design, chip, warnings, modules, owned, .. } = import;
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
        let statements = macros
            .iter()
            .zip(&chip.macros)
            .map(|(&index, &master)| {
                let component = &def.components[index];
                let blockages = owned
                    .get(component.name)
                    .into_iter()
                    .flatten()
                    .flat_map(|&number| def.blockages[number].shapes.clone());
                Original::statement(
                    source,
                    component,
                    chip.masters[master as usize].size,
                    blockages.collect(),
                )
            })
            .collect();
        let core = source.offset(floor.statement);
        Ok((
            design,
            Self { chip, cells, original: Some(Original { path: path.into(), file, core, statements }) },
        ))
    }
}
