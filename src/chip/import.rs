//! A design that is being read.

use std::collections::HashMap;

use super::floor::{Floor, scaled_size, whole_grid};
use super::regions;
use super::routing::{self, RoutingLayer};
use crate::base::error::{Error, Result};
use crate::base::options::Options;
use crate::io::lefdef::{self, Def, Library, RegionKind, Source};
use crate::model::{Chip, DbuRect, Design, MAX_COORDINATE, Module, ModuleId};

/// What the layers ask between the macros of a design, in database units.
#[derive(Default)]
pub(super) struct Spacings<'a> {
    /// By layer: the most that any shape near a macro's edge needs.
    pub widest: HashMap<&'a str, i64>,
    /// The most that a narrow wire needs on any of those layers.
    pub least: i64,
}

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
    pub spacings: Spacings<'a>,
    /// By the name of a macro's master: the sides that get the halo of the options.
    halo_sides: HashMap<&'a str, [bool; 4]>,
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
        let masters =
            def.components.iter().map(|each| library.master_of(each, source)).collect::<Result<_>>()?;
        let fences = def.regions.iter().filter(|region| region.kind == RegionKind::Fence);
        let layers = routing::layers(def, library);
        let chip = Chip {
            units: def.units,
            grid: whole_grid(library.manufacturing_grid.unwrap_or(0.0), def.units).min(MAX_COORDINATE),
            row_height: floor.row_height,
            site_width: floor.site_width,
            cell_density: options.value("cell_density"),
            tracks: routing::supply(&layers),
            reserved: fences.flat_map(|region| region.rects.iter().copied()).collect(),
            ..Chip::default()
        };
        let mut owned: HashMap<_, Vec<_>> = HashMap::new();
        for (number, blockage) in def.blockages.iter().enumerate() {
            blockage.owner.into_iter().for_each(|owner| owned.entry(owner).or_default().push(number));
        }
        let mut warnings = def.warnings.clone();
        let mut this = Self {
            owned,
            source,
            def,
            options,
            library,
            layers,
            masters,
            regions: regions::assign(def, source, &mut warnings)?,
            spacings: Spacings::default(),
            halo_sides: HashMap::new(),
            modules: vec![None; def.components.len()],
            design: Design::new(chip.rect(&floor.core))?,
            chip,
            warnings,
        };
        let components =
            def.components.iter().map(|component| component.master).zip(this.masters.iter().copied());
        let macros: HashMap<&str, &lefdef::Master> =
            components.filter(|(_, master)| master.is_macro()).collect();
        this.spacings = this.spacings(macros.values().copied());
        let sides =
            |master| if options.text("halo_sides") == "pins" { this.pinned_sides(master) } else { [true; 4] };
        this.halo_sides = macros.iter().map(|(&name, master)| (name, sides(master))).collect();
        floor.restore_cut_edges(&this.placed_macros().collect::<Vec<_>>(), def.units);
        let (core, die) = (floor.core, floor.die);
        this.chip.die_margins = [
            core.low[0] - die.low[0],
            core.low[1] - die.low[1],
            die.high[0] - core.high[0],
            die.high[1] - core.high[1],
        ];
        this.design.set_outline(this.chip.rect(&floor.core))?;
        this.warn(&floor.unknown_sites, "rows are left out whose site is in none of the LEF files");
        this.warn_of_gaps(floor);
        Ok(this)
    }

    /// Warns of what the design lacks, and of what it has that pef does not obey.
    fn warn_of_gaps(&mut self, floor: &Floor) {
        let Self { def, source, .. } = *self;
        if floor.rows.is_empty() {
            let guess = match floor.row_height {
                0 => "ports and power straps get no room unless port_clearance says so".into(),
                height => format!("rows are taken to be {} um high", self.chip.microns(height)),
            };
            let message = format_args!("the design has no ROW, so the whole die is its core, and {guess}");
            self.warnings.push(source.locate(floor.statement, message));
        }
        if def.tracks.is_empty() && !self.layers.is_empty() {
            self.warnings
                .push(source.locate(floor.statement, "the design has no TRACKS to put the macros' pins on"));
        }
        self.warn(
            &def.routed_nets,
            "routed signal wires are left out, so route again once the macros have moved",
        );
        self.warn(&def.wide_nets, "a net with a NONDEFAULTRULE counts as one track in channels");
        let components = def.components.iter().zip(&self.masters);
        let masked =
            components.filter(|(each, master)| master.is_macro() && master.has_fixed_masks && !each.fixed);
        let masked: Vec<&str> = masked.map(|(component, _)| component.name).collect();
        self.warn(
            &masked,
            "FIXEDMASK is left out, so the pins of these macros may lie on tracks of another mask",
        );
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
        self.warnings.extend(self.source.warning(words, what));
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
        let component = &self.def.components[index];
        let own = component.halo.map(i64::from);
        let sides = self.halo_sides[component.master];
        let usual = [0, 1, 2, 3].map(|side| if sides[side] { [x, y][side % 2] } else { self.spacings.least });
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
