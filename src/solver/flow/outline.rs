//! Runs that choose the outline. A small design is searched with the outline as an unknown. A large one is
//! floorplanned in ever tighter outlines.

use std::time::Instant;

use super::job::{Flow, Job, Outcome};
use super::related::{self, if_legal};
use super::{result::Run, stills};
use crate::base::control::Control;
use crate::base::error::{Error, ErrorKind, Result, fail};
use crate::base::statistics::Statistics;
use crate::check::unmet;
use crate::model::{Design, Rect, Rules, Still};
use crate::solver::geometry::{Bounds, per_axis};
use crate::solver::joint::{self, Goal, Openness, Solution};
use crate::solver::problem::{Frame, Problem, lower, refute, refute_constraints, terms};
use crate::solver::{context::Context, parameters::Parameters};

/// The whitespace of each outline, as a share of the movable area: tighter ones while that pays, and looser
/// ones until one is legal.
const TIGHTER: [f64; 6] = [0.15, 0.09, 0.05, 0.025, 0.012, 0.006];
const LOOSER: [f64; 3] = [0.3, 0.7, 2.0];
/// The share by which an outline grows if rounding needs that.
const ROUNDING: f64 = 2e-10;

struct Chooser<'a> {
    job: &'a Job<'a>,
    context: Context<'a>,
    /// In an outline that has room for any solution.
    frame: &'a Frame<'a>,
    goal: Goal<'a>,
    open: Openness<'a>,
}

/// How far the fixed modules reach from the outline's corner.
fn fixed_reach(design: &Design) -> [f64; 2] {
    let (origin, fixed) = (
        Bounds::of(&design.outline()).low,
        design.modules().iter().filter(|module| module.fixed && !module.is_pad()),
    );
    let all = fixed
        .filter_map(|module| module.footprint())
        .fold(Bounds::EMPTY, |all, rect| all.union(&Bounds::of(&rect)));
    per_axis(|k| (all.high[k] - origin[k]).max(0.0))
}

fn resized(job: &Job, size: [f64; 2]) -> Design {
    let mut design = job.design.clone();
    design.resize(size, job.options.value("pads_follow"));
    design
}

impl Chooser<'_> {
    /// The user's size: whole sites, or else what is meant by a length that the solver has rounded.
    fn user_size(&self, size: [f64; 2]) -> [f64; 2] {
        let (size, fixed) = (size.map(|side| self.frame.user_length(side)), fixed_reach(self.job.design));
        let Some(sites) = self.frame.sites else {
            let meant = |k: usize| {
                [fixed[k], size[k].round()].into_iter().find(|near| (near / size[k] - 1.0).abs() < ROUNDING)
            };
            return per_axis(|k| meant(k).unwrap_or(size[k]));
        };
        let whole = |size: [f64; 2]| per_axis(|k| (size[k] / sites.size[k] - 1e-6).ceil() * sites.size[k]);
        let rounded = per_axis(|k| ((size[k] / sites.size[k]).round() * sites.size[k]).max(fixed[k]));
        let [width, height] = whole(rounded);
        whole([width.max(height * self.open.aspects[0]), height.max(width / self.open.aspects[1])])
    }

    fn stills(&self, found: &[Solution]) -> Vec<Still> {
        let still = |solution: &Solution| {
            let design = &resized(self.job, self.user_size(solution.size));
            let frame = Frame::new(design, self.job.options).with_unit(self.frame.user_length(1.0));
            stills::of_solution(&frame, self.goal.problem, solution)
        };
        joint::milestones(found).into_iter().filter(|_| self.context.parameters.record).map(still).collect()
    }

    fn jointly(&self) -> Result<Option<Outcome>> {
        let (clock, (found, is_timed_out)) = (Instant::now(), joint::search(&self.goal, &[], &self.context)?);
        let legal = found.iter().filter(|solution| solution.is_legal());
        for (solution, growth) in legal.flat_map(|solution| [(solution, 1.0), (solution, 1.0 + ROUNDING)]) {
            let size = self.user_size(solution.size).map(|side| side * growth);
            let design = &resized(self.job, size);
            let (job, frame) =
                (&Job { design, flow: Flow::Full, ..*self.job }, Frame::new(design, self.job.options));
            let (frame, problem) = (frame.with_unit(self.frame.user_length(1.0)), self.goal.problem.clone());
            let run = Run {
                job,
                frame,
                problem,
                context: self.context,
                statistics: Statistics::default(),
                stills: Vec::new(),
            };
            if let Some(placements) = run.exact(&run.frame.modules, &solution.layout)? {
                let statistics = Statistics {
                    wirelength: design.wirelength(&placements),
                    legalize_seconds: clock.elapsed().as_secs_f64(),
                    timed_out: f64::from(u8::from(is_timed_out)),
                    ..run.statistics
                };
                return Ok(Some(Outcome {
                    placements,
                    statistics,
                    outline: Some(size),
                    stills: self.stills(&found),
                    ..Outcome::default()
                }));
            }
        }
        Ok(None)
    }

    /// An ordinary run in one outline, and what its result costs.
    fn within(&self, whitespace: f64, flow: Flow) -> Result<(Outcome, f64)> {
        let aspect = self.open.likely_aspect(self.goal.problem);
        let size = self.user_size(self.open.with_room(self.goal.problem, whitespace, aspect));
        let (design, weight) = (&resized(self.job, size), self.open.area_weight);
        let outcome =
            related::solve(&Job { design, flow, candidates: None, ..*self.job }, self.context.control)?;
        let unmet =
            unmet(Rules::new(design, None, self.job.options), |index| Some(outcome.placements[index]));
        let cost = (1.0 - weight) * outcome.statistics.wirelength.max(f64::MIN_POSITIVE).ln()
            + weight * (size[0] * size[1]).ln()
            + unmet.iter().map(|(_, percent)| percent / 100.0).sum::<f64>();
        Ok((Outcome { outline: Some(size), warnings: Vec::new(), ..outcome }, cost))
    }

    fn by_steps(&self) -> Result<Outcome> {
        let legal = |whitespace| {
            Ok(if_legal(self.within(whitespace, Flow::Full))?
                .filter(|(outcome, _)| outcome.failure.is_none()))
        };
        let Some(mut best) = legal(TIGHTER[0])? else {
            let [looser @ .., loosest] = LOOSER;
            let found = looser.into_iter().find_map(|whitespace| legal(whitespace).transpose());
            return found.unwrap_or_else(|| self.within(loosest, Flow::Full)).map(|(outcome, _)| outcome);
        };
        for whitespace in &TIGHTER[1..] {
            match legal(*whitespace) {
                Ok(Some(next)) if next.1 < best.1 => best = next,
                Ok(_) => break,
                Err::<_, Error>(error) if error.kind() == ErrorKind::TimeLimit => {
                    best.0.statistics.timed_out = 1.0
                }
                Err(error) => return Err(error),
            }
        }
        Ok(best.0)
    }
}

pub(super) fn solve(job: &Job, control: &Control) -> Result<Outcome> {
    let Job { design, options, .. } = *job;
    let aspects: [f64; 2] = ["outline_min_aspect", "outline_max_aspect"].map(|name| options.value(name));
    if aspects[0] > aspects[1] {
        fail!(
            InvalidArgument,
            "outline_min_aspect is {}, above outline_max_aspect of {}",
            aspects[0],
            aspects[1]
        );
    }
    let movable = || design.modules().iter().filter(|module| !module.fixed);
    if movable().next().is_none() {
        fail!(InvalidArgument, "smallest_outline needs a module that can move");
    }
    let (origin, reach) = (Bounds::of(&design.outline()).low, fixed_reach(design));
    let closed = movable().filter_map(|module| module.fence).chain(design.blockages().iter().copied());
    let ground = closed
        .map(|rect| (rect.right() - origin[0]).max(rect.top() - origin[1]))
        .fold(reach[0].max(reach[1]), f64::max);
    let area: f64 = movable().map(|module| module.footprint_size().iter().product::<f64>()).sum();
    let row: f64 = movable()
        .map(|module| {
            module.footprint_size().iter().sum::<f64>() + options.size("site").map_or(0.0, |(x, y)| x + y)
        })
        .sum();
    let unit = (area * aspects[0].max(aspects[1].recip()).max(1.0)).sqrt().max(reach[0]).max(reach[1]);
    let mut widest = design.clone();
    widest.resize([(ground + row + 2.0 * unit) * aspects[0].max(aspects[1].recip()).max(1.0); 2], false);
    let frame = &Frame::new(&widest, options).with_unit(unit);
    let problem = &lower(frame, None);
    refute(problem, frame, control)?;
    refute_constraints(problem, frame, None, false)?;
    let problem_in = |size: [f64; 2]| match options.value("pads_follow") {
        true => {
            let design = resized(job, size.map(|side| side * unit));
            Problem {
                objective: terms::objective(&Frame::new(&design, options).with_unit(unit)),
                ..problem.cut_to(size)
            }
        }
        false => problem.cut_to(size),
    };
    let reach = frame.covering(&Rect::new(origin[0], origin[1], reach[0], reach[1])).high;
    let least = problem
        .blocks
        .iter()
        .fold(reach, |least, block| per_axis(|k| least[k].max(block.region.low[k] + block.least_size()[k])));
    let open =
        Openness { aspects, area_weight: options.value("area_weight"), least, problem_in: &problem_in };
    let context = Context {
        parameters: &Parameters::new(options),
        control,
        wirelength_unit: Some(frame.wirelength_unit()),
    };
    let goal = Goal { problem, open: Some(open), base: 0.0, home: None, is_part: false };
    let chooser = Chooser { job, context, frame, goal, open };
    if job.flow == Flow::Global {
        return chooser.within(TIGHTER[0], Flow::Global).map(|(outcome, _)| outcome);
    }
    let outcome = if problem.blocks.len() <= joint::MAX_BLOCKS { chooser.jointly()? } else { None };
    outcome.map_or_else(|| chooser.by_steps(), Ok)
}
