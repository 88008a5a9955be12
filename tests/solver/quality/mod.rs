//! Wires are about as short as in a floorplan that is known.

mod known_optima;
mod planted;
