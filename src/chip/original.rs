//! The DEF file that a design came from, kept to write it again and to name lines in messages.

use std::fmt::Display;
use std::ops::Range;
use std::path::PathBuf;

use crate::io::lefdef::{Component, Source};
use crate::io::text::Text;
use crate::model::{DbuPoint, Orientation};

#[derive(Debug)]
pub(crate) struct Original {
    pub path: PathBuf,
    pub file: Text,
    /// The byte at which the core is given.
    pub core: usize,
    /// One per macro, in the order of the file.
    pub statements: Vec<Statement>,
}

#[derive(Debug)]
pub(crate) struct Statement {
    pub name: Range<usize>,
    /// The placement clause, or the empty place for one.
    pub clause: Range<usize>,
    /// Where the file fixes the macro.
    pub fixed_at: Option<(DbuPoint, Orientation)>,
}

impl Original {
    pub fn statement(source: Source<'_>, component: &Component<'_>) -> Statement {
        let start = source.offset(component.name);
        let fixed_at = component.location.filter(|_| component.fixed);
        Statement { name: start..start + component.name.len(), clause: component.clause.clone(), fixed_at }
    }

    /// The message after the file and the line of a macro, or else of the core.
    pub fn locate(&self, module: Option<usize>, message: impl Display) -> String {
        let statement = module.and_then(|index| self.statements.get(index));
        let at = statement.map_or(self.core, |statement| statement.name.start);
        Source { path: &self.path, text: &self.file.text }.locate(&self.file.text[at..], message)
    }

    /// The file with each macro fixed at its location. Every other byte stays.
    pub fn with_locations(&self, locations: &[(DbuPoint, Orientation)]) -> Vec<u8> {
        let text = &self.file.text;
        let (mut out, mut copied) = (String::with_capacity(text.len() + 64 * locations.len()), 0);
        for (statement, &location) in self.statements.iter().zip(locations) {
            if statement.fixed_at == Some(location) {
                continue;
            }
            let (([x, y], orientation), clause) = (location, &statement.clause);
            let before = if clause.is_empty() { " " } else { "" };
            let after = if text[clause.end..].starts_with(';') { " " } else { "" };
            out += &text[copied..clause.start];
            out += &format!("{before}+ FIXED ( {x} {y} ) {}{after}", orientation.name());
            copied = clause.end;
        }
        out += &text[copied..];
        self.file.encoding.encode(out)
    }
}
