//! LEF/DEF designs: from the files to modules and nets, and back.

mod export;
mod fit;
mod floor;
mod hierarchy;
mod import;
mod loaded;
mod macros;
mod metal;
mod netlist;
mod obstacles;
mod original;
mod read;
mod regions;
mod routing;
mod rows;
mod script;

pub(crate) use loaded::LoadedChip;
pub(crate) use {floor::Floor, floor::outline_polygon, hierarchy::ancestors, netlist::MAX_NET_TERMINALS};
