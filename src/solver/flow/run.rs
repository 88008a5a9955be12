//! One run: the stages that its job needs.

use std::time::Instant;

use super::job::{Flow, Job, Outcome};
use super::result::Run;
use super::scratch::{Candidates, Finish};
use super::{advice, in_place, scratch};
use crate::base::control::{Control, Stage};
use crate::base::{error::Result, statistics::Statistics};
use crate::check::violations;
use crate::solver::problem::{Frame, lower, refute, refute_constraints};
use crate::solver::{context::Context, global::GlobalResult, parameters::Parameters, random::Random};
use crate::solver::{geometry::Pose, legalize::Attempt};

impl Run<'_> {
    pub fn spread(&mut self) -> Result<Candidates> {
        let clock = Instant::now();
        let candidates = scratch::spread(&self.problem, &self.context)?;
        self.statistics.global_seconds = clock.elapsed().as_secs_f64();
        Ok(candidates)
    }

    pub fn note_global(&mut self, rough: &GlobalResult) {
        self.statistics.global_wirelength = self.frame.wirelength(&rough.layout);
        self.statistics.global_overlap = self.problem.overlap(&rough.layout);
        self.statistics.global_iterations = rough.iterations as f64;
        self.keep_global_stills(rough);
    }

    pub fn note_displacement(&mut self, from: &[Pose], to: &[Pose]) {
        let total: f64 = from.iter().zip(to).map(|(from, to)| from.distance(to)).sum();
        self.statistics.displacement = self.frame.user_length(total / from.len() as f64);
    }

    fn finish(&mut self, candidates: &Candidates) -> Result<Attempt> {
        let Finish { best: attempt, rough, pushed, unrefined } =
            scratch::finish(&self.problem, candidates, &self.context, &mut self.statistics)?;
        self.note_global(&rough);
        self.keep_still(Stage::Legalize, "Pushed apart", &pushed);
        if let Some(layout) = unrefined.filter(|layout| *layout != pushed) {
            self.keep_still(Stage::Legalize, "Rearranged", &layout);
        }
        self.note_displacement(&rough.layout, &attempt.layout);
        Ok(attempt)
    }

    fn legalize_in_place(&mut self) -> Result<Attempt> {
        let (Self { problem, context, .. }, clock) = (&*self, Instant::now());
        let (poses, given, random) = (self.poses(), self.given(), &mut Random::new(context.parameters.seed));
        if given.iter().all(Option::is_none) {
            let candidates = self.spread()?;
            return self.finish(&candidates);
        }
        let is_free: Vec<bool> = given.iter().map(Option::is_none).collect();
        let mut start = in_place::complete(problem, &given, random);
        let mut attempt = in_place::legalize_in_place(problem, &start, &is_free, context, random)?;
        if given != poses {
            // A released block stays, unless moving it pays for what it pushes aside and shortens the wires.
            let stay = in_place::complete(problem, &poses, random);
            let stayed = in_place::legalize_in_place(problem, &stay, &is_free, context, random)?;
            let wires = |attempt: &Attempt| problem.objective.value(&attempt.layout);
            if stayed.rank() <= attempt.rank() || (stayed.is_legal() && wires(&stayed) <= wires(&attempt)) {
                (start, attempt) = (stay, stayed);
            }
        }
        self.statistics.legalize_seconds = clock.elapsed().as_secs_f64();
        self.keep_still(Stage::Legalize, "As given", &start);
        self.note_displacement(&start, &attempt.layout);
        Ok(attempt)
    }

    pub fn place(&mut self) -> Result<Outcome> {
        let Job { design, flow, candidates, released, is_rough, .. } = *self.job;
        let is_settled = || {
            (flow == Flow::Legalize || released.is_empty())
                && violations(self.rules(), |index| design.modules()[index].placement).is_empty()
        };
        let attempt = match (flow, candidates) {
            _ if self.problem.blocks.is_empty() => return self.keep(),
            (Flow::Global, _) => {
                let candidates = self.spread()?;
                self.note_global(&candidates.0[0].0);
                let placements = self.frame.placements(&candidates.0[0].0.layout);
                return Ok(Outcome { placements, candidates: Some(candidates), ..Outcome::default() });
            }
            (Flow::Full, _) => self.spread().and_then(|candidates| self.finish(&candidates))?,
            (Flow::Legalize, Some(candidates)) => self.finish(candidates)?,
            (Flow::Legalize, None) if is_rough => {
                let random = &mut Random::new(self.context.parameters.seed);
                let layout = in_place::complete(&self.problem, &self.poses(), random);
                self.finish(&Candidates(vec![(
                    GlobalResult { layout, ..Default::default() },
                    random.seed(),
                )]))?
            }
            _ if is_settled() => return self.keep(),
            _ => self.legalize_in_place()?,
        };
        if attempt.is_legal() {
            return self.conclude(attempt.layout);
        }
        let failure = Some(advice::stuck(&self.problem, &self.frame, &attempt.layout));
        Ok(Outcome { placements: self.placements(&attempt.layout), failure, ..Outcome::default() })
    }
}

/// Lowers the design, refuses it if it cannot fit, and has `place` do the rest.
pub(super) fn run(
    job: &Job,
    control: &Control,
    place: impl FnOnce(&mut Run) -> Result<Outcome>,
) -> Result<Outcome> {
    if job.flow == Flow::Legalize && !job.is_rough {
        job.design.placements()?;
    }
    let frame = Frame::new(job.design, job.options);
    let mut problem = lower(&frame, None);
    refute(&problem, &frame, control)?;
    refute_constraints(&problem, &frame, None, true)?;
    problem.merge_obstacles();
    let parameters = &Parameters::new(frame.options);
    let context = Context { parameters, control, wirelength_unit: Some(frame.wirelength_unit()) };
    context.check()?;
    let mut run = Run { job, frame, problem, context, statistics: Statistics::default(), stills: Vec::new() };
    let mut outcome = place(&mut run)?;
    outcome.statistics =
        Statistics { wirelength: job.design.wirelength(&outcome.placements), ..run.statistics };
    outcome.stills.splice(..0, run.stills);
    outcome.warnings.extend(advice::costly(&run.problem, &run.frame, &outcome.statistics));
    Ok(outcome)
}
