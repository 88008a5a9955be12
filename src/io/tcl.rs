//! Words of OpenROAD's Tcl.

use std::fmt::Write;

use crate::model::Orientation;

pub(crate) fn openroad_orientation(orientation: Orientation) -> &'static str {
    ["R0", "R90", "R180", "R270", "MY", "MXR90", "MX", "MYR90"][orientation as usize]
}

/// A Tcl word whose value is `text`, whatever that holds.
pub(crate) fn tcl_word(text: &str) -> String {
    let mut word = String::new();
    for c in text.chars() {
        let _ = match c {
            'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '/' | '.' | ':' | '-' => write!(word, "{c}"),
            ' '..='~' => write!(word, "\\{c}"),
            // Tcl 8.6 has no escape for these.
            '\u{10000}'.. => write!(word, "{c}"),
            _ => write!(word, "\\u{:04x}", c as u32),
        };
    }
    word
}
