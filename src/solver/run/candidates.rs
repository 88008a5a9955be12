//! A call from its request to its results: one, or several that are really different.

use super::request::{Call, Outcome, Request};
use super::{die::Die, passes::best_pass};
use crate::base::control::Control;
use crate::base::error::{ErrorKind, Result};
use crate::model::{Candidate, ModuleId, Placement};
use crate::solver::random::Random;

/// Two floorplans are really different if their modules are this far apart in the mean, each counting for at
/// most 1.
const DIFFERENT: f64 = 0.2;
/// What another orientation counts for, where a way of the module's own side counts 1.
const REORIENTED: f64 = 0.5;
/// The seeds that are tried for each candidate, at most.
const SEEDS_EACH: usize = 2;

fn are_different(request: &Request, first: &[Placement], second: &[Placement]) -> bool {
    let is_chosen = |&index: &usize| {
        let is_cluster = request.chip.is_some_and(|chip| chip.is_cluster(ModuleId(index as u32)));
        !request.design.modules()[index].fixed && !is_cluster && request.may_go_anywhere(index)
    };
    let difference = |index: usize| {
        let [a, b] = [first[index], second[index]];
        let ((ax, ay), (bx, by)) = (a.rect.center(), b.rect.center());
        let way = ((ax - bx).abs() + (ay - by).abs()) / a.rect.area().sqrt();
        (way + if a.orientation == b.orientation { 0.0 } else { REORIENTED }).min(1.0)
    };
    let differences: Vec<f64> = (0..first.len()).filter(is_chosen).map(difference).collect();
    differences.iter().sum::<f64>() > DIFFERENT * differences.len() as f64
}

/// The best of the outcomes that are alike, each by its number; the best first.
fn distinct(request: &Request, outcomes: &[Outcome]) -> Vec<usize> {
    let mut ranked: Vec<usize> = (0..outcomes.len()).filter(|&at| outcomes[at].failure.is_none()).collect();
    ranked.sort_by_key(|&at| outcomes[at].score);
    let mut kept: Vec<usize> = Vec::new();
    for at in ranked {
        if kept
            .iter()
            .all(|&other| are_different(request, &outcomes[at].placements, &outcomes[other].placements))
        {
            kept.push(at);
        }
    }
    kept
}

/// Adds the outcomes of further seeds to that of the caller's, until enough are different.
fn with_further_seeds(
    request: &Request,
    first: Outcome,
    wanted: usize,
    control: &Control,
) -> Result<Vec<Outcome>> {
    let mut outcomes = vec![first];
    let mut random = Random::new(request.options.value("seed"));
    let mut options = request.options.clone();
    while wanted > 1 && outcomes.len() < SEEDS_EACH * wanted && distinct(request, &outcomes).len() < wanted {
        options.set("seed", &(random.seed() >> 1).to_string())?;
        match best_pass(&Request { options: &options, spread: None, ..*request }, &control.muted()) {
            Err(error) if error.kind() == ErrorKind::TimeLimit && outcomes[0].failure.is_none() => {
                outcomes.iter_mut().for_each(|outcome| outcome.statistics.timed_out = 1.0);
                break;
            }
            outcome => outcomes.push(outcome?),
        }
    }
    Ok(outcomes)
}

pub(crate) fn solve(request: &Request, control: &Control) -> Result<Outcome> {
    if request.call == Call::Evaluate || (request.call == Call::Legalize && !request.is_rough) {
        request.needs_positions()?;
    }
    let wanted: usize = request.options.value("candidates");
    let mut outcomes = match request.chip.filter(|_| request.is_open()) {
        Some(chip) => {
            let die = Die::smallest(request, chip, control)?;
            let mut outcomes =
                with_further_seeds(&die.request(request), die.outcome.clone(), wanted, control)?;
            outcomes.retain(|outcome| die.is_served_by(outcome));
            outcomes.iter_mut().for_each(|outcome| outcome.design = Some(die.design.clone()));
            outcomes
        }
        None => match best_pass(request, control)? {
            first if first.spread.is_some() || first.is_evaluation => return Ok(first),
            first => with_further_seeds(request, first, wanted, control)?,
        },
    };
    let mut kept = distinct(request, &outcomes);
    kept.truncate(wanted);
    let candidate = |(number, &at): (usize, &usize)| {
        let Outcome { design, placements, routes, statistics, given_up, warnings, .. } = &mut outcomes[at];
        statistics.candidate = number as f64;
        Candidate {
            outline: design.as_ref().unwrap_or(request.design).outline(),
            placements: placements.clone(),
            routes: routes.clone(),
            statistics: *statistics,
            given_up: given_up.clone(),
            warnings: warnings.clone(),
        }
    };
    let candidates: Vec<Candidate> = kept.iter().enumerate().map(candidate).collect();
    let mut best = outcomes.swap_remove(kept.first().copied().unwrap_or(0));
    if (1..wanted).contains(&kept.len()) {
        best.warnings.push(format!("only {} of {wanted} candidates are really different", kept.len()));
    }
    Ok(Outcome { candidates, ..best })
}
