//! What a run is asked, and what it answers.

use super::scratch::Candidates;
use crate::base::error::Error;
use crate::base::{options::Options, statistics::Statistics};
use crate::model::{Design, ModuleId, Placement, Still};

/// Which call is being served.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flow {
    Full,
    Global,
    Legalize,
    Incremental,
}

#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub design: &'a Design,
    pub options: &'a Options,
    pub flow: Flow,
    /// What `Flow::Global` left, if the design has not changed since.
    pub candidates: Option<&'a Candidates>,
    /// Whether the placement comes from `Flow::Global`, and so need not be kept.
    pub is_rough: bool,
    pub released: &'a [ModuleId],
}

#[derive(Default)]
pub(crate) struct Outcome {
    /// One per module; legal unless the flow is `Global`, or there is a `failure`.
    pub placements: Vec<Placement>,
    /// The size of the outline, if the run has chosen it.
    pub outline: Option<[f64; 2]>,
    pub statistics: Statistics,
    /// Present after `Flow::Global`.
    pub candidates: Option<Candidates>,
    pub warnings: Vec<String>,
    /// Empty unless the run is recorded.
    pub stills: Vec<Still>,
    /// Why the placements are only the least bad that were found.
    pub failure: Option<Error>,
}
