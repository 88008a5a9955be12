//! Which macros a step is about.

use super::room::Standing;
use crate::model::Placement;
use crate::solver::problem::Problem;

/// The blocks of the macros that move, and of those that are in their way; in rising order. The others are
/// not there yet.
#[derive(Clone, Default)]
pub(crate) struct Selection {
    pub moving: Vec<usize>,
    pub held: Vec<usize>,
}

impl Selection {
    pub fn moves(&self, block: usize) -> bool {
        self.moving.binary_search(&block).is_ok()
    }

    /// The held macros of the problem of all blocks.
    pub fn standing(&self, whole: &Problem, placements: &[Placement]) -> Vec<Standing> {
        self.held
            .iter()
            .map(|&block| whole.blocks[block].module)
            .map(|module| (module, placements[module]))
            .collect()
    }

    pub fn holds(&self, block: usize) -> bool {
        self.held.binary_search(&block).is_ok()
    }
}
