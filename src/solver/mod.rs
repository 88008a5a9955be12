//! The floorplanner. It knows nothing of files, C or terminals. Imports go up this list.

pub(crate) mod random;
pub(crate) mod sets;
pub(crate) mod tolerance;

pub(crate) mod cluster;
pub(crate) mod geometry;

pub(crate) mod kernel;

pub(crate) mod constraints;
pub(crate) mod objective;

pub(crate) mod term;

pub(crate) mod context;
pub(crate) mod parameters;
pub(crate) mod problem;

pub(crate) mod terms;

pub(crate) mod local;

pub(crate) mod global;

pub(crate) mod legalize;

pub(crate) mod fill;
pub(crate) mod route;

pub(crate) mod pack;
pub(crate) mod refine;
pub(crate) mod snap;

pub(crate) mod in_place;

pub(crate) mod macros;

pub(crate) mod run;
