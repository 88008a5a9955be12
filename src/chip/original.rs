//! The DEF file that a design came from, kept to write it again and to name lines in messages.

use std::fmt::Display;
use std::ops::Range;
use std::path::PathBuf;

use crate::io::lefdef::Source;
use crate::io::text::Text;
use crate::model::{DbuPoint, DbuRect, Orientation};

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
    /// Where the file has the macro, and whether it is fixed there.
    pub location: Option<(DbuPoint, Orientation)>,
    pub is_fixed: bool,
    pub size: DbuPoint,
    /// The numbers of its `HALO`, and the halo that the file gives it without any option.
    pub halo_bytes: Option<Range<usize>>,
    pub halo: [i64; 4],
    /// The bytes and the points of each shape of the blockages that move with it.
    pub blockages: Vec<(Range<usize>, Vec<DbuPoint>)>,
}

impl Original {
    /// The message after the file and the line of a macro, or else of the core.
    pub fn locate(&self, module: Option<usize>, message: impl Display) -> String {
        let statement = module.and_then(|index| self.statements.get(index));
        let at = statement.map_or(self.core, |statement| statement.name.start);
        Source { path: &self.path, text: &self.file.text }.locate(&self.file.text[at..], message)
    }

    /// The file with each macro fixed at its location, its blockages moved along, and any of `halos` that the
    /// file lacks. Every other byte stays.
    pub fn with_locations(&self, locations: &[(DbuPoint, Orientation)], halos: &[[i64; 4]]) -> Vec<u8> {
        let (text, mut edits) = (&self.file.text, Vec::new());
        for (index, (statement, &location)) in self.statements.iter().zip(locations).enumerate() {
            let (([x, y], orientation), Statement { clause, size, .. }) = (location, statement);
            let mut words = match statement.is_fixed && statement.location == Some(location) {
                true => text[clause.clone()].to_owned(),
                false => format!("+ FIXED ( {x} {y} ) {}", orientation.name()),
            };
            if let Some(halo) = halos.get(index).filter(|&&halo| halo != statement.halo) {
                let numbers = halo.map(|margin| format!(" {margin}")).concat();
                match &statement.halo_bytes {
                    Some(bytes) => edits.push((bytes.clone(), numbers)),
                    None => words += &format!(" + HALO SOFT{numbers}"),
                }
            }
            if words != text[clause.clone()] {
                let before = if clause.is_empty() { " " } else { "" };
                let after = if text[clause.end..].starts_with(';') { " " } else { "" };
                edits.push((clause.clone(), format!("{before}{words}{after}")));
            }
            let Some(old) = statement.location.filter(|&old| old != location) else { continue };
            let moved =
                |rect: DbuRect| rect.unplaced(*size, old.0, old.1).placed(*size, location.0, orientation);
            for (bytes, points) in &statement.blockages {
                let points = match points[..] {
                    [a, b] => [moved(DbuRect::between(a, b))]
                        .iter()
                        .flat_map(|rect| [rect.low, rect.high])
                        .collect(),
                    _ => points
                        .iter()
                        .map(|&point| moved(DbuRect::between(point, point)).low)
                        .collect::<Vec<_>>(),
                };
                edits.push((bytes.clone(), points.iter().map(|[x, y]| format!(" ( {x} {y} )")).collect()));
            }
        }
        edits.sort_by_key(|(bytes, _)| bytes.start);
        let (mut out, mut copied) = (String::with_capacity(text.len() + 64 * edits.len()), 0);
        for (bytes, words) in edits {
            out += &text[copied..bytes.start.max(copied)];
            out += &words;
            copied = bytes.end.max(copied);
        }
        out += &text[copied..];
        self.file.encoding.encode(out)
    }
}
