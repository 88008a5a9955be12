//! From rough positions of the macros to legal ones in whole database units.

use std::collections::HashMap;

use super::{fit::fits, loaded::LoadedChip};
use crate::base::error::{ErrorKind, Result, fail};
use crate::base::{control::Control, options::Options};
use crate::check::violations;
use crate::model::{DbuRect, Design, Halo, Module, Orientation, Placement, Rect, Rules};
use crate::solver::flow::{self, Flow, Job};
use crate::solver::geometry::{Bounds, per_axis};
use crate::solver::snap::{Extent, Item, Lattice, avoid, snap};

/// What one attempt asks for beyond legality.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Clearances {
    pub clear_ports: bool,
    /// Halos are widened, so that every macro has room to shift onto the tracks.
    pub track_room: bool,
}

/// From the best to the least that will do.
pub(super) const LADDER: [Clearances; 3] = [
    Clearances { clear_ports: true, track_room: true },
    Clearances { clear_ports: true, track_room: false },
    Clearances { clear_ports: false, track_room: false },
];

pub(super) struct Legalizer<'a> {
    chip: &'a LoadedChip,
    design: &'a Design,
    /// Without sites, which are among the lattices.
    options: Options,
    /// What a corner must be on at least.
    grids: [Lattice; 2],
    pub macros: &'a [usize],
    /// Blockages, and fixed modules with their halos.
    obstacles: Vec<DbuRect>,
    pub port_keepouts: Vec<DbuRect>,
    lattices: HashMap<(u32, Orientation), [Lattice; 2]>,
}

impl<'a> Legalizer<'a> {
    /// Movable modules that are not among `macros` are not in the way.
    pub fn new(chip: &'a LoadedChip, design: &'a Design, options: &'a Options, macros: &'a [usize]) -> Self {
        let fixed = chip
            .solids(design)
            .filter(|(_, module)| module.fixed)
            .filter_map(|(_, module)| module.footprint());
        let core = chip.covering(&design.outline());
        let obstacles =
            fixed.chain(design.blockages().iter().copied()).map(|rect| chip.covering(&rect).clipped(&core));
        let (site, mut plain) = (options.size("site").map(<[f64; 2]>::from), options.clone());
        plain.reset("site");
        let grids = per_axis(|k| match site {
            Some(site) => Lattice::through(core.low[k], chip.nearest(site[k]).max(1)),
            None => Lattice::multiples(chip.grid),
        });
        let mut lattices = HashMap::new();
        for (&index, &master) in macros.iter().filter_map(|index| Some((index, chip.macros.get(*index)?))) {
            for orientation in design.modules()[index].orientations.members() {
                let lattice = |axis: usize| match site {
                    Some(_) => grids[axis].clone(),
                    None => chip.lattice(&chip.masters[master as usize], orientation, axis),
                };
                lattices.entry((master, orientation)).or_insert_with(|| [0, 1].map(lattice));
            }
        }
        let (obstacles, port_keepouts) =
            (obstacles.filter(|rect| !rect.is_empty()).collect(), chip.port_keepouts(design, options));
        Self { chip, design, options: plain, grids, macros, obstacles, port_keepouts, lattices }
    }

    /// Moves the macros of `placements`, which has one entry per module, as little as it can.
    pub fn legalize(&self, placements: &mut [Placement], control: &Control) -> Result<Clearances> {
        let mut cause = String::new();
        for clearances in
            LADDER.into_iter().filter(|clearances| clearances.clear_ports || !self.port_keepouts.is_empty())
        {
            let mut attempt = placements.to_vec();
            match self
                .separate(&mut attempt, clearances, control)
                .and_then(|()| self.snap(&mut attempt, clearances, control))
            {
                Ok(()) => {
                    placements.copy_from_slice(&attempt);
                    return Ok(clearances);
                }
                Err(error) if matches!(error.kind(), ErrorKind::NoLegalResult | ErrorKind::Infeasible) => {
                    cause = error.to_string()
                }
                Err(error) => return Err(error),
            }
        }
        let message = format!(
            "the area is enough, but the macros with their halos could not be packed into the core \
             ({cause}): try smaller halos or a larger core"
        );
        Err(self.chip.error(ErrorKind::NoLegalResult, None, message))
    }

    fn lattices(&self, index: usize, orientation: Orientation) -> Option<&[Lattice; 2]> {
        self.lattices.get(&(*self.chip.macros.get(index)?, orientation))
    }

    /// A macro with the room that snapping it may take.
    pub fn widened(&self, index: usize, clearances: Clearances) -> Module {
        let mut module = self.design.modules()[index].clone();
        if self.chip.master(index).is_some() && clearances.track_room {
            let mut room = [0; 2];
            for orientation in module.orientations.members() {
                let gaps = self
                    .lattices(index, orientation)
                    .map_or([0; 2], |lattices| lattices.each_ref().map(Lattice::gap));
                let (x, y) = orientation.size(gaps[0], gaps[1]);
                room = [room[0].max(x), room[1].max(y)];
            }
            let ([x, y], core) = (room.map(|room| self.chip.microns(room) / 2.0), self.design.outline());
            for [x, y] in [[x, 0.0], [0.0, y]] {
                let Halo { left, bottom, right, top } = module.halo;
                let halo = Halo { left: left + x, bottom: bottom + y, right: right + x, top: top + y };
                let wider = Module { halo, ..module.clone() };
                // A macro that spans the core goes without, and leaves the others their room.
                if module.orientations.members().any(|orientation| fits(&wider, orientation, &core, 0.0)) {
                    module = wider;
                }
            }
        }
        module
    }

    /// What a macro stays out of, other macros apart.
    fn keepouts(&self, fenced: bool, clearances: Clearances) -> impl Iterator<Item = &DbuRect> {
        let reserved = self.chip.reserved.iter().filter(move |_| !fenced);
        self.obstacles
            .iter()
            .chain(reserved)
            .chain(self.port_keepouts.iter().filter(move |_| clearances.clear_ports))
    }

    /// Removes the overlap. Members of `FENCE` regions go first, as the regions are closed to the others.
    fn separate(
        &self,
        placements: &mut [Placement],
        clearances: Clearances,
        control: &Control,
    ) -> Result<()> {
        let goes_first =
            |&index: &usize| !self.chip.reserved.is_empty() && self.design.modules()[index].fence.is_some();
        let (first, second): (Vec<usize>, Vec<usize>) = self.macros.iter().copied().partition(goes_first);
        let mut settled = Vec::new();
        for (macros, fenced) in
            [(first, true), (second, false)].into_iter().filter(|(macros, _)| !macros.is_empty())
        {
            let mut design = Design::new(self.design.outline())?;
            for rect in
                self.keepouts(fenced, clearances).map(|rect| self.chip.rect(rect)).chain(settled.drain(..))
            {
                design.add_blockage(rect)?;
            }
            for &index in &macros {
                let mut module = self.widened(index, clearances);
                module.placement = Some(placements[index]);
                design.add_module(module)?;
            }
            let (design, options) = (&design, &self.options);
            let job = Job {
                design,
                options,
                flow: Flow::Legalize,
                candidates: None,
                is_rough: false,
                released: &[],
            };
            let outcome = flow::solve(&job, &control.muted())?;
            // Rounding is for snapping to remove.
            let is_legal = || {
                violations(Rules::new(design, None, options), |index| Some(outcome.placements[index]))
                    .is_empty()
            };
            if let Some(error) = outcome.failure.clone().filter(|_| !is_legal()) {
                return Err(error);
            }
            for ((&index, module), placement) in macros.iter().zip(design.modules()).zip(outcome.placements) {
                placements[index] = placement;
                settled.push(module.halo.around(&placement));
            }
        }
        Ok(())
    }

    /// Moves macros that do not overlap onto the tracks, or at least onto the manufacturing grid.
    fn snap(&self, placements: &mut [Placement], clearances: Clearances, control: &Control) -> Result<()> {
        let (chip, core) = (self.chip, self.chip.within(&self.design.outline()));
        let (anywhere, mut items) = (Lattice::multiples(1), Vec::new());
        let bounds =
            |rect: &DbuRect| Bounds { low: rect.low.map(|v| v as f64), high: rect.high.map(|v| v as f64) };
        for &index in self.macros {
            let (module, Placement { rect, orientation }) =
                (&self.design.modules()[index], placements[index]);
            let (halo, lattices) = (module.halo.oriented(orientation), self.lattices(index, orientation));
            let room = bounds(&module.fence.map_or(core, |fence| chip.within(&fence).clipped(&core)));
            let is_on_grid = chip.master(index).is_some() || self.grids[0].period != chip.grid;
            let mut item: Item = per_axis(|k| {
                let grid = if is_on_grid { &self.grids[k] } else { &anywhere };
                Extent {
                    corner: chip.nearest([rect.x, rect.y][k]) as f64,
                    size: chip.at_least([rect.width + halo.right, rect.height + halo.top][k]) as f64,
                    halo: [chip.at_least([halo.left, halo.bottom][k]) as f64, 0.0],
                    limits: [room.low[k], room.high[k]],
                    lattices: Some([lattices.map_or(grid, |lattices| &lattices[k]), grid]),
                }
            });
            chip.reserved
                .iter()
                .filter(|_| module.fence.is_none())
                .for_each(|region| avoid(&mut item, &bounds(region)));
            items.push(item);
        }
        let Ok(corners) =
            snap(&items, &self.keepouts(true, clearances).map(bounds).collect::<Vec<_>>(), control)?
        else {
            fail!(NoLegalResult, "they fit only off the manufacturing grid or the sites");
        };
        for (&index, [x, y]) in self.macros.iter().zip(corners) {
            let rect = &mut placements[index].rect;
            *rect = Rect { x: chip.microns(x as i64), y: chip.microns(y as i64), ..*rect };
        }
        Ok(())
    }
}
