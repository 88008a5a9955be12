//! From macros that do not overlap to whole database units: on the tracks, and with no stubs of rows between
//! them.

use super::stubs::{Clearing, Demands, Remedy};
use super::{room::Room, selection::Selection};
use crate::base::control::Control;
use crate::base::error::{Result, fail};
use crate::model::{Chip, DbuRect, ModuleId, Placement, Rect};
use crate::solver::geometry::{Bounds, per_axis};
use crate::solver::snap::{Bound, Extent, Item, Snapped, Units, avoid};
use crate::solver::{constraints::Constraints, problem::Problem};

/// Mending one channel can spoil another. It is given up after this many rounds that leave no fewer stubs.
const IDLE_ROUNDS: usize = 8;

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
            scale: [self.chip.units as f64; 2],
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
            orientation: &|index| placements[index].orientation,
            parts: &|index| {
                self.room.frame.rules().parts(ModuleId(index as u32), placements[index].orientation)
            },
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
        let demands = Demands { items, differences };
        for remedies in [[Remedy::Widen, Remedy::Close], [Remedy::Close, Remedy::Widen]] {
            let clearing =
                Clearing { room: self.room, macros: &self.macros, closed: &closed, remedies, control };
            if let Some(cleared) = self.clear_stubs(&clearing, demands.clone(), placements.to_vec())? {
                placements.copy_from_slice(&cleared);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Gives each stub a remedy, until none is left.
    fn clear_stubs(
        &self,
        clearing: &Clearing,
        mut demands: Demands<'a>,
        mut placements: Vec<Placement>,
    ) -> Result<Option<Vec<Placement>>> {
        let mut fewest = usize::MAX;
        let mut idle_rounds = 0;
        while idle_rounds < IDLE_ROUNDS {
            let all = self.macros.iter().chain(&self.standing);
            let bodies: Vec<DbuRect> =
                all.map(|&index| self.chip.covering(&placements[index].rect)).collect();
            let stubs = self.room.channels.stubs(&bodies, self.macros.len(), &self.core);
            if stubs.is_empty() {
                return Ok(Some(placements));
            }
            idle_rounds = if stubs.len() < fewest { 0 } else { idle_rounds + 1 };
            fewest = fewest.min(stubs.len());
            let Some(corners) = clearing.mend(&stubs, &bodies, &mut demands)? else { break };
            self.apply(&corners, &mut placements);
        }
        Ok(None)
    }

    fn apply(&self, items: &[Item], placements: &mut [Placement]) {
        for (&index, item) in self.macros.iter().zip(items) {
            let ([x, y], rect) =
                (item.map(|at| self.chip.microns(at.corner as i64)), &mut placements[index].rect);
            *rect = Rect { x, y, ..*rect };
        }
    }
}
