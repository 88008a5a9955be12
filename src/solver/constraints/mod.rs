//! The design's constraints as the solver sees them.
//!
//! A constraint is read off a layout as links, each of which binds one member or pair to the rest. A link
//! holds if a few linear conditions do. Every stage works on those conditions, and none knows the kinds.

mod condition;
mod constraint;
mod group;
mod kind;
mod kinds;
mod links;
mod member;
mod scene;

pub(crate) use condition::{Condition, Linear, Sense, Summand};
pub(crate) use constraint::{Constraint, Constraints};
pub(crate) use group::{Group, Part};
pub(crate) use kind::{Aversion, Cohesion, SharedLine, Target};
pub(crate) use kinds::{Channel, Lowered, kind_of};
pub(crate) use links::Links;
pub(crate) use member::{Member, Place};
pub(crate) use scene::Scene;
