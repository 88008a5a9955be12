//! The solver through the Rust API: every result is legal, or an honest error.

mod awkward_designs;
mod constrained;
mod constraints;
mod editing;
mod feasible;
mod in_place;
mod planted;
mod preferences;
mod quality;
mod random_designs;
mod refusals;
mod rules;
mod runs;
mod sites;
mod smallest_outline;
