//! What a handle remembers for the HTML report, besides the design.

use std::sync::Arc;

use super::design::Design;
use super::geometry::{Placement, Rect};
use crate::base::control::Stage;

/// The floorplan at one moment of a run.
#[derive(Clone, Debug)]
pub(crate) struct Still {
    pub stage: Stage,
    pub title: String,
    pub outline: Rect,
    /// One for each module.
    pub placements: Arc<[Placement]>,
    pub wirelength: f64,
    /// As a share of the movable area.
    pub overlap: f64,
}

impl Still {
    pub fn new(design: &Design, stage: Stage, title: String, placements: &[Placement], overlap: f64) -> Self {
        Self {
            stage,
            title,
            outline: design.outline(),
            placements: placements.into(),
            wirelength: design.wirelength(placements),
            overlap,
        }
    }
}

/// How the placement came about.
#[derive(Clone, Debug, Default)]
pub(crate) struct Journal {
    /// The warnings of the LEF files, of the design's files, and of the last run.
    pub library_warnings: Vec<String>,
    pub design_warnings: Vec<String>,
    pub run_warnings: Vec<String>,
    /// Why the last run failed, while the placement is its least bad one.
    pub failure: Option<String>,
    /// Of the last run, if it was recorded and the design has not changed since.
    pub stills: Vec<Still>,
    /// Of the last run, if that started from a placement.
    pub moves: Option<Moves>,
    /// Whether the design has changed since it was run or read.
    pub is_edited: bool,
}

/// The names of the modules that a run has moved, and of those that had no position before it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Moves {
    pub moved: Vec<String>,
    pub placed: Vec<String>,
}

/// Another placement of a design, by the modules' names.
#[derive(Clone, Debug, Default)]
pub(crate) struct Baseline(pub Vec<(String, Placement)>);

/// A baseline beside the present placement.
pub(crate) struct Comparison {
    /// Where it has each module.
    pub former: Vec<Option<Placement>>,
    /// Of each net with its weight, there and now; `None` if some module has no position.
    pub lengths: Option<[Vec<f64>; 2]>,
}

impl Baseline {
    pub fn of(design: &Design) -> Self {
        let modules = design.modules().iter();
        Self(modules.filter_map(|module| Some((module.name.clone(), module.placement?))).collect())
    }

    /// Where it has each module of `design`.
    pub fn placements(&self, design: &Design) -> Vec<Option<Placement>> {
        let mut placements = vec![None; design.modules().len()];
        for (id, at) in self.0.iter().filter_map(|(name, at)| Some((design.find_module(name)?, *at))) {
            placements[id.index()] = Some(at);
        }
        placements
    }
}
