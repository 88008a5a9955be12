//! Every rule of a legal floorplan as one type. `solver::problem::lower` turns each into the solver's terms,
//! and `check` verifies each in the form it has here. Movable modules may never overlap one another.

use super::alignment::Alignment;
use super::chip::Chip;
use super::constraint::{Constraint, ConstraintKind};
use super::design::Design;
use super::geometry::{Placement, Rect};
use super::module::{Module, ModuleId, Shape};
use super::orientation::{Orientation, Orientations};
use super::polygon::Insets;
use super::sites::Sites;
use crate::base::options::Options;

/// A module's halo counts as part of it.
#[derive(Clone, Copy)]
pub(crate) enum Rule<'a> {
    Shaped(ModuleId, Shape),
    Oriented(ModuleId, Orientations),
    Inside(ModuleId, Rect, Boundary),
    /// No movable module overlaps the rectangle: a blockage, or the fixed module that is named.
    Blocked(Rect, Option<ModuleId>),
    /// The corner is on the sites, and a soft module's sides are whole sites.
    OnSites(ModuleId, Sites),
    /// A macro has its master's size and, if it is movable, its shapes on the manufacturing grid.
    Instance(ModuleId, &'a Chip),
    /// A macro's corner is on the straps and on the rows, where options ask for that.
    Aligned(ModuleId, &'a Chip),
    /// A macro stays out of the `FENCE` regions of others, and out of the gaps in its own region.
    OutsideOtherFences(ModuleId, &'a Chip),
    /// One of the design's constraints, by its number. A preferred one is no condition of legality.
    Stated(usize, &'a Constraint),
}

#[derive(Clone, Copy)]
pub(crate) enum Boundary {
    Outline,
    Fence,
}

/// All that says what is legal.
#[derive(Clone, Copy)]
pub(crate) struct Rules<'a> {
    pub design: &'a Design,
    pub chip: Option<&'a Chip>,
    pub sites: Option<Sites>,
    /// By axis: how much wider than their halos the gaps in an array may be.
    pub channel: [f64; 2],
    /// By axis.
    pub alignments: [Option<Alignment>; 2],
    /// The factor by which a soft module may exceed its area.
    pub fill: f64,
    /// The width of one wire, if buses are routed.
    pub wire_pitch: Option<f64>,
}

impl<'a> Rules<'a> {
    pub fn new(design: &'a Design, chip: Option<&'a Chip>, options: &Options) -> Self {
        let channel =
            chip.map_or([0.0; 2], |chip| chip.widest_channel(options).map(|width| chip.microns(width)));
        let alignments = chip.map_or([None; 2], |chip| Alignment::of(chip, &design.outline(), options));
        let sites = Sites::new(design, options);
        let wire_pitch = options.auto("wires_per_micron").filter(|_| chip.is_none()).map(f64::recip);
        Self { design, chip, sites, channel, alignments, fill: options.value("fill"), wire_pitch }
    }

    /// The rectangles of a module that has several, as it is placed. Any other has none.
    pub fn parts(&self, id: ModuleId, orientation: Orientation) -> Vec<Insets> {
        let module = &self.design.modules()[id.index()];
        self.chip
            .map_or_else(|| module.parts(orientation), |chip| chip.parts(id.index(), module, orientation))
    }

    /// The same, each grown to whole sites if there are such.
    pub fn parts_on_sites(&self, id: ModuleId, orientation: Orientation) -> Vec<Insets> {
        let whole = |insets: Insets| match self.sites {
            Some(sites) => [0, 1].map(|k| insets[k].map(|length| sites.whole_length(k, length))),
            None => insets,
        };
        self.parts(id, orientation).into_iter().map(whole).collect()
    }

    /// The rectangles of a placed module.
    pub fn bodies(&self, id: ModuleId, placement: &Placement) -> Vec<Rect> {
        placement.rect.pieces(&self.parts(id, placement.orientation))
    }

    /// The space that it takes with its halo.
    pub fn footprints(&self, id: ModuleId, placement: &Placement) -> Vec<Rect> {
        let hull = self.design.modules()[id.index()].halo.around(placement);
        hull.pieces(&self.parts(id, placement.orientation))
    }

    /// For each module, the width and height that required constraints ask for at least.
    pub fn least_sizes(&self) -> Vec<(f64, f64)> {
        let mut sizes = vec![(0f64, 0f64); self.design.modules().len()];
        for constraint in self.design.constraints().iter().filter(|each| each.weight.is_none()) {
            let ConstraintKind::LeastSize { width, height } = constraint.kind else { continue };
            for id in &constraint.modules {
                let least = &mut sizes[id.index()];
                *least = (least.0.max(width.0), least.1.max(height.0));
            }
        }
        sizes
    }

    /// The modules that take up space, in their order.
    pub fn solids(self) -> impl Iterator<Item = ModuleId> {
        let ids = self.design.modules().iter().zip((0..).map(ModuleId));
        let is_cluster = move |id| self.chip.is_some_and(|chip| chip.is_cluster(id));
        ids.filter(move |&(module, id)| !module.is_pad() && !is_cluster(id)).map(|(_, id)| id)
    }

    /// The footprints of the fixed modules, and then the blockages.
    pub fn obstacles(self) -> impl Iterator<Item = (Rect, Option<ModuleId>)> {
        let modules = self.design.modules().iter().zip((0..).map(ModuleId));
        let fixed = modules
            .filter(|(module, _)| module.fixed && !module.is_pad())
            .filter_map(|(module, id)| Some((id, module.placement?)));
        let parts = fixed
            .flat_map(move |(id, at)| self.footprints(id, &at).into_iter().map(move |rect| (rect, Some(id))));
        parts.chain(self.design.blockages().iter().map(|&rect| (rect, None)))
    }

    pub fn all(self) -> impl Iterator<Item = Rule<'a>> {
        let Self { design, chip, sites, .. } = self;
        let of_module = move |(module, id): (&Module, ModuleId)| {
            let movable = (!module.fixed).then_some(module);
            [
                movable.map(|_| Rule::Inside(id, design.outline(), Boundary::Outline)),
                movable.and(module.fence).map(|fence| Rule::Inside(id, fence, Boundary::Fence)),
                movable.map(|_| Rule::Oriented(id, module.orientations)),
                movable.map(|_| Rule::Shaped(id, module.shape)),
                movable.and(sites).map(|sites| Rule::OnSites(id, sites)),
                chip.filter(|chip| chip.master(id.index()).is_some()).map(|chip| Rule::Instance(id, chip)),
                movable.and(chip).map(|chip| Rule::Aligned(id, chip)),
                movable.and(chip).map(|chip| Rule::OutsideOtherFences(id, chip)),
            ]
        };
        let blockages = self.obstacles().map(|(rect, module)| Rule::Blocked(rect, module));
        let stated = design.constraints().iter().enumerate().map(|(index, each)| Rule::Stated(index, each));
        design
            .modules()
            .iter()
            .zip((0..).map(ModuleId))
            .flat_map(of_module)
            .flatten()
            .chain(blockages)
            .chain(stated)
    }
}
