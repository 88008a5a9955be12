//! The kinds of constraint, one in each file.

mod abut;
mod align;
mod array;
mod edge;
mod mirror;
mod same_shape;
mod slots;

use std::sync::Arc;

use super::kind::Kind;
use crate::model::ConstraintKind;

pub(crate) fn kind_of(kind: ConstraintKind) -> Arc<dyn Kind> {
    match kind {
        ConstraintKind::Edge(edges) => Arc::new(edge::Edge(edges)),
        ConstraintKind::Abut => Arc::new(abut::Abut),
        ConstraintKind::SameShape => Arc::new(same_shape::SameShape),
        ConstraintKind::Align(line) => Arc::new(align::Align(line)),
        ConstraintKind::Mirror(axis) => Arc::new(mirror::Mirror(axis)),
        ConstraintKind::Array { columns } => Arc::new(array::Array { columns: columns as usize }),
    }
}
