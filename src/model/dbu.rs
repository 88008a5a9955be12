//! Geometry in database units. Index 0 is x and index 1 is y.

use super::orientation::Orientation;
use crate::base::limits::MAX_POLYGON_CORNERS;

pub(crate) type DbuPoint = [i64; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct DbuRect {
    pub low: DbuPoint,
    pub high: DbuPoint,
}

impl DbuRect {
    pub fn between(a: DbuPoint, b: DbuPoint) -> Self {
        Self { low: [0, 1].map(|k| a[k].min(b[k])), high: [0, 1].map(|k| a[k].max(b[k])) }
    }

    pub fn at(low: DbuPoint, size: DbuPoint) -> Self {
        Self { low, high: [low[0] + size[0], low[1] + size[1]] }
    }

    /// The least rectangle that holds all the points.
    pub fn around(points: impl IntoIterator<Item = DbuPoint>) -> Option<Self> {
        let union = |a: Self, b: Self| Self {
            low: [0, 1].map(|k| a.low[k].min(b.low[k])),
            high: [0, 1].map(|k| a.high[k].max(b.high[k])),
        };
        points.into_iter().map(|point| Self { low: point, high: point }).reduce(union)
    }

    pub fn size(&self) -> DbuPoint {
        [0, 1].map(|k| self.high[k] - self.low[k])
    }

    pub fn area(&self) -> i128 {
        self.size().map(i128::from).iter().product()
    }

    pub fn is_empty(&self) -> bool {
        self.size().iter().any(|&side| side <= 0)
    }

    pub fn grown(&self, margin: i64) -> Self {
        Self { low: self.low.map(|v| v - margin), high: self.high.map(|v| v + margin) }
    }

    /// With a margin on its left, bottom, right and top.
    pub fn with_margins(&self, [left, bottom, right, top]: [i64; 4]) -> Self {
        Self {
            low: [self.low[0] - left, self.low[1] - bottom],
            high: [self.high[0] + right, self.high[1] + top],
        }
    }

    /// How far it is inside the left, bottom, right and top edge of a master of `size`.
    pub fn insets(&self, size: DbuPoint) -> [i64; 4] {
        [self.low[0], self.low[1], size[0] - self.high[0], size[1] - self.high[1]]
    }

    /// A rectangle in a master of `size`, once that is oriented with its box at `corner`.
    pub fn placed(&self, size: DbuPoint, corner: DbuPoint, orientation: Orientation) -> Self {
        let turned = |[x, y]: DbuPoint| DbuPoint::from(orientation.apply(x, y));
        let far = turned(size);
        let [low, high] =
            [self.low, self.high].map(|point| [0, 1].map(|k| corner[k] + turned(point)[k] - far[k].min(0)));
        Self::between(low, high)
    }

    /// The inverse of `placed`.
    pub fn unplaced(&self, size: DbuPoint, corner: DbuPoint, orientation: Orientation) -> Self {
        let [low, high] = [self.low, self.high].map(|point| [0, 1].map(|k| point[k] - corner[k]));
        Self { low, high }.placed(orientation.size(size[0], size[1]).into(), [0; 2], orientation.inverse())
    }

    /// The common part, which may be empty.
    pub fn clipped(&self, other: &Self) -> Self {
        Self {
            low: [0, 1].map(|k| self.low[k].max(other.low[k])),
            high: [0, 1].map(|k| self.high[k].min(other.high[k])),
        }
    }

    pub fn meets(&self, other: &Self) -> bool {
        !self.clipped(other).is_empty()
    }

    pub fn contains(&self, other: &Self) -> bool {
        self.clipped(other) == *other
    }
}

/// Cuts the bounding box of a rectilinear polygon into rectangles, and returns those outside the polygon
/// and those inside. `None` if an edge is slanted.
pub(crate) fn tile_polygon(corners: &[DbuPoint]) -> Option<[Vec<DbuRect>; 2]> {
    let edges = || corners.iter().zip(corners.iter().cycle().skip(1));
    if edges().any(|(a, b)| a[0] != b[0] && a[1] != b[1]) {
        return None;
    }
    let bounds = DbuRect::around(corners.iter().copied())?;
    let mut levels: Vec<i64> = corners.iter().map(|corner| corner[1]).collect();
    levels.sort_unstable();
    levels.dedup();
    let mut tiles = [Vec::new(), Vec::new()];
    for band in levels.windows(2) {
        let crosses =
            |(a, b): &(&DbuPoint, &DbuPoint)| a[1].min(b[1]) <= band[0] && a[1].max(b[1]) >= band[1];
        let mut walls: Vec<i64> = edges().filter(crosses).map(|(a, _)| a[0]).collect();
        walls.extend([bounds.low[0], bounds.high[0]]);
        walls.sort_unstable();
        for (index, span) in walls.windows(2).enumerate().filter(|(_, span)| span[0] < span[1]) {
            tiles[index % 2].push(DbuRect { low: [span[0], band[0]], high: [span[1], band[1]] });
        }
    }
    Some(tiles)
}

/// The rectangles of a shape that has two opposite corners, or all corners of a polygon. A slanted one counts
/// as its bounding box.
pub(crate) fn polygon_rects(corners: &[DbuPoint]) -> Vec<DbuRect> {
    let tiles = (3..=MAX_POLYGON_CORNERS).contains(&corners.len()).then(|| tile_polygon(corners)).flatten();
    let hull = || Vec::from_iter(DbuRect::around(corners.iter().copied()));
    let mut rects = tiles.map_or_else(hull, |[_, inside]| inside);
    rects.retain(|rect| !rect.is_empty());
    rects
}
