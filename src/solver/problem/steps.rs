//! The shapes that a module has in whole sites.

use crate::model::{Module, Orientation, Shape, Sites};

/// Heights that are tried for a shape that meets narrow aspect bounds with more area.
const MAX_TRIES: u32 = 1 << 14;

/// The smallest rectangles of at least `cells` sites, from the narrowest to the widest that is allowed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Steps {
    pub cells: f64,
    pub columns: [f64; 2],
}

impl Steps {
    pub fn only([columns, rows]: [f64; 2]) -> Self {
        Self { cells: columns * rows, columns: [columns; 2] }
    }

    /// Columns and rows of the shape that is no wider than `columns`, and as low as can be.
    pub fn shape(&self, columns: f64) -> [f64; 2] {
        let rows = (self.cells / columns.round().clamp(self.columns[0], self.columns[1])).ceil();
        [(self.cells / rows).ceil(), rows]
    }

    /// `None` for a soft module whose aspect bounds no shape meets. `shape` is the one that it is to have.
    pub fn of(module: &Module, shape: Shape, turned: bool, sites: &Sites) -> Option<Self> {
        let Shape::Soft { area, min_aspect, max_aspect } = shape else {
            // Mirroring a halo can change what it takes.
            let like = Orientation::ALL.into_iter().filter(|orientation| orientation.is_turned() == turned);
            let spans = like.map(|orientation| {
                let ((width, height), halo) =
                    (module.shape.default_size(), module.halo.oriented(orientation));
                let (width, height) = orientation.size(width, height);
                let spans = [
                    sites.span(0, width, [halo.left, halo.right]),
                    sites.span(1, height, [halo.bottom, halo.top]),
                ];
                (module.orientations.allows(orientation), spans.map(|[before, rest]| before + rest))
            });
            let spans: Vec<(bool, [f64; 2])> = spans.collect();
            let allowed = spans.iter().filter(|span| span.0).map(|span| span.1);
            return Some(Self::only(
                allowed.reduce(|a, b| [a[0].max(b[0]), a[1].max(b[1])]).unwrap_or(spans[0].1),
            ));
        };
        Self::of_soft(sites.of_area(area), [min_aspect, max_aspect], turned, sites.size)
    }

    /// The shapes of at least so many sites, within the bounds on the unrotated aspect.
    pub fn of_soft(
        cells: f64,
        [min_aspect, max_aspect]: [f64; 2],
        turned: bool,
        site: [f64; 2],
    ) -> Option<Self> {
        let aspects = if turned { [1.0 / max_aspect, 1.0 / min_aspect] } else { [min_aspect, max_aspect] };
        // Of columns to rows, with room for rounding.
        let [least, most] = [0, 1].map(|k| aspects[k] * site[1] / site[0] * [1.0 - 1e-12, 1.0 + 1e-12][k]);
        let all = Self { cells, columns: [1.0, cells] };
        // The ratio rises with the columns.
        let first_beyond = |bound: f64| {
            let (mut low, mut high) = (1.0, cells + 1.0);
            while low + 0.5 < high && low.next_up() < high {
                let middle = ((low + high) / 2.0f64).floor();
                let [columns, rows] = all.shape(middle);
                if columns > bound * rows {
                    high = middle
                } else {
                    low = (middle + 1.0).max(middle.next_up())
                }
            }
            low
        };
        let columns = [first_beyond(least), first_beyond(most) - 1.0];
        if columns[0] <= columns[1] {
            return Some(Self { cells, columns: columns.map(|columns| all.shape(columns)[0]) });
        }
        let fewest = (cells / most).sqrt().floor().max(1.0);
        let rows = (0..MAX_TRIES).map(|more| fewest + f64::from(more));
        let mut shapes = rows.map(|rows| [(cells / rows).max(least * rows).ceil(), rows]);
        shapes.find(|[columns, rows]| *columns <= most * rows).map(Self::only)
    }
}
