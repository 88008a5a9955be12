//! The solver through the Rust API: every result is legal, or an honest error.

mod buses;
mod candidates;
mod combinations;
mod constraints;
mod crossed;
mod editing;
mod guides_pads_and_paths;
mod incremental;
mod legality;
mod outline;
mod planning;
mod quality;
mod refusals;
mod runs;
#[path = "../support/mod.rs"]
mod support;
