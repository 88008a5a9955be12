//! Nets and their pins.

use super::geometry::Placement;
use super::module::ModuleId;

/// A net's number: nets count from 0 in the order they were added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NetId(pub u32);

impl NetId {
    /// The number as an index.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A connection point on a module. Offsets are fractions of the unrotated size, from the centre, so
/// they follow reshaping and orientation: (0.5, 0) is the middle of the right edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pin {
    /// The module or pad.
    pub module: ModuleId,
    /// The offset along x, in widths.
    pub dx: f64,
    /// The offset along y, in heights.
    pub dy: f64,
}

impl Pin {
    /// A pin at an offset.
    pub const fn new(module: ModuleId, dx: f64, dy: f64) -> Self {
        Self { module, dx, dy }
    }

    /// A pin at the module's centre.
    pub const fn at_center(module: ModuleId) -> Self {
        Self::new(module, 0.0, 0.0)
    }

    /// Where the pin is when its module has `placement`.
    pub(crate) fn position(&self, placement: &Placement) -> (f64, f64) {
        let ((x, y), (dx, dy)) = (placement.rect.center(), placement.orientation.apply(self.dx, self.dy));
        (x + dx * placement.rect.width, y + dy * placement.rect.height)
    }
}

/// A view of one net.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Net<'a> {
    /// Unique among nets, or empty.
    pub name: &'a str,
    /// The factor on this net's length.
    pub weight: f64,
    /// How many wires it has if it is a bus, and else 0.
    pub wires: u32,
    /// What it connects.
    pub pins: &'a [Pin],
}

impl Net<'_> {
    /// It has pins.
    pub(crate) fn half_perimeter(&self, placement: impl Fn(ModuleId) -> Placement) -> f64 {
        let (mut low, mut high) = ([f64::MAX; 2], [f64::MIN; 2]);
        for pin in self.pins {
            let (x, y) = pin.position(&placement(pin.module));
            (low, high) = ([low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]);
        }
        high[0] - low[0] + high[1] - low[1]
    }
}
