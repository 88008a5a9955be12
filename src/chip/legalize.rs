//! From rough positions of the macros to legal ones in whole database units.

use std::collections::HashMap;

use super::{clearances::Clearances, fit::fits, loaded::LoadedChip, regions::bounds};
use crate::base::error::{ErrorKind, Result, fail};
use crate::base::{control::Control, options::Options};
use crate::check::violations;
use crate::model::{DbuRect, Design, Halo, Module, ModuleId, Orientation, Pin, Placement, Rect, Rules};
use crate::solver::flow::{self, Flow, Job};
use crate::solver::geometry::per_axis;
use crate::solver::snap::{Extent, Item, Lattice, avoid, snap};

/// What ends the message of a failure, unless there is better advice.
pub(super) const ADVICE: &str = ": try smaller halos or a larger core";
/// Halvings in the search for the clearance that fits in front of ports.
const PORT_STEPS: usize = 8;
/// An edge with connected pins keeps this many tracks free, so that their wires can turn.
const PIN_TRACKS: i64 = 5;
/// A pin is on an edge if it is this far from the centre, in sizes.
const ON_EDGE: f64 = 0.45;

pub(super) struct Legalizer<'a> {
    chip: &'a LoadedChip,
    design: &'a Design,
    /// Without sites, which are among the lattices.
    options: Options,
    /// The sites, or else any whole number: where the corner of a module without a master may be.
    grids: [Lattice; 2],
    pub macros: &'a [usize],
    /// Blockages, and fixed modules with their halos.
    obstacles: Vec<DbuRect>,
    port_clearance: i64,
    /// For each module, whether its left, bottom, right and top edge have connected pins.
    pinned_edges: Vec<[bool; 4]>,
    /// By master, orientation and axis: the best places for a corner, and those that will do.
    lattices: HashMap<(u32, Orientation), [[Lattice; 2]; 2]>,
}

impl<'a> Legalizer<'a> {
    /// Movable modules that are not among `macros` are not in the way.
    pub fn new(chip: &'a LoadedChip, design: &'a Design, options: &'a Options, macros: &'a [usize]) -> Self {
        let core = chip.covering(&design.outline());
        let is_solid = |id: Option<ModuleId>| !id.is_some_and(|id| chip.is_cluster(id));
        let obstacles = Rules::new(design, Some(chip), options).obstacles().filter(|&(_, id)| is_solid(id));
        let obstacles = obstacles
            .map(|(rect, _)| chip.covering(&rect).clipped(&core))
            .filter(|rect| !rect.is_empty())
            .collect();
        let mut pinned_edges = vec![[false; 4]; design.modules().len()];
        for Pin { module, dx, dy } in design.nets().flat_map(|net| net.pins) {
            for (edge, offset) in pinned_edges[module.index()].iter_mut().zip([-dx, -dy, *dx, *dy]) {
                *edge |= offset > ON_EDGE;
            }
        }
        let (site, mut plain) = (options.size("site").map(<[f64; 2]>::from), options.clone());
        plain.reset("site");
        let grids = per_axis(|k| match site {
            Some(site) => Lattice::through(core.low[k], chip.nearest(site[k]).max(1)),
            None => Lattice::multiples(1),
        });
        let mut lattices = HashMap::new();
        for (&index, &master) in macros.iter().filter_map(|index| Some((index, chip.macros.get(*index)?))) {
            for orientation in design.modules()[index].orientations.members() {
                let lattice = |axis: usize| match site {
                    Some(_) => [grids[axis].clone(), grids[axis].clone()],
                    None => chip.lattices(&chip.masters[master as usize], orientation, axis),
                };
                lattices.entry((master, orientation)).or_insert_with(|| [0, 1].map(lattice));
            }
        }
        let port_clearance = chip.port_clearance(options);
        Self {
            chip,
            design,
            options: plain,
            grids,
            macros,
            obstacles,
            port_clearance,
            pinned_edges,
            lattices,
        }
    }

    /// Where no macro's halo may be, for the sake of the ports and of what is to be avoided.
    pub fn shared_keepouts(&self, clearances: Clearances) -> Vec<DbuRect> {
        let clearance = (self.port_clearance as f64 * clearances.ports) as i64;
        let avoided = self.chip.avoided.iter().copied().filter(|_| clearances.avoids);
        self.chip.port_keepouts(self.design, clearance).into_iter().chain(avoided).collect()
    }

    /// The placements with these clearances, or else why there are none.
    fn attempt(
        &self,
        placements: &[Placement],
        clearances: Clearances,
        control: &Control,
    ) -> Result<Result<Vec<Placement>>> {
        let mut attempt = placements.to_vec();
        match self
            .separate(&mut attempt, clearances, control)
            .and_then(|()| self.snap(&mut attempt, clearances, control))
        {
            Err(error) if !matches!(error.kind(), ErrorKind::NoLegalResult | ErrorKind::Infeasible) => {
                Err(error)
            }
            result => Ok(result.map(|()| attempt)),
        }
    }

    /// Moves the macros of `placements`, which has one entry per module, as little as it can.
    pub fn legalize(&self, placements: &mut [Placement], control: &Control) -> Result<Clearances> {
        let (mut cause, has_ports) =
            (String::new(), !self.chip.port_keepouts(self.design, self.port_clearance).is_empty());
        let differs = |rung: &Clearances| {
            (rung.ports == 1.0 || has_ports) && (rung.avoids || !self.chip.avoided.is_empty())
        };
        for mut clearances in Clearances::LADDER.into_iter().filter(differs) {
            match self.attempt(placements, clearances, control)? {
                Ok(mut best) => {
                    for step in 1..=if clearances.ports < 1.0 { PORT_STEPS } else { 0 } {
                        let wider =
                            Clearances { ports: clearances.ports + 0.5f64.powi(step as i32), ..clearances };
                        if let Ok(attempt) = self.attempt(placements, wider, control)? {
                            (best, clearances) = (attempt, wider);
                        }
                    }
                    placements.copy_from_slice(&best);
                    return Ok(clearances);
                }
                Err(error) => cause = error.to_string(),
            }
        }
        let message = format!(
            "the area is enough, but the macros with their halos could not be packed into the core \
             ({cause}){ADVICE}"
        );
        Err(self.chip.error(ErrorKind::NoLegalResult, None, message))
    }

    fn lattices(&self, index: usize, orientation: Orientation) -> Option<&[[Lattice; 2]; 2]> {
        self.lattices.get(&(*self.chip.macros.get(index)?, orientation))
    }

    /// A macro with the room that its pins and its snapping may take.
    pub fn widened(&self, index: usize, clearances: Clearances) -> Module {
        let mut module = self.design.modules()[index].clone();
        if self.chip.master(index).is_some() && clearances.pin_room {
            let pitch = self.chip.layers.iter().flat_map(|layer| &layer.tracks).map(|tracks| tracks.1).min();
            let room = self.chip.microns(PIN_TRACKS * pitch.unwrap_or(self.chip.row_height / 10));
            let Halo { left, bottom, right, top } = &mut module.halo;
            for (margin, is_pinned) in [left, bottom, right, top].into_iter().zip(self.pinned_edges[index]) {
                *margin = if is_pinned { margin.max(room) } else { *margin };
            }
        }
        if self.chip.master(index).is_some() && clearances.track_room {
            let mut room = [0; 2];
            for orientation in module.orientations.members() {
                let gaps = self
                    .lattices(index, orientation)
                    .map_or([0; 2], |lattices| lattices.each_ref().map(|[best, _]| best.gap()));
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

    /// The macros in groups that the same places are closed to. Those with the least room come first.
    pub fn groups(&self) -> Vec<(Vec<DbuRect>, Vec<usize>)> {
        let mut groups: Vec<(Vec<DbuRect>, Vec<usize>)> = Vec::new();
        let mut macros = self.macros.to_vec();
        macros.sort_by_key(|&index| {
            self.design.modules()[index].fence.map_or(u64::MAX, |fence| fence.area().to_bits())
        });
        for index in macros {
            let closed = self.chip.closed_to(index, &self.design.modules()[index]);
            match groups.iter_mut().find(|group| group.0 == closed) {
                Some(group) => group.1.push(index),
                None => groups.push((closed, vec![index])),
            }
        }
        groups.iter_mut().for_each(|group| group.1.sort_unstable());
        groups
    }

    /// Removes the overlap, one group after the other.
    fn separate(
        &self,
        placements: &mut [Placement],
        clearances: Clearances,
        control: &Control,
    ) -> Result<()> {
        let shared = self.shared_keepouts(clearances);
        let mut settled: Vec<Rect> =
            self.obstacles.iter().chain(&shared).map(|rect| self.chip.rect(rect)).collect();
        for (closed, macros) in self.groups() {
            let mut design = Design::new(self.design.outline())?;
            for rect in closed.iter().map(|rect| self.chip.rect(rect)).chain(settled.iter().copied()) {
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
        let mut items = Vec::new();
        for &index in self.macros {
            let (module, Placement { rect, orientation }) =
                (&self.design.modules()[index], placements[index]);
            let (halo, lattices) = (module.halo.oriented(orientation), self.lattices(index, orientation));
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
            items.push(item);
        }
        let Ok(corners) = snap(
            &items,
            &self.obstacles.iter().chain(&self.shared_keepouts(clearances)).map(bounds).collect::<Vec<_>>(),
            control,
        )?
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
