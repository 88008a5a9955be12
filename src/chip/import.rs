//! From a DEF file to a design.

use std::collections::HashMap;
use std::path::Path;

use super::floor::{Floor, scaled};
use super::original::Original;
use super::{Chip, Layer, Library, MAX_COORDINATE, Master, regions, tracks};
use crate::base::control::{LogLevel, Monitor};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::MAX_MACROS;
use crate::base::options::Options;
use crate::io::lefdef::{self, Class, Component, DbuPoint, DbuRect, Def, RegionKind, Source};
use crate::io::text;
use crate::model::{Design, Halo, Module, ModuleId, Orientations, Rect};

/// A design on its way in.
pub(super) struct Import<'a> {
    pub source: Source<'a>,
    pub def: &'a Def<'a>,
    pub options: &'a Options,
    pub library: &'a Library,
    /// The master and the region of each component.
    pub masters: Vec<&'a lefdef::Master>,
    pub regions: Vec<Option<u32>>,
    /// The module of each component that is a macro or in a cluster.
    pub modules: Vec<Option<ModuleId>>,
    pub design: Design,
    pub chip: Chip,
    pub warnings: Vec<String>,
}

impl Chip {
    /// Reads a DEF file as a design in microns.
    pub fn read(
        path: &Path,
        library: &Library,
        options: &Options,
        monitor: &mut dyn Monitor,
    ) -> Result<(Design, Chip)> {
        let file = text::read(path)?;
        let source = Source { path, text: &file.text };
        let def = Def::parse(source)?;
        let master = |component: &Component<'_>| match library.masters.get(component.master) {
            Some(master) => Ok(&**master),
            None => {
                let message = format_args!(
                    "the master '{}' of '{}' is in none of the LEF files",
                    component.master, component.name
                );
                Err(source.error(component.master, message))
            }
        };
        let masters = def.components.iter().map(master).collect::<Result<_>>()?;
        let floor = Floor::new(&def, library, source)?;
        let fences = def.regions.iter().filter(|region| region.kind == RegionKind::Fence);
        let chip = Chip {
            units: def.units,
            grid: tracks::whole_grid(library.manufacturing_grid.unwrap_or(0.0), def.units)
                .min(MAX_COORDINATE),
            row_height: floor.row_height,
            layers: Vec::new(),
            masters: Vec::new(),
            macros: Vec::new(),
            clusters: 0,
            cell_density: options.value("cell_density"),
            ports: 0,
            reserved: fences.flat_map(|region| region.rects.iter().copied()).collect(),
            original: None,
        };
        let mut import = Import {
            source,
            def: &def,
            options,
            library,
            masters,
            regions: regions::assign(&def, source)?,
            modules: vec![None; def.components.len()],
            design: Design::new(chip.rect(&floor.core))?,
            chip,
            warnings: def.warnings.clone(),
        };
        let macros = import.add_macros(&floor)?;
        import.add_obstacles(&floor)?;
        import.add_netlist()?;
        let Import { design, mut chip, warnings, .. } = import;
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
        let statements =
            macros.iter().map(|&index| Original::statement(source, &def.components[index])).collect();
        let core = source.offset(floor.statement);
        chip.original = Some(Original { path: path.into(), file, core, statements });
        Ok((design, chip))
    }
}

impl Import<'_> {
    /// Adds a module, and gives any error the line of `word`.
    pub fn add_module(&mut self, word: &str, module: Module) -> Result<ModuleId> {
        self.design.add_module(module).map_err(|error| self.located(word, &error))
    }

    pub fn located(&self, word: &str, error: &Error) -> Error {
        let kind = if error.kind() == ErrorKind::Limit { ErrorKind::Limit } else { ErrorKind::Parse };
        Error::new(kind, self.source.locate(word, error))
    }

    /// Warns once for all `words`, at the first.
    pub fn warn(&mut self, words: &[&str], what: &str) {
        if let Some(first) = words.first() {
            let more = if words.len() > 1 { format!(" and {} more", words.len() - 1) } else { String::new() };
            self.warnings.push(self.source.locate(first, format_args!("{what}: '{first}'{more}")));
        }
    }

    /// The box of a component that has a location.
    pub fn placed_area(&self, index: usize) -> Option<DbuRect> {
        let (low, orientation) = self.def.components[index].location?;
        let [width, height] = scaled(self.masters[index].size, self.def);
        Some(DbuRect::at(low, orientation.size(width, height).into()))
    }

    /// The part of the core that a component's region gives to something of `size`.
    pub fn fence(&self, region: Option<u32>, size: DbuPoint) -> Option<Rect> {
        region.map(|region| self.chip.rect(&regions::fence(&self.def.regions[region as usize].rects, size)))
    }

    /// Returns the components that became macros.
    fn add_macros(&mut self, floor: &Floor<'_>) -> Result<Vec<usize>> {
        let (mut macros, mut master_ids, mut layer_ids) = (Vec::new(), HashMap::new(), HashMap::new());
        for (index, component) in self.def.components.iter().enumerate() {
            let master = self.masters[index];
            let surrounds_core =
                || component.fixed && self.placed_area(index).is_some_and(|area| area.contains(&floor.core));
            if !master.is_macro() || (master.class == Class::Ring && surrounds_core()) {
                continue;
            }
            if macros.len() == MAX_MACROS {
                let message =
                    format_args!("the design has more than {MAX_MACROS} macros, which is the limit");
                return Err(Error::new(ErrorKind::Limit, self.source.locate(component.name, message)));
            }
            let module = self.macro_module(index, &floor.core);
            self.modules[index] = Some(self.add_module(component.name, module)?);
            let id = *master_ids
                .entry(component.master)
                .or_insert_with(|| self.add_master(component.master, master, &mut layer_ids));
            self.chip.macros.push(id);
            macros.push(index);
        }
        Ok(macros)
    }

    fn macro_module(&self, index: usize, core: &DbuRect) -> Module {
        let (component, master, chip) = (&self.def.components[index], self.masters[index], &self.chip);
        let size = scaled(master.size, self.def);
        let mut module = Module::hard(component.name, chip.microns(size[0]), chip.microns(size[1]));
        let turns: bool = self.options.value("quarter_turns");
        module.orientations =
            if turns { master.symmetry } else { master.symmetry & Orientations::MIRRORINGS };

        let [halo, channel] = ["halo", "min_channel"].map(|name| chip.at_least(self.options.value(name)));
        let margins = if component.halo == [0; 4] { [halo; 4] } else { component.halo.map(i64::from) };
        // Two neighbours each keep half of the channel between them. At the core's edge a fence keeps the rest.
        let margins = margins.map(|margin| margin.max((channel + 1) / 2));
        let [left, bottom, right, top] = margins.map(|margin| chip.microns(margin));
        module.halo = Halo { left, bottom, right, top };
        module.fence = self.fence(self.regions[index], [0, 1].map(|k| size[k] + margins[k] + margins[k + 2]));
        let rest = channel - margins.into_iter().min().unwrap_or(0);
        if rest > 0 {
            let inner = core.grown(-rest);
            let inner = module.fence.map_or(inner, |fence| chip.within(&fence).clipped(&inner));
            // Where nothing is left, a fence of one unit makes the run say that the macro does not fit.
            module.fence = Some(chip.rect(&DbuRect::at(inner.low, inner.size().map(|side| side.max(1)))));
        }
        if let Some(([x, y], orientation)) = component.location {
            module = module.at(chip.microns(x), chip.microns(y), orientation);
        }
        module.fixed = component.fixed;
        module
    }

    fn add_master<'m>(
        &mut self,
        name: &str,
        master: &'m lefdef::Master,
        layer_ids: &mut HashMap<&'m str, Option<usize>>,
    ) -> u32 {
        let mut pins = Vec::new();
        for (layer, point) in
            master.pins.iter().filter(|pin| !pin.is_supply).filter_map(|pin| pin.access.as_ref())
        {
            let layer = *layer_ids.entry(layer).or_insert_with(|| self.add_layer(layer));
            pins.extend(layer.map(|layer| (layer, scaled(*point, self.def))));
        }
        let (size, ring) = (scaled(master.size, self.def), master.class == Class::Ring);
        self.chip.masters.push(Master { name: name.into(), size, ring, pins });
        self.chip.masters.len() as u32 - 1
    }

    /// Adds a layer that has tracks in its preferred direction.
    fn add_layer(&mut self, name: &str) -> Option<usize> {
        let axis = *self.library.layer_axes.get(name)?;
        let series = self.def.tracks.iter().filter(|series| series.layer == name && series.axis == axis);
        let mut tracks: Vec<_> =
            series.map(|series| (series.start.rem_euclid(series.step), series.step)).collect();
        tracks.sort_unstable();
        tracks.dedup();
        (!tracks.is_empty()).then(|| {
            self.chip.layers.push(Layer { axis, tracks });
            self.chip.layers.len() - 1
        })
    }

    fn add_obstacles(&mut self, floor: &Floor<'_>) -> Result<()> {
        let mut rects = [floor.notches.as_slice(), &self.def.blockages].concat();
        let (mut inside, mut unplaced) = (Vec::new(), Vec::new());
        for (index, component) in self.def.components.iter().enumerate() {
            let class = self.masters[index].class;
            match self.placed_area(index) {
                None if matches!(class, Class::Pad | Class::Cover) => unplaced.push(component.name),
                Some(area) if class == Class::Pad || (class == Class::Cell && component.fixed) => {
                    inside.extend((!area.clipped(&floor.core).is_empty()).then_some(component.name));
                    rects.push(area);
                }
                _ => {}
            }
        }
        self.warn(&inside, "macros must keep clear of the fixed cells in the core");
        self.warn(&unplaced, "pads and covers without a position are left out");
        rects.retain(|area| !area.clipped(&floor.core).is_empty());
        for area in regions::joined(rects) {
            self.design
                .add_blockage(self.chip.rect(&area))
                .map_err(|error| self.located(floor.statement, &error))?;
        }
        Ok(())
    }
}
