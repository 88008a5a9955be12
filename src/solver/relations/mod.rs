//! The design's constraints as the solver sees them. A relation is read off a layout as links, and a link
//! holds if a few linear rows do. Every stage works on those rows: as springs, as costs or as projections.

mod array;
mod links;
mod relation;
mod row;
mod springs;

pub(crate) use array::shapes as array_shapes;
pub(crate) use links::{Link, Linker, spanning_tree};
pub(crate) use relation::{LEAST_WAY, Member, Party, Relation, Relations};
pub(crate) use row::Row;
pub(crate) use springs::Springs;
