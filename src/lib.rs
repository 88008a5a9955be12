//! A fixed-outline floorplanner: it places hard and soft rectangular modules in an outline, with no
//! overlap and short wires.
//!
//! ```
//! use pef::{Floorplan, Module, Pin, Rect};
//!
//! let mut plan = Floorplan::new(Rect::new(0.0, 0.0, 100.0, 80.0))?;
//! let ram = plan.add_module(Module::hard("ram", 40.0, 30.0))?;
//! let cpu = plan.add_module(Module::soft("cpu", 2400.0, 0.5, 2.0))?;
//! plan.add_net("bus", 1.0, &[Pin::at_center(ram), Pin::at_center(cpu)])?;
//! plan.run(&mut ())?;
//! assert!(plan.violations().is_empty());
//! # Ok::<(), pef::Error>(())
//! ```

mod api;
mod base;
mod check;
mod chip;
#[doc(hidden)] // For this package's tests; the promise is the C header.
pub mod ffi;
mod io;
mod model;
mod plan;
mod solver;
#[cfg(test)]
#[path = "../tests/unit/mod.rs"]
mod unit;

pub use api::Floorplan;
pub use base::VERSION;
pub use base::control::{LogLevel, Monitor, Progress, Stage};
pub use base::error::{Error, ErrorKind, Result};
pub use base::options::{OptionInfo, OptionKind, options};
pub use base::statistics::{StatisticInfo, statistics};
pub use check::{Violation, ViolationKind};
pub use io::Format;
pub use model::{Axis, Constraint, ConstraintKind, Edges, Length, Line, Polygon, Route};
pub use model::{Halo, Module, ModuleId, Net, NetId, Orientation, Orientations, Pin, Placement, Rect, Shape};
