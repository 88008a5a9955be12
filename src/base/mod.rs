//! What every other folder uses: errors, limits, options, statistics and the line to the caller.

pub(crate) mod control;
pub(crate) mod error;
pub(crate) mod figure;
pub(crate) mod guest;
pub(crate) mod limits;
pub(crate) mod options;
pub(crate) mod statistics;

/// The version of the library, as `major.minor.patch`.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
