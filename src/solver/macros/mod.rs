//! The stages for macros among standard cells, and what a chip asks of them besides legality.

mod arrange;
mod audit;
mod channels;
mod clearances;
mod escape;
mod figures;
mod grids;
mod legalize;
mod ports;
mod room;
mod rows;
mod selection;
mod shuns;
mod snap;
mod stubs;
mod style;
mod tracks;

pub(crate) use arrange::{Arranger, arrange};
pub(crate) use audit::Audit;
pub(crate) use clearances::Clearances;
pub(crate) use legalize::{ADVICE, Legalizer};
pub(crate) use room::Room;
pub(crate) use selection::Selection;
