//! The packing search, for designs that are small enough for many trials. In each an anneal finds an order,
//! and all blocks then settle in it at once, while an open outline closes in on them.

mod project;
mod search;
mod settle;
mod skyline;
mod trial;
mod wire;

pub(crate) use search::Packing;
pub(crate) use wire::Wiring;
