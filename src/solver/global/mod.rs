//! Global floorplanning: blocks spread out as electric charges, against the pull of the objective.

mod charges;
mod descent;
mod electrostatics;
mod nesterov;
mod quadratic;
mod schedule;
mod trail;

pub(crate) use descent::{GlobalResult, crowding, floorplan};
