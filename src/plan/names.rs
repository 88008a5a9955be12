//! Names as LEF, DEF and file systems can hold them.

use std::collections::HashSet;

use crate::base::error::{Result, fail};

/// An identifier is cut to this many letters.
const LONGEST: usize = 120;

/// The name of an instance or a port in DEF. Brackets and backslashes that are not escapes already become
/// such.
pub(super) fn escaped(name: &str, is_port: bool) -> Result<String> {
    let is_foreign = |letter: char| letter.is_whitespace() || letter.is_control() || ";\"*".contains(letter);
    if name.contains(is_foreign) || name.starts_with('#') || ["-", "+", "(", ")"].contains(&name) {
        fail!(
            InvalidArgument,
            "DEF cannot hold the name {name:?}: it must have no blank, ';', '\"' or '*', \
             and not start with '#'"
        );
    }
    let mut text = String::new();
    let mut letters = name.chars().peekable();
    while let Some(letter) = letters.next() {
        match letter {
            '\\' => text.extend(['\\', letters.next_if(|next| "[]/\\".contains(*next)).unwrap_or('\\')]),
            // A port may be a bit of a bus.
            '[' | ']' if !is_port => text.extend(['\\', letter]),
            _ => text.push(letter),
        }
    }
    Ok(text)
}

/// Makes names of letters, digits and underscores, of which no two differ in case alone.
#[derive(Default)]
pub(super) struct Identifiers(HashSet<String>);

impl Identifiers {
    pub fn reserve(&mut self, name: &str) {
        self.0.insert(name.to_ascii_lowercase());
    }

    pub fn like(&mut self, name: &str) -> String {
        let letters = name.chars().filter(|&letter| letter != '\\').take(LONGEST);
        let mut stem: String =
            letters.map(|letter| if letter.is_ascii_alphanumeric() { letter } else { '_' }).collect();
        if !stem.starts_with(|letter: char| letter.is_ascii_alphabetic()) {
            stem.insert(0, 'b');
        }
        let numbered = (self.0.len()..).map(|number| format!("{stem}_{number}"));
        let mut names = std::iter::once(stem.clone()).chain(numbered);
        names.find(|name| self.0.insert(name.to_ascii_lowercase())).expect("names are finitely many")
    }
}
