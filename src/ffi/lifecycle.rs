//! Making and freeing a handle, and versions.

use std::ffi::c_char;

use super::arguments::{store, value};
use super::geometry::pef_rect;
use super::handle::{pef_floorplan, without_handle};
use super::status::pef_status;
use crate::Floorplan;

/// The version of this interface, which is also the number in the library's SONAME.
pub const PEF_ABI_VERSION: u32 = 1;

/// Makes an empty design whose movable modules must lie in `outline`, and stores its handle in `*plan`.
/// `outline` may be null for a design that `pef_read_design` will replace; it is then 1 x 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_create(outline: *const pef_rect, plan: *mut *mut pef_floorplan) -> pef_status {
    without_handle(|| unsafe {
        let handle = pef_floorplan::create(if outline.is_null() {
            Floorplan::default()
        } else {
            Floorplan::new(value(outline, "outline")?.into())?
        });
        store(plan, handle, "plan").inspect_err(|_| pef_floorplan::destroy(handle))
    })
}

/// Frees a handle and every string it gave out. Null is ignored. From a callback, it cancels the call
/// under way: no further callback is made, and the handle is freed as that call returns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_destroy(plan: *mut pef_floorplan) {
    if !plan.is_null() {
        unsafe { pef_floorplan::destroy(plan) };
    }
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
