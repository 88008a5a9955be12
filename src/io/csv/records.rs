//! The rows and cells of a text with separators.
//!
//! Typed files put blanks before a quoted cell, and an open quote has to be an error. The usual libraries
//! take the first as text and the second as one long cell, so this splits them itself.

use std::borrow::Cow;

use crate::base::limits::MAX_COLUMNS;

/// A cell that starts with one of these is a formula to a spreadsheet, or loses its start when it is read. An
/// apostrophe before it keeps it text.
const GUARDED: [char; 7] = ['=', '+', '-', '@', '#', '\'', '"'];

fn needs_guard(text: &str) -> bool {
    text.starts_with(GUARDED) || text.starts_with(char::is_whitespace)
}

/// A cell that reads back as `text`, with any separator.
pub(super) fn text_cell(text: &str) -> String {
    let guard = if needs_guard(text) { "'" } else { "" };
    if text.contains([',', ';', '\t', '|', '"', '\n', '\r']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}

/// The text of a cell, without the apostrophe that guards it.
pub(super) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(cell)
}

pub(super) enum Fault {
    OpenQuote,
    TooWide,
}

/// Lines end in LF.
#[derive(Clone)]
pub(super) struct Records<'a> {
    rest: &'a str,
    separator: char,
    /// Of the row that was read last, from 1.
    pub line: usize,
    next_line: usize,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, separator: char) -> Self {
        Self { rest: text, separator, line: 0, next_line: 1 }
    }

    fn is_blank(&self, letter: char) -> bool {
        letter != self.separator && letter != '\n' && (letter.is_whitespace() || letter == '\u{feff}')
    }

    /// `rest` starts after the opening quote, and ends up after the closing one.
    fn quoted(&mut self) -> Result<String, Fault> {
        let mut text = String::new();
        loop {
            let (part, rest) = self.rest.split_once('"').ok_or(Fault::OpenQuote)?;
            text += part;
            self.next_line += part.matches('\n').count();
            self.rest = rest;
            let Some(after_pair) = rest.strip_prefix('"') else { return Ok(text) };
            text.push('"');
            self.rest = after_pair;
        }
    }

    fn cell(&mut self) -> Result<Cow<'a, str>, Fault> {
        self.rest = self.rest.trim_start_matches(|letter| self.is_blank(letter));
        let mut quoted = None;
        if let Some(rest) = self.rest.strip_prefix('"') {
            self.rest = rest;
            quoted = Some(self.quoted()?);
        }
        let end = self.rest.find([self.separator, '\n']).unwrap_or(self.rest.len());
        let (plain, rest) = self.rest.split_at(end);
        self.rest = rest;
        Ok(match quoted {
            Some(text) => (text + plain).trim().to_owned().into(),
            None => plain.trim_end().into(),
        })
    }

    /// Fills `cells` with the next row that is neither empty nor a comment, without its last empty cells.
    /// Returns whether there was one.
    pub fn next_row(&mut self, cells: &mut Vec<Cow<'a, str>>) -> Result<bool, Fault> {
        cells.clear();
        while cells.is_empty() && !self.rest.is_empty() {
            self.line = self.next_line;
            self.next_line += 1;
            let first_line = self.rest.split('\n').next().unwrap_or_default();
            // A column may be called "#".
            let is_comment =
                first_line.strip_prefix('#').is_some_and(|rest| !rest.starts_with(self.separator));
            if is_comment {
                self.rest = &self.rest[first_line.len()..];
            }
            loop {
                cells.push(self.cell()?);
                if cells.len() > MAX_COLUMNS {
                    return Err(Fault::TooWide);
                }
                let mut rest = self.rest.chars();
                let end = rest.next();
                self.rest = rest.as_str();
                if end != Some(self.separator) {
                    break;
                }
            }
            cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        }
        Ok(!cells.is_empty())
    }
}
