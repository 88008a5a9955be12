//! Pins and routes for the buses of a legal layout.
//!
//! Every contact of two modules counts as a channel of no width, which a route may take at a price. So there
//! is nearly always a way, and what it overflows says what the layout needs.

mod floor;
mod loads;
mod path;
mod router;
mod search;
mod sides;

pub(crate) use router::{Strand, route};
