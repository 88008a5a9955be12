//! The handle that every interface wraps.

mod edit;
mod files;
mod floorplan;
mod run;

pub use floorplan::Floorplan;
