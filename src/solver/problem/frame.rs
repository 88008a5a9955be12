//! Converts between the user's design and the solver's problem.

use super::{Block, BlockPin, BlockShape, Bounds, NetlistBuilder, Pose, Problem, per_axis};
use crate::model::{Design, Halo, Module, Pin, Placement, Rect, Shape};

/// Lengths are rounded to multiples of 2^-34, so that designs which differ only by their unit become
/// the same problem, bit for bit.
fn round_length(length: f64) -> f64 {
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
    design: &'a Design,
    /// The user's length of the solver's 1.
    unit: f64,
    /// The user's weight of the solver's 1.
    weight_unit: f64,
    /// The module of each block.
    pub modules: Vec<usize>,
}

impl<'a> Frame<'a> {
    pub fn new(design: &'a Design) -> Self {
        let outline = design.outline();
        let modules = (0..design.modules().len()).filter(|&index| !design.modules()[index].fixed).collect();
        let weight_unit = design.nets().map(|net| net.weight).fold(f64::MIN_POSITIVE, f64::max);
        Self { design, unit: outline.width.max(outline.height), weight_unit, modules }
    }

    pub fn module(&self, block: usize) -> &'a Module {
        &self.design.modules()[self.modules[block]]
    }

    pub fn user_length(&self, length: f64) -> f64 {
        length * self.unit
    }

    /// The user's wirelength of the solver's 1.
    pub fn wirelength_unit(&self) -> f64 {
        self.unit * self.weight_unit
    }

    fn point(&self, (x, y): (f64, f64)) -> [f64; 2] {
        let outline = self.design.outline();
        [x - outline.x, y - outline.y]
            .map(|length| round_length((length / self.unit).clamp(-MAX_PAD_DISTANCE, MAX_PAD_DISTANCE)))
    }

    fn bounds(&self, rect: &Rect) -> Bounds {
        Bounds { low: self.point((rect.x, rect.y)), high: self.point((rect.right(), rect.top())) }
    }

    fn block(&self, module: &Module, outline: Bounds) -> Block {
        let length = |length: f64| round_relative((length / self.unit).max(MIN_SIDE));
        let (area, shape) = match module.shape {
            Shape::Soft { area, min_aspect, max_aspect } => {
                let width = |aspect: f64| length((area * aspect).sqrt());
                (
                    length(area.sqrt()).powi(2),
                    BlockShape::Soft { min_width: width(min_aspect), max_width: width(max_aspect) },
                )
            }
            shape => {
                let ((width, height), halo) = (shape.default_size(), module.halo);
                let size = [width + halo.left + halo.right, height + halo.bottom + halo.top].map(length);
                (size[0] * size[1], BlockShape::Hard { size })
            }
        };
        let fence = module.fence.map_or(outline, |fence| self.bounds(&fence));
        Block { area, shape, orientations: module.orientations, region: outline }.confined(&fence)
    }

    /// A pin's offset in fractions of the module with its halo.
    fn offset(module: &Module, pin: &Pin) -> [f32; 2] {
        let ((width, height), Halo { left, bottom, right, top }) = (module.shape.default_size(), module.halo);
        let along = |offset: f64, size: f64, before: f64, after: f64| {
            round_length((offset * size + (before - after) / 2.0) / (size + before + after)) as f32
        };
        [along(pin.dx, width, left, right), along(pin.dy, height, bottom, top)]
    }

    pub fn problem(&self) -> Problem {
        let modules = self.design.modules();
        let Rect { width, height, .. } = self.design.outline();
        let outline = Bounds {
            low: [0.0; 2],
            high: [width, height].map(|side| round_relative((side / self.unit).max(MIN_SIDE))),
        };
        let blocks: Vec<Block> =
            self.modules.iter().map(|&index| self.block(&modules[index], outline)).collect();
        let fixed = modules.iter().filter(|module| module.fixed).filter_map(Module::footprint);
        let obstacles = fixed
            .chain(self.design.blockages().iter().copied())
            .map(|rect| self.bounds(&rect).intersection(&outline));

        let mut block_of = vec![u32::MAX; modules.len()];
        self.modules.iter().enumerate().for_each(|(block, &module)| block_of[module] = block as u32);
        let (mut nets, mut pins) = (NetlistBuilder::new(blocks.len()), Vec::new());
        for net in self.design.nets() {
            let mut anchor = Bounds::EMPTY;
            for pin in net.pins {
                let module = &modules[pin.module.index()];
                match module.placement.as_ref().filter(|_| module.fixed) {
                    Some(placement) => anchor = anchor.including(self.point(pin.position(placement))),
                    None => pins.push(BlockPin {
                        block: block_of[pin.module.index()],
                        offset: Self::offset(module, pin),
                    }),
                }
            }
            nets.add(f64::from((net.weight / self.weight_unit) as f32), anchor, &mut pins);
        }
        Problem {
            outline,
            blocks,
            obstacles: obstacles.filter(|bounds| bounds.area() > 0.0).collect(),
            nets: nets.finish(),
        }
    }

    /// The valid pose nearest to a block's current placement, if it has one.
    pub fn pose(&self, index: usize, block: &Block) -> Option<Pose> {
        let module = self.module(index);
        let (footprint, wanted) = (module.footprint()?, module.placement?.orientation);
        let mut allowed = block.orientations.members();
        let orientation = allowed
            .find(|&o| o == wanted)
            .or_else(|| block.orientations.members().min_by_key(|o| o.is_turned() != wanted.is_turned()))?;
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
                Shape::Soft { area, min_aspect, max_aspect } => {
                    let (width, height) = orientation.size(pose.size[0], pose.size[1]);
                    let width = (area * (width / height).clamp(min_aspect, max_aspect)).sqrt();
                    (width, area / width)
                }
                shape => shape.default_size(),
            };
            let ((width, height), halo) =
                (orientation.size(width, height), module.halo.oriented(orientation));
            let [x, y] = per_axis(|k| self.tidy(pose.bounds().low[k].max(0.0) * self.unit));
            placements[index] = Placement {
                rect: Rect::new(outline.x + x + halo.left, outline.y + y + halo.bottom, width, height),
                orientation,
            };
        }
        placements
    }

    /// Undoes the rounding where a length is meant to be whole: whole sizes abut at whole coordinates.
    fn tidy(&self, length: f64) -> f64 {
        if (length - length.round()).abs() < 1e-10 * self.unit { length.round() } else { length }
    }
}
