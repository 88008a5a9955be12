//! The problem as the user states it, in the user's unit of length.

mod alignment;
mod candidate;
mod chip;
mod constraint;
mod constraints;
mod dbu;
mod design;
mod floating;
mod geometry;
mod journal;
mod metal;
mod module;
mod net;
mod netlist;
mod orientation;
mod removal;
mod rule;
mod sites;

pub(crate) use alignment::Alignment;
pub(crate) use candidate::Candidate;
pub(crate) use chip::{Chip, Layer, MAX_COORDINATE, Master, Region};
pub use constraint::{Axis, Constraint, ConstraintKind, Edges, Line};
pub(crate) use dbu::{DbuPoint, DbuRect, polygon_rects, tile_polygon};
pub(crate) use design::Design;
pub(crate) use floating::place_floating_pads;
pub use geometry::{Placement, Rect};
pub(crate) use journal::{Baseline, Journal, Moves, Still};
pub(crate) use metal::{Metal, Usage, Wiring};
pub use module::{Halo, Module, ModuleId, Shape};
pub use net::{Net, NetId, Pin};
pub use orientation::{Orientation, Orientations};
pub(crate) use rule::{Boundary, Rule, Rules};
pub(crate) use sites::Sites;
