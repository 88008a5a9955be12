//! The syntax of LEF and DEF 5.8: what placement needs is kept, and the rest is passed over.

mod def;
mod def_items;
mod def_wires;
mod lef;
mod lef_layer;
mod lef_master;
mod lef_values;
mod lexer;
mod library;
mod records;

pub(crate) use lexer::{Source, pin_key, unescape, unescape_brackets};
pub(crate) use library::{Class, Drawing, Layer, Library, Master};
pub(crate) use records::{BlockageKind, Def, RegionKind, Wire};
