//! Proofs that a chip cannot be placed, with what to do about it.

use super::loaded::LoadedChip;
use crate::base::error::{Error, ErrorKind, Result, fail};
use crate::base::limits::MAX_MACROS;
use crate::model::{Design, Halo, MAX_COORDINATE, Module, ModuleId, Orientation, Rect, Shape};
use crate::solver::geometry::{Bounds, free_area};
use crate::solver::macros::ADVICE;

/// Clusters are shrunk until they fill at most this share of what the macros leave.
const MAX_FILL: f64 = 0.95;

impl LoadedChip {
    fn check_limits(&self, design: &Design) -> Result<()> {
        let core = self.within(&design.outline());
        let is_far = core.low.iter().chain(&core.high).any(|v| v.abs() >= MAX_COORDINATE);
        if is_far || self.solids(design).count() > MAX_MACROS {
            let reach = format!("{MAX_COORDINATE} database units of the origin");
            fail!(Limit, "a chip is limited to {MAX_MACROS} macros, within {reach}");
        }
        for (index, module) in design.modules().iter().enumerate().take(self.macros.len()) {
            if let Some(fault) = self.size_fault(index, design) {
                let message = format!("'{}' {fault}", module.name);
                return Err(self.error(ErrorKind::InvalidArgument, Some(index), message));
            }
        }
        Ok(())
    }

    /// The factor on the areas of the clusters with which they fit. Fails if the design cannot.
    pub fn cluster_scale(&self, design: &Design, is_core_open: bool) -> Result<f64> {
        self.check_limits(design)?;
        if is_core_open {
            return Ok(MAX_FILL);
        }
        let (core, mut bodies, mut macros, mut fixed) = (design.outline(), 0.0, 0.0, Vec::new());
        for (index, module) in self.solids(design) {
            if let Some(placement) = module.placement.filter(|_| module.fixed) {
                let bare = Module { halo: Halo::default(), ..module.clone() };
                let parts = [module, &bare].map(|module| self.footprints(index, module, &placement));
                fixed.extend(parts[0].iter().zip(&parts[1]).map(|(&halo, &body)| [halo, body]));
                continue;
            }
            self.check_size(index, module, &core)?;
            bodies += module.shape.area();
            macros += module.footprint_size().iter().product::<f64>();
        }
        let cells = self.cell_area(design);
        let clusters = cells / self.cell_density;
        let core_area = core.area();
        // Cells may enter halos.
        let [free, room] = [0, 1].map(|part| {
            let obstacles = design.blockages().iter().chain(fixed.iter().map(|rects| &rects[part]));
            free_area(&Bounds::of(&core), obstacles.map(Bounds::of))
        });
        let refusal = if bodies + cells > room + 1e-9 * core_area {
            format!(
                "the macros ({bodies:.1} um^2) and the standard cells ({cells:.1} um^2) need {:.1} um^2, \
                 but the core of {core_area:.1} um^2 has {room:.1} um^2 free",
                bodies + cells
            )
        } else if macros > free + 1e-9 * core_area {
            let needed = format!("{macros:.1} um^2 with their halos ({bodies:.1} um^2 without)");
            format!("the macros need {needed}, but the core has {free:.1} um^2 free")
        } else {
            return Ok(if clusters > 0.0 {
                (MAX_FILL * (free - macros) / clusters).clamp(1e-3, 1.0)
            } else {
                1.0
            });
        };
        Err(self.error(ErrorKind::Infeasible, None, refusal))
    }

    /// A run's refusal or failure, with what else may be at fault.
    pub fn blame(&self, error: Error, design: &Design) -> Error {
        if !matches!(error.kind(), ErrorKind::Infeasible | ErrorKind::NoLegalResult) {
            return error;
        }
        let mut message = error.message().to_owned();
        if self.taps > 0 {
            let advice = "place the macros before inserting them, or set the option ignore_taps";
            let cause = message.trim_end_matches(ADVICE);
            message = format!("{cause}; {} fixed tap and end-cap cells are in the way: {advice}", self.taps);
        }
        let is_fenced = |id: &ModuleId| design.modules()[id.index()].fence.is_some();
        if message.contains("fences")
            && design.constraints().iter().flat_map(|each| &each.modules).any(is_fenced)
        {
            message += "; a macro's fence comes from its region, or from the option min_channel";
        }
        match error.kind() {
            ErrorKind::NoLegalResult => self.error(error.kind(), None, message),
            kind => Error::new(kind, message),
        }
    }

    fn check_size(&self, index: usize, module: &Module, core: &Rect) -> Result<()> {
        let fits = |orientation| fits(module, orientation, core, 0.01 / self.units as f64);
        if !matches!(module.shape, Shape::Hard { .. }) || module.orientations.members().any(fits) {
            return Ok(());
        }
        let size = |size: [f64; 2]| size.map(|side| self.microns(self.nearest(side)).to_string()).join(" x ");
        let (name, room) = (&module.name, room(module, core));
        let [needed, room] = [module.footprint_size(), [room.width, room.height]].map(size);
        let halo = if module.halo == Default::default() { "" } else { " with its halo" };
        let place = if module.fence.is_some() { "the part of the core open to it" } else { "the core" };
        let mut message =
            format!("macro '{name}' is {needed} um{halo} and does not fit in {place}, which is {room} um");
        if fits(Orientation::W) {
            message += ": it would fit turned, so allow quarter turns with the option quarter_turns \
                        (its SYMMETRY must have R90)";
        }
        Err(self.error(ErrorKind::Infeasible, Some(index), message))
    }
}

/// The part of the core that is open to a module.
fn room(module: &Module, core: &Rect) -> Rect {
    module.fence.map_or(*core, |fence| fence.intersection(core).unwrap_or_default())
}

fn fits(module: &Module, orientation: Orientation, core: &Rect, slack: f64) -> bool {
    let ([width, height], room) = (module.footprint_size(), room(module, core));
    let (width, height) = orientation.size(width, height);
    width <= room.width + slack && height <= room.height + slack
}
