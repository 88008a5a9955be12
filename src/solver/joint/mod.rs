//! The search for problems with relations, or with an outline to choose. Those tie blocks together, so that
//! none can be legalized by itself: an anneal finds an order, and all blocks then settle in it at once.

mod bodies;
mod goal;
mod islands;
mod search;
mod settle;
mod shapes;
mod skyline;
mod trial;

pub(crate) use goal::{Goal, Openness, Solution};
pub(crate) use search::{MAX_BLOCKS, milestones, search};
