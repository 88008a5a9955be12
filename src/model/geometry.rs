//! Rectangles and placements.

use super::orientation::Orientation;
use crate::base::error::{Result, fail};
use crate::base::limits::MAX_MAGNITUDE;

/// An axis-aligned rectangle.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    /// The left edge.
    pub x: f64,
    /// The bottom edge.
    pub y: f64,
    /// The extent along x.
    pub width: f64,
    /// The extent along y.
    pub height: f64,
}

impl Rect {
    /// A rectangle from its lower-left corner and size.
    pub const fn new(x: f64, y: f64, width: f64, height: f64) -> Self {
        Self { x, y, width, height }
    }

    /// The right edge.
    pub fn right(&self) -> f64 {
        self.x + self.width
    }

    /// The top edge.
    pub fn top(&self) -> f64 {
        self.y + self.height
    }

    /// Width times height.
    pub fn area(&self) -> f64 {
        self.width * self.height
    }

    /// The centre, as (x, y).
    pub fn center(&self) -> (f64, f64) {
        (self.x + self.width / 2.0, self.y + self.height / 2.0)
    }

    pub(crate) fn size(&self) -> [f64; 2] {
        [self.width, self.height]
    }

    /// Its point nearest to another.
    pub(crate) fn nearest(&self, (x, y): (f64, f64)) -> (f64, f64) {
        (x.clamp(self.x, self.right()), y.clamp(self.y, self.top()))
    }

    /// The common part, if it has area.
    pub(crate) fn intersection(&self, other: &Rect) -> Option<Rect> {
        let (x, y) = (self.x.max(other.x), self.y.max(other.y));
        let (right, top) = (self.right().min(other.right()), self.top().min(other.top()));
        (right > x && top > y).then(|| Rect::new(x, y, right - x, top - y))
    }

    /// The straight distance between its edge and the other's; zero if they meet.
    pub(crate) fn distance(&self, other: &Rect) -> f64 {
        let across = (other.x - self.right()).max(self.x - other.right()).max(0.0);
        across.hypot((other.y - self.top()).max(self.y - other.top()).max(0.0))
    }

    /// How far it reaches past the left, bottom, right and top edge of `region`.
    pub(crate) fn beyond(&self, region: &Rect) -> [f64; 4] {
        [region.x - self.x, region.y - self.y, self.right() - region.right(), self.top() - region.top()]
    }

    /// The bounding box of both.
    pub(crate) fn union(self, other: Rect) -> Rect {
        let (x, y) = (self.x.min(other.x), self.y.min(other.y));
        Rect::new(x, y, self.right().max(other.right()) - x, self.top().max(other.top()) - y)
    }

    /// `what` names the rectangle in the message.
    pub(crate) fn validate(&self, what: &dyn std::fmt::Display) -> Result<()> {
        let Self { x, y, width, height } = *self;
        if !(is_coordinate(x) && is_coordinate(y)) {
            fail!(
                InvalidArgument,
                "{what} is at ({x:?}, {y:?}): coordinates must be finite and at most 1e30"
            );
        }
        if !(is_size(width) && is_size(height)) {
            let rule = "sizes must be positive, from 1e-30 to 1e30";
            fail!(InvalidArgument, "{what} is {width:?} x {height:?}: {rule}");
        }
        Ok(())
    }
}

pub(super) fn is_coordinate(value: f64) -> bool {
    value.abs() <= MAX_MAGNITUDE
}

pub(super) fn is_size(value: f64) -> bool {
    (1.0 / MAX_MAGNITUDE..=MAX_MAGNITUDE).contains(&value)
}

/// Where a module is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Placement {
    /// The lower-left corner and the size as placed, without the halo. A pad has size zero.
    pub rect: Rect,
    /// How the module is turned and mirrored.
    pub orientation: Orientation,
}
