//! Designs that cross pef's features, and are feasible because a legal floorplan is planted in each.
//!
//! A [`Mix`] says what a design has. `rooms` cuts the outline into a room for each group of bound modules and
//! each other module, and `furnish` fills them. All of that is done in the whole cells of `grid`, so the
//! planted floorplan is on the sites, rows and straps. `repeat` makes copies, `discover` adds constraints
//! that happen to hold, `wiring` adds pads and nets, and `chip` turns the result into LEF and DEF.

mod call;
mod case;
mod chip;
mod discover;
mod furnish;
mod grid;
mod mix;
mod planter;
mod repeat;
mod rooms;
mod wiring;

#[allow(unused_imports, reason = "the tests and each benchmark use a part")]
pub use {
    call::Call,
    case::Case,
    grid::{ChipGrid, Grid},
    mix::{Kind, Mix, Outline},
};
