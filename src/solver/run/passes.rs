//! The passes of a run, each through all of its steps. Most runs need one.

use super::request::{Call, Outcome, Request};
use super::state::Run;
use crate::base::control::Control;
use crate::base::error::{ErrorKind, Result};
use crate::solver::macros::Room;
use crate::solver::parameters::{Effort, Parameters};
use crate::solver::problem::{
    Frame, Problem, lower, lower_buses, lower_open, refute, refute_buses, refute_constraints,
    refute_least_sizes,
};
use crate::solver::{context::Context, terms};

#[derive(Clone, Copy, PartialEq)]
struct Pass {
    effort: Effort,
    has_preferences: bool,
}

fn run(request: &Request, pass: Pass, control: &Control) -> Result<Outcome> {
    let Request { design, chip, options, cluster_scale, .. } = *request;
    let mut frame = Frame::new(design, chip, options);
    frame.has_preferences = pass.has_preferences;
    frame.cluster_scale = cluster_scale;
    let frame = &if request.is_open() { frame.opened()? } else { frame };
    let lowered = if request.is_open() { lower_open(frame) } else { lower(frame) };
    let mut problem = Problem { terms: terms::of(frame), ..lowered };
    problem.buses = lower_buses(frame, &problem);
    let room = chip.map(|chip| Room::new(frame, chip, &mut problem)).transpose()?;
    let places = request.call != Call::Evaluate;
    if places {
        refute_least_sizes(design, request.is_open())?;
    }
    // A chip's cells need not fit, and its macros are looked at with each of their clearances.
    if places && chip.is_none() {
        refute(&problem, frame, control)?;
        problem.merge_obstacles();
    }
    if places {
        refute_constraints(&problem, frame)?;
        problem.buses.iter().try_for_each(|buses| refute_buses(buses, frame))?;
    }
    let parameters = &Parameters::new(options, pass.effort);
    let context = Context { parameters, control, wirelength_unit: Some(frame.wirelength_unit()) };
    context.check()?;
    Run::new(request, frame, &problem, room.as_ref(), context).complete()
}

/// Preferences never cost legality, and a time limit that is enough for low effort without them is enough for
/// any run. So such passes back the one that was asked for: before it under a time limit, and else after it.
pub(super) fn best_pass(request: &Request, control: &Control) -> Result<Outcome> {
    let has_preferences = request.design.constraints().iter().any(|constraint| constraint.weight.is_some());
    let asked = Pass { effort: Effort::of(request.options), has_preferences };
    let plain = Pass { has_preferences: false, ..asked };
    let mut passes = match request.options.value::<f64>("time_limit") > 0.0 {
        _ if request.call == Call::Evaluate => vec![asked],
        true => vec![Pass { effort: Effort::Low, ..plain }, plain, asked],
        false => vec![asked, plain],
    };
    passes.dedup();
    let mut best: Option<Outcome> = None;
    let mut seconds = [0.0; 3];
    for pass in passes {
        let has_result = best.as_ref().is_some_and(|best| best.failure.is_none());
        if has_result && pass != asked {
            continue;
        }
        let outcome = match run(request, pass, &if pass == asked { control.clone() } else { control.muted() })
        {
            Err(error) if error.kind() == ErrorKind::TimeLimit && has_result => {
                best.iter_mut().for_each(|best| best.statistics.timed_out = 1.0);
                break;
            }
            outcome => outcome?,
        };
        let statistics = outcome.statistics;
        let spent = [statistics.global_seconds, statistics.legalize_seconds, statistics.refine_seconds];
        seconds = std::array::from_fn(|stage| seconds[stage] + spent[stage]);
        // Starts are not results, and the next call is to go on from those that were asked for.
        let is_better = |best: &Outcome| outcome.score <= best.score || outcome.spread.is_some();
        let mut better = best.take().filter(|best| !is_better(best)).unwrap_or(outcome);
        better.statistics.timed_out = better.statistics.timed_out.max(statistics.timed_out);
        best = Some(better);
    }
    let mut best = best.expect("the first pass has an outcome");
    let statistics = &mut best.statistics;
    [statistics.global_seconds, statistics.legalize_seconds, statistics.refine_seconds] = seconds;
    Ok(best)
}
