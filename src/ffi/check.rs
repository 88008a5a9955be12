//! Legality.

use std::ffi::{CStr, CString, c_char};

use super::arguments::{Growable, item, name_of, store, store_growable};
use super::handle::{enter, pef_floorplan};
use super::status::pef_status;
use crate::{Violation, ViolationKind};

/// The module has no position.
pub const PEF_VIOLATION_UNPLACED: u32 = 0;
/// Two modules, or their halos, overlap.
pub const PEF_VIOLATION_OVERLAP: u32 = 1;
/// The module or its halo crosses the outline.
pub const PEF_VIOLATION_OUTSIDE_OUTLINE: u32 = 2;
/// The module or its halo crosses its fence.
pub const PEF_VIOLATION_OUTSIDE_FENCE: u32 = 3;
/// The module or its halo overlaps a blockage.
pub const PEF_VIOLATION_ON_BLOCKAGE: u32 = 4;
/// A hard module's size, or a soft module's area or aspect, is wrong.
pub const PEF_VIOLATION_WRONG_SHAPE: u32 = 5;
/// The module's orientation is not allowed.
pub const PEF_VIOLATION_WRONG_ORIENTATION: u32 = 6;
/// A macro of a DEF design is off the manufacturing grid.
pub const PEF_VIOLATION_OFF_GRID: u32 = 7;
/// A constraint does not hold.
pub const PEF_VIOLATION_CONSTRAINT: u32 = 8;
/// A bus has routes for more or fewer wires than it has.
pub const PEF_VIOLATION_UNROUTED: u32 = 9;
/// A route ends, or enters a module, where it may have no pins.
pub const PEF_VIOLATION_WRONG_PIN: u32 = 10;
/// A route is slanted, leaves the outline, or runs through a module that is closed to it.
pub const PEF_VIOLATION_WRONG_ROUTE: u32 = 11;
/// A channel, a module or its side has more wires than room.
pub const PEF_VIOLATION_TOO_FULL: u32 = 12;

/// Stands where there is no module's id.
pub const PEF_NO_MODULE: u32 = 0xffffffff;

const KIND_NAMES: &[&CStr] = &[
    c"unplaced",
    c"overlap",
    c"outside_outline",
    c"outside_fence",
    c"on_blockage",
    c"wrong_shape",
    c"wrong_orientation",
    c"off_grid",
    c"constraint",
    c"unrouted",
    c"wrong_pin",
    c"wrong_route",
    c"too_full",
];

fn number_of(kind: ViolationKind) -> u32 {
    match kind {
        ViolationKind::Unplaced => PEF_VIOLATION_UNPLACED,
        ViolationKind::Overlap => PEF_VIOLATION_OVERLAP,
        ViolationKind::OutsideOutline => PEF_VIOLATION_OUTSIDE_OUTLINE,
        ViolationKind::OutsideFence => PEF_VIOLATION_OUTSIDE_FENCE,
        ViolationKind::OnBlockage => PEF_VIOLATION_ON_BLOCKAGE,
        ViolationKind::WrongShape => PEF_VIOLATION_WRONG_SHAPE,
        ViolationKind::WrongOrientation => PEF_VIOLATION_WRONG_ORIENTATION,
        ViolationKind::OffGrid => PEF_VIOLATION_OFF_GRID,
        ViolationKind::Constraint => PEF_VIOLATION_CONSTRAINT,
        ViolationKind::Unrouted => PEF_VIOLATION_UNROUTED,
        ViolationKind::WrongPin => PEF_VIOLATION_WRONG_PIN,
        ViolationKind::WrongRoute => PEF_VIOLATION_WRONG_ROUTE,
        ViolationKind::TooFull => PEF_VIOLATION_TOO_FULL,
    }
}

/// One broken rule.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct pef_violation {
    /// `sizeof(pef_violation)`.
    pub struct_size: u32,
    /// One of `PEF_VIOLATION_*`. Later versions may add kinds.
    pub kind: u32,
    /// The id of the module at fault.
    pub module: u32,
    /// The id of the second module of an overlap or a constraint, or `PEF_NO_MODULE`.
    pub other: u32,
    /// What is wrong, with names and numbers. It lasts until a call changes the handle.
    pub message: *const c_char,
}

impl Growable for pef_violation {}

fn describe((found, message): &(Violation, CString)) -> pef_violation {
    pef_violation {
        struct_size: 0,
        kind: number_of(found.kind),
        module: found.module.0,
        other: found.other.map_or(PEF_NO_MODULE, |other| other.0),
        message: message.as_ptr(),
    }
}

/// Gets the number of rules that the current placement breaks, up to 10,000. It is legal if that is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_count_violations(plan: *const pef_floorplan, count: *mut usize) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { enter(plan, |handle| store(count, handle.contents().violations().len(), "count")) }
}

/// Gets one of the violations, counting from 0. Set `violation->struct_size` first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_violation(
    plan: *const pef_floorplan,
    index: usize,
    violation: *mut pef_violation,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        enter(plan, |handle| {
            let described = describe(item(handle.contents().violations(), index, "violation")?);
            store_growable(violation, described, "violation")
        })
    }
}

/// Gets the number of preferred constraints that the current placement breaks. They do not make it illegal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_count_unmet_preferences(
    plan: *const pef_floorplan,
    count: *mut usize,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { enter(plan, |handle| store(count, handle.contents().unmet_preferences().len(), "count")) }
}

/// Gets one of them, counting from 0. Set `violation->struct_size` first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_unmet_preference(
    plan: *const pef_floorplan,
    index: usize,
    violation: *mut pef_violation,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        enter(plan, |handle| {
            let described = describe(item(handle.contents().unmet_preferences(), index, "unmet preference")?);
            store_growable(violation, described, "violation")
        })
    }
}

/// The name of a kind of violation, such as "overlap", or "unknown". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn pef_violation_name(kind: u32) -> *const c_char {
    name_of(KIND_NAMES, kind)
}
