//! Rows of sites: `.scl`. Their bounding box is the outline, and what they leave uncovered is blocked.

use std::collections::HashMap;

use super::declared::Declared;
use super::draft::Draft;
use super::rows::{Place, Row, Source};
use crate::base::error::Result;
use crate::base::limits::MAX_BLOCKAGES;
use crate::model::Rect;

/// Of the outline's longer side. A narrower gap comes from rounding.
const LEAST_GAP: f64 = 1e-9;

/// A `CoreRow` that has not met its `End`.
struct CoreRow<'a> {
    place: Place<'a>,
    y: Option<f64>,
    height: Option<f64>,
    site_width: Option<f64>,
    site_spacing: Option<f64>,
    origins: Vec<f64>,
    site_counts: Vec<f64>,
}

impl<'a> CoreRow<'a> {
    fn open(mut row: Row<'a>) -> Result<Self> {
        if !(row.accept("CoreRow") && row.accept("Horizontal")) {
            return Err(row.expected("'CoreRow Horizontal'", row.peek()));
        }
        let (place, origins, site_counts) = (row.place, Vec::new(), Vec::new());
        row.end()?;
        Ok(Self { place, y: None, height: None, site_width: None, site_spacing: None, origins, site_counts })
    }

    fn read_fields(&mut self, mut row: Row<'_>) -> Result<()> {
        while let Some(key) = row.word() {
            match key.to_ascii_lowercase().as_str() {
                "coordinate" => self.y = Some(row.number(key)?),
                "height" => self.height = Some(row.number(key)?),
                "sitewidth" => self.site_width = Some(row.number(key)?),
                "sitespacing" => self.site_spacing = Some(row.number(key)?),
                "subroworigin" => self.origins.push(row.number(key)?),
                "numsites" => self.site_counts.push(row.count(key)? as f64),
                "siteorient" | "sitesymmetry" => break,
                _ => return Err(row.expected("a field of a row, or End", Some(key))),
            }
        }
        Ok(())
    }

    fn close(self, subrows: &mut Vec<Rect>) -> Result<()> {
        let paired = !self.origins.is_empty() && self.origins.len() == self.site_counts.len();
        let (Some(y), Some(height), Some(pitch), true) =
            (self.y, self.height, self.site_spacing.or(self.site_width), paired)
        else {
            return Err(self
                .place
                .error("the row needs Coordinate, Height, Sitespacing, SubrowOrigin and NumSites"));
        };
        for (x, sites) in self.origins.into_iter().zip(self.site_counts).filter(|&(_, sites)| sites > 0.0) {
            let subrow = Rect::new(x, y, (sites - 1.0) * pitch + self.site_width.unwrap_or(pitch), height);
            subrow.validate(&"the row").map_err(|error| self.place.locate(error))?;
            subrows.push(subrow);
        }
        Ok(())
    }
}

impl Draft {
    pub(super) fn read_rows(&mut self, source: &Source) -> Result<()> {
        let mut counts = [Declared::new("NumRows")];
        let (mut open, mut subrows) = (None::<CoreRow<'_>>, Vec::new());
        source.each_row(|mut row| {
            let pending = open.as_ref().map_or(0, |core| core.origins.len().max(core.site_counts.len()));
            if subrows.len() + pending > MAX_BLOCKAGES {
                return Err(row.place.past_limit(MAX_BLOCKAGES, "subrows"));
            }
            match &mut open {
                Some(_) if row.accept("End") => {
                    counts[0].found += 1;
                    open.take().map_or(Ok(()), |core| core.close(&mut subrows))?;
                    row.end()?;
                }
                Some(core) => core.read_fields(row)?,
                None if Declared::accept(&mut counts, row)? => {}
                None => open = Some(CoreRow::open(row)?),
            }
            Ok(())
        })?;
        if let Some(core) = open {
            return Err(core.place.error("the file is cut off before this row's End"));
        }
        Declared::compare(&counts, &mut self.warnings);
        if let Some(outline) = subrows.iter().copied().reduce(Rect::union) {
            outline.validate(&"the outline of the rows").map_err(|error| source.error(error))?;
            self.gaps = gaps(subrows, outline).map_err(|y| {
                source.error(format_args!(
                    "the rows at Coordinate {y} overlap others that start lower or differ in height"
                ))
            })?;
            self.outline = Some(outline);
        }
        Ok(())
    }
}

/// What the subrows leave of the outline, with equal gaps of adjoining rows joined. Fails with the
/// coordinate of rows that do not form bands.
fn gaps(mut subrows: Vec<Rect>, outline: Rect) -> std::result::Result<Vec<Rect>, f64> {
    let least = LEAST_GAP * outline.width.max(outline.height);
    subrows.sort_by(|a, b| a.y.total_cmp(&b.y).then(a.x.total_cmp(&b.x)));
    let (mut gaps, mut top) = (Vec::<Rect>::new(), outline.y);
    let mut latest = HashMap::new();
    let mut add = |gap: Rect| {
        if gap.width > least && gap.height > least {
            let index = latest.entry((gap.x.to_bits(), gap.width.to_bits())).or_insert(usize::MAX);
            match gaps.get_mut(*index).filter(|below| gap.y - below.top() <= least) {
                Some(below) => below.height = gap.top() - below.y,
                None => {
                    *index = gaps.len();
                    gaps.push(gap);
                }
            }
        }
    };
    for band in subrows.chunk_by(|a, b| a.y == b.y) {
        let Rect { y, height, .. } = band[0];
        if y < top - least || band.iter().any(|subrow| subrow.height != height) {
            return Err(y);
        }
        add(Rect::new(outline.x, top, outline.width, y - top));
        let mut x = outline.x;
        for subrow in band {
            add(Rect::new(x, y, subrow.x - x, height));
            x = x.max(subrow.right());
        }
        add(Rect::new(x, y, outline.right() - x, height));
        top = y + height;
    }
    Ok(gaps)
}
