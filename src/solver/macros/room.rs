//! The room that macros are given beyond their halos, and the places that they keep off.

use super::escape::{Escape, escapes};
use super::{channels::Channels, clearances::Clearances, grids::Grids, ports, shuns::Shuns};
use crate::base::error::Result;
use crate::model::{Chip, DbuRect, Halo, Orientation, Orientations, Placement};
use crate::solver::constraints::Cohesion;
use crate::solver::geometry::{Bounds, per_axis};
use crate::solver::problem::{Block, BlockShape, Frame, Keepout, Padding, Problem, Role};
use crate::solver::sets::DisjointSets;

/// Left, bottom, right and top of an unrotated macro, in database units.
type Sides = [i64; 4];

/// A macro that stays where it is: its module, and its placement.
pub(crate) type Standing = (usize, Placement);

/// What a macro's constraints leave it of its clearances.
#[derive(Clone, Copy, PartialEq)]
enum Freedom {
    Full,
    /// It must touch another macro.
    Touches,
    /// It must touch the core's edge, or keep in line with one that does.
    AtEdge,
}

pub(crate) struct Room<'a> {
    pub(super) frame: &'a Frame<'a>,
    pub(super) chip: &'a Chip,
    pub(super) grids: Grids,
    pub(super) channels: Channels,
    pub(super) shuns: Shuns,
    /// For each macro that has a master.
    pub(super) escapes: Vec<[Escape; 4]>,
    /// For each module.
    freedoms: Vec<Freedom>,
}

fn freedoms(problem: &Problem, modules: usize) -> Vec<Freedom> {
    let mut freedoms = vec![Freedom::Full; modules];
    let mut linked = DisjointSets::new(modules);
    let mut on_edges = Vec::new();
    for constraint in problem.constraints.all.iter() {
        let members = || constraint.members.iter().map(|member| member.module);
        if constraint.walls().next().is_some() {
            on_edges.extend(members());
            continue;
        }
        // What only keeps macros apart leaves them free.
        if constraint.kind.aversions(&[], &problem.constraints.rough_scene(&[])).is_none() {
            linked.join_all(members());
        }
        if constraint.kind.cohesion() == Cohesion::Piece {
            members().for_each(|module| freedoms[module] = Freedom::Touches);
        }
    }
    let mut is_at_edge = vec![false; modules];
    on_edges.into_iter().for_each(|module| is_at_edge[linked.find(module)] = true);
    (0..modules).map(|at| if is_at_edge[linked.find(at)] { Freedom::AtEdge } else { freedoms[at] }).collect()
}

impl<'a> Room<'a> {
    /// Fails if the grids clash. Macros lose the orientations in which they would be off them, or their
    /// supply pins off the straps.
    pub fn new(frame: &'a Frame<'a>, chip: &'a Chip, problem: &mut Problem) -> Result<Self> {
        let grids = Grids::new(frame, chip)?;
        for block in problem.blocks.iter_mut().filter(|block| block.role == Role::Macro) {
            let on_grids = block.orientations & grids.orientations(chip, block.module);
            block.orientations = grids.under_straps(chip, block.module, on_grids);
        }
        Ok(Self {
            frame,
            chip,
            grids,
            channels: Channels::new(chip, frame.options),
            shuns: Shuns::new(frame, chip, problem),
            escapes: escapes(frame.design, chip),
            freedoms: freedoms(problem, frame.design.modules().len()),
        })
    }

    /// The solver's length of some database units.
    pub(super) fn length(&self, units: i64) -> f64 {
        self.chip.microns(units) / self.frame.user_length(1.0)
    }

    pub(super) fn must_touch(&self, module: usize) -> bool {
        self.freedoms[module] != Freedom::Full
    }

    fn halo(&self, block: &Block) -> Sides {
        self.chip.margins(self.frame.module(block).halo)
    }

    fn size(&self, block: &Block) -> [i64; 2] {
        <[f64; 2]>::from(self.frame.module(block).shape.default_size()).map(|side| self.chip.nearest(side))
    }

    /// Adds room to shift onto the tracks, along each axis on which the macro still fits with it. So one that
    /// spans the core goes without, and leaves the others their room.
    fn add_track_room(&self, block: &Block, margins: &mut Sides) {
        let mut gaps = [0; 2];
        for orientation in block.orientations.members() {
            let places = self.grids.places(self.chip, block.module, orientation);
            let [across, upward] = per_axis(|k| places.map_or(0, |places| places[k][0].gap()));
            let (across, upward) = orientation.size(across, upward);
            gaps = [gaps[0].max(across), gaps[1].max(upward)];
        }
        for k in 0..2 {
            let mut wider = *margins;
            wider[k] += gaps[k] / 2;
            wider[k + 2] += gaps[k] - gaps[k] / 2;
            let size = per_axis(|k| self.length(self.size(block)[k] + wider[k] + wider[k + 2]));
            if !(Block { shape: BlockShape::Hard { size }, ..*block })
                .confined(&block.region)
                .orientations
                .is_empty()
            {
                *margins = wider;
            }
        }
    }

    fn has_sites(&self) -> bool {
        self.grids.site.is_some()
    }

    /// Grows a macro to whole steps of the imposed grids, turned or not, so that any packing can be snapped.
    fn fill_steps(&self, block: &Block, margins: &mut Sides) {
        let bare = *margins;
        for is_turned in block.orientations.members().map(Orientation::is_turned) {
            for (axis, lattice) in self.grids.common.iter().enumerate() {
                let side = axis ^ usize::from(is_turned);
                let filled = |length: i64| (-length).rem_euclid(lattice.period);
                let after = filled(self.size(block)[side] + bare[side + 2]);
                margins[side] = margins[side].max(bare[side] + filled(bare[side]));
                margins[side + 2] = margins[side + 2].max(bare[side + 2] + after);
            }
        }
    }

    /// Bounds grown to the imposed grids, or with `inward` cut to them.
    fn on_steps(&self, bounds: &Bounds, inward: bool) -> Bounds {
        let [low, high] =
            [bounds.low, bounds.high].map(|at| self.frame.user_point(at).map(|at| self.chip.nearest(at)));
        let down = |point: [i64; 2]| per_axis(|k| self.grids.common[k].floor(point[k]));
        let up = |point: [i64; 2]| per_axis(|k| self.grids.common[k].ceil(point[k]));
        let [low, high] = if inward { [up(low), down(high)] } else { [down(low), up(high)] };
        self.frame.chip_bounds(&DbuRect { low, high })
    }

    /// The same for all that bounds the macros. One at an edge has only sites between it and that.
    fn fit_to_steps(&self, problem: &mut Problem) {
        let keepouts = problem.keepouts.iter_mut().map(|keepout| &mut keepout.bounds);
        keepouts.chain(&mut problem.obstacles).for_each(|bounds| *bounds = self.on_steps(bounds, false));
        for (index, block) in
            problem.blocks.iter_mut().enumerate().filter(|(_, block)| block.role == Role::Macro)
        {
            if self.has_sites() || self.freedoms[block.module] != Freedom::AtEdge {
                *block = block.confined(&self.on_steps(&block.region, true));
            }
            // Padding cannot bring a bound macro into line, so it takes the turn that fills more steps whole.
            let misfits = |orientation: Orientation| {
                let halo = self.halo(block);
                let [width, height] = per_axis(|k| halo[k] + self.size(block)[k] + halo[k + 2]);
                let size: [i64; 2] = orientation.size(width, height).into();
                (0..2).filter(|&k| size[k] % self.grids.common[k].period != 0).count()
            };
            if problem.constraints.binds(index) && !self.has_sites() {
                let fewest = block.orientations.members().map(misfits).min();
                let best = block.orientations.members().filter(|&each| Some(misfits(each)) == fewest);
                block.orientations = best.map(Orientations::from).collect();
            }
        }
        if self.has_sites() {
            problem.constraints.outline = self.on_steps(&problem.constraints.outline, true);
        }
    }

    /// A macro's halo with the room that its metal and its pins take.
    fn for_metal(&self, module: usize, clearances: Clearances) -> Sides {
        let halo = self.chip.margins(self.frame.design.modules()[module].halo);
        let Some(master) = self.chip.master(module).filter(|_| !self.must_touch(module)) else { return halo };
        std::array::from_fn(|side| {
            let Escape { to_turn, for_wires } = self.escapes[module][side];
            let spacing = if clearances.spacing { master.spacing[side] } else { 0 };
            let to_turn = if clearances.pin_room { to_turn } else { 0 };
            halo[side].max(spacing).max(to_turn).max((clearances.wire_room * for_wires as f64).ceil() as i64)
        })
    }

    /// Whether the wires of any macro need more room than it has anyway.
    pub(super) fn has_wide_buses(&self) -> bool {
        let narrow = Clearances { wire_room: 0.0, ..Clearances::ALL };
        (0..self.escapes.len())
            .any(|module| self.for_metal(module, Clearances::ALL) != self.for_metal(module, narrow))
    }

    /// The same with the room that its snapping and a strap may take.
    fn margins(&self, block: &Block, clearances: Clearances) -> Sides {
        let mut margins = self.for_metal(block.module, clearances);
        let is_free = self.freedoms[block.module] == Freedom::Full;
        let has_master = self.chip.master(block.module).is_some();
        if is_free && has_master && clearances.track_room {
            self.add_track_room(block, &mut margins);
        }
        if is_free && clearances.straps {
            margins = std::array::from_fn(|side| {
                self.channels.margin(side % 2, margins[side], clearances.all_wide)
            });
        }
        if clearances.whole_steps && !(is_free && clearances.track_room) && (is_free || self.has_sites()) {
            self.fill_steps(block, &mut margins);
        }
        margins
    }

    pub fn padding(&self, problem: &Problem, clearances: Clearances) -> Padding {
        let padding = |block: &Block| {
            if block.role != Role::Macro || block.is_soft() {
                return Halo::default();
            }
            let margins = self.margins(block, clearances);
            let [left, bottom, right, top] =
                std::array::from_fn(|side| self.length(margins[side] - self.halo(block)[side]));
            Halo { left, bottom, right, top }
        };
        Padding(problem.blocks.iter().map(padding).collect())
    }

    /// The least margin along each axis of any macro that keeps its clearances.
    pub(super) fn least_margins(&self, problem: &Problem, clearances: Clearances) -> [i64; 2] {
        let is_free =
            |block: &&Block| block.role == Role::Macro && self.freedoms[block.module] != Freedom::AtEdge;
        let margins: Vec<Sides> =
            problem.blocks.iter().filter(is_free).map(|block| self.margins(block, clearances)).collect();
        per_axis(|k| margins.iter().map(|sides| sides[k].min(sides[k + 2])).min().unwrap_or(0))
    }

    /// Where no macro's halo may be, for the sake of the ports, of what is to be avoided, and of the metal of
    /// the macros that are fixed or `held`.
    pub(super) fn keepouts(&self, clearances: Clearances, held: &[Standing]) -> Vec<DbuRect> {
        let Self { frame, chip, .. } = *self;
        let clearance = ports::clearance(chip, frame.options) as f64 * clearances.ports;
        let avoided = chip.avoided.iter().copied().filter(|_| clearances.avoids);
        let fixed = chip.solids(frame.design).filter(|(_, module)| module.fixed);
        let fixed = fixed.filter_map(|(index, module)| Some((index, module.placement?)));
        let guard = |(module, Placement { rect, orientation }): Standing| {
            let margins = self.for_metal(module, clearances);
            let master = chip.master(module).filter(|master| master.outline.is_empty())?;
            let guarded = DbuRect::at([0; 2], master.size).with_margins(margins);
            let is_wider = margins != chip.margins(frame.design.modules()[module].halo);
            is_wider.then(|| guarded.placed(master.size, chip.covering(&rect).low, orientation))
        };
        let guards = fixed.chain(held.iter().copied()).filter_map(guard);
        ports::keepouts(chip, frame.design, clearance as i64)
            .into_iter()
            .chain(avoided)
            .chain(guards)
            .collect()
    }

    /// The problem in which the macros have these clearances, and what they are padded with.
    pub fn problem(&self, bare: &Problem, clearances: Clearances, held: &[Standing]) -> (Problem, Padding) {
        let padding = self.padding(bare, clearances);
        let mut problem = padding.problem(bare);
        let keepout = |rect: &DbuRect| Keepout { bounds: self.frame.chip_bounds(rect), group: None };
        problem.keepouts.extend(self.keepouts(clearances, held).iter().map(keepout));
        if clearances.shuns {
            self.shuns.close(&mut problem, self.frame);
        }
        if clearances.straps {
            let core = self.chip.within(&self.frame.outline);
            let inner = self.channels.clear_of_edges(&core, self.least_margins(bare, clearances));
            let keeps_off = |block: &&mut Block| {
                block.role == Role::Macro && self.freedoms[block.module] != Freedom::AtEdge
            };
            for block in problem.blocks.iter_mut().filter(keeps_off) {
                *block = block.confined(&self.frame.chip_bounds(&inner));
            }
        }
        if clearances.whole_steps
            && !clearances.track_room
            && self.grids.common.iter().any(|grid| grid.period > 1)
        {
            self.fit_to_steps(&mut problem);
        }
        (problem, padding)
    }

    /// The same, but macros that fit nowhere with them keep their regions.
    pub fn roomy(&self, bare: &Problem, clearances: Clearances, held: &[Standing]) -> (Problem, Padding) {
        let (mut problem, padding) = self.problem(bare, clearances, held);
        for (block, bare) in
            problem.blocks.iter_mut().zip(&bare.blocks).filter(|(block, _)| block.orientations.is_empty())
        {
            *block = Block { orientations: bare.orientations, region: bare.region, ..*block };
        }
        (problem, padding)
    }
}
