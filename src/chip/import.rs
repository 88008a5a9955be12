//! The macros and obstacles of a design that is being read.

use std::collections::HashMap;

use super::floor::{Floor, scaled};
use super::{regions, tracks};
use crate::base::error::{Error, Result};
use crate::base::{limits::MAX_MACROS, options::Options};
use crate::io::lefdef::{self, Class, Component, Def, Library, RegionKind, Source};
use crate::model::{
    Chip, DbuPoint, DbuRect, Design, Halo, Layer, MAX_COORDINATE, Master, Module, ModuleId, Orientations,
    Rect,
};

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

impl<'a> Import<'a> {
    pub fn new(
        def: &'a Def<'a>,
        source: Source<'a>,
        floor: &Floor,
        library: &'a Library,
        options: &'a Options,
    ) -> Result<Self> {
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
        };
        Ok(Self {
            source,
            def,
            options,
            library,
            masters,
            regions: regions::assign(def, source)?,
            modules: vec![None; def.components.len()],
            design: Design::new(chip.rect(&floor.core))?,
            chip,
            warnings: def.warnings.clone(),
        })
    }

    /// Adds a module, and gives any error the line of `word`.
    pub fn add_module(&mut self, word: &str, module: Module) -> Result<ModuleId> {
        self.design.add_module(module).map_err(|error| self.located(word, &error))
    }

    pub fn located(&self, word: &str, error: &Error) -> Error {
        error.in_file(|cause| self.source.locate(word, cause))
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
    pub fn add_macros(&mut self, floor: &Floor<'_>) -> Result<Vec<usize>> {
        let (mut macros, mut master_ids, mut layer_ids) = (Vec::new(), HashMap::new(), HashMap::new());
        for (index, component) in self.def.components.iter().enumerate() {
            let master = self.masters[index];
            let surrounds_core =
                || component.fixed && self.placed_area(index).is_some_and(|rect| rect.contains(&floor.core));
            if !master.is_macro() || (master.class == Class::Ring && surrounds_core()) {
                continue;
            }
            if macros.len() == MAX_MACROS {
                let excess = format_args!("the design has more than {MAX_MACROS} macros");
                return Err(self.source.past_limit(component.name, excess));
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
        // Two neighbours each keep half of the channel between them. At the edge a fence keeps the rest.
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

    pub fn add_obstacles(&mut self, floor: &Floor<'_>) -> Result<()> {
        let mut rects = [floor.notches.as_slice(), &self.def.blockages].concat();
        let (mut inside, mut unplaced) = (Vec::new(), Vec::new());
        for (index, component) in self.def.components.iter().enumerate() {
            let class = self.masters[index].class;
            match self.placed_area(index) {
                None if matches!(class, Class::Pad | Class::Cover) => unplaced.push(component.name),
                Some(rect) if class == Class::Pad || (class == Class::Cell && component.fixed) => {
                    inside.extend(rect.meets(&floor.core).then_some(component.name));
                    rects.push(rect);
                }
                _ => {}
            }
        }
        self.warn(&inside, "macros must keep clear of the fixed cells in the core");
        self.warn(&unplaced, "pads and covers without a position are left out");
        rects.retain(|rect| rect.meets(&floor.core));
        for rect in regions::joined(rects) {
            self.design
                .add_blockage(self.chip.rect(&rect))
                .map_err(|error| self.located(floor.statement, &error))?;
        }
        Ok(())
    }
}
