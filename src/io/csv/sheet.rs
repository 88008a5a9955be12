//! A spreadsheet as a person saves it: some title, a header, and rows below that.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::path::Path;

use super::numbers::{Doubt, Marks};
use super::records::{Fault, Records, unguarded};
use crate::base::error::{Error, ErrorKind, Result, fail};
use crate::base::limits::MAX_COLUMNS;
use crate::io::text;

/// The first wins where several give a header.
const SEPARATORS: [char; 5] = [',', ';', '\t', '|', ' '];
/// The header is among this many rows.
const MAX_TITLE_ROWS: usize = 100;
/// What people put in a cell that has no value.
const NO_VALUE: [&str; 5] = ["", "-", "\u{2013}", "\u{2014}", "n/a"];

pub(super) type Cells<'a> = [Cow<'a, str>];

/// The text of a file, with its lines ending in LF.
pub(super) fn read_text(path: &Path) -> Result<String> {
    let text = text::read(path)?.into_plain();
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

pub(super) struct Sheet<'a> {
    path: &'a Path,
    separator: char,
    header: Vec<Cow<'a, str>>,
    /// After the header.
    records: Records<'a>,
    marks: Marks,
}

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    sheet: &'a Sheet<'a>,
    line: usize,
    pub cells: &'a Cells<'a>,
}

#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    row: Row<'a>,
    column: usize,
}

impl<'a> Sheet<'a> {
    /// Takes the earliest row that `is_header` accepts with any separator. `wanted` describes such a row.
    pub fn new(
        path: &'a Path,
        text: &'a str,
        is_header: impl Fn(&Cells) -> bool,
        wanted: &str,
    ) -> Result<Self> {
        let with = |separator| {
            let mut records = Records::new(text, separator);
            let mut header = Vec::new();
            for _ in 0..MAX_TITLE_ROWS {
                match records.next_row(&mut header) {
                    Ok(true) if is_header(&header) => {
                        return Some(Ok(Self { path, separator, header, records, marks: Marks::default() }));
                    }
                    Ok(true) => {}
                    Ok(false) => break,
                    Err(fault) => return Some(Err(fault_error(path, records.line, &fault))),
                }
            }
            None
        };
        // A title can pass for a header only by its blanks, so those come last.
        let rank = |found: &Result<Self>| {
            found.as_ref().map_or((2, 0), |sheet| (u8::from(sheet.separator == ' '), sheet.records.line))
        };
        let Some(found) = SEPARATORS.into_iter().filter_map(with).min_by_key(rank) else {
            fail!(Parse, "{}: no row is a header, which {wanted}", path.display())
        };
        found
    }

    pub fn header(&self) -> Row<'_> {
        Row { sheet: self, line: self.records.line, cells: &self.header }
    }

    /// Lets the numbers of some columns tell the decimal mark.
    pub fn learn_marks(&mut self, is_numeric: impl Fn(usize) -> bool) -> Result<()> {
        let mut marks = Marks::default();
        self.each_row(|row| {
            let numeric = row.cells.iter().enumerate().filter(|&(column, _)| is_numeric(column));
            numeric.for_each(|(_, cell)| marks.note(cell));
            Ok(())
        })?;
        self.marks = marks;
        Ok(())
    }

    /// Visits the rows that hold anything, but for repeats of the header.
    pub fn each_row(&self, mut visit: impl FnMut(Row) -> Result<()>) -> Result<()> {
        let mut records = self.records.clone();
        let mut cells = Vec::new();
        while records.next_row(&mut cells).map_err(|fault| fault_error(self.path, records.line, &fault))? {
            let row = Row { sheet: self, line: records.line, cells: &cells };
            if cells.len() > self.header.len() {
                let advice = "if a cell holds the separator, put it in double quotes";
                return Err(row
                    .cell(cells.len() - 1)
                    .error(format_args!("the header has no such column: {advice}")));
            }
            if cells != self.header {
                visit(row)?;
            }
        }
        Ok(())
    }
}

fn fault_error(path: &Path, line: usize, fault: &Fault) -> Error {
    let (kind, cause) = match fault {
        Fault::OpenQuote => (ErrorKind::Parse, "a quote is not closed".into()),
        Fault::TooWide => (ErrorKind::Limit, format!("this is past the limit of {MAX_COLUMNS} columns")),
    };
    Error::new(kind, format!("{}:{line}: {cause}", path.display()))
}

impl<'a> Row<'a> {
    pub fn cell(self, column: usize) -> Cell<'a> {
        Cell { row: self, column }
    }

    pub fn error(&self, cause: impl Display) -> Error {
        Error::new(ErrorKind::Parse, format!("{self}: {cause}"))
    }

    /// The file's name and the line, as constraints are named.
    pub fn label(&self) -> String {
        format!("{}:{}", self.sheet.path.file_name().unwrap_or_default().display(), self.line)
    }

    pub fn locate(&self, error: Error) -> Error {
        error.in_file(|cause| format!("{self}: {cause}"))
    }
}

impl Display for Row<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.sheet.path.display(), self.line)
    }
}

impl<'a> Cell<'a> {
    fn raw(self) -> &'a str {
        self.row.cells.get(self.column).map_or("", |cell| cell)
    }

    pub fn text(self) -> &'a str {
        unguarded(self.raw())
    }

    /// The text, unless it stands for no value.
    pub fn value(self) -> Option<&'a str> {
        (!NO_VALUE.iter().any(|mark| mark.eq_ignore_ascii_case(self.raw()))).then(|| self.text())
    }

    pub fn number(self) -> Result<Option<f64>> {
        let Sheet { marks, separator, .. } = *self.row.sheet;
        let number = |text: &str| {
            marks.number(text, separator).map_err(|doubt| match doubt {
                Doubt::NoNumber => self.error(format_args!("'{text:.80}' is not a number")),
                Doubt::Either(a, b) => self.error(format_args!(
                    "'{text}' may be {a} or {b}: write it without a mark for thousands, or with a \
                     fourth decimal"
                )),
            })
        };
        self.value().map(number).transpose()
    }

    pub fn error(&self, cause: impl Display) -> Error {
        Error::new(ErrorKind::Parse, format!("{self}: {cause}"))
    }
}

impl Display for Cell<'_> {
    /// The column by its letters, as a spreadsheet shows it.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut letters = String::new();
        let mut rest = self.column + 1;
        while rest > 0 {
            letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
            rest = (rest - 1) / 26;
        }
        write!(f, "{}: column {letters}", self.row)?;
        match self.row.sheet.header().cell(self.column).text() {
            "" => Ok(()),
            heading => write!(f, " ({heading:.80})"),
        }
    }
}

/// Whether a row that has this name sums up the others.
pub(super) fn is_total(name: &str) -> bool {
    ["total", "totals", "sum"].iter().any(|word| word.eq_ignore_ascii_case(name.trim_end_matches(':')))
}
