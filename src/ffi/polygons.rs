//! Hard modules that are no rectangles.

use super::arguments::{array, check_count, store_counted};
use super::handle::{change, pef_floorplan, read};
use super::status::pef_status;
use crate::base::limits::MAX_MODULE_CORNERS;
use crate::{Module, ModuleId, Polygon};

/// A point.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct pef_point {
    /// Its x.
    pub x: f64,
    /// Its y.
    pub y: f64,
}

/// Makes a module a hard rectilinear polygon with these unrotated corners, and as large as the box around
/// them. Others may use its notches. With no corners it is that box again, and so it is once `pef_set_module`
/// changes its size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_set_polygon(
    plan: *mut pef_floorplan,
    id: u32,
    corners: *const pef_point,
    count: usize,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        change(plan, |plan| {
            check_count(count, MAX_MODULE_CORNERS, "corners")?;
            let corners: Vec<(f64, f64)> =
                array(corners, count, "corners")?.iter().map(|at| (at.x, at.y)).collect();
            let module = Module { polygon: None, ..plan.module(ModuleId(id))?.clone() };
            plan.set_module(
                ModuleId(id),
                if count == 0 { module } else { module.outlined(Polygon::new(&corners)?) },
            )
        })
    }
}

/// Gets a polygon's corners, from the lower left of its box, and their number; a rectangle has none. With a
/// `capacity` of 0 it gets the number alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_polygon(
    plan: *const pef_floorplan,
    id: u32,
    corners: *mut pef_point,
    capacity: usize,
    count: *mut usize,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        read(plan, |plan| {
            let own = plan.module(ModuleId(id))?.polygon.as_ref().map_or(&[][..], Polygon::corners);
            store_counted(corners, capacity, count, own.iter().map(|&(x, y)| pef_point { x, y }), "corners")
        })
    }
}
