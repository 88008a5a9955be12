//! Arranges macros among clusters of standard cells.

mod arranger;
mod banks;
mod channels;
mod contacts;
mod level;
mod moves;
mod nets;
mod relax;
mod search;
mod style;
mod tidy;
mod trials;

pub(crate) use arranger::Arranger;
pub(crate) use search::arrange;
pub(crate) use style::Style;
