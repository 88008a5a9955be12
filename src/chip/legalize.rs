//! From rough positions of the macros to legal ones in whole database units.

use super::{clearances::Clearances, fit::fits, loaded::LoadedChip, regions::bounds, snap::Snapper};
use crate::base::error::{ErrorKind, Result};
use crate::base::{control::Control, options::Options};
use crate::check::violations;
use crate::model::{DbuRect, Design, Halo, Module, ModuleId, Pin, Placement, Rect, Rules};
use crate::solver::flow::{self, Flow, Job};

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
    pub snapper: Snapper<'a>,
    pub macros: &'a [usize],
    /// Blockages, and fixed modules with their halos.
    pub obstacles: Vec<DbuRect>,
    port_clearance: i64,
    /// For each module, whether its left, bottom, right and top edge have connected pins.
    pinned_edges: Vec<[bool; 4]>,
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
        let (snapper, mut plain) = (Snapper::new(chip, design, options, macros), options.clone());
        plain.reset("site");
        let port_clearance = chip.port_clearance(options);
        Self { chip, design, options: plain, snapper, macros, obstacles, port_clearance, pinned_edges }
    }

    /// The least margin of any macro along each axis, with the room that it is given.
    pub fn least_margins(&self, clearances: Clearances) -> [i64; 2] {
        let halos = self.macros.iter().map(|&index| self.widened(index, clearances).halo);
        let least = halos.map(|halo| [halo.left.min(halo.right), halo.bottom.min(halo.top)]);
        least
            .reduce(|a, b| [0, 1].map(|k| a[k].min(b[k])))
            .map_or([0; 2], |least| least.map(|margin| self.chip.nearest(margin)))
    }

    /// Where no macro's halo may be, for the sake of the ports, the straps, and what is to be avoided.
    pub fn shared_keepouts(&self, clearances: Clearances) -> Vec<DbuRect> {
        let mut keepouts = self.snapped_keepouts(clearances);
        if clearances.straps {
            let core = self.chip.within(&self.design.outline());
            keepouts.extend(self.snapper.channels.edge_strips(&core, self.least_margins(clearances)));
        }
        keepouts
    }

    /// Those that still hold when the macros have only their own halos.
    pub fn snapped_keepouts(&self, clearances: Clearances) -> Vec<DbuRect> {
        let clearance = (self.port_clearance as f64 * clearances.ports) as i64;
        let avoided = self.chip.avoided.iter().copied().filter(|_| clearances.avoids);
        self.chip.port_keepouts(self.design, clearance).into_iter().chain(avoided).collect()
    }

    /// The placements with these clearances and whether they are free of stubs, or else why there are none.
    fn attempt(
        &self,
        placements: &[Placement],
        clearances: Clearances,
        control: &Control,
    ) -> Result<Result<(Vec<Placement>, bool)>> {
        let (mut attempt, keepouts) = (placements.to_vec(), self.snapped_keepouts(clearances));
        let closed: Vec<_> = self.obstacles.iter().chain(&keepouts).map(bounds).collect();
        let separated = self.separate(&mut attempt, clearances, control);
        match separated.and_then(|()| self.snapper.snap(&mut attempt, &closed, control)) {
            Err(error) if !matches!(error.kind(), ErrorKind::NoLegalResult | ErrorKind::Infeasible) => {
                Err(error)
            }
            result => Ok(result.map(|straps| (attempt, straps))),
        }
    }

    /// Moves the macros of `placements`, which has one entry per module, as little as it can.
    pub fn legalize(&self, placements: &mut [Placement], control: &Control) -> Result<Clearances> {
        let (mut cause, mut tried) = (String::new(), Vec::new());
        for mut clearances in Clearances::ladder() {
            // Most rungs give up something that the design does not have.
            let halos: Vec<Halo> =
                self.macros.iter().map(|&index| self.widened(index, clearances).halo).collect();
            let demands = (halos, self.shared_keepouts(clearances));
            if tried.contains(&demands) {
                continue;
            }
            tried.push(demands);
            match self.attempt(placements, clearances, control)? {
                Ok(mut best) => {
                    // A full line of macros has no room to widen a channel, unless one of them leaves it.
                    let wide = Clearances { all_wide: true, ..clearances };
                    if clearances.straps
                        && !best.1
                        && let Ok(attempt @ (_, true)) = self.attempt(placements, wide, control)?
                    {
                        (best, clearances) = (attempt, wide);
                    }
                    for step in 1..=if clearances.ports < 1.0 { PORT_STEPS } else { 0 } {
                        let wider =
                            Clearances { ports: clearances.ports + 0.5f64.powi(step as i32), ..clearances };
                        if let Ok(attempt) = self.attempt(placements, wider, control)? {
                            (best, clearances) = (attempt, wider);
                        }
                    }
                    placements.copy_from_slice(&best.0);
                    return Ok(Clearances { straps: best.1, ..clearances });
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

    /// A macro with the room that its pins, its snapping and a strap may take.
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
                    .snapper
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
        if clearances.straps {
            let Halo { left, bottom, right, top } = &mut module.halo;
            for (margin, axis) in [(left, 0), (bottom, 1), (right, 0), (top, 1)] {
                let (own, channels) = (self.chip.nearest(*margin), self.snapper.channels);
                *margin += self.chip.microns(channels.margin(axis, own, clearances.all_wide) - own);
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
}
