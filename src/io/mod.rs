//! The files that a floorplan is read from and written to.

pub(crate) mod bookshelf;
pub(crate) mod constraints;
pub(crate) mod csv;
mod drawn;
mod fit;
mod format;
pub(crate) mod html;
mod labels;
pub(crate) mod lefdef;
mod marks;
pub(crate) mod output;
pub(crate) mod pattern;
mod properties;
pub(crate) mod report;
pub(crate) mod saved;
mod subject;
pub(crate) mod svg;
pub(crate) mod tcl;
pub(crate) mod text;
mod warnings;

pub use format::Format;
pub(crate) use format::unpacked;
pub(crate) use subject::Subject;
