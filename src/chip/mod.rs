//! LEF/DEF designs: from the files to modules and nets, and back.

mod export;
mod fit;
mod floor;
mod import;
mod loaded;
mod macros;
mod netlist;
mod obstacles;
mod original;
mod read;
mod regions;
mod routing;
mod rows;

pub(crate) use loaded::LoadedChip;
