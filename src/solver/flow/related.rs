//! Runs in a given outline. With constraints, a small design is searched as a whole. In a large one the bound
//! modules are placed first, and the others around them as around fixed ones.

use std::time::Instant;

use super::job::{Flow, Job, Outcome};
use super::{advice, in_place, result::Run, run::run, stills};
use crate::base::control::{Control, Stage};
use crate::base::error::{Error, ErrorKind, Result};
use crate::check::{ViolationKind, unmet, violations};
use crate::model::{Design, ModuleId, Placement};
use crate::solver::geometry::{Layout, Pose};
use crate::solver::joint::{self, Goal, Solution};
use crate::solver::problem::{Problem, Window, terms};
use crate::solver::{context::Context, random::Random};

/// The solutions for a part that get their turn, if rounding spoils the better ones.
const SNAPPED: usize = 32;

/// What the joint search found for the bound blocks alone, as whole layouts with the others as in `rough`,
/// and whether time ran out. With `base`, `rough` is where the blocks should stay, and that is the wires'
/// objective.
pub(crate) fn bound_solutions(
    problem: &Problem,
    rough: &[Pose],
    base: Option<f64>,
    context: &Context,
) -> Result<(Vec<Solution>, bool)> {
    let members = problem.relations.blocks();
    let Window { problem, layout } =
        Window::new(problem, rough, problem.outline, &members, problem.obstacles.clone());
    let goal = Goal {
        problem: &problem,
        open: None,
        base: base.unwrap_or(0.0),
        home: base.map(|_| &layout[..]),
        is_part: true,
    };
    let (mut found, is_timed_out) = joint::search(&goal, std::slice::from_ref(&layout), context)?;
    found.truncate(SNAPPED);
    for solution in &mut found {
        let part = std::mem::replace(&mut solution.layout, rough.to_vec());
        members.iter().zip(part).for_each(|(&block, pose)| solution.layout[block] = pose);
    }
    Ok((found, is_timed_out))
}

/// The design without constraints, and with the modules that they bind fixed at `placements`.
pub(crate) fn hold_bound(design: &Design, placements: &[Placement]) -> Result<Design> {
    let mut held = design.clone();
    held.clear_constraints();
    held.fix_at((0..placements.len()).filter(|&index| design.is_bound(ModuleId(index as u32))), placements)?;
    Ok(held)
}

/// Gives `Ok(None)` for a result that is not legal.
pub(crate) fn if_legal<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if matches!(error.kind(), ErrorKind::NoLegalResult | ErrorKind::Infeasible) => Ok(None),
        result => result.map(Some),
    }
}

impl Run<'_> {
    /// The placements of a layout in which the `movable` modules are exactly legal, unless rounding is in the
    /// way.
    pub fn exact(&self, movable: &[usize], layout: &[Pose]) -> Result<Option<Vec<Placement>>> {
        let mut placements = self.placements(layout);
        for set in self.problem.relations.equal_sets() {
            let modules: Vec<usize> = set.iter().map(|member| member.module.index()).collect();
            self.job.design.share_sizes(&modules, &mut placements);
        }
        let jam = if_legal(self.snap(movable, &mut placements))?;
        Ok(matches!(jam, Some(None)).then_some(placements))
    }

    fn first_exact<'s>(
        &self,
        movable: &[usize],
        found: &'s [Solution],
    ) -> Result<Option<(Vec<Placement>, &'s Solution)>> {
        for solution in found.iter().filter(|solution| solution.is_legal()) {
            if let Some(placements) = self.exact(movable, &solution.layout)? {
                return Ok(Some((placements, solution)));
            }
        }
        Ok(None)
    }

    fn bound_modules(&self) -> Vec<usize> {
        self.problem.relations.blocks().into_iter().map(|block| self.frame.modules[block]).collect()
    }

    /// Places the others, with the bound modules at `placements`.
    fn around(&mut self, placements: &[Placement], flow: Flow) -> Result<Option<Outcome>> {
        let design = &hold_bound(self.job.design, placements)?;
        let job = Job { design, flow, candidates: None, is_rough: false, ..*self.job };
        let outcome = if_legal(run(&job, self.context.control, |run| run.place()))?;
        let outcome = outcome.filter(|outcome| outcome.failure.is_none());
        if let Some(Outcome { statistics, .. }) = &outcome {
            self.statistics.timed_out = self.statistics.timed_out.max(statistics.timed_out);
            self.statistics.displacement += statistics.displacement;
        }
        Ok(outcome.map(|outcome| Outcome { warnings: Vec::new(), ..outcome }))
    }

    /// The design's placements, if the bound modules can stay as they are.
    fn resting(&self, given: &[Option<Pose>]) -> Result<Option<Vec<Placement>>> {
        let (modules, bound) = (self.job.design.modules(), self.bound_modules());
        let placement = |index: usize| bound.binary_search(&index).ok().and(modules[index].placement);
        let is_resting = self.problem.relations.blocks().into_iter().all(|block| given[block].is_some())
            && violations(self.rules(), placement).iter().all(|fault| fault.kind == ViolationKind::Unplaced)
            && (self.job.flow == Flow::Legalize || unmet(self.rules(), placement).is_empty());
        let mut placements: Vec<Placement> =
            modules.iter().map(|module| module.placement.unwrap_or_default()).collect();
        let is_exact = is_resting && matches!(if_legal(self.snap(&bound, &mut placements))?, Some(None));
        Ok(is_exact.then_some(placements))
    }

    /// With `base`, the one layout of `roughs` is where the blocks should stay.
    fn search(&mut self, problem: &Problem, roughs: &[Layout], base: Option<f64>) -> Result<Outcome> {
        let context = if base.is_some() { self.context.silent() } else { self.context };
        let mut least_bad = None;
        if base.is_some() {
            self.keep_still(Stage::Legalize, "As given", &roughs[0]);
        }
        if problem.blocks.len() <= joint::MAX_BLOCKS {
            let home = base.map(|_| &roughs[0][..]);
            let goal = Goal { problem, open: None, base: base.unwrap_or(0.0), home, is_part: false };
            let (found, is_timed_out) = joint::search(&goal, roughs, &context)?;
            self.statistics.timed_out = f64::from(u8::from(is_timed_out));
            for solution in joint::milestones(&found).into_iter().filter(|_| context.parameters.record) {
                self.stills.push(stills::of_solution(&self.frame, problem, solution));
            }
            if let Some((placements, solution)) = self.first_exact(&self.frame.modules, &found)? {
                self.note_displacement(&roughs[0], &solution.layout);
                return Ok(Outcome { placements, ..Outcome::default() });
            }
            least_bad = found.into_iter().next();
        }
        if (1..problem.blocks.len()).contains(&self.bound_modules().len()) || least_bad.is_none() {
            let (found, is_timed_out) = bound_solutions(problem, &roughs[0], base, &context.silent())?;
            self.statistics.timed_out = f64::from(u8::from(is_timed_out));
            if let Some((placements, solution)) = self.first_exact(&self.bound_modules(), &found)? {
                self.note_displacement(&roughs[0], &solution.layout);
                if let Some(outcome) =
                    self.around(&placements, if base.is_some() { self.job.flow } else { Flow::Full })?
                {
                    return Ok(outcome);
                }
            }
            least_bad = least_bad.or(found.into_iter().next());
        }
        let least_bad = least_bad.expect("a search finds something");
        let clearer =
            if least_bad.is_legal() { None } else { self.without_overlap(problem, &least_bad.layout)? };
        if let Some(layout) = &clearer
            && let Some(placements) = self.exact(&self.frame.modules, layout)?
        {
            return Ok(Outcome { placements, ..Outcome::default() });
        }
        Ok(self.failed(&clearer.unwrap_or(least_bad.layout)))
    }

    /// A layout near `start` that gives up constraints rather than overlap. It shows which of them are at
    /// fault.
    fn without_overlap(&self, problem: &Problem, start: &[Pose]) -> Result<Option<Layout>> {
        if problem.blocks.len() > joint::MAX_BLOCKS {
            return Ok(None);
        }
        let problem = &Problem { relations: problem.relations.softened(), ..problem.clone() };
        let mut parameters = *self.context.parameters;
        parameters.joint.patience = 1;
        let context = Context { parameters: &parameters, ..self.context.silent() };
        let goal = Goal { problem, open: None, base: 0.0, home: None, is_part: false };
        let (found, _) = joint::search(&goal, &[start.to_vec()], &context)?;
        Ok(found.into_iter().next().filter(Solution::is_legal).map(|solution| solution.layout))
    }

    fn failed(&self, layout: &[Pose]) -> Outcome {
        let placements = self.placements(layout);
        let faults = violations(self.rules(), |index| Some(placements[index]));
        let advice = "try a larger outline, effort high or another seed, or make some constraints \
            preferred. The option keep_failed leaves the placement to look at";
        let error = |cause: &str| {
            Error::new(ErrorKind::NoLegalResult, format!("no legal floorplan was found: {cause}"))
        };
        let failure = match faults.iter().min_by_key(|fault| fault.constraint.is_none()) {
            Some(fault) if fault.constraint.is_none() && !self.problem.is_legal(layout) => {
                advice::stuck(&self.problem, &self.frame, layout)
            }
            Some(fault) => error(&format!("{}; {advice}", fault.message)),
            None => error(
                "the constraints leave no room for rounding: give fixed modules in them a little play to \
                 the outline and to one another, or use lengths that doubles hold exactly",
            ),
        };
        Outcome { placements, failure: Some(failure), ..Outcome::default() }
    }

    fn place_related(&mut self) -> Result<Outcome> {
        let (Job { flow, candidates, is_rough, .. }, given) = (*self.job, self.given());
        let start = in_place::complete(&self.problem, &given, &mut Random::new(self.context.parameters.seed));
        let (wired, own) = (
            self.problem.clone(),
            (flow == Flow::Full || given.iter().all(Option::is_none)).then(|| self.spread()).transpose()?,
        );
        let clock = Instant::now();
        let outcome = match own.as_ref().or(candidates.filter(|_| flow == Flow::Legalize)) {
            Some(candidates) => {
                self.note_global(&candidates.0[0].0);
                self.search(
                    &wired,
                    &candidates.0.iter().map(|(rough, _)| rough.layout.clone()).collect::<Vec<_>>(),
                    None,
                )?
            }
            None if flow == Flow::Legalize && is_rough => self.search(&wired, &[start], None)?,
            None => match self
                .resting(&given)?
                .map(|placements| self.around(&placements, flow))
                .transpose()?
                .flatten()
            {
                Some(outcome) => outcome,
                None => {
                    let is_free: Vec<bool> = given.iter().map(Option::is_none).collect();
                    let problem = wired
                        .with(wired.blocks.clone(), terms::displacement(&wired, &start, &is_free, |_| true));
                    let base = terms::displacement_base(&wired, &start);
                    self.search(&problem, &[start], Some(base))?
                }
            },
        };
        self.statistics.legalize_seconds = clock.elapsed().as_secs_f64();
        Ok(outcome)
    }
}

pub(super) fn solve(job: &Job, control: &Control) -> Result<Outcome> {
    run(job, control, |run| match job.flow == Flow::Global || run.problem.relations.blocks().is_empty() {
        true => run.place(),
        false => run.place_related(),
    })
}
