//! The floorplanner. It knows nothing of files, C or terminals. Imports go up this list.

pub(crate) mod cluster;
pub(crate) mod geometry;
pub(crate) mod random;

pub(crate) mod kernel;

pub(crate) mod objective;

pub(crate) mod relations;

pub(crate) mod context;
pub(crate) mod parameters;
pub(crate) mod problem;

pub(crate) mod local;

pub(crate) mod global;

pub(crate) mod joint;
pub(crate) mod legalize;

pub(crate) mod snap;

pub(crate) mod flow;
