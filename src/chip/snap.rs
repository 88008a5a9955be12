//! From macros that do not overlap to whole database units: on the tracks, and with no stubs of rows between
//! them.

use std::collections::HashMap;

use super::channels::{Channels, Stub};
use super::{loaded::LoadedChip, regions::bounds};
use crate::base::error::{Result, fail};
use crate::base::{control::Control, options::Options};
use crate::model::{DbuRect, Design, Orientation, Placement, Rect};
use crate::solver::geometry::{Bounds, per_axis};
use crate::solver::snap::{Extent, Item, Lattice, Tier, Ties, Units, avoid, snap, snap_with_ties};

/// Widening one channel can open another. Each round settles at least one side of a macro.
const MAX_ROUNDS: usize = 50;

/// What removes a stub: room for a strap, or moving the macro before or after it until no row is left.
#[derive(Clone, Copy)]
enum Remedy {
    Widen,
    Close(usize),
}

pub(super) struct Snapper<'a> {
    chip: &'a LoadedChip,
    design: &'a Design,
    macros: &'a [usize],
    pub channels: Channels,
    /// Where the corner of a module without a master may be.
    grids: [Lattice; 2],
    /// By master, orientation and axis: the best places for a corner, and those that will do.
    lattices: HashMap<(u32, Orientation), [[Lattice; 2]; 2]>,
}

/// The lattice that the options impose on all corners along each axis.
fn imposed(chip: &LoadedChip, core: &DbuRect, options: &Options) -> [Option<Lattice>; 2] {
    let through = |k: usize, offset: i64, step: i64| Lattice::through(core.low[k] + offset, step.max(1));
    let site = options.size("site").map(<[f64; 2]>::from);
    let [across, upward] = per_axis(|k| site.map(|site| through(k, 0, chip.nearest(site[k]))));
    let offset = chip.nearest(options.value("strap_offset"));
    let straps = options.auto("strap_pitch").map(|pitch| through(0, offset, chip.nearest(pitch)));
    let has_rows = options.value("align_rows") && chip.row_height > 0;
    [straps.or(across), has_rows.then(|| through(1, 0, chip.row_height)).or(upward)]
}

/// The best places for a corner and those that will do, at multiples of `step`. Where no track has such a
/// place, the best is the nearest to one.
fn rounded([best, grid]: [Lattice; 2], step: i64) -> [Lattice; 2] {
    let grid = grid.at_multiples(step).unwrap_or(Lattice::multiples(step));
    [best.at_multiples(step).or_else(|| best.moved_onto(&grid)).unwrap_or(grid.clone()), grid]
}

impl<'a> Snapper<'a> {
    pub fn new(chip: &'a LoadedChip, design: &'a Design, options: &Options, macros: &'a [usize]) -> Self {
        let (imposed, mut lattices) =
            (imposed(chip, &chip.covering(&design.outline()), options), HashMap::new());
        let step = options.value::<usize>("corner_grid") as i64;
        for (&index, &master) in macros.iter().filter_map(|index| Some((index, chip.macros.get(*index)?))) {
            for orientation in design.modules()[index].orientations.members() {
                let lattice = |axis: usize| match &imposed[axis] {
                    Some(lattice) => [lattice.clone(), lattice.clone()],
                    None => chip.lattices(&chip.masters[master as usize], orientation, axis),
                };
                lattices
                    .entry((master, orientation))
                    .or_insert_with(|| [0, 1].map(|k| rounded(lattice(k), step)));
            }
        }
        let grids = imposed.map(|lattice| lattice.unwrap_or(Lattice::multiples(1)));
        Self { chip, design, macros, channels: Channels::new(chip, options), grids, lattices }
    }

    pub fn lattices(&self, index: usize, orientation: Orientation) -> Option<&[[Lattice; 2]; 2]> {
        self.lattices.get(&(*self.chip.macros.get(index)?, orientation))
    }

    fn item(&self, index: usize, Placement { rect, orientation }: Placement) -> Item<'_> {
        let (chip, module) = (self.chip, &self.design.modules()[index]);
        let (halo, lattices) = (module.halo.oriented(orientation), self.lattices(index, orientation));
        let core = chip.within(&self.design.outline());
        let room = bounds(&module.fence.map_or(core, |fence| chip.within(&fence).clipped(&core)));
        let mut item: Item = per_axis(|k| {
            let grid = lattices.map_or(&self.grids[k], |lattices| &lattices[k][1]);
            Extent {
                corner: chip.nearest([rect.x, rect.y][k]) as f64,
                size: chip.at_least([rect.width + halo.right, rect.height + halo.top][k]) as f64,
                halo: [chip.at_least([halo.left, halo.bottom][k]) as f64, 0.0],
                limits: [room.low[k], room.high[k]],
                lattices: Some([lattices.map_or(grid, |lattices| &lattices[k][0]), grid]),
            }
        });
        chip.closed_to(index, module).iter().for_each(|closed| avoid(&mut item, &bounds(closed)));
        item
    }

    /// Moves the macros onto the tracks, or at least onto the manufacturing grid, and then widens or closes
    /// the channels that have stubs. Returns whether none is left.
    pub fn snap(&self, placements: &mut [Placement], closed: &[Bounds], control: &Control) -> Result<bool> {
        let items: Vec<Item> = self.macros.iter().map(|&index| self.item(index, placements[index])).collect();
        let Ok(corners) = snap(&items, closed, &Ties::default(), control)? else {
            fail!(
                NoLegalResult,
                "they fit only off the manufacturing grid, the sites, the rows or the straps"
            );
        };
        self.apply(&corners, placements);
        for remedies in [
            [Remedy::Widen, Remedy::Close(0), Remedy::Close(1)],
            [Remedy::Close(0), Remedy::Close(1), Remedy::Widen],
        ] {
            if let Some(cleared) =
                self.clear_stubs(items.clone(), placements.to_vec(), remedies, closed, control)?
            {
                placements.copy_from_slice(&cleared);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Snaps macros that constraints bind, which leaves no freedom to widen a channel. Returns whether none
    /// has stubs, or `None` if they do not fit.
    pub fn snap_bound(
        &self,
        placements: &mut [Placement],
        closed: &[Bounds],
        control: &Control,
    ) -> Result<Option<bool>> {
        let (design, outline) = (self.design, bounds(&self.chip.within(&self.design.outline())));
        let units =
            Units { length: [self.chip.microns(1); 2], step: Some(self.chip.grid.max(1) as f64), outline };
        let item = |index: usize| self.item(index, placements[index]);
        let tier = Tier { design, placements, movable: self.macros, item: &item, units, is_lenient: false };
        let Ok(items) = snap_with_ties(tier, closed, control)? else { return Ok(None) };
        self.apply(&items, placements);
        Ok(Some(self.stubs(placements).1.is_empty()))
    }

    /// Gives each stub the first of the `remedies` that there is room for, until none is left.
    fn clear_stubs(
        &self,
        mut items: Vec<Item>,
        mut placements: Vec<Placement>,
        remedies: [Remedy; 3],
        closed: &[Bounds],
        control: &Control,
    ) -> Result<Option<Vec<Placement>>> {
        for _ in 0..MAX_ROUNDS {
            let ((bodies, stubs), mut corners) = (self.stubs(&placements), None);
            if stubs.is_empty() {
                return Ok(Some(placements));
            }
            for stub in &stubs {
                for remedy in remedies {
                    let mut trial = items.clone();
                    let applies = match remedy {
                        Remedy::Widen => self.widen(stub, &bodies, &mut trial),
                        Remedy::Close(side) => self.close(stub, side, &bodies, &mut trial),
                    };
                    if applies && let Ok(found) = snap(&trial, closed, &Ties::default(), control)? {
                        (items, corners) = (trial, Some(found));
                        break;
                    }
                }
            }
            let Some(corners) = corners else { break };
            self.apply(&corners, &mut placements);
        }
        Ok(None)
    }

    /// Moves the macro on one side of a stub so near to the other side that no row is left between them.
    /// Returns whether that macro can move.
    fn close(&self, stub: &Stub, side: usize, bodies: &[DbuRect], items: &mut [Item]) -> bool {
        let (k, core, count) = (stub.axis, self.chip.within(&self.design.outline()), items.len());
        let Some(mover) = stub.sides[side].filter(|&at| at < count) else { return false };
        let ends = [
            stub.sides[0].map_or(core.low[k], |a| bodies[a].high[k]),
            stub.sides[1].map_or(core.high[k], |b| bodies[b].low[k]),
        ];
        let excess = ends[1] - ends[0] - stub.closed;
        for (end, at) in stub
            .sides
            .into_iter()
            .enumerate()
            .filter_map(|(end, at)| Some((end, at.filter(|&at| at < count)?)))
        {
            let (extent, way) = (&mut items[at][k], if at == mover { excess } else { 0 });
            match end {
                0 => {
                    extent.limits[0] = extent.limits[0].max((bodies[at].low[k] + way) as f64 - extent.halo[0])
                }
                _ => extent.limits[1] = extent.limits[1].min((bodies[at].low[k] - way) as f64 + extent.size),
            }
        }
        true
    }

    fn apply(&self, items: &[Item], placements: &mut [Placement]) {
        for (&index, item) in self.macros.iter().zip(items) {
            let ([x, y], rect) =
                (item.map(|at| self.chip.microns(at.corner as i64)), &mut placements[index].rect);
            *rect = Rect { x, y, ..*rect };
        }
    }

    /// The bodies of the movable macros and then of the fixed ones, and the stubs among them.
    fn stubs(&self, placements: &[Placement]) -> (Vec<DbuRect>, Vec<Stub>) {
        let fixed = self.chip.solids(self.design).filter(|(_, module)| module.fixed).map(|(index, _)| index);
        let all = self.macros.iter().copied().chain(fixed);
        let bodies: Vec<DbuRect> = all.map(|index| self.chip.covering(&placements[index].rect)).collect();
        let stubs =
            self.channels.stubs(&bodies, self.macros.len(), &self.chip.within(&self.design.outline()));
        (bodies, stubs)
    }

    /// Gives the macros beside a stub the margins that make its channel wide enough. Returns whether any
    /// can move.
    fn widen(&self, stub: &Stub, bodies: &[DbuRect], items: &mut [Item]) -> bool {
        let (k, core, needed) = (stub.axis, self.chip.within(&self.design.outline()), stub.needed as f64);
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
                    let reach = self.channels.reach() as f64;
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
