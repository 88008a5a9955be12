//! Legalization: blocks are pushed apart, then rearranged where they jam, and only then packed anew.

pub(crate) mod bodies;
mod contact;
mod force;
mod giants;
mod graph;
mod islands;
mod ladder;
mod pack;
mod paper;
mod press;
pub(crate) mod projection;
mod repair;
mod search;
mod sequence_pair;
mod twins;

pub(crate) use contact::{Stiffening, relax};
pub(crate) use force::in_growing_windows;
pub(crate) use ladder::{YIELDING_PASSES, persist, push_apart, rearrange};
pub(crate) use press::press;
pub(crate) use repair::{Leeway, repair};
pub(crate) use search::{Search, anneal_and_press};
