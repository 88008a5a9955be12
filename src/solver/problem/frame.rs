//! Converts between the user's units and modules and the solver's.

use std::sync::Arc;

use super::{block::Block, least_sizes::LeastSizes, weights::Weights};
use crate::base::options::Options;
use crate::check::unmet;
use crate::model::{Chip, Constraint, Design, Module, ModuleId, Orientation, Placement, Rect, Rules};
use crate::model::{Insets, Shape, Sites, place_floating_pads};
use crate::solver::geometry::{Bounds, Layout, Polygon, Pose, per_axis};
use crate::solver::tolerance::OVERLAP;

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
/// A share of area that is far more than rounding adds.
const GROWN: f64 = 1e-7;

#[derive(Clone)]
pub(crate) struct Frame<'a> {
    pub design: &'a Design,
    pub chip: Option<&'a Chip>,
    pub options: &'a Options,
    /// Those that blocks take whole. A chip's sites are one of its grids, which only snapping knows.
    pub sites: Option<Sites>,
    /// The design's, or if the run chooses the outline, one that has room for any result.
    pub outline: Rect,
    /// The user's length of the solver's 1.
    pub(super) unit: f64,
    pub weights: Weights,
    /// The module of each block.
    pub modules: Vec<usize>,
    /// The block of each module that is movable.
    pub blocks: Vec<Option<u32>>,
    /// Whether preferred constraints count.
    pub has_preferences: bool,
    /// The factor on the areas of a chip's clusters that lets them fit.
    pub cluster_scale: f64,
    pub(super) least_sizes: Arc<LeastSizes>,
}

impl<'a> Frame<'a> {
    pub fn new(design: &'a Design, chip: Option<&'a Chip>, options: &'a Options) -> Self {
        let outline = design.outline();
        let mut blocks = vec![None; design.modules().len()];
        let mut modules: Vec<usize> =
            (0..blocks.len()).filter(|&index| !design.modules()[index].fixed).collect();
        // Tools write the same chip in different orders, and it is to get the same result.
        let macros = chip.map_or(0, |chip| modules.partition_point(|&index| index < chip.macros.len()));
        modules[..macros].sort_by_key(|&index| &design.modules()[index].name);
        modules.iter().zip(0..).for_each(|(&module, block)| blocks[module] = Some(block));
        Self {
            design,
            chip,
            options,
            sites: Sites::new(design, options).filter(|_| chip.is_none()),
            outline,
            unit: outline.width.max(outline.height),
            weights: Weights::new(design),
            modules,
            blocks,
            has_preferences: true,
            cluster_scale: 1.0,
            least_sizes: LeastSizes::new(Rules::new(design, chip, options)).into(),
        }
    }

    /// The frame for results in an outline that was chosen. `design` is this one's in that outline.
    pub fn resized<'b>(&'b self, design: &'b Design) -> Frame<'b> {
        Frame { design, outline: design.outline(), ..self.clone() }
    }

    pub fn rules(&self) -> Rules<'a> {
        Rules::new(self.design, self.chip, self.options)
    }

    pub fn module(&self, block: &Block) -> &'a Module {
        &self.design.modules()[block.module]
    }

    /// The constraints that count, with their numbers.
    pub fn constraints(&self) -> impl Iterator<Item = (usize, &'a Constraint)> {
        let all = self.design.constraints().iter().enumerate();
        all.filter(|(_, constraint)| self.has_preferences || constraint.weight.is_none())
    }

    /// A module's shape, as its block is to have it.
    pub(super) fn shape(&self, index: usize) -> Shape {
        match self.design.modules()[index].shape {
            Shape::Soft { area, min_aspect, max_aspect }
                if self.chip.is_some_and(|chip| chip.is_cluster(ModuleId(index as u32))) =>
            {
                Shape::Soft { area: area * self.cluster_scale, min_aspect, max_aspect }
            }
            _ => self.least_sizes.shape(index, &self.design.modules()[index]),
        }
    }

    /// The rectangles of a module that has several.
    pub(super) fn polygon(&self, index: usize) -> Option<Polygon> {
        let module = &self.design.modules()[index];
        let master = self.chip.and_then(|chip| chip.master(index));
        if master.map_or(module.polygon.is_none(), |master| master.outline.len() < 2) {
            return None;
        }
        let rules = self.rules();
        let scaled = |insets: &Insets| insets.map(|ends| ends.map(|length| round_length(length / self.unit)));
        let parts = |orientation| {
            rules.parts_on_sites(ModuleId(index as u32), orientation).iter().map(scaled).collect()
        };
        Some(Polygon(Orientation::ALL.map(parts)))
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
        [x - self.outline.x, y - self.outline.y]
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
        match self.sites {
            Some(_) => self.within(&self.outline).high,
            None => [self.outline.width, self.outline.height].map(|side| self.side(side)),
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
        [self.outline.x + point[0] * self.unit, self.outline.y + point[1] * self.unit]
    }

    /// The valid pose that is nearest to a placement of a block's module.
    pub fn pose(&self, block: &Block, placement: &Placement) -> Pose {
        let module = self.module(block);
        let wanted = placement.orientation;
        let unlike = |o: &Orientation| (o.is_turned() != wanted.is_turned(), *o != wanted);
        let orientation = block.orientations.members().min_by_key(unlike).unwrap_or(wanted);
        if self.sites.is_some() && orientation == wanted {
            let [left, bottom] = self.inset(module, orientation);
            let low = self.point((placement.rect.x - left, placement.rect.y - bottom));
            let width = self.side(placement.rect.width);
            let size = block.pose(low, width, orientation).size;
            return block.pose(per_axis(|k| low[k] + size[k] / 2.0), width, orientation);
        }
        let footprint = module.halo.around(placement);
        let width = round_relative(block.side() * (footprint.width / footprint.height).sqrt());
        block.pose(self.point(footprint.center()), width, orientation)
    }

    /// The poses of blocks. One whose module has no placement yet is in the middle of its region.
    pub fn layout(&self, blocks: &[Block], placements: &[Placement]) -> Layout {
        let pose = |block: &Block| match &placements[block.module] {
            placement if placement.rect.width > 0.0 => self.pose(block, placement),
            _ => block.plain_pose(block.region.center()),
        };
        blocks.iter().map(pose).collect()
    }

    /// The price of the preferences that the checker finds broken, as a share of the cost.
    pub fn forgone(&self, placements: &[Placement]) -> f64 {
        unmet(self.rules(), |index| Some(placements[index])).iter().map(|broken| broken.weight / 100.0).sum()
    }

    /// The size of a module whose block has `pose`, as placed. It comes from the module, not from its rounded
    /// copy.
    fn size(&self, index: usize, pose: &Pose, is_bound: bool) -> [f64; 2] {
        let (width, height) = match (self.shape(index), self.sites) {
            (Shape::Soft { .. }, Some(Sites { size: site, .. })) => {
                return per_axis(|k| (pose.size[k] / self.side(site[k])).round() * site[k]);
            }
            // Its block has the area that its constraints need.
            (Shape::Soft { area, .. }, None) if is_bound || self.has_grown(pose, area) => {
                return pose.size.map(|side| side * self.unit);
            }
            (Shape::Soft { area, min_aspect, max_aspect }, None) => {
                let (across, upward) = pose.orientation.size(pose.size[0], pose.size[1]);
                let width = (area * (across / upward).clamp(min_aspect, max_aspect)).sqrt();
                let height = area / width;
                (width, if width * height < area { height.next_up() } else { height })
            }
            (shape, _) => shape.default_size(),
        };
        pose.orientation.size(width, height).into()
    }

    /// A chip's clusters may have the poses of larger ones that they are merged into.
    fn has_grown(&self, pose: &Pose, area: f64) -> bool {
        self.chip.is_none() && pose.size[0] * pose.size[1] * self.unit * self.unit > area * (1.0 + GROWN)
    }

    /// One placement per module.
    pub fn placements(&self, layout: &[Pose]) -> Vec<Placement> {
        let modules = self.design.modules();
        let mut placements: Vec<Placement> =
            modules.iter().map(|module| module.placement.unwrap_or_default()).collect();
        let mut is_bound = vec![false; modules.len()];
        self.constraints().flat_map(|(_, each)| &each.modules).for_each(|id| is_bound[id.index()] = true);
        for (&index, pose) in self.modules.iter().zip(layout) {
            let [width, height] = self.size(index, pose, is_bound[index]);
            let [left, bottom] = self.inset(&modules[index], pose.orientation);
            let [x, y] = per_axis(|k| self.tidy(pose.bounds().low[k].max(0.0) * self.unit));
            let rect = Rect::new(self.outline.x + x + left, self.outline.y + y + bottom, width, height);
            placements[index] = Placement { rect, orientation: pose.orientation };
        }
        place_floating_pads(self.design, &mut placements);
        placements
    }

    /// Undoes the rounding where a length is meant to be whole: whole sizes abut at whole coordinates.
    fn tidy(&self, length: f64) -> f64 {
        if (length - length.round()).abs() < OVERLAP / 2.0 * self.unit { length.round() } else { length }
    }
}
