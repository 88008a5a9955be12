//! What the checker reports.

use crate::model::ModuleId;

/// Which rule is broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ViolationKind {
    /// The module has no position.
    Unplaced,
    /// Two modules, or their halos, overlap.
    Overlap,
    /// The module or its halo crosses the outline.
    OutsideOutline,
    /// The module or its halo crosses its fence.
    OutsideFence,
    /// The module or its halo overlaps a blockage.
    OnBlockage,
    /// A hard module's size, or a soft module's area or aspect, is wrong.
    WrongShape,
    /// The module's orientation is not allowed.
    WrongOrientation,
    /// The module is off the sites, or a macro of a DEF design is off the manufacturing grid.
    OffGrid,
    /// A [`Constraint`](crate::Constraint) does not hold.
    Constraint,
}

impl ViolationKind {
    /// The name, in lower case with underscores.
    pub fn name(self) -> &'static str {
        [
            "unplaced",
            "overlap",
            "outside_outline",
            "outside_fence",
            "on_blockage",
            "wrong_shape",
            "wrong_orientation",
            "off_grid",
            "constraint",
        ][self as usize]
    }
}

/// One broken rule.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Violation {
    /// Which rule.
    pub kind: ViolationKind,
    /// The module at fault.
    pub module: ModuleId,
    /// The second module of an overlap or a constraint.
    pub other: Option<ModuleId>,
    /// The number of the constraint that is broken.
    pub constraint: Option<usize>,
    /// What is wrong, with names and numbers.
    pub message: String,
}
