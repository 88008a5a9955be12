//! The problem as the user states it, in the user's unit of length.

mod design;
mod geometry;
mod module;
mod net;
mod orientation;

pub(crate) use design::Design;
pub use geometry::{Placement, Rect};
pub use module::{Halo, Module, ModuleId, Shape};
pub use net::{Net, NetId, Pin};
pub use orientation::{Orientation, Orientations};
