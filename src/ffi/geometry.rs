//! Rectangles, placements and orientations; the outline and blockages.

use std::ffi::{CStr, c_char};

use super::arguments::{id_list, name_of, store, store_all, value};
use super::handle::{change, pef_floorplan, read};
use super::status::pef_status;
use crate::{Placement, Rect};

/// As drawn (R0). Orientations have DEF's names and meanings.
pub const PEF_ORIENTATION_N: u32 = 0;
/// A quarter turn anticlockwise (R90).
pub const PEF_ORIENTATION_W: u32 = 1;
/// A half turn (R180).
pub const PEF_ORIENTATION_S: u32 = 2;
/// A quarter turn clockwise (R270).
pub const PEF_ORIENTATION_E: u32 = 3;
/// Left and right exchanged (MY).
pub const PEF_ORIENTATION_FN: u32 = 4;
/// x and y exchanged (MXR90).
pub const PEF_ORIENTATION_FW: u32 = 5;
/// Top and bottom exchanged (MX).
pub const PEF_ORIENTATION_FS: u32 = 6;
/// x and y exchanged and both negated (MYR90).
pub const PEF_ORIENTATION_FE: u32 = 7;

/// The set of the four orientations that keep width and height: N, S, FN and FS.
pub const PEF_ORIENTATIONS_MIRRORINGS: u32 = 0x55;
/// The set of all eight orientations.
pub const PEF_ORIENTATIONS_ALL: u32 = 0xff;

const ORIENTATION_NAMES: &[&CStr] = &[c"N", c"W", c"S", c"E", c"FN", c"FW", c"FS", c"FE"];

/// An axis-aligned rectangle.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct pef_rect {
    /// The left edge.
    pub x: f64,
    /// The bottom edge.
    pub y: f64,
    /// The extent along x.
    pub width: f64,
    /// The extent along y.
    pub height: f64,
}

impl From<pef_rect> for Rect {
    fn from(rect: pef_rect) -> Self {
        Self::new(rect.x, rect.y, rect.width, rect.height)
    }
}

impl From<Rect> for pef_rect {
    fn from(Rect { x, y, width, height }: Rect) -> Self {
        Self { x, y, width, height }
    }
}

/// Where a module is, without its halo.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct pef_placement {
    /// The left edge.
    pub x: f64,
    /// The bottom edge.
    pub y: f64,
    /// The extent along x, as placed; 0 for a pad.
    pub width: f64,
    /// The extent along y, as placed; 0 for a pad.
    pub height: f64,
    /// One of `PEF_ORIENTATION_*`.
    pub orientation: u32,
}

impl From<Placement> for pef_placement {
    fn from(Placement { rect: Rect { x, y, width, height }, orientation }: Placement) -> Self {
        Self { x, y, width, height, orientation: orientation as u32 }
    }
}

/// The DEF name of an orientation, such as "FS", or "unknown". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn pef_orientation_name(orientation: u32) -> *const c_char {
    name_of(ORIENTATION_NAMES, orientation)
}

/// Changes the outline. Modules stay where they are until the next run.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_set_outline(plan: *mut pef_floorplan, outline: *const pef_rect) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { change(plan, |plan| plan.set_outline(value(outline, "outline")?.into())) }
}

/// Gets the outline.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_outline(plan: *const pef_floorplan, outline: *mut pef_rect) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { read(plan, |plan| store(outline, plan.outline().into(), "outline")) }
}

/// Adds a region that no movable module may overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_add_blockage(plan: *mut pef_floorplan, blockage: *const pef_rect) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { change(plan, |plan| plan.add_blockage(value(blockage, "blockage")?.into())) }
}

/// Gets the number of blockages.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_count_blockages(plan: *const pef_floorplan, count: *mut usize) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { read(plan, |plan| store(count, plan.blockages().len(), "count")) }
}

/// Gets all blockages, in the order they were added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_blockages(
    plan: *const pef_floorplan,
    blockages: *mut pef_rect,
    capacity: usize,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        read(plan, |plan| {
            store_all(blockages, capacity, plan.blockages().iter().map(|&rect| rect.into()), "blockages")
        })
    }
}

/// Removes `count` blockages, all or none, by their places in what `pef_get_blockages` gives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_remove_blockages(
    plan: *mut pef_floorplan,
    indices: *const u32,
    count: usize,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { change(plan, |plan| plan.remove_blockages(&id_list(indices, count, |index| index as usize)?)) }
}
