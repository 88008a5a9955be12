//! The handle that every interface wraps.

mod baseline;
mod candidates;
mod constraints;
mod edit;
mod files;
mod floorplan;
mod hand_off;
mod run;
mod witness;

pub use floorplan::Floorplan;
