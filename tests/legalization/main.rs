//! The solver through the Rust API: every result is legal, or an honest error.

mod awkward_designs;
mod feasible;
mod in_place;
mod quality;
mod random_designs;
mod rules;
mod runs;
