//! The floorplanner. It knows nothing of files, C or terminals.

pub(crate) mod cluster;
pub(crate) mod context;
pub(crate) mod flow;
pub(crate) mod global;
pub(crate) mod kernel;
pub(crate) mod legalize;
pub(crate) mod local;
pub(crate) mod problem;
