//! What a design's own files tell of its unit, and how they name orientations.

use super::orientation::Orientation;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Notation {
    /// Any unit, and DEF's names.
    #[default]
    Plain,
    /// Any unit. The two mirrored quarter turns have each other's names.
    Bookshelf,
    Microns,
}

impl Notation {
    pub const ALL: [Self; 3] = [Self::Plain, Self::Bookshelf, Self::Microns];

    pub fn name(self) -> &'static str {
        ["plain", "bookshelf", "microns"][self as usize]
    }

    /// The orientation whose name in DEF is that of `orientation` here. It also leads back.
    pub fn renamed(self, orientation: Orientation) -> Orientation {
        match (self, orientation) {
            (Self::Bookshelf, Orientation::FE) => Orientation::FW,
            (Self::Bookshelf, Orientation::FW) => Orientation::FE,
            _ => orientation,
        }
    }
}
