//! The solver's entry point. A call becomes one request and one problem, and one table says which steps run.

mod candidates;
mod chip;
mod die;
mod filling;
mod finish;
mod hold;
mod modules;
mod outcome;
mod outline;
mod packing;
mod passes;
mod request;
mod routing;
mod state;
mod steps;

pub(crate) use candidates::solve;
pub(crate) use request::{Call, Outcome, Request, Spread};
