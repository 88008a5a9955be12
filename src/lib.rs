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

mod arrange;
mod check;
mod chip;
mod cluster;
mod context;
mod control;
mod engine;
mod error;
#[doc(hidden)] // For this package's tests; the promise is the C header.
pub mod ffi;
mod floorplan;
mod formats;
mod global;
mod kernel;
mod lefdef;
mod legalize;
mod limits;
mod model;
mod options;
mod problem;
mod refine;
mod search;
mod statistics;
mod text;

pub use check::{Violation, ViolationKind};
pub use control::{LogLevel, Monitor, Progress, Stage};
pub use error::{Error, ErrorKind, Result};
pub use floorplan::Floorplan;
pub use formats::Format;
pub use model::{Halo, Module, ModuleId, Net, NetId, Orientation, Orientations, Pin, Placement, Rect, Shape};
pub use options::{OptionInfo, OptionKind, options};
pub use statistics::{StatisticInfo, statistics};

/// The version of the library, as `major.minor.patch`.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
