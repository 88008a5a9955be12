//! The solver's entry point: which stages serve each call, in which order.

mod advice;
mod in_place;
mod job;
mod outline;
mod refine;
mod related;
mod result;
mod run;
mod scratch;
mod solve;
mod stills;

pub(crate) use job::{Flow, Job, Outcome};
pub(crate) use related::{bound_solutions, hold_bound, if_legal};
pub(crate) use scratch::Candidates;
pub(crate) use solve::solve;
