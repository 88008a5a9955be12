//! Macro placement for LEF/DEF designs: from the files to modules and nets, through the solver, and back.

mod bound;
mod channels;
mod clearances;
mod export;
mod fit;
mod floor;
mod import;
mod legalize;
mod loaded;
mod macros;
mod netlist;
mod obstacles;
mod original;
mod ports;
mod read;
mod regions;
mod routing;
mod rows;
mod search;
mod snap;
mod solve;
mod style;
mod tracks;

pub(crate) use loaded::LoadedChip;
