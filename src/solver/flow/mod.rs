//! The solver's entry point: which stages serve each call, in which order.

mod advice;
mod in_place;
mod job;
mod refine;
mod result;
mod run;
mod scratch;

pub(crate) use job::{Flow, Job, Outcome};
pub(crate) use run::solve;
pub(crate) use scratch::Candidates;
