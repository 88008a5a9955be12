//! Rectangles in whole database units.

use super::{bounds::Bounds, union::uncovered};
use crate::model::DbuRect;

impl From<&DbuRect> for Bounds {
    fn from(rect: &DbuRect) -> Self {
        Self { low: rect.low.map(|v| v as f64), high: rect.high.map(|v| v as f64) }
    }
}

/// The rectangles that `rects` leave free of `region`.
pub(crate) fn uncovered_in(region: &DbuRect, rects: impl IntoIterator<Item = DbuRect>) -> Vec<DbuRect> {
    let whole =
        |bounds: Bounds| DbuRect { low: bounds.low.map(|v| v as i64), high: bounds.high.map(|v| v as i64) };
    uncovered(&region.into(), rects.into_iter().map(|rect| (&rect).into())).into_iter().map(whole).collect()
}

/// Joins the rectangles that touch or overlap and together are a rectangle.
pub(crate) fn joined(mut rects: Vec<DbuRect>) -> Vec<DbuRect> {
    for (along, across) in [(0, 1), (1, 0)] {
        let band = |rect: &DbuRect| (rect.low[across], rect.high[across]);
        rects.sort_by_key(|rect| (band(rect), rect.low[along]));
        rects.dedup_by(|next, kept| {
            let joins = band(next) == band(kept) && next.low[along] <= kept.high[along];
            if joins {
                kept.high[along] = kept.high[along].max(next.high[along]);
            }
            joins
        });
    }
    rects
}
