//! A sheet with a row for each block or pad.

use super::columns::{self, Columns, Field};
use super::sheet::{Cells, Row, Sheet, is_total};
use crate::base::error::Result;
use crate::io::warnings::Warnings;
use crate::model::{Design, Edges, Halo, Module, Orientation, Orientations, Placement, Polygon, Rect, Shape};

/// The bounds on a soft block's width / height where the sheet gives none.
const ASPECTS: [f64; 2] = [0.5, 2.0];
/// An area within this share of the width times the height only repeats those.
const SAME_AREA: f64 = 0.01;
/// A heading that starts so is a tag's, whatever follows.
pub(super) const TAG_PREFIX: &str = "tag:";

const NAME: usize = 0;
const KIND: usize = 1;
const AREA: usize = 2;
const MIN_ASPECT: usize = 3;
const MAX_ASPECT: usize = 4;
const X: usize = 5;
const Y: usize = 6;
const WIDTH: usize = 7;
const HEIGHT: usize = 8;
const ORIENTATION: usize = 9;
const FIXED: usize = 10;
const HALO: usize = 11;
const CORNERS: usize = 12;
const PIN_SIDES: usize = 13;
const FEEDTHROUGH: usize = 14;
const NUMERIC: [usize; 9] = [AREA, MIN_ASPECT, MAX_ASPECT, X, Y, WIDTH, HEIGHT, HALO, FEEDTHROUGH];

pub(super) const FIELDS: [Field; 15] = [
    Field::plain(&["name", "block", "block_name", "module", "module_name", "instance", "instance_name"]),
    Field::plain(&["kind", "type"]),
    Field { headings: &["area"], dimension: 2 },
    Field::plain(&["min_aspect", "aspect_min"]),
    Field::plain(&["max_aspect", "aspect_max"]),
    Field { headings: &["x"], dimension: 1 },
    Field { headings: &["y"], dimension: 1 },
    Field { headings: &["width", "w"], dimension: 1 },
    Field { headings: &["height", "h"], dimension: 1 },
    Field::plain(&["orientation", "orient"]),
    Field::plain(&["fixed"]),
    Field { headings: &["halo"], dimension: 1 },
    Field { headings: &["corners", "polygon"], dimension: 1 },
    Field::plain(&["pin_sides"]),
    Field::plain(&["feedthrough"]),
];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Soft,
    Hard,
    Pad,
}

pub(super) const HEADER: &str = "has a column 'name', and 'area' or 'width' and 'height'";

pub(super) fn is_header(cells: &Cells) -> bool {
    columns::has(cells, &FIELDS[NAME]) && [AREA, WIDTH, X].iter().any(|&at| columns::has(cells, &FIELDS[at]))
}

pub(super) struct Blocks<'a> {
    sheet: Sheet<'a>,
    columns: Columns<15>,
    /// The column and the key of each tag.
    tags: Vec<(usize, String)>,
}

fn tag_key(heading: &str) -> String {
    let heading = heading.to_lowercase().replace('=', " ");
    heading.strip_prefix(TAG_PREFIX).unwrap_or(&heading).split_whitespace().collect::<Vec<_>>().join("_")
}

impl<'a> Blocks<'a> {
    pub fn new(mut sheet: Sheet<'a>, warnings: &mut Warnings) -> Result<Self> {
        let header = sheet.header();
        let columns = Columns::new(header, &FIELDS)?;
        let mut tags: Vec<(usize, String)> = Vec::new();
        for number in (0..header.cells.len()).filter(|&number| columns.field(number).is_none()) {
            let cell = header.cell(number);
            let key = tag_key(cell.text());
            if FIELDS.iter().any(|field| columns::resembles(cell.text(), field)) {
                warnings.add("unit", cell, "this is read as a tag; the units are nm, um, mm and cm");
            }
            if !key.is_empty() && tags.iter().any(|(_, earlier)| *earlier == key) {
                return Err(cell.error("an earlier column has the same heading"));
            }
            tags.push((number, key));
        }
        sheet.learn_marks(|number| columns.field(number).is_some_and(|field| NUMERIC.contains(&field)))?;
        Ok(Self { sheet, columns, tags })
    }

    fn word<'r>(&self, row: Row<'r>, field: usize) -> Option<&'r str> {
        self.columns.cell(row, field)?.value()
    }

    /// Two numbers that make sense only together.
    fn pair(&self, row: Row, fields: [usize; 2]) -> Result<Option<(f64, f64)>> {
        match (self.columns.number(row, fields[0])?, self.columns.number(row, fields[1])?) {
            (Some(first), Some(second)) => Ok(Some((first, second))),
            (None, None) => Ok(None),
            (first, _) => {
                let [given, missing] = if first.is_some() { fields } else { [fields[1], fields[0]] };
                let [given, missing] = [given, missing].map(|field| FIELDS[field].headings[0]);
                Err(row.error(format_args!("the row has its {given}, but no {missing}")))
            }
        }
    }

    fn orientation(&self, row: Row) -> Result<Orientation> {
        let Some(cell) = self.columns.cell(row, ORIENTATION) else { return Ok(Orientation::N) };
        let names = "N, S, FN, FS, W, E, FW and FE";
        cell.value()
            .map_or(Some(Orientation::N), Orientation::from_name)
            .ok_or_else(|| cell.error(format_args!("'{:.80}' is none of {names}", cell.text())))
    }

    fn is_fixed(&self, row: Row) -> Result<bool> {
        let Some(cell) = self.columns.cell(row, FIXED) else { return Ok(false) };
        match cell.value().unwrap_or("no").to_lowercase().as_str() {
            "1" | "yes" | "y" | "true" | "x" | "fixed" => Ok(true),
            "0" | "no" | "n" | "false" => Ok(false),
            _ => Err(cell.error(format_args!("'{:.80}' is neither yes nor no", cell.text()))),
        }
    }

    fn kind(&self, row: Row) -> Option<Kind> {
        match self.word(row, KIND)?.to_lowercase().as_str() {
            "soft" => Some(Kind::Soft),
            "hard" | "macro" => Some(Kind::Hard),
            "pad" | "port" | "pin" | "terminal" => Some(Kind::Pad),
            _ => None,
        }
    }

    /// `size` is the unrotated one.
    fn shape(&self, row: Row, name: &str, size: Option<(f64, f64)>) -> Result<Shape> {
        let soft = |area: f64| {
            let (least, most) =
                (self.columns.number(row, MIN_ASPECT)?, self.columns.number(row, MAX_ASPECT)?);
            let min_aspect = least.unwrap_or(ASPECTS[0].min(most.unwrap_or(f64::MAX)));
            Ok(Shape::Soft { area, min_aspect, max_aspect: most.unwrap_or(ASPECTS[1].max(min_aspect)) })
        };
        // Formulas fill the cells that do not apply with zeros.
        let area = self.columns.number(row, AREA)?.filter(|&area| area != 0.0);
        match (self.kind(row), area, size) {
            (Some(Kind::Pad), ..) => Ok(Shape::Pad),
            (Some(Kind::Soft), Some(area), _) | (None, Some(area), None) => soft(area),
            (Some(Kind::Soft), None, Some((width, height))) => soft(width * height),
            (None, Some(area), Some((width, height))) if (width * height / area - 1.0).abs() > SAME_AREA => {
                let advice = "give it the kind soft or hard";
                Err(row
                    .error(format_args!("the area of '{name}' is not its width times its height: {advice}")))
            }
            (_, _, Some((width, height))) => Ok(Shape::Hard { width, height }),
            (Some(Kind::Hard), ..) => {
                Err(row.error(format_args!("'{name}' is hard, but has no width and height")))
            }
            _ => Err(row.error(format_args!("'{name}' has neither an area nor a width and height"))),
        }
    }

    /// The name of a row, unless it sums up the others.
    fn name<'r>(&self, row: Row<'r>, warnings: &mut Warnings) -> Result<Option<&'r str>> {
        let cell = self.columns.cell(row, NAME).expect("a header has names");
        let has_kind = self.word(row, KIND).is_some();
        if !has_kind && (is_total(cell.text()) || (cell.text().is_empty() && is_total(row.cell(0).text()))) {
            warnings.add("total", row, "passed over this row as a total; a block of that name needs a kind");
            return Ok(None);
        }
        if cell.text().is_empty() {
            return Err(cell.error("the row has no name"));
        }
        Ok(Some(cell.text()))
    }

    /// The sheet's width and height are those of the module as it is placed.
    fn placed(&self, row: Row, module: Module) -> Result<Module> {
        let Some((x, y)) = self.pair(row, [X, Y])? else { return Ok(module) };
        let orientation = self.orientation(row)?;
        Ok(match (module.shape, self.size(row)?) {
            (Shape::Soft { .. }, Some((width, height))) => Module {
                placement: Some(Placement { rect: Rect::new(x, y, width, height), orientation }),
                ..module
            },
            _ => module.at(x, y, orientation),
        })
    }

    /// Its corners are unrotated, with blanks between their numbers.
    fn polygon(&self, row: Row) -> Result<Option<Polygon>> {
        let Some(cell) = self.columns.cell(row, CORNERS).filter(|cell| cell.value().is_some()) else {
            return Ok(None);
        };
        let number = |word: &str| Some(self.columns.scaled(CORNERS, word.replace(',', ".").parse().ok()?));
        let numbers: Option<Vec<f64>> = cell.text().split_whitespace().map(number).collect();
        match numbers.as_deref().map(<[f64]>::as_chunks::<2>) {
            Some((corners, [])) => {
                let corners: Vec<(f64, f64)> = corners.iter().map(|&corner| corner.into()).collect();
                Polygon::new(&corners).map(Some).map_err(|error| cell.error(error))
            }
            _ => {
                Err(cell.error("corners are pairs of numbers with blanks between them, such as 0 0 4 0 4 1"))
            }
        }
    }

    fn size(&self, row: Row) -> Result<Option<(f64, f64)>> {
        Ok(self.pair(row, [WIDTH, HEIGHT])?.filter(|&size| size != (0.0, 0.0)))
    }

    fn module(&self, row: Row, name: &str, allowed: Orientations, warnings: &mut Warnings) -> Result<Module> {
        let orientation = self.orientation(row)?;
        let size = self.size(row)?.map(|(width, height)| orientation.size(width, height));
        let polygon = self.polygon(row)?;
        let shape = self.shape(row, name, size.or(polygon.as_ref().map(Polygon::size)))?;
        let mut module = Module::pad(name, 0.0, 0.0);
        if shape != Shape::Pad {
            let orientations = allowed | orientation.into();
            module = Module { shape, orientations, fixed: self.is_fixed(row)?, placement: None, ..module };
        }
        module.polygon = polygon.and_then(|polygon| Module::rectilinear(name, polygon).polygon);
        module.feedthrough = self.columns.number(row, FEEDTHROUGH)?;
        if let Some(cell) = self.columns.cell(row, PIN_SIDES).filter(|cell| cell.value().is_some()) {
            module.pin_sides = Edges::parse(cell.text()).map_err(|error| cell.error(error))?;
        }
        module.halo = Halo::uniform(self.columns.number(row, HALO)?.unwrap_or(0.0));
        if let Some(word) = self.word(row, KIND).filter(|_| self.kind(row).is_none()) {
            let cause = format_args!("the kind '{word:.80}' is not soft, hard or pad, so it is only a tag");
            warnings.add("kind", row, cause);
            module.tags.insert("kind".into(), word.into());
        }
        for (column, key) in &self.tags {
            match row.cell(*column).value() {
                Some(_) if key.is_empty() => warnings.add("heading", row.cell(*column), "it has no heading"),
                Some(value) => drop(module.tags.insert(key.clone(), value.into())),
                None => {}
            }
        }
        self.placed(row, module)
    }

    /// Adds the modules. Returns the numbers of the pads that have no position.
    pub fn add_to(
        &self,
        design: &mut Design,
        allowed: Orientations,
        warnings: &mut Warnings,
    ) -> Result<Vec<u32>> {
        let mut floating = Vec::new();
        self.sheet.each_row(|row| {
            let Some(name) = self.name(row, warnings)? else { return Ok(()) };
            let module = self.module(row, name, allowed, warnings)?;
            let floats = module.is_pad() && self.word(row, X).is_none();
            let id = design.add_module(module).map_err(|error| row.locate(error))?;
            floating.extend(floats.then_some(id.0));
            Ok(())
        })?;
        Ok(floating)
    }

    /// Gives the movable modules the positions of the sheet. Those that it leaves out have none.
    pub fn place(&self, design: &mut Design, warnings: &mut Warnings) -> Result<()> {
        if self.columns.cell(self.sheet.header(), X).is_none() {
            return Err(self.sheet.header().error("a placement needs the columns x and y"));
        }
        let old = design.modules();
        let mut placements: Vec<_> =
            old.iter().map(|module| module.placement.filter(|_| module.fixed)).collect();
        let mut is_listed = vec![false; old.len()];
        self.sheet.each_row(|row| {
            let Some(name) = self.name(row, warnings)? else { return Ok(()) };
            let Some(index) = design.find_module(name).map(|id| id.index()) else {
                return Err(row.error(format_args!("there is no block or pad named '{name:.80}'")));
            };
            if std::mem::replace(&mut is_listed[index], true) {
                return Err(row.error(format_args!("'{name}' has a second row")));
            }
            let placement = self.placed(row, Module { placement: None, ..old[index].clone() })?.placement;
            let corner = |placement: Option<Placement>| placement.map(|at| (at.rect.x, at.rect.y));
            if !old[index].fixed {
                let validate = |at: &Placement| at.rect.validate(&format_args!("'{name}'"));
                placement.iter().try_for_each(validate).map_err(|error| row.locate(error))?;
                placements[index] = placement;
            } else if placement.is_some() && corner(placement) != corner(placements[index]) {
                warnings.add("fixed", row, format_args!("'{name}' is fixed, and stays where it is"));
            }
            Ok(())
        })?;
        design.set_placements(&placements.into_iter().map(Option::unwrap_or_default).collect::<Vec<_>>());
        Ok(())
    }
}
