//! The handle that every interface wraps.

mod constraints;
mod edit;
mod files;
mod floorplan;
mod run;
mod witness;

pub use floorplan::Floorplan;
