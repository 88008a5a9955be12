//! The remedies for a channel whose rows are too short for a strap, as demands on the snapping.

use super::{channels::Stub, room::Room};
use crate::base::{control::Control, error::Result};
use crate::model::DbuRect;
use crate::solver::geometry::Bounds;
use crate::solver::snap::{Differences, Item, snap};

#[derive(Clone, Copy)]
pub(super) enum Remedy {
    /// Room for a strap.
    Widen,
    /// So little room that no row is left.
    Close,
}

/// All that is asked of the moving macros so far.
#[derive(Clone)]
pub(super) struct Demands<'a> {
    pub items: Vec<Item<'a>>,
    pub differences: Differences,
}

pub(super) struct Clearing<'a> {
    pub room: &'a Room<'a>,
    /// The module of each item.
    pub macros: &'a [usize],
    pub closed: &'a [Bounds],
    /// The first is tried first.
    pub remedies: [Remedy; 2],
    pub control: &'a Control<'a>,
}

impl Clearing<'_> {
    fn core(&self) -> DbuRect {
        self.room.chip.within(&self.room.frame.outline)
    }

    /// Adds for each stub the first remedy that there is room for, and returns the snapped items if any got
    /// one. Most get the first, so they are tried together, and halved where that fails.
    pub fn mend<'i>(
        &self,
        stubs: &[Stub],
        bodies: &[DbuRect],
        demands: &mut Demands<'i>,
    ) -> Result<Option<Vec<Item<'i>>>> {
        for remedy in self.remedies.into_iter().take(if stubs.len() == 1 { 2 } else { 1 }) {
            let mut trial = demands.clone();
            let applies = stubs.iter().all(|stub| match remedy {
                Remedy::Widen => self.widen(stub, bodies, &mut trial.items),
                Remedy::Close => self.close(stub, bodies, &mut trial),
            });
            if applies && let Ok(snapped) = snap(&trial.items, self.closed, &trial.differences, self.control)?
            {
                *demands = trial;
                return Ok(Some(snapped));
            }
        }
        if stubs.len() == 1 {
            return Ok(None);
        }
        let (first, second) = stubs.split_at(stubs.len() / 2);
        let earlier = self.mend(first, bodies, demands)?;
        Ok(self.mend(second, bodies, demands)?.or(earlier))
    }

    /// Keeps the two sides of a stub so near that no row is left between them. Returns whether they can be.
    fn close(&self, stub: &Stub, bodies: &[DbuRect], demands: &mut Demands) -> bool {
        let Demands { items, differences } = demands;
        let core = self.core();
        let k = stub.axis;
        let widest = stub.closed as f64;
        match stub.sides.map(|side| side.filter(|&at| at < items.len())) {
            [Some(a), Some(b)] => {
                let margins = items[a][k].size - bodies[a].size()[k] as f64 + items[b][k].halo[0];
                differences.tether(k, [a, b], widest - margins);
                return margins <= widest;
            }
            [Some(a), None] => {
                let wall = stub.sides[1].map_or(core.high[k], |b| bodies[b].low[k]);
                let extent = &mut items[a][k];
                let corner = (wall - bodies[a].size()[k]) as f64 - widest;
                extent.limits[0] = extent.limits[0].max(corner - extent.halo[0]);
            }
            [None, Some(b)] => {
                let wall = stub.sides[0].map_or(core.low[k], |a| bodies[a].high[k]);
                let extent = &mut items[b][k];
                extent.limits[1] = extent.limits[1].min(wall as f64 + widest + extent.size);
            }
            [None, None] => return false,
        }
        true
    }

    /// Gives the macros beside a stub the margins that make its channel wide enough. Returns whether any
    /// can move.
    fn widen(&self, stub: &Stub, bodies: &[DbuRect], items: &mut [Item]) -> bool {
        let core = self.core();
        let k = stub.axis;
        let needed = stub.needed as f64;
        // A wider margin would part the bodies of macros whose boxes are to touch.
        if stub
            .sides
            .iter()
            .flatten()
            .any(|&at| self.macros.get(at).is_some_and(|&index| self.room.must_touch(index)))
        {
            return false;
        }
        let width = |at: usize, k: usize| bodies[at].size()[k] as f64;
        match stub.sides.map(|side| side.filter(|&at| at < items.len())) {
            [Some(a), Some(b)] => {
                let half = (needed / 2.0).ceil();
                items[a][k].size = items[a][k].size.max(width(a, k) + half);
                items[b][k].halo[0] = items[b][k].halo[0].max(half);
                // Macros that are only nearly abreast would not hold each other off.
                if k == 0 && (bodies[a].high[1] <= bodies[b].low[1] || bodies[b].high[1] <= bodies[a].low[1])
                {
                    let (lower, upper) = if bodies[a].low[1] < bodies[b].low[1] { (a, b) } else { (b, a) };
                    let reach = self.room.channels.reach() as f64;
                    items[lower][1].size = items[lower][1].size.max(width(lower, 1) + reach);
                    items[upper][1].halo[0] = items[upper][1].halo[0].max(reach);
                }
            }
            [Some(a), None] => {
                let (wall, extent) =
                    (stub.sides[1].map_or(core.high[k], |b| bodies[b].low[k]), &mut items[a][k]);
                extent.limits[1] = extent.limits[1].min(wall as f64 - needed + extent.size - width(a, k));
            }
            [None, Some(b)] => {
                let (wall, extent) =
                    (stub.sides[0].map_or(core.low[k], |a| bodies[a].high[k]), &mut items[b][k]);
                extent.limits[0] = extent.limits[0].max(wall as f64 + needed - extent.halo[0]);
            }
            [None, None] => return false,
        }
        true
    }
}
