//! The ground that macros are placed on: the core, and the parts of it that are not on the die.

use crate::base::{error::Result, limits::MAX_STRETCHES};
use crate::io::lefdef::{Def, Library, Master, Source};
use crate::model::{DbuPoint, DbuRect, Polygon, polygon_rects, tile_polygon};
use crate::solver::snap::gcd;

pub(crate) struct Floor<'a> {
    /// The bounding box of the rows, or without rows that of the die.
    pub core: DbuRect,
    /// A word of the statement that gives the core, for messages.
    pub statement: &'a str,
    pub die: DbuRect,
    pub rows: Vec<DbuRect>,
    /// Of rows that are left out, such as those of pads.
    pub unknown_sites: Vec<&'a str>,
    pub row_height: i64,
    pub site_width: i64,
    /// What a rectilinear die leaves out, grown by the margin that the core keeps to the die elsewhere.
    pub notches: Vec<DbuRect>,
    /// The die's boundary, where ports go.
    pub edges: Vec<DbuRect>,
}

/// A LEF length in the DEF's units.
pub(super) fn scaled(microns: [f64; 2], def: &Def<'_>) -> DbuPoint {
    microns.map(|length| (length * def.units as f64).round() as i64)
}

/// The rectangles of a master's `OVERLAP` layer, in the DEF's units.
pub(super) fn outline_rects(master: &Master, def: &Def<'_>) -> Vec<DbuRect> {
    let rects =
        |shape: &[[f64; 2]]| polygon_rects(&Vec::from_iter(shape.iter().map(|&point| scaled(point, def))));
    master.outline.iter().flat_map(|shape| rects(shape)).collect()
}

/// The polygon of those, if they are one.
pub(crate) fn outline_polygon(master: &Master, def: &Def<'_>) -> Option<Polygon> {
    let microns = |length: i64| length as f64 / def.units as f64;
    Polygon::around(&outline_rects(master, def), scaled_size(master.size, def), microns)
}

/// A LEF size in the DEF's units, which may be coarser.
pub(super) fn scaled_size(microns: [f64; 2], def: &Def<'_>) -> DbuPoint {
    microns.map(|length| (length * def.units as f64 - 1e-4).ceil() as i64)
}

/// The least whole number of database units that is a multiple of a grid in microns.
pub(super) fn whole_grid(microns: f64, units: i64) -> i64 {
    const PARTS: i64 = 1_000_000;
    let parts = (microns * (units * PARTS) as f64).round() as i64;
    (parts / gcd(parts, PARTS)).max(1)
}

/// For a design without rows: the height of the lowest site that its library has for them, or zero.
fn likely_row_height(def: &Def<'_>, library: &Library) -> i64 {
    let heights = library.sites.values().filter(|site| !site.is_pad).map(|site| scaled(site.size, def)[1]);
    heights.filter(|&height| height > 0 && i32::try_from(height).is_ok()).min().unwrap_or(0)
}

impl<'a> Floor<'a> {
    pub fn new(def: &Def<'a>, library: &Library, source: Source<'a>) -> Result<Self> {
        let (mut first_row, mut row_height) = (None, None::<i64>);
        let mut site_width = None::<i64>;
        let (mut rows, mut unknown_sites) = (Vec::new(), Vec::new());
        for row in &def.rows {
            let Some(site) = library.sites.get(row.site) else {
                unknown_sites.push(row.site);
                continue;
            };
            if site.is_pad || row.counts.iter().any(|&count| count < 1) {
                continue;
            }
            let [width, height] = scaled(site.size, def);
            let size: DbuPoint = row.orientation.size(width, height).into();
            let step = row.step.unwrap_or(size);
            let last =
                [0, 1].map(|k| row.origin[k].saturating_add((row.counts[k] - 1).saturating_mul(step[k])));
            if last.iter().chain(&size).any(|&value| i32::try_from(value).is_err()) {
                return Err(source.error(row.site, "the row ends beyond the coordinates that DEF can hold"));
            }
            rows.extend(DbuRect::around(
                [row.origin, last].into_iter().flat_map(|low| [low, DbuRect::at(low, size).high]),
            ));
            first_row.get_or_insert(row.site);
            row_height = Some(row_height.map_or(height, |least| least.min(height)));
            site_width = Some(site_width.map_or(width, |least| least.min(width)));
        }
        if let (Some(site), None) = (unknown_sites.first(), first_row) {
            return Err(source.error(site, format_args!("the site '{site}' is in none of the LEF files")));
        }
        let die = def
            .die
            .as_ref()
            .and_then(|(word, points)| Some((*word, DbuRect::around(points.iter().copied())?)));
        let Some((statement, core)) =
            first_row.zip(DbuRect::around(rows.iter().flat_map(|row| [row.low, row.high]))).or(die)
        else {
            return Err(source
                .error(&source.text[..0], "the design has neither ROW nor DIEAREA: make a floorplan first"));
        };
        if core.is_empty() {
            return Err(source.error(statement, "the core has no area"));
        }
        let mut notches = Vec::new();
        if let Some(((_, points), (_, bounds))) =
            def.die.as_ref().zip(die).filter(|((_, points), _)| points.len() > 2)
        {
            // A slanted edge cuts off the whole box around it.
            let edges = || points.iter().zip(points.iter().cycle().skip(1));
            let squared: Vec<DbuPoint> = edges().flat_map(|(&from, to)| [from, [to[0], from[1]]]).collect();
            let mut outside = tile_polygon(&squared).map_or_else(Vec::new, |[outside, _]| outside);
            outside.extend(
                edges().map(|(&from, &to)| DbuRect::between(from, to)).filter(|rect| !rect.is_empty()),
            );
            let margins = (0..2).flat_map(|k| [core.low[k] - bounds.low[k], bounds.high[k] - core.high[k]]);
            let margin = margins.min().unwrap_or(0).max(0);
            notches.extend(outside.iter().map(|notch| notch.grown(margin)));
        }
        let DbuRect { low, high } = die.map_or(core, |die| die.1);
        let polygon = def
            .die
            .as_ref()
            .map(|die| die.1.clone())
            .filter(|points| (3..=MAX_STRETCHES).contains(&points.len()));
        let corners = polygon.unwrap_or_else(|| vec![low, [high[0], low[1]], high, [low[0], high[1]]]);
        let edges = corners
            .iter()
            .zip(corners.iter().cycle().skip(1))
            .map(|(&a, &b)| DbuRect::between(a, b))
            .collect();
        Ok(Self {
            core,
            die: DbuRect { low, high },
            rows,
            unknown_sites,
            edges,
            statement,
            row_height: row_height.unwrap_or_else(|| likely_row_height(def, library)),
            site_width: site_width.unwrap_or(0),
            notches,
        })
    }
}
