//! The kinds of constraint, one in each file.

mod abut;
mod align;
mod array;
mod channel;
mod copies;
mod distance;
mod edge;
mod least_size;
mod mirror;
mod net_length;
mod region;
mod same_shape;
mod slots;
mod spacing;
mod stretch;

use std::sync::Arc;

pub(crate) use channel::Channel;

use super::kind::Kind;
use crate::model::{Constraint, ConstraintKind, ModuleId, Rect, Rules};

/// A module in the order in which its kind takes it, with its set.
pub(crate) type Cast = Vec<(ModuleId, u32)>;

pub(crate) struct Lowered {
    pub kind: Arc<dyn Kind>,
    pub cast: Cast,
    /// Whether each rectangle of a polygon is a member of its own.
    pub by_parts: bool,
}

/// Lengths stay in the user's units, and coordinates count from the outline's corner.
pub(crate) fn kind_of(stated: &Constraint, rules: Rules) -> Lowered {
    use ConstraintKind::*;
    let numbered = stated.sets().zip(0..).flat_map(|(set, number)| set.iter().map(move |&id| (id, number)));
    let mut cast: Cast = numbered.collect();
    let kind: Arc<dyn Kind> = match stated.kind {
        Edge(edges) => Arc::new(edge::Edge(edges)),
        Abut => Arc::new(abut::Abut),
        SameShape => Arc::new(same_shape::SameShape),
        Align(line) => Arc::new(align::Align(line)),
        Mirror(axis) => Arc::new(mirror::Mirror(axis)),
        Array { columns } => Arc::new(array::Array { columns: columns as usize, is_ordered: false }),
        OrderedArray { columns } => Arc::new(array::Array { columns: columns as usize, is_ordered: true }),
        LeastDistance(length) => Arc::new(distance::LeastDistance(length.0)),
        MostDistance(length) => Arc::new(distance::MostDistance(length.0)),
        NetLength(length) => Arc::new(net_length::NetLength::new(length.0, stated, rules.design, &mut cast)),
        Spacing(length) => Arc::new(spacing::Spacing(length.0)),
        LeastSize { width, height } => Arc::new(least_size::LeastSize([width.0, height.0])),
        Stretch { edge, from, to } => {
            let Rect { x, y, .. } = rules.design.outline();
            Arc::new(stretch::Stretch { edge, ends: [from, to].map(|end| end.0 - [y, x][edge.axis()]) })
        }
        Group => {
            cast.extend(rules.solids().filter(|id| !stated.modules.contains(id)).map(|id| (id, 1)));
            Arc::new(region::Region)
        }
        Copies { may_mirror } => {
            let sets = stated.sets().count();
            let size = cast.len() / sets;
            cast = (0..cast.len()).map(|at| cast[at % sets * size + at / sets]).collect();
            Arc::new(copies::Copies { sets, may_mirror })
        }
    };
    Lowered { kind, cast, by_parts: matches!(stated.kind, Abut | Spacing(_)) }
}
