//! A design that is being read.

use std::collections::HashMap;

use super::floor::{Floor, scaled_size, whole_grid};
use super::regions;
use super::routing::{self, RoutingLayer};
use crate::base::error::{Error, Result};
use crate::base::options::Options;
use crate::io::lefdef::{self, Component, Def, Library, RegionKind, Source};
use crate::model::{Chip, DbuRect, Design, MAX_COORDINATE, Module, ModuleId};

/// A design on its way in.
pub(super) struct Import<'a> {
    pub source: Source<'a>,
    pub def: &'a Def<'a>,
    pub options: &'a Options,
    pub library: &'a Library,
    pub layers: Vec<RoutingLayer<'a>>,
    /// The master and the region of each component.
    pub masters: Vec<&'a lefdef::Master>,
    pub regions: Vec<Option<u32>>,
    /// The module of each component that is a macro or in a cluster.
    pub modules: Vec<Option<ModuleId>>,
    /// The blockages that name each component.
    pub owned: HashMap<&'a str, Vec<usize>>,
    pub design: Design,
    pub chip: Chip,
    pub warnings: Vec<String>,
}

impl<'a> Import<'a> {
    pub fn new(
        def: &'a Def<'a>,
        source: Source<'a>,
        floor: &mut Floor,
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
        let layers = routing::layers(def, library);
        let chip = Chip {
            units: def.units,
            grid: whole_grid(library.manufacturing_grid.unwrap_or(0.0), def.units).min(MAX_COORDINATE),
            row_height: floor.row_height,
            layers: Vec::new(),
            masters: Vec::new(),
            macros: Vec::new(),
            clusters: 0,
            cell_density: options.value("cell_density"),
            ports: 0,
            ragged_regions: Vec::new(),
            avoided: Vec::new(),
            shades: Vec::new(),
            taps: 0,
            tracks: routing::supply(&layers),
            reserved: fences.flat_map(|region| region.rects.iter().copied()).collect(),
        };
        let mut owned: HashMap<_, Vec<_>> = HashMap::new();
        for (number, blockage) in def.blockages.iter().enumerate() {
            blockage.owner.into_iter().for_each(|owner| owned.entry(owner).or_default().push(number));
        }
        let mut this = Self {
            owned,
            source,
            def,
            options,
            library,
            layers,
            masters,
            regions: regions::assign(def, source)?,
            modules: vec![None; def.components.len()],
            design: Design::new(chip.rect(&floor.core))?,
            chip,
            warnings: def.warnings.clone(),
        };
        floor.restore_cut_edges(&this.placed_macros().collect::<Vec<_>>(), def.units);
        this.design.set_outline(this.chip.rect(&floor.core))?;
        this.warn(&floor.unknown_sites, "rows are left out whose site is in none of the LEF files");
        Ok(this)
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
        let [width, height] = scaled_size(self.masters[index].size, self.def);
        Some(DbuRect::at(low, orientation.size(width, height).into()))
    }

    /// Each macro that has a position, with and without its widest margin.
    pub fn placed_macros(&self) -> impl Iterator<Item = [DbuRect; 2]> {
        let macros = (0..self.masters.len()).filter(|&index| self.masters[index].is_macro());
        macros.filter_map(|index| {
            self.placed_area(index)
                .map(|body| [body.grown(self.halo(index).into_iter().max().unwrap_or(0)), body])
        })
    }

    /// The left, bottom, right and top halo of a macro, from its own `HALO` and the options.
    pub fn halo(&self, index: usize) -> [i64; 4] {
        let across = self.options.value("halo");
        let [x, y] = [across, self.options.auto("halo_y").unwrap_or(across)]
            .map(|microns| self.chip.at_least(microns));
        let (own, usual) = (self.def.components[index].halo.map(i64::from), [x, y, x, y]);
        if own == [0; 4] || self.options.value("halo_is_least") {
            [0, 1, 2, 3].map(|side| own[side].max(usual[side]))
        } else {
            own
        }
    }

    /// Confines a module to a region's bounding box, or guides it there.
    pub fn bind(&self, module: &mut Module, region: Option<u32>) {
        if let Some(region) = region.map(|region| &self.def.regions[region as usize]) {
            let rect = Some(self.chip.rect(&regions::bounding_box(&region.rects)));
            *if region.kind == RegionKind::Guide { &mut module.guide } else { &mut module.fence } = rect;
        }
    }
}
