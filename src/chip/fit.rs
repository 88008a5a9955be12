//! Proofs that a chip cannot be placed, with what to do about it.

use super::{Chip, MAX_COORDINATE};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::MAX_MACROS;
use crate::io::lefdef::DbuRect;
use crate::model::{Design, Module, Orientation, Placement, Rect, Shape};

/// The union of more obstacles than this is estimated: it takes quadratic time.
const MAX_EXACT_OBSTACLES: usize = 3000;

/// Areas in square microns.
pub(super) struct Budget {
    /// The core without blockages, fixed macros and their halos.
    pub free: f64,
    /// The blocks with their halos.
    pub blocks: f64,
    /// The clusters, at the density that was asked for.
    pub clusters: f64,
}

impl Chip {
    /// An error at the line of a macro, or else of the core.
    pub(super) fn error(&self, kind: ErrorKind, module: Option<usize>, message: String) -> Error {
        Error::new(
            kind,
            self.original.as_ref().map(|original| original.locate(module, &message)).unwrap_or(message),
        )
    }

    /// Fails if the design cannot fit.
    pub(super) fn budget(&self, design: &Design) -> Result<Budget> {
        let core = self.within(&design.outline());
        if core.low.iter().chain(&core.high).any(|v| v.abs() >= MAX_COORDINATE)
            || self.solids(design).count() > MAX_MACROS
        {
            let message = format!(
                "a chip is limited to {MAX_MACROS} blocks, within {MAX_COORDINATE} database units of the origin"
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let (mut bodies, mut blocks, mut fixed_bodies, mut fixed_footprints) =
            (0.0, 0.0, Vec::new(), Vec::new());
        for (index, module) in design.modules().iter().enumerate().take(self.macros.len()) {
            if let Some(fault) = self.shape_fault(index, module) {
                return Err(self.error(
                    ErrorKind::InvalidArgument,
                    Some(index),
                    format!("'{}' {fault}", module.name),
                ));
            }
        }
        for (index, module) in self.solids(design) {
            if let Some(placement) = module.placement.filter(|_| module.fixed) {
                fixed_bodies.push(placement.rect);
                fixed_footprints.push(module.halo.around(&placement));
                continue;
            }
            self.check_size(index, module, &design.outline())?;
            bodies += module.shape.area();
            blocks += footprint(module, Orientation::N).area();
        }
        let clusters: f64 =
            design.modules()[self.cluster_range()].iter().map(|module| module.shape.area()).sum();
        let cells = clusters * self.cell_density;
        let [(free, free_at_most), (_, room_at_most)] =
            [fixed_footprints, fixed_bodies].map(|fixed| self.free_area(design, &fixed));
        let core = design.outline().area();
        let refusal = if bodies + cells > room_at_most * (1.0 + 1e-9) {
            format!(
                "the macros ({bodies:.1} um^2) and the standard cells ({cells:.1} um^2) need {:.1} um^2, but the core of {core:.1} um^2 has {room_at_most:.1} um^2 free",
                bodies + cells
            )
        } else if blocks > free_at_most * (1.0 + 1e-9) {
            format!(
                "the macros need {blocks:.1} um^2 with their halos ({bodies:.1} um^2 without), but the core has {free_at_most:.1} um^2 free"
            )
        } else {
            return Ok(Budget { free, blocks, clusters });
        };
        Err(self.error(ErrorKind::Infeasible, None, refusal))
    }

    fn check_size(&self, index: usize, module: &Module, core: &Rect) -> Result<()> {
        let Shape::Hard { width, height } = module.shape else { return Ok(()) };
        let room = room(module, core);
        let fits = |orientation| fits(module, orientation, core, 0.01 / self.units as f64);
        if module.orientations.members().any(fits) {
            return Ok(());
        }
        let (needed, round) =
            (footprint(module, Orientation::N), |length| self.microns(self.nearest(length)));
        let halo = if needed.area() > width * height { " with its halo" } else { "" };
        let place = if module.fence.is_some() { "the part of the core open to it" } else { "the core" };
        let advice = if fits(Orientation::W) {
            ": it would fit turned, so allow quarter turns with the option quarter_turns (its SYMMETRY must have R90)"
        } else {
            ""
        };
        let message = format!(
            "macro '{}' is {} x {} um{halo} and does not fit in {place}, which is {} x {} um{advice}",
            module.name,
            round(needed.width),
            round(needed.height),
            round(room.width),
            round(room.height)
        );
        Err(self.error(ErrorKind::Infeasible, Some(index), message))
    }

    /// A lower and an upper bound on the core's area outside the blockages and `fixed`.
    fn free_area(&self, design: &Design, fixed: &[Rect]) -> (f64, f64) {
        let core = self.covering(&design.outline());
        let clipped = design.blockages().iter().chain(fixed).map(|rect| self.within(rect).clipped(&core));
        let mut obstacles: Vec<DbuRect> = clipped.filter(|area| !area.is_empty()).collect();
        obstacles.sort_by_key(|area| -area.surface());
        let (large, small) = obstacles.split_at(obstacles.len().min(MAX_EXACT_OBSTACLES));
        let at_most = core.surface() - union_area(large.to_vec());
        let at_least = (at_most - small.iter().map(DbuRect::surface).sum::<i128>()).max(0);
        let square_microns = |surface: i128| surface as f64 / (self.units as f64).powi(2);
        (square_microns(at_least), square_microns(at_most))
    }
}

/// The part of the core that is open to a module.
fn room(module: &Module, core: &Rect) -> Rect {
    module.fence.map_or(*core, |fence| fence.intersection(core).unwrap_or_default())
}

pub(super) fn fits(module: &Module, orientation: Orientation, core: &Rect, slack: f64) -> bool {
    let (needed, room) = (footprint(module, orientation), room(module, core));
    needed.width <= room.width + slack && needed.height <= room.height + slack
}

/// The space that a module takes with its halo.
fn footprint(module: &Module, orientation: Orientation) -> Rect {
    let (width, height) = module.shape.default_size();
    let (width, height) = orientation.size(width, height);
    module.halo.around(&Placement { rect: Rect::new(0.0, 0.0, width, height), orientation })
}

fn union_area(mut rects: Vec<DbuRect>) -> i128 {
    let mut walls: Vec<i64> = rects.iter().flat_map(|area| [area.low[0], area.high[0]]).collect();
    walls.sort_unstable();
    walls.dedup();
    rects.sort_by_key(|area| area.low[1]);
    let strip = |span: &[i64]| {
        let (mut covered, mut top) = (0, i64::MIN);
        for area in rects.iter().filter(|area| area.low[0] <= span[0] && span[1] <= area.high[0]) {
            covered += (area.high[1] - area.low[1].max(top)).max(0);
            top = top.max(area.high[1]);
        }
        i128::from(covered) * i128::from(span[1] - span[0])
    };
    walls.windows(2).map(strip).sum()
}
