//! The C interface. `include/pef.h` is generated from it, so the doc comments speak to C programmers.
//!
//! Every unsafe function here has the one contract that the header opens with: a pointer is null, or
//! valid for what its type and count say. Null and misaligned pointers are refused before any is read.
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

mod arguments;
mod handle;

// The header follows the order of these groups.
mod lifecycle;
mod status;

mod geometry;
mod module;
mod modules;
mod nets;

mod run;

mod callbacks;
mod candidates;
mod check;
mod constraints;
mod files;
mod options;
mod preferences;
mod progress;
mod tags;

mod polygons;

mod buses;

pub use handle::pef_floorplan;
pub use {buses::*, polygons::*};
pub use {callbacks::*, candidates::*, check::*, constraints::*, files::*, geometry::*, lifecycle::*};
pub use {module::*, modules::*, nets::*, options::*, preferences::*, progress::*, run::*, status::*};
