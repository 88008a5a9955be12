//! Tests of the library's private parts. `src/lib.rs` mounts them, so `cargo test --lib` runs them.

mod checker;
mod geometry;
mod kernels;
mod legalizer;
mod objective;
mod snapping;

use crate::base::control::supervise;
use crate::base::error::Result;
use crate::base::options::Options;
use crate::solver::context::Context;
use crate::solver::parameters::{Effort, Parameters};

/// Runs a stage with the default options.
fn in_context<T: Send>(work: impl FnOnce(&Context) -> Result<T> + Send) -> T {
    let options = Options::default();
    let parameters = &Parameters::new(&options, Effort::Default);
    supervise(&options, &mut (), |control| work(&Context { parameters, control, wirelength_unit: None }))
        .unwrap()
}
