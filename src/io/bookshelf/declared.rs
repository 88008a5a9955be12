//! What a Bookshelf file says besides its design: counts, and words that some tools add.

use super::rows::{Place, Row};
use crate::base::error::Result;
use crate::io::warnings::Warnings;

impl Warnings {
    /// Passes over the words that some tools add to a line. A further number is a slip, and is refused.
    pub(super) fn pass_over(&mut self, row: Row<'_>) -> Result<()> {
        match row.peek() {
            Some(word) if !row.at_number() => self.add(
                "words",
                row.place,
                format_args!("passed over '{word:.80}' and the rest of the line"),
            ),
            _ => row.end()?,
        }
        Ok(())
    }

    /// The same after a pin's offset, where a colon starts the pin's size and name.
    pub(super) fn pass_over_pin_details(&mut self, mut row: Row<'_>) -> Result<()> {
        if row.accept_prefix(":") {
            self.add("pin size", row.place, "passed over the pin's size and name");
            return Ok(());
        }
        self.pass_over(row)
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
