//! What the checker reports.

use crate::model::{ModuleId, Rect};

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
    /// A bus has routes for more or fewer wires than it has.
    Unrouted,
    /// A route ends, or enters a module, where it may have no pins.
    WrongPin,
    /// A route is slanted, leaves the outline, or runs through a module that is closed to it.
    WrongRoute,
    /// A channel, a module or its side has more wires than room.
    TooFull,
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
            "unrouted",
            "wrong_pin",
            "wrong_route",
            "too_full",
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
    /// All modules at fault, in rising order. A constraint can have many.
    pub offenders: Vec<ModuleId>,
    /// Of an overlap: what the two have in common.
    pub(crate) common: Option<Rect>,
}

impl Violation {
    pub(super) fn new(
        kind: ViolationKind,
        module: ModuleId,
        other: Option<ModuleId>,
        message: String,
    ) -> Self {
        let mut offenders: Vec<ModuleId> = [module].into_iter().chain(other).collect();
        offenders.sort_unstable();
        Self { kind, module, other, constraint: None, message, offenders, common: None }
    }
}
