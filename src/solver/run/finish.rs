//! From what the steps leave to the outcome of a run.

use super::request::{Origin, Outcome, Spread};
use super::{routing::routing_fault, state::Run};
use crate::base::error::{Error, ErrorKind, Result, fail};
use crate::check::violations;
use crate::model::{Placement, place_floating_pads};
use crate::solver::constraints::Constraints;
use crate::solver::geometry::{Layout, Pose, per_axis};
use crate::solver::in_place::{Given, legalize_in_place};
use crate::solver::local::unmirror;
use crate::solver::problem::{Attempt, Frame, Problem, Score};
use crate::solver::snap::{Jam, jam_error, make_exact, remove_rounding, snap_to_sites};
use crate::solver::{context::Context, tolerance::OVERLAP};

/// How often rows that rounding has made too long are broken up.
const MAX_UNJAMMING: usize = 30;
/// The attempts that get their turn, if rounding spoils the better ones.
const SNAPPED: usize = 16;
/// Costs that differ by less are the same but for rounding.
const SAME_COST: f64 = 1e-9;
/// The score of a failure is at least this far from legal.
const LEAST_FAULT: f64 = f64::MIN_POSITIVE;

/// What snapping gives, unless the run is stopped.
enum Snapping {
    Exact,
    Jammed(Jam),
    Failed(Error),
}

/// A layout of `lengthened` with the areas of `problem`. What a soft block gained to leave a jam stays free.
fn with_own_areas(layout: &[Pose], lengthened: &Problem, problem: &Problem) -> Layout {
    let mut layout = layout.to_vec();
    for (pose, (longer, own)) in layout.iter_mut().zip(lengthened.blocks.iter().zip(&problem.blocks)) {
        if longer.area > own.area {
            let size = pose.size.map(|side| side * (own.area / longer.area).sqrt());
            pose.center = per_axis(|k| pose.center[k] - (pose.size[k] - size[k]) / 2.0);
            pose.size = size;
        }
    }
    layout
}

impl Run<'_> {
    pub(super) fn rough_outcome(&mut self) -> Outcome {
        self.follow(&self.starts[0].rough.clone());
        let size = self.current.outline.size();
        let is_open = self.problem.open.is_some();
        let (placements, design) = self.in_outline(size, |frame| {
            (frame.placements(&self.starts[0].rough.layout), is_open.then(|| frame.design.clone()))
        });
        let starts = std::mem::take(&mut self.starts);
        let spread = Spread { starts, size, design: is_open.then(|| self.request.design.clone()) };
        Outcome { placements, design, spread: Some(spread), ..Outcome::default() }
    }

    /// The placements of a layout. A module whose block has not moved keeps its own, to the bit; a bound one
    /// only with `keeps_bound`, as it may then miss a line that others were moved to.
    fn placements(&self, frame: &Frame, layout: &[Pose], keeps_bound: bool) -> Vec<Placement> {
        let mut placements = frame.placements(layout);
        if self.origin != Origin::Given {
            return placements;
        }
        let modules = frame.design.modules();
        let mut is_faulty = vec![false; modules.len()];
        for fault in violations(frame.rules(), |index| modules[index].placement) {
            is_faulty[fault.module.index()] |= fault.other.is_none() && fault.constraint.is_none();
        }
        for (index, (block, pose)) in self.problem.blocks.iter().zip(layout).enumerate() {
            if is_faulty[block.module] || (!keeps_bound && self.problem.constraints.binds(index)) {
                continue;
            }
            let made = placements[block.module];
            // A soft module with area to spare would not fit the box of its block.
            let fits = |own: &Placement| own.rect.area() <= made.rect.area() * (1.0 + 1e-12);
            let is_same = |own: &Placement| frame.pose(block, own) == *pose && fits(own);
            placements[block.module] = modules[block.module].placement.filter(is_same).unwrap_or(made);
        }
        placements
    }

    /// Makes the placements exactly legal, which are so but for rounding. No time limit stops this.
    fn snap(
        &self,
        frame: &Frame,
        constraints: &Constraints,
        placements: &mut [Placement],
    ) -> Result<Snapping> {
        let control = &self.context.control.without_deadline();
        let mut snap = || {
            if let Some(sites) = &frame.sites {
                snap_to_sites(frame.rules(), sites, constraints, &frame.modules, placements, control)?;
            }
            // On sites the constraints hold in whole units, and these last bits do not matter to them.
            let constraints = if frame.sites.is_some() { &constraints.replaced([]) } else { constraints };
            let jam = make_exact(frame.rules(), constraints, &frame.modules, placements, control)?;
            match violations(frame.rules(), |index| Some(placements[index])).first() {
                Some(fault) if jam.is_none() => {
                    fail!(NoLegalResult, "no legal floorplan was found: {}", fault.message)
                }
                _ => Ok(jam),
            }
        };
        match snap() {
            Ok(jam) => Ok(jam.map_or(Snapping::Exact, Snapping::Jammed)),
            Err(error) if error.kind() == ErrorKind::NoLegalResult => Ok(Snapping::Failed(error)),
            Err(error) => Err(error),
        }
    }

    /// Breaks up the rows of a jam: in each, the smallest free block grows a trifle. Returns whether it
    /// could.
    fn unjam(
        &self,
        problem: &mut Problem,
        layout: &mut Layout,
        jam: &Jam,
        context: &Context,
    ) -> Result<bool> {
        let mut has_grown = false;
        for (row, _) in &jam.rows {
            let free = row.iter().copied().filter(|&block| !problem.constraints.names(block));
            let smallest =
                |&block: &usize| (problem.blocks[block].is_soft(), problem.blocks[block].area.to_bits());
            let Some(index) = free.min_by_key(smallest) else { continue };
            let block = problem.blocks[index].lengthened(&layout[index], jam.axis);
            if block.orientations.is_empty() {
                return Ok(false);
            }
            layout[index] = block.pose_like(&layout[index]);
            problem.blocks[index] = block;
            has_grown = true;
        }
        if !has_grown {
            return Ok(false);
        }
        let given = Given { layout, is_free: &vec![false; layout.len()], seeks: &|_| false };
        let attempt = legalize_in_place(problem, &given, context, &mut self.random())?;
        let is_legal = attempt.is_legal();
        *layout = attempt.layout;
        Ok(is_legal)
    }

    /// The exactly legal placements of a legal attempt, or else those that came nearest with their fault.
    fn exact(
        &self,
        frame: &Frame,
        attempt: &Attempt,
        unjammings: usize,
    ) -> Result<(Vec<Placement>, Option<Error>)> {
        let problem = &*self.problem_of(attempt);
        let mut layout = attempt.layout.clone();
        if self.is_from_scratch() && self.context.parameters.reorient {
            unmirror(problem, &mut layout);
        }
        let mut lengthened = None;
        for round in 0.. {
            let own = with_own_areas(&layout, lengthened.as_ref().unwrap_or(problem), problem);
            let mut placements = self.placements(frame, &own, round == 0);
            let failure = match self.snap(frame, &problem.constraints, &mut placements)? {
                Snapping::Exact => None,
                _ if round == 0 && self.origin == Origin::Given && !problem.constraints.is_empty() => {
                    continue;
                }
                Snapping::Failed(error) => Some(error),
                Snapping::Jammed(jam) => {
                    let problem = lengthened.get_or_insert_with(|| problem.clone());
                    if round < unjammings && self.unjam(problem, &mut layout, &jam, &self.context)? {
                        continue;
                    }
                    Some(jam_error(frame.design, &frame.modules, &jam))
                }
            };
            return Ok((placements, failure));
        }
        unreachable!("the rounds are limited")
    }

    /// The outcome of one attempt. An open outline is larger by the factor `growth`.
    fn outcome_of(&self, attempt: &Attempt, growth: f64, unjammings: usize) -> Result<Outcome> {
        let user_size = self.problem.open.as_ref().map(|open| open.user_size(self.frame, attempt.size));
        let design = user_size.and_then(|size| self.resized(size.map(|side| side * growth)));
        let frame = &self.frame.resized(design.as_ref().unwrap_or(self.request.design));
        let (placements, failure) = match attempt.is_legal() {
            true => self.exact(frame, attempt, unjammings)?,
            false => {
                let placements = frame.without_dust(&self.placements(frame, &attempt.layout, true));
                let failure = frame.stuck(&self.problem_of(attempt), &attempt.layout, &placements);
                (placements, Some(failure))
            }
        };
        let routes = if failure.is_none() { self.routes(frame, &placements)? } else { Vec::new() };
        let failure = failure.or_else(|| routing_fault(frame, &placements, &routes));
        let cost = attempt.score.cost - attempt.forgone + frame.forgone(&placements);
        let fault = if failure.is_some() { attempt.score.fault.max(LEAST_FAULT) } else { 0.0 };
        Ok(Outcome {
            placements,
            routes,
            design,
            score: Score {
                fault,
                cost,
                overflow: if failure.is_some() { attempt.score.overflow } else { 0.0 },
                ..attempt.score
            },
            failure,
            ..Outcome::default()
        })
    }

    pub(super) fn snapped_outcome(&mut self) -> Result<Outcome> {
        let ranked = self.ranked();
        // An open outline gives way to rounding, where a fixed one has its rows broken up.
        let tries: &[(f64, usize)] = match self.problem.open {
            Some(_) => &[(1.0, 0), (1.0 + OVERLAP, 0), (1.0, MAX_UNJAMMING)],
            None => &[(1.0, MAX_UNJAMMING)],
        };
        let legal = ranked.iter().filter(|attempt| attempt.is_legal()).take(SNAPPED);
        let mut result = None;
        for (attempt, &(growth, unjammings)) in
            legal.flat_map(|attempt| std::iter::repeat(*attempt).zip(tries))
        {
            // Rounding can spoil a layout or its preferences, but cannot make it better than it promised.
            if result.as_ref().is_some_and(|(_, best): &(_, Outcome)| {
                best.failure.is_none() && best.score.cost <= attempt.score.cost + SAME_COST
            }) {
                break;
            }
            let outcome = self.outcome_of(attempt, growth, unjammings)?;
            result = result.filter(|(_, best)| best.score <= outcome.score).or(Some((attempt, outcome)));
        }
        let (attempt, outcome) = match result {
            Some(result) => result,
            None => (ranked[0], self.outcome_of(ranked[0], 1.0, 0)?),
        };
        self.statistics.displacement = self.displacement(&attempt.layout, 0..attempt.layout.len());
        Ok(outcome)
    }

    /// How far some blocks are from home, in the mean and in the user's units.
    fn displacement(&self, layout: &[Pose], blocks: impl ExactSizeIterator<Item = usize>) -> f64 {
        let Some(home) = &self.home else { return 0.0 };
        let count = blocks.len().max(1) as f64;
        self.frame
            .user_length(blocks.fold(0.0, |sum, block| sum + layout[block].distance(&home[block])) / count)
    }

    pub(super) fn macros_outcome(&mut self) -> Result<Outcome> {
        let rough = self.macros.arrangements.swap_remove(0);
        let mut placed = match self.macros.best.take().expect("the macros were cleared") {
            Ok(placed) => placed,
            Err(failure) => {
                let score = Score { fault: LEAST_FAULT, ..Score::default() };
                return Ok(Outcome {
                    placements: self.frame.without_dust(&self.macro_placements(&rough)),
                    score,
                    failure: Some(failure),
                    ..Outcome::default()
                });
            }
        };
        self.home = Some(rough);
        let layout = self.frame.layout(&self.problem.blocks, &placed.placements);
        self.statistics.displacement =
            self.displacement(&layout, self.macros.selection.moving.iter().copied());
        place_floating_pads(self.request.design, &mut placed.placements);
        remove_rounding(self.frame.rules(), &mut placed.placements, self.context.control)?;
        if let Some(fault) = violations(self.frame.rules(), |index| Some(placed.placements[index])).first() {
            fail!(NoLegalResult, "no legal floorplan was found: {}", fault.message);
        }
        let clearances =
            self.macros.held.as_ref().map_or(placed.clearances, |(_, kept)| kept.and(placed.clearances));
        let warnings = self.request.chip.into_iter().flat_map(|chip| clearances.warnings(chip)).collect();
        Ok(Outcome { placements: placed.placements, score: placed.score, warnings, ..Outcome::default() })
    }

    /// Whether the run began with a placement that the checker accepts.
    pub(super) fn was_legal(&self) -> bool {
        let given = |index: usize| self.request.design.modules()[index].placement;
        self.origin == Origin::Settled
            || (self.origin == Origin::Given && violations(self.frame.rules(), given).is_empty())
    }

    /// For a placement that the checker accepts.
    pub(super) fn kept_outcome(&self) -> Result<Outcome> {
        let outcome = self.without_rounding()?;
        let routes = self.kept_routes(&outcome.placements, false)?;
        Ok(Outcome { failure: routing_fault(self.frame, &outcome.placements, &routes), routes, ..outcome })
    }

    /// It stays accepted even where rounding cannot be undone.
    fn without_rounding(&self) -> Result<Outcome> {
        let mut given = self.request.design.placements()?;
        place_floating_pads(self.request.design, &mut given);
        let mut parted = given.clone();
        let is_parted = remove_rounding(self.frame.rules(), &mut parted, self.context.control)?;
        let is_legal = |placements: &[Placement]| {
            violations(self.frame.rules(), |index| Some(placements[index])).is_empty()
        };
        let keeps_constraints =
            self.problem.constraints.is_empty() || self.request.chip.is_some() || self.frame.sites.is_some();
        // Parting alone could open the last bit between modules that are to abut.
        let mut joined = given.clone();
        if parted != given
            && !keeps_constraints
            && let Snapping::Exact = self.snap(self.frame, &self.problem.constraints, &mut joined)?
        {
            return Ok(Outcome { placements: joined, ..Outcome::default() });
        }
        if is_parted && is_legal(&parted) {
            return Ok(Outcome { placements: parted, ..Outcome::default() });
        }
        // A chip's macros are legal in database units.
        let warning =
            "the placement is kept, but modules overlap by rounding errors and have no room to part";
        let warnings = self.request.chip.is_none().then(|| warning.into()).into_iter().collect();
        Ok(Outcome { placements: given, warnings, ..Outcome::default() })
    }

    pub(super) fn scored_outcome(&self) -> Result<Outcome> {
        let placements = match self.macros.arrangements.first() {
            Some(layout) => self.macro_placements(layout),
            None => self.request.design.placements()?,
        };
        let routes = self.kept_routes(&placements, true)?;
        Ok(Outcome { placements, routes, is_evaluation: true, ..Outcome::default() })
    }
}
