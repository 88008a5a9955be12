//! The single-precision inner loops on the grid of bins.

pub(crate) mod dct;
pub(crate) mod density;
pub(crate) mod field;
pub(crate) mod grid;
pub(crate) mod poisson;
pub(crate) mod pressure;
pub(crate) mod series;
pub(crate) mod simd;
