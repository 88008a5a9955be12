//! What the columns of a header mean, and their units.

use super::sheet::{Cell, Cells, Row};
use crate::base::error::Result;

/// Each with its length in microns, as a power of ten.
const UNITS: [(&str, i32); 6] = [("nm", -3), ("um", 0), ("micron", 0), ("microns", 0), ("mm", 3), ("cm", 4)];

/// What a column can hold.
pub(super) struct Field {
    /// The first is the one that pef writes.
    pub headings: &'static [&'static str],
    /// 1 for a length, 2 for an area, and else 0.
    pub dimension: i32,
}

impl Field {
    pub const fn plain(headings: &'static [&'static str]) -> Self {
        Self { headings, dimension: 0 }
    }
}

/// A heading in lower case, as its words joined by underscores, without any unit at its end.
struct Heading {
    name: String,
    /// The power of ten, and whether it is written as a square.
    unit: Option<(i32, bool)>,
}

impl Heading {
    fn new(text: &str) -> Self {
        let plain =
            text.to_lowercase().replace(['\u{b5}', '\u{3bc}'], "u").replace('\u{b2}', "2").replace('^', "");
        let mut words: Vec<&str> = plain.split(|letter: char| !letter.is_alphanumeric()).collect();
        words.retain(|word| !word.is_empty());
        let unit = words.last().filter(|_| words.len() > 1).and_then(|last| {
            let squared = last.strip_suffix('2').or(last.strip_prefix("sq"));
            let (_, power) = UNITS.into_iter().find(|(unit, _)| *unit == squared.unwrap_or(last))?;
            Some((power, squared.is_some() || words[words.len() - 2] == "sq"))
        });
        if unit.is_some() {
            words.pop();
            words.pop_if(|word| *word == "sq");
            words.pop_if(|word| *word == "in");
        }
        Self { name: words.join("_"), unit }
    }

    fn is(&self, field: &Field) -> bool {
        field.headings.contains(&self.name.as_str()) && (self.unit.is_none() || field.dimension > 0)
    }
}

pub(super) fn has(header: &Cells, field: &Field) -> bool {
    header.iter().any(|cell| Heading::new(cell).is(field))
}

/// Whether a heading starts like that of a length or an area, as one with an unknown unit does.
pub(super) fn resembles(heading: &str, field: &Field) -> bool {
    let name = Heading::new(heading).name;
    field.dimension > 0 && name.split('_').next().is_some_and(|first| field.headings.contains(&first))
}

#[derive(Clone, Copy)]
struct Column {
    number: usize,
    /// The power of ten that turns its numbers into microns, or their squares.
    power: i32,
}

/// Where a header has each of some fields.
pub(super) struct Columns<const N: usize>([Option<Column>; N]);

impl<const N: usize> Columns<N> {
    pub fn new(header: Row, fields: &[Field; N]) -> Result<Self> {
        let mut columns = [None; N];
        let mut without_unit = None;
        for number in 0..header.cells.len() {
            let cell = header.cell(number);
            let heading = Heading::new(cell.text());
            let Some(field) = fields.iter().position(|field| heading.is(field)) else { continue };
            let dimension = fields[field].dimension;
            let power = match heading.unit {
                Some((_, true)) if dimension == 1 => return Err(cell.error("a length has no square unit")),
                Some((power, _)) => dimension * power,
                None => 0,
            };
            without_unit = without_unit.or((dimension > 0 && heading.unit.is_none()).then_some(cell));
            if let Some(Column { number, .. }) = columns[field].replace(Column { number, power }) {
                let earlier = header.cell(number).text();
                return Err(
                    cell.error(format_args!("the column '{earlier}' says the same: rename one of them"))
                );
            }
        }
        match without_unit {
            Some(cell) if columns.iter().flatten().any(|column| column.power != 0) => Err(cell
                .error("it has no unit, and another column is not in microns: add one, such as um or mm2")),
            _ => Ok(Self(columns)),
        }
    }

    /// The field of a column.
    pub fn field(&self, number: usize) -> Option<usize> {
        self.0.iter().position(|column| column.is_some_and(|column| column.number == number))
    }

    /// The cell of a field, if the sheet has that column.
    pub fn cell<'a>(&self, row: Row<'a>, field: usize) -> Option<Cell<'a>> {
        self.0[field].map(|column| row.cell(column.number))
    }

    /// In microns, or their squares.
    pub fn number(&self, row: Row, field: usize) -> Result<Option<f64>> {
        let Some(cell) = self.cell(row, field) else { return Ok(None) };
        Ok(cell.number()?.map(|value| self.scaled(field, value)))
    }

    /// A number of a field's column in microns, or their squares.
    pub fn scaled(&self, field: usize, value: f64) -> f64 {
        // By the digits, as 1.1 times 1000 is not 1100.
        format!("{value}e{}", self.0[field].map_or(0, |column| column.power)).parse().unwrap_or(f64::NAN)
    }
}
