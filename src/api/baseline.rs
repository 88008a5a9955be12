//! Comparing the placement with another.

use std::sync::Arc;

use super::floorplan::Floorplan;
use crate::base::error::{Result, fail};
use crate::model::{Baseline, Comparison, Module, ModuleId, Placement, place_floating_pads};

impl Floorplan {
    /// Has the [`Html`](crate::Format::Html) report show what has moved from the placement that `other` has
    /// now, and what that gained. Modules are matched by name, and some must match. `None` ends the
    /// comparison.
    pub fn set_baseline(&mut self, other: Option<&Self>) -> Result<()> {
        self.adopt_baseline(other.map(|other| Baseline::of(&other.design)))
    }

    pub(crate) fn adopt_baseline(&mut self, baseline: Option<Baseline>) -> Result<()> {
        let is_block = |(name, _): &(String, _)| {
            self.design.find_module(name).is_some_and(|id| !self.modules()[id.index()].is_pad())
        };
        if baseline.as_ref().is_some_and(|baseline| !baseline.0.iter().any(is_block)) {
            fail!(InvalidArgument, "the baseline has a position for no module of this design");
        }
        self.baseline = baseline.map(Arc::new);
        Ok(())
    }

    /// The weighted length of each net with the blocks placed so. What follows the blocks settles around them
    /// first: floating pads, and a chip's clusters.
    fn settled_lengths(&self, blocks: &[Option<Placement>]) -> Option<Vec<f64>> {
        let mut plan = self.clone();
        let is_cluster = |id| self.chip.as_ref().is_some_and(|chip| chip.is_cluster(id));
        for ((module, &at), id) in self.modules().iter().zip(blocks).zip((0..).map(ModuleId)) {
            let placement = if is_cluster(id) { None } else { at.or(module.placement) };
            plan.design.set_module(id, Module { placement, ..module.clone() }).ok()?;
        }
        if self.chip.is_some() {
            plan.set_option("time_limit", "0").and_then(|()| plan.evaluate(&mut ())).ok()?;
        }
        let mut placements = plan.design.placements().ok()?;
        place_floating_pads(&plan.design, &mut placements);
        let nets = plan.nets().map(|net| match net.pins {
            [] => 0.0,
            _ => net.weight * net.half_perimeter(|id| placements[id.index()]),
        });
        Some(nets.collect())
    }

    pub(super) fn comparison(&self) -> Option<Comparison> {
        let former = self.baseline.as_ref()?.placements(&self.design);
        let present: Vec<_> = self.modules().iter().map(|module| module.placement).collect();
        let lengths = self.settled_lengths(&former).zip(self.settled_lengths(&present)).map(Into::into);
        Some(Comparison { former, lengths })
    }
}
