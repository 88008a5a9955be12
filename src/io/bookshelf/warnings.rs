//! Warnings, one of each kind however often a file repeats the cause.

use std::fmt::Display;

use super::rows::{Place, Row};
use crate::base::control::{LogLevel, Monitor};
use crate::base::error::Result;

#[derive(Default)]
pub(super) struct Warnings(Vec<Warning>);

struct Warning {
    kind: &'static str,
    first: String,
    repeats: usize,
}

impl Warnings {
    pub fn add(&mut self, kind: &'static str, place: Place<'_>, cause: impl Display) {
        match self.0.iter_mut().find(|warning| warning.kind == kind) {
            Some(warning) => warning.repeats += 1,
            None => self.0.push(Warning { kind, first: place.describe(cause), repeats: 0 }),
        }
    }

    /// Logs the warnings so far, also those that came before an error.
    pub fn report(self, monitor: &mut dyn Monitor) {
        for Warning { first, repeats, .. } in self.0 {
            let message = if repeats == 0 { first } else { format!("{first} (and {repeats} more like it)") };
            monitor.log(LogLevel::Warning, &message);
        }
    }
}

/// A count that a file declares, as in `NumNets : 885`. It is only ever compared with what is found.
pub(super) struct Declared<'a> {
    keyword: &'static str,
    stated: Option<(Place<'a>, u64)>,
    pub found: u64,
}

impl<'a> Declared<'a> {
    pub fn new(keyword: &'static str) -> Self {
        Self { keyword, stated: None, found: 0 }
    }

    /// Takes the row if it is the declaration of one of `counts`.
    pub fn accept(counts: &mut [Self], mut row: Row<'a>) -> Result<bool> {
        let Some(count) = counts.iter_mut().find(|count| row.heading(count.keyword)) else {
            return Ok(false);
        };
        count.stated = Some((row.place, row.count(count.keyword)?));
        row.end().map(|()| true)
    }

    pub fn compare(counts: &[Self], warnings: &mut Warnings) {
        for &Self { keyword, stated, found } in counts {
            if let Some((place, stated)) = stated.filter(|&(_, stated)| stated != found) {
                warnings.add(
                    keyword,
                    place,
                    format_args!("{keyword} is {stated}, but the file lists {found}"),
                );
            }
        }
    }
}
