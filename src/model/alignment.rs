//! The grids that options lay over a chip's core, for the lower-left corners of its macros.

use super::chip::Chip;
use super::geometry::Rect;
use crate::base::options::Options;

/// Lines along one axis, in database units.
#[derive(Clone, Copy)]
pub(crate) struct Alignment {
    /// What asks for it, for messages.
    pub name: &'static str,
    pub first: i64,
    pub step: i64,
}

impl Alignment {
    /// By axis: the power straps, and the rows.
    pub fn of(chip: &Chip, outline: &Rect, options: &Options) -> [Option<Self>; 2] {
        let [left, bottom] = chip.covering(outline).low;
        let straps = |pitch: f64| Self {
            name: "the option strap_pitch",
            first: left + chip.nearest(options.value("strap_offset")),
            step: chip.nearest(pitch).max(1),
        };
        let rows = Self { name: "the option align_rows", first: bottom, step: chip.row_height };
        let has_rows = options.value("align_rows") && chip.row_height > 0;
        [options.auto("strap_pitch").map(straps), has_rows.then_some(rows)]
    }
}
