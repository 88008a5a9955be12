//! Which kind of run a job is.

use super::job::{Flow, Job, Outcome};
use super::{outline, related};
use crate::base::{control::Control, error::Result};

pub(crate) fn solve(job: &Job, control: &Control) -> Result<Outcome> {
    let is_from_scratch =
        matches!(job.flow, Flow::Full | Flow::Global) || (job.flow == Flow::Legalize && job.is_rough);
    match is_from_scratch && job.options.value("smallest_outline") {
        true => outline::solve(job, control),
        false => related::solve(job, control),
    }
}
