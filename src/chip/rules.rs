//! What makes a chip's placement legal: the general rules without the clusters, and those of DEF.

use super::Chip;
use crate::check::{self, Violation, ViolationKind};
use crate::model::{Design, Module, ModuleId, Placement, Rect, Shape};

/// In database units: how far a length in microns may be from a whole number by rounding alone.
const ROUNDING: f64 = 1e-4;

impl Chip {
    pub fn violations(
        &self,
        design: &Design,
        placement: &dyn Fn(usize) -> Option<Placement>,
    ) -> Vec<Violation> {
        let mut solid = design.clone();
        for index in self.cluster_range() {
            let point = Module::pad(design.modules()[index].name.as_str(), 0.0, 0.0);
            solid
                .set_module(ModuleId(index as u32), point)
                .expect("a pad with the module's own name is valid");
        }
        let mut found = check::violations(&solid, placement);
        for (index, module) in self.solids(design) {
            let mut report = |kind, fault: String| {
                let message = format!("'{}' {fault}", module.name);
                found.push(Violation { kind, module: ModuleId(index as u32), other: None, message });
            };
            if let Some(fault) = self.shape_fault(index, module) {
                report(ViolationKind::WrongShape, fault);
            }
            let Some(placement) = placement(index).filter(|_| !module.fixed) else { continue };
            let Rect { x, y, .. } = placement.rect;
            if self.master(index).is_some()
                && !(self.is_multiple(x, self.grid) && self.is_multiple(y, self.grid))
            {
                let grid = self.microns(self.grid);
                report(
                    ViolationKind::OffGrid,
                    format!("is at ({x}, {y}), off the manufacturing grid of {grid}"),
                );
            }
            let footprint = self.covering(&module.halo.around(&placement));
            let is_own =
                |area| module.fence.is_some_and(|fence| !self.within(&fence).clipped(area).is_empty());
            if let Some(area) =
                self.reserved.iter().find(|area| !footprint.clipped(area).is_empty() && !is_own(area))
            {
                let Rect { x, y, .. } = self.rect(area);
                report(
                    ViolationKind::OnBlockage,
                    format!("enters the FENCE region at ({x}, {y}), and is no member of it"),
                );
            }
        }
        found.sort_by_key(|violation| (violation.module, violation.other));
        found
    }

    /// What is wrong if a macro was given another shape than its master's, which no DEF can say.
    pub(super) fn shape_fault(&self, index: usize, module: &Module) -> Option<String> {
        let master = self.master(index)?;
        let [width, height] = master.size.map(|side| self.microns(side));
        (module.shape != Shape::Hard { width, height })
            .then(|| format!("was resized, but its master '{}' is {width} x {height}", master.name))
    }

    /// Whether a length in microns is a multiple of `step` database units.
    pub(super) fn is_multiple(&self, microns: f64, step: i64) -> bool {
        let whole = self.nearest(microns);
        (microns * self.units as f64 - whole as f64).abs() <= ROUNDING && whole % step == 0
    }
}
