//! The handle that every interface wraps.

mod candidates;
mod constraints;
mod edit;
mod files;
mod floorplan;
mod run;
mod witness;

pub use floorplan::Floorplan;
