//! From rough positions of the macros to legal ones in whole database units, with as many of their clearances
//! as there is room for.

use super::clearances::{Clearances, Rung};
use super::room::{Room, Standing};
use super::{ports, selection::Selection, snap::Snapper};
use crate::base::error::{Error, ErrorKind, Result, fail};
use crate::check::{ViolationKind, violations};
use crate::model::Placement;
use crate::solver::constraints::Constraint;
use crate::solver::geometry::{Layout, Pose};
use crate::solver::in_place::{Given, legalize_in_place};
use crate::solver::objective::ObjectiveBuilder;
use crate::solver::problem::{Problem, Window, refute, refute_constraints};
use crate::solver::{context::Context, random::Random, terms};

/// What ends the message of a failure, unless there is better advice.
pub(crate) const ADVICE: &str = ": try smaller halos or a larger core";
/// Halvings in the search for the clearance that fits in front of ports.
const PORT_STEPS: i32 = 8;

/// Legal placements, and whether they are free of stubs.
struct Legal {
    placements: Vec<Placement>,
    serves_straps: bool,
}

pub(crate) struct Legalizer<'a> {
    room: &'a Room<'a>,
    /// The moving macros, without nets.
    alone: Window,
    snapper: Snapper<'a>,
    layout: Layout,
    placements: &'a [Placement],
    held: Vec<Standing>,
    seeks: &'a (dyn Fn(&Constraint) -> bool + Sync),
    context: Context<'a>,
}

impl<'a> Legalizer<'a> {
    /// `placements` has one for each module. `seeks` is that of a run in place.
    pub fn new(
        room: &'a Room<'a>,
        whole: &'a Problem,
        selection: &Selection,
        placements: &'a [Placement],
        seeks: &'a (dyn Fn(&Constraint) -> bool + Sync),
        context: &Context<'a>,
    ) -> Self {
        let layout = room.frame.layout(&whole.blocks, placements);
        let mut alone =
            Window::of(whole, &layout, |block| selection.moves(block), |block| selection.holds(block));
        let problem = &mut alone.problem;
        let is_there = |block: usize| selection.moves(block) || selection.holds(block);
        let is_whole = |each: &&Constraint| whole.constraints.is_within(each.number, is_there);
        problem.constraints =
            problem.constraints.replaced(problem.constraints.all.iter().filter(is_whole).cloned());
        // A macro's move counts as much as the wires on it would lose.
        problem.rest = whole.objective.value(&layout) / problem.mean_pull();
        problem.objective = ObjectiveBuilder::new(selection.moving.len()).finish();
        problem.terms = terms::of_constraints().into();
        let snapper = Snapper::new(room, whole, selection, placements);
        let held = selection.standing(whole, placements);
        Self { room, alone, snapper, layout, placements, held, seeks, context: context.silent() }
    }

    /// Moves the macros as little as it can.
    pub fn legalize(&self) -> Result<(Vec<Placement>, Clearances)> {
        let mut cause = String::new();
        let mut tried = Vec::new();
        for Rung { mut clearances, persists } in Clearances::ladder() {
            // Most rungs give up something that the design does not have.
            let (problem, padding) = self.room.problem(&self.alone.problem, clearances, &self.held);
            let regions: Vec<_> = problem.blocks.iter().map(|block| block.region).collect();
            let demands = (padding, regions, problem.obstacles, problem.keepouts, persists);
            if tried.contains(&demands) {
                continue;
            }
            tried.push(demands);
            let mut best = match self.attempt(clearances, persists)? {
                Ok(legal) => legal,
                Err(error) => {
                    cause = error.to_string();
                    continue;
                }
            };
            // A full line of macros has no room to widen a channel, unless one of them leaves it.
            let wide = Clearances { all_wide: true, ..clearances };
            if clearances.straps
                && !best.serves_straps
                && let Ok(legal @ Legal { serves_straps: true, .. }) = self.attempt(wide, false)?
            {
                best = legal;
                clearances = wide;
            }
            let keepouts = |ports: f64| self.room.keepouts(Clearances { ports, ..clearances }, &self.held);
            let has_ports = keepouts(1.0) != keepouts(clearances.ports);
            let unshifted = best.placements.clone();
            for step in (1..=PORT_STEPS).filter(|_| has_ports) {
                let wider = Clearances { ports: clearances.ports + 0.5f64.powi(step), ..clearances };
                if let Ok(legal) = self.attempt(wider, false)?
                    && self.has_only_shifted(&unshifted, &legal.placements, wider.ports)
                {
                    best = legal;
                    clearances = wider;
                }
            }
            let ports = if has_ports { clearances.ports } else { 1.0 };
            let wire_room = if self.room.has_wide_buses() { clearances.wire_room } else { 1.0 };
            return Ok((
                best.placements,
                Clearances { straps: best.serves_straps, ports, wire_room, ..clearances },
            ));
        }
        fail!(
            NoLegalResult,
            "the area is enough, but the macros with their halos could not be packed into the core \
             ({cause}){ADVICE}"
        )
    }

    /// Whether the macros have only made way for this share of the ports' clearance. A part of it is not
    /// worth their order.
    fn has_only_shifted(&self, before: &[Placement], after: &[Placement], share: f64) -> bool {
        let Room { frame, chip, .. } = *self.room;
        let clearance = share * chip.microns(ports::clearance(chip, frame.options));
        self.alone.problem.blocks.iter().all(|block| {
            let [old, new] = [before, after].map(|placements| placements[block.module].rect);
            (new.x - old.x).abs() <= clearance + old.width / 2.0
                && (new.y - old.y).abs() <= clearance + old.height / 2.0
        })
    }

    /// The placements with these clearances, or else why there are none.
    fn attempt(&self, clearances: Clearances, persists: bool) -> Result<Result<Legal>> {
        let mut parameters = *self.context.parameters;
        parameters.legalize.persists = persists;
        match self
            .separate(clearances, &Context { parameters: &parameters, ..self.context })
            .and_then(|layout| self.snap(&layout, clearances))
        {
            Err(error) if !matches!(error.kind(), ErrorKind::NoLegalResult | ErrorKind::Infeasible) => {
                Err(error)
            }
            result => Ok(result),
        }
    }

    /// Removes the overlap. Macros that different places are closed to go group by group, those with the
    /// least room first.
    fn separate(&self, clearances: Clearances, context: &Context) -> Result<Layout> {
        let (problem, padding) = self.room.problem(&self.alone.problem, clearances, &self.held);
        let blocks = &problem.blocks;
        let mut layout: Layout = padding
            .add(&self.alone.layout)
            .iter()
            .zip(blocks)
            .map(|(pose, block)| block.pose_like(pose))
            .collect();
        let mut order: Vec<usize> = (0..blocks.len()).collect();
        order.sort_by_key(|&block| self.alone.problem.blocks[block].region.area().to_bits());
        let mut done: Vec<u32> = Vec::new();
        for group in order.into_iter().map(|block| blocks[block].group) {
            if done.contains(&group) {
                continue;
            }
            done.push(group);
            let is_done = |block: usize| done.contains(&blocks[block].group);
            let mut part = Window::of(&problem, &layout, |block| blocks[block].group == group, is_done);
            let own = &mut part.problem;
            let is_due = |each: &&Constraint| problem.constraints.is_within(each.number, is_done);
            own.constraints = own.constraints.replaced(own.constraints.all.iter().filter(is_due).cloned());
            own.rest = problem.rest;
            let closed =
                own.keepouts.drain(..).filter(|keepout| keepout.group.is_none_or(|other| other == group));
            own.obstacles.extend(
                closed
                    .map(|keepout| keepout.bounds.intersection(&problem.outline))
                    .filter(|inside| inside.area() > 0.0),
            );
            refute(own, self.room.frame, self.context.control)?;
            refute_constraints(own, self.room.frame)?;
            own.merge_obstacles();
            let given =
                Given { layout: &part.layout, is_free: &vec![false; part.layout.len()], seeks: self.seeks };
            let random = &mut Random::new(self.context.parameters.seed);
            let attempt = legalize_in_place(&part.problem, &given, context, random)?;
            if !attempt.is_legal() {
                // The placement that a failed run keeps is the one that it has tried to make legal.
                let frame = self.room.frame;
                fail!(
                    NoLegalResult,
                    "{}",
                    frame.faults(&part.problem, &attempt.layout, &frame.without_dust(self.placements))
                );
            }
            part.write(&attempt.layout, &mut layout);
        }
        Ok(padding.strip(&layout))
    }

    fn snap(&self, moving: &[Pose], clearances: Clearances) -> Result<Legal> {
        let frame = self.room.frame;
        let mut layout = self.layout.clone();
        self.alone.write(moving, &mut layout);
        let moved = frame.placements(&layout);
        let mut placements = self.placements.to_vec();
        self.alone.problem.blocks.iter().for_each(|block| placements[block.module] = moved[block.module]);
        let constraints = &self.alone.problem.constraints;
        let serves_straps = self.snapper.snap(
            &mut placements,
            constraints,
            &self.room.keepouts(clearances, &self.held),
            clearances.shuns,
            self.context.control,
        )?;
        let faults = violations(frame.rules(), |index| self.snapper.knows(index).then(|| placements[index]));
        let is_own = |number: usize| constraints.all.iter().any(|each| each.number == number);
        match faults
            .into_iter()
            .find(|fault| fault.kind != ViolationKind::Unplaced && fault.constraint.is_none_or(is_own))
        {
            Some(fault) => Err(Error::new(ErrorKind::NoLegalResult, fault.message)),
            None => Ok(Legal { placements, serves_straps }),
        }
    }
}
