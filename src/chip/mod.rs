//! Macro placement for LEF/DEF designs: from the files to modules and nets, through the solver, and back.

mod export;
mod fit;
mod floor;
mod import;
mod legalize;
mod loaded;
mod netlist;
mod original;
mod ports;
mod read;
mod regions;
mod search;
mod solve;
mod tracks;

pub(crate) use loaded::LoadedChip;
