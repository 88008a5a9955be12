//! Converts between the user's units and modules and the solver's.

use super::{block::Block, weights::Weights};
use crate::base::options::Options;
use crate::model::{
    Design, Module, ModuleId, Orientation, Placement, Rect, Shape, Sites, place_floating_pads,
};
use crate::solver::geometry::{Bounds, Pose, per_axis};

/// Lengths are rounded to multiples of 2^-34, so that designs which differ only by their unit become
/// the same problem, bit for bit.
pub(super) fn round_length(length: f64) -> f64 {
    const STEPS: f64 = (1u64 << 34) as f64;
    (length * STEPS).round() / STEPS
}

/// Rounds to 35 significant bits, for the same reason.
fn round_relative(value: f64) -> f64 {
    f64::from_bits((value.to_bits() + (1 << 17)) & !((1 << 18) - 1))
}

/// Smaller sides are raised to this: single precision could not hold their areas.
const MIN_SIDE: f64 = 1e-12;
/// Pads further out, in outlines, pull just as they do from here.
const MAX_PAD_DISTANCE: f64 = 1e3;

pub(crate) struct Frame<'a> {
    pub design: &'a Design,
    pub options: &'a Options,
    pub sites: Option<Sites>,
    /// The user's length of the solver's 1.
    unit: f64,
    pub weights: Weights,
    /// The module of each block.
    pub modules: Vec<usize>,
    /// The block of each module that is movable.
    pub blocks: Vec<Option<u32>>,
}

impl<'a> Frame<'a> {
    pub fn new(design: &'a Design, options: &'a Options) -> Self {
        let outline = design.outline();
        let mut blocks = vec![None; design.modules().len()];
        let modules: Vec<usize> = (0..blocks.len()).filter(|&index| !design.modules()[index].fixed).collect();
        modules.iter().zip(0..).for_each(|(&module, block)| blocks[module] = Some(block));
        let (weights, sites) = (Weights::new(design), Sites::new(&outline, options));
        Self { design, options, unit: outline.width.max(outline.height), sites, weights, modules, blocks }
    }

    /// The frame in which this length is the solver's 1, for an outline that is yet to be chosen.
    pub fn with_unit(self, unit: f64) -> Self {
        Self { unit, ..self }
    }

    /// For a caller that snaps by itself.
    pub fn without_sites(self) -> Self {
        Self { sites: None, ..self }
    }

    pub fn module(&self, block: usize) -> &'a Module {
        &self.design.modules()[self.modules[block]]
    }

    pub fn user_length(&self, length: f64) -> f64 {
        length * self.unit
    }

    /// The user's wirelength of the solver's 1.
    pub fn wirelength_unit(&self) -> f64 {
        self.unit * self.weights.unit
    }

    /// The user's wirelength of a layout, without the other terms of the objective.
    pub fn wirelength(&self, layout: &[Pose]) -> f64 {
        self.design.wirelength(&self.placements(layout))
    }

    /// The solver's length of a side.
    pub fn side(&self, length: f64) -> f64 {
        round_relative((length / self.unit).max(MIN_SIDE))
    }

    pub fn point(&self, (x, y): (f64, f64)) -> [f64; 2] {
        let outline = self.design.outline();
        [x - outline.x, y - outline.y]
            .map(|length| round_length((length / self.unit).clamp(-MAX_PAD_DISTANCE, MAX_PAD_DISTANCE)))
    }

    pub fn bounds(&self, rect: &Rect) -> Bounds {
        Bounds { low: self.point((rect.x, rect.y)), high: self.point((rect.right(), rect.top())) }
    }

    /// `round` takes each axis of `rect` to whole sites, if there are sites.
    fn on_sites(&self, rect: &Rect, round: fn(&Sites, usize, [f64; 2]) -> [f64; 2]) -> Bounds {
        let (Some(sites), Bounds { low, high }) = (&self.sites, Bounds::of(rect)) else {
            return self.bounds(rect);
        };
        Bounds::of_spans(per_axis(|k| {
            round(sites, k, [low[k], high[k]]).map(|count| count * self.side(sites.size[k]))
        }))
    }

    /// The part of a region that blocks can use.
    pub fn within(&self, region: &Rect) -> Bounds {
        self.on_sites(region, Sites::within)
    }

    /// What an obstacle takes away.
    pub fn covering(&self, obstacle: &Rect) -> Bounds {
        self.on_sites(obstacle, Sites::covering)
    }

    pub fn outline_size(&self) -> [f64; 2] {
        let outline = self.design.outline();
        match self.sites {
            Some(_) => self.within(&outline).high,
            None => [outline.width, outline.height].map(|side| self.side(side)),
        }
    }

    /// From the lower-left corner of a block to that of its module, in the user's units.
    pub(super) fn inset(&self, module: &Module, orientation: Orientation) -> [f64; 2] {
        let halo = module.halo.oriented(orientation);
        let margins = [halo.left, halo.bottom];
        self.sites
            .map_or(margins, |sites| per_axis(|k| sites.span(k, 0.0, [margins[k], 0.0])[0] * sites.size[k]))
    }

    /// The user's point of one of the solver's.
    pub fn user_point(&self, point: [f64; 2]) -> [f64; 2] {
        let outline = self.design.outline();
        [outline.x + point[0] * self.unit, outline.y + point[1] * self.unit]
    }

    /// The valid pose nearest to a block's current placement, if it has one.
    pub fn pose(&self, index: usize, block: &Block) -> Option<Pose> {
        let module = self.module(index);
        let (footprint, wanted) = (module.footprint()?, module.placement?.orientation);
        let unlike = |o: &Orientation| (o.is_turned() != wanted.is_turned(), *o != wanted);
        let orientation = block.orientations.members().min_by_key(unlike)?;
        if self.sites.is_some() && orientation == wanted {
            let (rect, [left, bottom]) = (module.placement?.rect, self.inset(module, orientation));
            let (low, width) = (self.point((rect.x - left, rect.y - bottom)), self.side(rect.width));
            let size = block.pose(low, width, orientation).size;
            return Some(block.pose(per_axis(|k| low[k] + size[k] / 2.0), width, orientation));
        }
        let width = round_relative(block.side() * (footprint.width / footprint.height).sqrt());
        Some(block.pose(self.point(footprint.center()), width, orientation))
    }

    /// One placement per module. Sizes come from the modules, not from their rounded copies.
    pub fn placements(&self, layout: &[Pose]) -> Vec<Placement> {
        let outline = self.design.outline();
        let mut placements: Vec<Placement> =
            self.design.modules().iter().map(|module| module.placement.unwrap_or_default()).collect();
        for (&index, pose) in self.modules.iter().zip(layout) {
            let (module, orientation) = (&self.design.modules()[index], pose.orientation);
            let (width, height) = match module.shape {
                Shape::Soft { .. } if self.sites.is_some() => {
                    let site = self.sites.map_or([1.0; 2], |sites| sites.size);
                    let [width, height] = per_axis(|k| (pose.size[k] / self.side(site[k])).round() * site[k]);
                    orientation.size(width, height)
                }
                // Its block has the area that its constraints need.
                Shape::Soft { .. } if self.design.is_bound(ModuleId(index as u32)) => {
                    orientation.size(pose.size[0] * self.unit, pose.size[1] * self.unit)
                }
                Shape::Soft { area, min_aspect, max_aspect } => {
                    let (width, height) = orientation.size(pose.size[0], pose.size[1]);
                    let width = (area * (width / height).clamp(min_aspect, max_aspect)).sqrt();
                    (
                        width,
                        if width * (area / width) < area { (area / width).next_up() } else { area / width },
                    )
                }
                shape => shape.default_size(),
            };
            let (width, height) = orientation.size(width, height);
            let [left, bottom] = self.inset(module, orientation);
            let [x, y] = per_axis(|k| self.tidy(pose.bounds().low[k].max(0.0) * self.unit));
            let rect = Rect::new(outline.x + x + left, outline.y + y + bottom, width, height);
            placements[index] = Placement { rect, orientation };
        }
        place_floating_pads(self.design, &mut placements);
        placements
    }

    /// Undoes the rounding where a length is meant to be whole: whole sizes abut at whole coordinates.
    fn tidy(&self, length: f64) -> f64 {
        if (length - length.round()).abs() < 1e-10 * self.unit { length.round() } else { length }
    }
}
