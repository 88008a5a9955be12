//! The sides of a rectangle, and its centre lines.

use super::orientation::Orientation;

bitflags::bitflags! {
    /// A set of the outline's edges. Two that meet are a corner.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Edges: u32 {
        /// The edge of least x.
        const LEFT = 1;
        /// The edge of least y.
        const BOTTOM = 2;
        /// The edge of greatest x.
        const RIGHT = 4;
        /// The edge of greatest y.
        const TOP = 8;
    }
}

/// A line of a module as it is placed, without its halo.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Line {
    /// Its least x.
    Left,
    /// Its least y.
    Bottom,
    /// Its greatest x.
    Right,
    /// Its greatest y.
    Top,
    /// The x of its centre.
    CenterX,
    /// The y of its centre.
    CenterY,
}

impl Line {
    pub(crate) const ALL: [Self; 6] =
        [Self::Left, Self::Bottom, Self::Right, Self::Top, Self::CenterX, Self::CenterY];

    pub(crate) fn name(self) -> &'static str {
        ["left", "bottom", "right", "top", "center_x", "center_y"][self as usize]
    }

    /// 0 if the line is an x, and 1 if it is a y.
    pub(crate) fn axis(self) -> usize {
        self as usize % 2
    }

    /// Where it is from the low edge, in sizes.
    pub(crate) fn fraction(self) -> f64 {
        [0.0, 1.0, 0.5][self as usize / 2]
    }

    pub(crate) const SIDES: [Self; 4] = [Self::Left, Self::Bottom, Self::Right, Self::Top];

    /// Of a side: the step that leads away from its module.
    pub(crate) fn outward(self) -> (f64, f64) {
        [(-1.0, 0.0), (0.0, -1.0), (1.0, 0.0), (0.0, 1.0)][self as usize % 4]
    }

    pub(crate) fn facing(step: (f64, f64)) -> Self {
        Self::SIDES.into_iter().find(|side| side.outward() == step).unwrap_or(Self::Left)
    }

    /// Where a side of the unrotated module ends up.
    pub(crate) fn oriented(self, orientation: Orientation) -> Self {
        let (x, y) = self.outward();
        Self::facing(orientation.apply(x, y))
    }
}

impl Edges {
    /// None for a centre line.
    pub(crate) fn of(line: Line) -> Self {
        Self::from_bits_truncate(1 << line as u32)
    }

    pub(crate) fn lines(self) -> impl Iterator<Item = Line> + Clone {
        Line::ALL.into_iter().filter(move |&line| self.bits() >> line as u32 & 1 == 1)
    }
}
