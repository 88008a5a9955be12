//! Plans of blocks: from the hierarchy of a netlist, and out to the next tool.

mod abstracts;
mod floorplans;
mod guides;
mod hand_off;
mod meetings;
mod names;
mod netlist;
mod ports;
mod regions;
mod technology;
mod top;
mod tracks;

pub(crate) use hand_off::HandOff;
pub(crate) use netlist::Netlist;
pub(crate) use regions::{render_regions, render_script};
pub(crate) use technology::Technology;
