//! The solver's entry point: which stages serve each call, in which order.

mod in_place;
pub(crate) mod refine;
mod scratch;

use std::time::Instant;

use crate::base::control::{Control, Stage};
use crate::base::error::{Result, fail};
use crate::base::{options::Options, statistics::Statistics};
use crate::check;
use crate::model::{Design, ModuleId, Placement};
use crate::solver::geometry::{Layout, Pose};
use crate::solver::problem::{Frame, Problem, lower, refute};
use crate::solver::{context::Context, global::GlobalResult, parameters::Parameters};

pub(crate) use scratch::Candidates;

/// Which call is being served.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flow {
    Full,
    Global,
    Legalize,
    Incremental,
}

#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub design: &'a Design,
    pub options: &'a Options,
    pub flow: Flow,
    /// What `Flow::Global` left, if the design has not changed since.
    pub candidates: Option<&'a Candidates>,
    pub released: &'a [ModuleId],
}

pub(crate) struct Outcome {
    /// One per module; legal unless the flow is `Global`.
    pub placements: Vec<Placement>,
    pub statistics: Statistics,
    /// Present after `Flow::Global`.
    pub candidates: Option<Candidates>,
}

struct Run<'a> {
    job: &'a Job<'a>,
    frame: Frame<'a>,
    problem: Problem,
    context: Context<'a>,
    statistics: Statistics,
}

impl Run<'_> {
    fn spread(&mut self) -> Result<Candidates> {
        let clock = Instant::now();
        let candidates = scratch::spread(&self.problem, &self.context)?;
        self.statistics.global_seconds = clock.elapsed().as_secs_f64();
        Ok(candidates)
    }

    fn note_global(&mut self, rough: &GlobalResult) {
        self.statistics.global_wirelength = self.frame.wirelength(&rough.layout);
        self.statistics.global_overlap = self.problem.overlap(&rough.layout);
        self.statistics.global_iterations = rough.iterations as f64;
    }

    fn note_displacement(&mut self, from: &[Pose], to: &[Pose]) {
        let total: f64 = from.iter().zip(to).map(|(from, to)| from.distance(to)).sum();
        self.statistics.displacement = self.frame.user_length(total / from.len() as f64);
    }

    fn finish(&mut self, candidates: &Candidates) -> Result<Layout> {
        let Some((layout, rough)) =
            scratch::finish(&self.problem, candidates, &self.context, &mut self.statistics)?
        else {
            return self.give_up(&candidates.0[0].0.layout);
        };
        self.note_global(rough);
        self.note_displacement(&rough.layout, &layout);
        Ok(layout)
    }

    fn legalize_in_place(&mut self) -> Result<Layout> {
        let is_released = |block: usize| {
            let id = ModuleId(self.frame.modules[block] as u32);
            self.job.flow == Flow::Incremental && self.job.released.binary_search(&id).is_ok()
        };
        let blocks = self.problem.blocks.iter().enumerate();
        let given: Vec<Option<Pose>> = blocks
            .map(|(index, block)| self.frame.pose(index, block).filter(|_| !is_released(index)))
            .collect();
        if given.iter().all(Option::is_none) {
            let candidates = self.spread()?;
            return self.finish(&candidates);
        }
        let clock = Instant::now();
        let (start, legal) = in_place::legalize_in_place(&self.problem, &given, &self.context)?;
        let Some(legal) = legal else { return self.give_up(&start) };
        self.statistics.legalize_seconds = clock.elapsed().as_secs_f64();
        self.statistics.fallbacks = legal.fallbacks as f64;
        self.note_displacement(&start, &legal.layout);
        Ok(legal.layout)
    }

    fn give_up(&self, layout: &[Pose]) -> Result<Layout> {
        let share = 100.0 * self.problem.movable_area() / self.problem.free_area(&self.problem.outline);
        let largest = (0..layout.len()).max_by_key(|&block| self.problem.blocks[block].area.to_bits());
        let name = largest.map_or("", |block| &self.frame.module(block).name);
        let count = layout.len();
        fail!(
            NoLegalResult,
            "no legal floorplan was found: the {count} movable modules fill {share:.1}% of the free area, \
             but their shapes would not pack (the largest is '{name}'); try a larger outline, more \
             orientations or another seed"
        )
    }

    /// The placements that the flow asks for, and what `Flow::Global` leaves for later.
    fn place(&mut self) -> Result<(Vec<Placement>, Option<Candidates>)> {
        let Job { design, flow, candidates, released, .. } = *self.job;
        let is_settled = || {
            (flow == Flow::Legalize || released.is_empty())
                && check::violations(design, None, |index| design.modules()[index].placement).is_empty()
        };
        let layout = match (flow, candidates) {
            _ if self.problem.blocks.is_empty() => Vec::new(),
            (Flow::Global, _) => {
                let candidates = self.spread()?;
                self.note_global(&candidates.0[0].0);
                return Ok((self.frame.placements(&candidates.0[0].0.layout), Some(candidates)));
            }
            (Flow::Full, _) => self.spread().and_then(|candidates| self.finish(&candidates))?,
            (Flow::Legalize, Some(candidates)) => self.finish(candidates)?,
            _ if is_settled() => return Ok((design.placements()?, None)),
            _ => self.legalize_in_place()?,
        };
        Ok((self.frame.placements(&layout), None))
    }
}

pub(crate) fn solve(job: &Job, control: &Control) -> Result<Outcome> {
    let clock = Instant::now();
    if job.flow == Flow::Legalize {
        job.design.placements()?;
    }
    let frame = Frame::new(job.design, job.options);
    let problem = lower(&frame, None);
    refute(&problem, &frame)?;
    let parameters = &Parameters::new(frame.options);
    let context = Context { parameters, control, wirelength_unit: Some(frame.wirelength_unit()) };
    context.check()?;
    let mut run = Run { job, frame, problem, context, statistics: Statistics::default() };
    let (placements, candidates) = run.place()?;
    let faults = || {
        if job.flow == Flow::Global {
            Vec::new()
        } else {
            check::violations(job.design, None, |index| Some(placements[index]))
        }
    };
    let (faults, wirelength) = rayon::join(faults, || job.design.wirelength(&placements));
    if let Some(fault) = faults.first() {
        fail!(NoLegalResult, "no legal floorplan was found: {}", fault.message);
    }
    match job.flow {
        Flow::Global => control.progress(Stage::Global, 1.0, wirelength, run.statistics.global_overlap),
        _ => control.progress(Stage::Refine, 1.0, wirelength, 0.0),
    }
    let statistics =
        Statistics { wirelength, total_seconds: clock.elapsed().as_secs_f64(), ..run.statistics };
    Ok(Outcome { placements, statistics, candidates })
}
