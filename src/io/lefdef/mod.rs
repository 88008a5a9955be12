//! The syntax of LEF and DEF 5.8: what placement needs is kept, and the rest is passed over.

mod dbu;
mod def;
mod def_items;
mod lef;
mod lexer;
mod library;
mod records;

pub(crate) use dbu::{DbuPoint, DbuRect, tile_polygon};
pub(crate) use lexer::Source;
pub(crate) use library::{Class, Library, Master, MasterPin};
pub(crate) use records::{Component, Def, RegionKind};

/// A name without its escaping backslashes.
pub(crate) fn unescape(name: &str) -> String {
    let mut rest = name.chars();
    std::iter::from_fn(|| rest.next().map(|c| if c == '\\' { rest.next().unwrap_or(c) } else { c })).collect()
}

/// The spelling under which a pin of a DEF file meets the same pin of a LEF file, though each file has
/// its own escapes and bus bit characters.
pub(crate) fn pin_key(name: &str, [open, close]: [char; 2]) -> String {
    unescape(name).replace(open, "[").replace(close, "]")
}
