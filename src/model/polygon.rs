//! Hard modules that are rectilinear polygons.

use std::collections::{BTreeMap, BTreeSet};

use super::dbu::{DbuPoint, DbuRect, tile_polygon};
use super::geometry::Rect;
use super::orientation::Orientation;
use crate::base::error::{Result, fail};
use crate::base::limits::MAX_MODULE_CORNERS;

/// By axis: how far a rectangle is inside the low and the high edge of a box.
pub(crate) type Insets = [[f64; 2]; 2];

/// A rectilinear outline, from the lower-left corner of the box around it.
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon {
    corners: Vec<(f64, f64)>,
    size: (f64, f64),
    /// Of the rectangles that it is made of.
    parts: Vec<Insets>,
}

impl Polygon {
    /// The corners go round it in either direction, from any origin. Its edges may not cross.
    pub fn new(corners: &[(f64, f64)]) -> Result<Self> {
        if !(4..=MAX_MODULE_CORNERS).contains(&corners.len()) {
            fail!(
                InvalidArgument,
                "a polygon has from 4 to {MAX_MODULE_CORNERS} corners, not {}",
                corners.len()
            );
        }
        corners.iter().try_for_each(|&(x, y)| Rect::new(x, y, 1.0, 1.0).validate(&"a polygon's corner"))?;
        // In the ranks of the coordinates, all is exact.
        let lines = [0, 1].map(|k| {
            let mut lines: Vec<f64> = corners.iter().map(|&(x, y)| [x, y][k] + 0.0).collect();
            lines.sort_by(f64::total_cmp);
            lines.dedup();
            lines
        });
        let rank = |k: usize, at: f64| lines[k].partition_point(|&line| line < at) as i64;
        let ranks: Vec<[i64; 2]> = corners.iter().map(|&(x, y)| [rank(0, x), rank(1, y)]).collect();
        let Some([_, tiles]) = tile_polygon(&ranks) else {
            fail!(InvalidArgument, "a polygon has an edge that is neither horizontal nor vertical")
        };
        let edges = ranks.iter().zip(ranks.iter().cycle().skip(1));
        let enclosed: i64 = edges.map(|(a, b)| a[0] * (b[1] - a[1])).sum();
        let hull = DbuRect::around(tiles.iter().flat_map(|tile| [tile.low, tile.high]));
        let is_whole = hull == DbuRect::around(ranks.iter().copied());
        if !is_whole || i128::from(enclosed.abs()) != tiles.iter().map(DbuRect::area).sum() {
            fail!(InvalidArgument, "a polygon has edges that cross, or that enclose nothing");
        }
        let [[left, right], [bottom, top]] = lines.each_ref().map(|all| [all[0], all[all.len() - 1]]);
        let insets = |tile: &DbuRect| {
            let [[x, y], [to_x, to_y]] =
                [tile.low, tile.high].map(|point| [0, 1].map(|k| lines[k][point[k] as usize]));
            [[x - left, right - to_x], [y - bottom, top - to_y]]
        };
        Ok(Self {
            corners: corners.iter().map(|&(x, y)| (x - left, y - bottom)).collect(),
            size: (right - left, top - bottom),
            parts: stacked(tiles).iter().map(insets).collect(),
        })
    }

    /// The outline of rectangles that may overlap, if they are one piece without holes that reaches all sides
    /// of a box of `size` at the origin, and does not fill it.
    pub(crate) fn around(rects: &[DbuRect], size: DbuPoint, microns: impl Fn(i64) -> f64) -> Option<Self> {
        let hull = DbuRect::around(rects.iter().flat_map(|rect| [rect.low, rect.high]))?;
        if rects.len() > MAX_MODULE_CORNERS || hull != DbuRect::at([0; 2], size) {
            return None;
        }
        let corners: Vec<_> = boundary(rects)?.iter().map(|&[x, y]| (microns(x), microns(y))).collect();
        Self::new(&corners).ok().filter(|polygon| polygon.parts.len() > 1)
    }

    /// Its corners, unrotated.
    pub fn corners(&self) -> &[(f64, f64)] {
        &self.corners
    }

    /// The width and height of the box around it.
    pub fn size(&self) -> (f64, f64) {
        self.size
    }

    /// The area inside it.
    pub fn area(&self) -> f64 {
        let hull = Rect::new(0.0, 0.0, self.size.0, self.size.1);
        self.parts.iter().map(|insets| hull.inset(insets).area()).sum()
    }

    pub(crate) fn parts(&self) -> &[Insets] {
        &self.parts
    }
}

/// The corners of the one closed line around some rectangles, counter-clockwise from the lowest on the left.
fn boundary(rects: &[DbuRect]) -> Option<Vec<DbuPoint>> {
    let [xs, ys] = [0, 1].map(|k| {
        let mut lines: Vec<i64> = rects.iter().flat_map(|rect| [rect.low[k], rect.high[k]]).collect();
        lines.sort_unstable();
        lines.dedup();
        lines
    });
    // A step between two cells of the mesh is taken both ways, and cancels.
    let mut steps = BTreeSet::new();
    for (across, upward) in xs.windows(2).flat_map(|across| ys.windows(2).map(move |upward| (across, upward)))
    {
        let cell @ DbuRect { low, high } =
            DbuRect { low: [across[0], upward[0]], high: [across[1], upward[1]] };
        if rects.iter().any(|rect| rect.contains(&cell)) {
            for ends in [low, [high[0], low[1]], high, [low[0], high[1]], low].windows(2) {
                _ = steps.remove(&(ends[1], ends[0])) || steps.insert((ends[0], ends[1]));
            }
        }
    }
    let count = steps.len();
    let mut next: BTreeMap<DbuPoint, DbuPoint> = steps.into_iter().collect();
    let first = *next.keys().next()?;
    let points: Vec<DbuPoint> =
        std::iter::successors(Some(first), |point| next.remove(point)).skip(1).collect();
    let is_corner = |at: &usize| {
        let [before, after] = [at + count - 1, at + 1].map(|other| points[other % count]);
        before[0] != after[0] && before[1] != after[1]
    };
    (points.len() == count)
        .then(|| (count - 1..2 * count - 1).filter(is_corner).map(|at| points[at % count]).collect())
}

/// Joins each tile to one of the same width below it. They come from the bottom up.
fn stacked(tiles: Vec<DbuRect>) -> Vec<DbuRect> {
    let mut stacks: Vec<DbuRect> = Vec::new();
    for tile in tiles {
        let is_below = |stack: &&mut DbuRect| {
            [stack.low[0], stack.high[0], stack.high[1]] == [tile.low[0], tile.high[0], tile.low[1]]
        };
        match stacks.iter_mut().find(is_below) {
            Some(stack) => stack.high[1] = tile.high[1],
            None => stacks.push(tile),
        }
    }
    stacks
}

/// The insets on the sides as placed.
pub(crate) fn oriented(&[[left, right], [bottom, top]]: &Insets, orientation: Orientation) -> Insets {
    let (across, upward) = orientation.size([left, right], [bottom, top]);
    let (x, y) = orientation.apply(1, 1);
    [(across, x), (upward, y)].map(|([low, high], sign)| if sign > 0 { [low, high] } else { [high, low] })
}

impl Rect {
    /// Itself if it has no `parts`.
    pub(crate) fn pieces(self, parts: &[Insets]) -> Vec<Self> {
        if parts.is_empty() { vec![self] } else { parts.iter().map(|part| self.inset(part)).collect() }
    }

    pub(crate) fn inset(&self, &[[left, right], [bottom, top]]: &Insets) -> Self {
        Self::new(self.x + left, self.y + bottom, self.width - left - right, self.height - bottom - top)
    }
}
