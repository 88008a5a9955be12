//! One of several results of a run.

use super::geometry::{Placement, Rect};
use super::route::Route;
use crate::base::statistics::Statistics;

#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    pub outline: Rect,
    /// One for each module. They are legal.
    pub placements: Vec<Placement>,
    pub routes: Vec<Route>,
    pub statistics: Statistics,
    /// The preferred constraints that it breaks, in rising order.
    pub given_up: Vec<usize>,
    pub warnings: Vec<String>,
}
