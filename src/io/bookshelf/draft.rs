//! A design as far as its files have been read.

use crate::io::warnings::Warnings;
use crate::model::{Design, Rect};

pub(super) struct Draft {
    pub design: Design,
    /// One per module.
    pub facts: Vec<Facts>,
    /// The outline that the files state, if any.
    pub outline: Option<Rect>,
    /// The parts of that outline which no row covers.
    pub gaps: Vec<Rect>,
    pub warnings: Warnings,
}

/// What the files say of a module beyond what the design holds.
#[derive(Clone, Copy, Default)]
pub(super) struct Facts {
    /// It is fixed at the position that the `.pl` file gives.
    pub terminal: bool,
    pub positioned: bool,
    /// Its size in `.nodes`, which pin offsets given as lengths refer to.
    pub node_size: Option<(f64, f64)>,
}
