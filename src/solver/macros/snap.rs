//! From macros that do not overlap to whole database units: on the tracks, and with no stubs of rows between
//! them.

use super::{channels::Stub, room::Room, selection::Selection};
use crate::base::control::Control;
use crate::base::error::{Result, fail};
use crate::model::{Chip, DbuRect, ModuleId, Placement, Rect};
use crate::solver::geometry::{Bounds, per_axis};
use crate::solver::snap::{Bound, Differences, Extent, Item, Snapped, Units, avoid, snap};
use crate::solver::{constraints::Constraints, problem::Problem};

/// Widening one channel can open another. Each round settles at least one side of a macro.
const MAX_ROUNDS: usize = 50;

/// What removes a stub: room for a strap, or moving the macro before or after it until no row is left.
#[derive(Clone, Copy)]
enum Remedy {
    Widen,
    Close(usize),
}

pub(super) struct Snapper<'a> {
    room: &'a Room<'a>,
    chip: &'a Chip,
    core: DbuRect,
    /// The modules that move, and those that are held or fixed.
    macros: Vec<usize>,
    standing: Vec<usize>,
    /// For each module: whether it moves, if it is one of those.
    moves: Vec<Option<bool>>,
    /// Blockages, and those modules with their halos.
    obstacles: Vec<Bounds>,
}

/// What the macros are snapped among.
struct Ground<'a> {
    closed: &'a [Bounds],
    differences: &'a Differences,
    control: &'a Control<'a>,
}

impl<'a> Snapper<'a> {
    pub fn new(
        room: &'a Room<'a>,
        problem: &Problem,
        selection: &Selection,
        placements: &[Placement],
    ) -> Self {
        let Room { frame, chip, .. } = *room;
        let rules = frame.rules();
        let modules =
            |blocks: &[usize]| blocks.iter().map(|&block| problem.blocks[block].module).collect::<Vec<_>>();
        let mut standing = modules(&selection.held);
        let held =
            standing.iter().flat_map(|&index| rules.footprints(ModuleId(index as u32), &placements[index]));
        let fixed = rules
            .obstacles()
            .filter(|(_, id)| !id.is_some_and(|id| chip.is_cluster(id)))
            .map(|(rect, _)| rect);
        let inside =
            fixed.chain(held).map(|rect| chip.covering(&rect).clipped(&chip.covering(&frame.outline)));
        let obstacles = inside.filter(|rect| !rect.is_empty()).map(|rect| Bounds::from(&rect)).collect();
        standing.extend(chip.solids(frame.design).filter(|(_, module)| module.fixed).map(|(index, _)| index));
        standing.sort_by_key(|&index| &frame.design.modules()[index].name);
        let macros = modules(&selection.moving);
        let mut moves = vec![None; placements.len()];
        standing.iter().for_each(|&index| moves[index] = Some(false));
        macros.iter().for_each(|&index| moves[index] = Some(true));
        Self { room, chip, core: chip.within(&frame.outline), macros, moves, standing, obstacles }
    }

    /// Whether a module moves, or is in the way.
    pub fn knows(&self, index: usize) -> bool {
        self.moves[index].is_some()
    }

    fn item(&self, index: usize, Placement { rect, orientation }: Placement, shuns: bool) -> Item<'a> {
        let Self { chip, core, .. } = self;
        let module = &self.room.frame.design.modules()[index];
        let halo = module.halo.oriented(orientation);
        let places = self.room.grids.places(chip, index, orientation);
        let region = Bounds::from(&module.fence.map_or(*core, |fence| chip.within(&fence).clipped(core)));
        let mut item: Item = per_axis(|k| {
            let corner = chip.nearest([rect.x, rect.y][k]);
            let mut before = chip.at_least([halo.left, halo.bottom][k]);
            let mut size = chip.at_least([rect.width + halo.right, rect.height + halo.top][k]);
            if let Some(site) = self.room.grids.site {
                let on_site = if self.moves[index] == Some(true) { 0 } else { corner - core.low[k] };
                before += (on_site - before).rem_euclid(site[k]);
                size += (-on_site - size).rem_euclid(site[k]);
            }
            Extent {
                corner: corner as f64,
                size: size as f64,
                halo: [before as f64, 0.0],
                limits: [region.low[k], region.high[k]],
                lattices: places.map(|places| places[k].each_ref()),
            }
        });
        let shunned = self.room.shuns.of(index).iter().filter(|_| shuns);
        chip.closed_to(index, module)
            .iter()
            .chain(shunned)
            .for_each(|closed| avoid(&mut item, &closed.into()));
        item
    }

    fn units(&self) -> Units {
        let origin = self.room.grids.site.map_or([0; 2], |_| self.core.low);
        let grid = self.room.grids.site.unwrap_or([self.chip.grid; 2]);
        let mut outline = self.core;
        self.room
            .grids
            .site
            .inspect(|site| outline.high = per_axis(|k| outline.high[k] - outline.size()[k] % site[k]));
        Units {
            grid: Some(grid.map(|step| step as f64)),
            origin: origin.map(|at| at as f64),
            outline: Bounds::from(&outline),
            channel: self.chip.widest_channel(self.room.frame.options).map(|width| width as f64),
        }
    }

    /// Moves the macros onto the tracks, or at least onto their grids, and then widens or closes the channels
    /// that have stubs. Returns whether none is left.
    pub fn snap(
        &self,
        placements: &mut [Placement],
        constraints: &Constraints,
        keepouts: &[DbuRect],
        shuns: bool,
        control: &Control,
    ) -> Result<bool> {
        let closed: Vec<Bounds> =
            self.obstacles.iter().copied().chain(keepouts.iter().map(Bounds::from)).collect();
        let item = |index: usize| self.item(index, placements[index], shuns);
        let body = |index: usize| placements[index].rect.size().map(|side| self.chip.nearest(side) as f64);
        let bound = Bound {
            constraints,
            movable: &self.macros,
            item: &item,
            body: &body,
            has_spare: &|_, _| false,
            units: self.units(),
        };
        let items: Vec<Item> = self.macros.iter().copied().map(item).collect();
        let Ok(Snapped { items: corners, differences }) = bound.snap(&closed, control)? else {
            let what =
                if constraints.is_empty() { "they fit" } else { "they fit and keep their constraints" };
            fail!(NoLegalResult, "{what} only off {}", self.room.grids.names());
        };
        self.apply(&corners, placements);
        let ground = Ground { closed: &closed, differences: &differences, control };
        for remedies in [
            [Remedy::Widen, Remedy::Close(0), Remedy::Close(1)],
            [Remedy::Close(0), Remedy::Close(1), Remedy::Widen],
        ] {
            if let Some(cleared) = self.clear_stubs(items.clone(), placements.to_vec(), remedies, &ground)? {
                placements.copy_from_slice(&cleared);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Gives each stub the first of the `remedies` that there is room for, until none is left.
    fn clear_stubs(
        &self,
        mut items: Vec<Item>,
        mut placements: Vec<Placement>,
        remedies: [Remedy; 3],
        ground: &Ground,
    ) -> Result<Option<Vec<Placement>>> {
        for _ in 0..MAX_ROUNDS {
            let all = self.macros.iter().chain(&self.standing);
            let bodies: Vec<DbuRect> =
                all.map(|&index| self.chip.covering(&placements[index].rect)).collect();
            let stubs = self.room.channels.stubs(&bodies, self.macros.len(), &self.core);
            if stubs.is_empty() {
                return Ok(Some(placements));
            }
            let mut corners = None;
            for stub in &stubs {
                for remedy in remedies {
                    let mut trial = items.clone();
                    let applies = match remedy {
                        Remedy::Widen => self.widen(stub, &bodies, &mut trial),
                        Remedy::Close(side) => self.close(stub, side, &bodies, &mut trial),
                    };
                    if applies
                        && let Ok(found) = snap(&trial, ground.closed, ground.differences, ground.control)?
                    {
                        items = trial;
                        corners = Some(found);
                        break;
                    }
                }
            }
            let Some(corners) = corners else { break };
            let before = placements.clone();
            self.apply(&corners, &mut placements);
            if placements == before {
                break;
            }
        }
        Ok(None)
    }

    /// Moves the macro on one side of a stub so near to the other side that no row is left between them.
    /// Returns whether that macro can move.
    fn close(&self, stub: &Stub, side: usize, bodies: &[DbuRect], items: &mut [Item]) -> bool {
        let Self { core, .. } = self;
        let k = stub.axis;
        let count = items.len();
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

    /// Gives the macros beside a stub the margins that make its channel wide enough. Returns whether any
    /// can move.
    fn widen(&self, stub: &Stub, bodies: &[DbuRect], items: &mut [Item]) -> bool {
        let Self { core, .. } = self;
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
