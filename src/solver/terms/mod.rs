//! The cost terms that are not half-perimeters, one in each file.

mod aversions;
mod bus_lengths;
mod congestion;
mod constraint_forces;
mod constraint_prices;

use std::sync::Arc;

pub(crate) use bus_lengths::maker as bus_lengths;
pub(crate) use congestion::{USABLE, cell_grid, routing_load};
pub(crate) use constraint_forces::Grips;

use super::problem::{Frame, MakeTerm};

/// Those that keep constraints.
pub(crate) fn of_constraints() -> Vec<MakeTerm> {
    vec![constraint_forces::maker(), constraint_prices::maker()]
}

/// All that the frame's design has.
pub(crate) fn of(frame: &Frame) -> Arc<[MakeTerm]> {
    let others = [congestion::maker(frame)];
    of_constraints().into_iter().chain(others.into_iter().flatten()).collect()
}
