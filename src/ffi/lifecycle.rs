//! Making and freeing a handle, its last message, and versions.

use std::ffi::c_char;

use super::arguments::{store, value};
use super::geometry::pef_rect;
use super::handle::{pef_floorplan, read, without_handle};
use super::status::pef_status;
use crate::Floorplan;

/// The version of this interface, which is also the number in the library's SONAME.
pub const PEF_ABI_VERSION: u32 = 1;

/// Makes an empty design whose movable modules must lie in `outline`, and stores its handle in `*plan`.
/// `outline` may be null for a design that `pef_read_design` will replace; it is then 1 x 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_create(outline: *const pef_rect, plan: *mut *mut pef_floorplan) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    without_handle(|| unsafe {
        let handle = pef_floorplan::create(if outline.is_null() {
            Floorplan::default()
        } else {
            Floorplan::new(value(outline, "outline")?.into())?
        });
        store(plan, handle, "plan").inspect_err(|_| pef_floorplan::destroy(handle))
    })
}

/// Stores in `*copy` a new handle with the same design, placement, options, statistics and LEF files, and no
/// callbacks. Ids are the same in both, and neither sees later changes to the other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_clone(plan: *const pef_floorplan, copy: *mut *mut pef_floorplan) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        read(plan, |plan| {
            let handle = pef_floorplan::create(plan.clone());
            store(copy, handle, "copy").inspect_err(|_| pef_floorplan::destroy(handle))
        })
    }
}

/// Frees a handle and every string it gave out. Null is ignored. From a callback, it cancels the call
/// under way: no further callback is made, and the handle is freed as that call returns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_destroy(plan: *mut pef_floorplan) {
    if !plan.is_null() {
        // SAFETY: the pointers are the caller's, under the contract.
        unsafe { pef_floorplan::destroy(plan) };
    }
}

/// The message of the last call that failed on `plan`, with names and numbers; empty if none has. It
/// lasts until the next call fails on `plan`. For a null `plan` it is a fixed text. Never null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_last_error(plan: *const pef_floorplan) -> *const c_char {
    let no_handle = c"there is no floorplan: pef_create needs an outline with a finite corner and a \
        positive, finite width and height";
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { plan.as_ref() }.map_or(no_handle.as_ptr(), pef_floorplan::last_error)
}

/// The version of the library that is running, as "major.minor.patch". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn pef_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The `PEF_ABI_VERSION` of the library that is running.
#[unsafe(no_mangle)]
pub extern "C" fn pef_abi_version() -> u32 {
    PEF_ABI_VERSION
}
