//! What steers a run without making a result illegal: guides, floating pads and timing.

use std::ffi::c_char;

use super::arguments::{array, check_count, store, store_all, text, value};
use super::geometry::pef_rect;
use super::handle::{change, pef_floorplan, read};
use super::status::pef_status;
use crate::base::error::Result;
use crate::base::limits::{MAX_PINS, MAX_STRETCHES};
use crate::{Module, ModuleId};

/// Gives a module a region that it prefers to lie in, or with null or all zeros none. A guide outweighs the
/// module's wires, but not legality. `pef_set_module` keeps it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_set_guide(
    plan: *mut pef_floorplan,
    id: u32,
    guide: *const pef_rect,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        change(plan, |plan| {
            let guide = if guide.is_null() { pef_rect::default() } else { value(guide, "guide")? };
            let guide = (guide != pef_rect::default()).then(|| guide.into());
            plan.set_module(ModuleId(id), Module { guide, ..plan.module(ModuleId(id))?.clone() })
        })
    }
}

/// Gets a module's guide; all zeros for none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_guide(
    plan: *const pef_floorplan,
    id: u32,
    guide: *mut pef_rect,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        read(plan, |plan| store(guide, plan.module(ModuleId(id))?.guide.unwrap_or_default().into(), "guide"))
    }
}

/// Lets a pad float: each run moves it to the point of these stretches that suits its nets best. A stretch is
/// a line, with a width or height of 0, or an area. With a `count` of 0 the pad stays where it is.
/// `pef_set_module` keeps the stretches.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_set_stretches(
    plan: *mut pef_floorplan,
    id: u32,
    stretches: *const pef_rect,
    count: usize,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        change(plan, |plan| {
            check_count(count, MAX_STRETCHES, "stretches")?;
            let stretches = array(stretches, count, "stretches")?.iter().map(|&rect| rect.into()).collect();
            plan.set_module(ModuleId(id), Module { stretches, ..plan.module(ModuleId(id))?.clone() })
        })
    }
}

/// Gets the number of a pad's stretches.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_count_stretches(
    plan: *const pef_floorplan,
    id: u32,
    count: *mut usize,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { read(plan, |plan| store(count, plan.module(ModuleId(id))?.stretches.len(), "count")) }
}

/// Gets all stretches of a pad.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_stretches(
    plan: *const pef_floorplan,
    id: u32,
    stretches: *mut pef_rect,
    capacity: usize,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        read(plan, |plan| {
            store_all(
                stretches,
                capacity,
                plan.module(ModuleId(id))?.stretches.iter().map(|&rect| rect.into()),
                "stretches",
            )
        })
    }
}

/// Makes runs keep a timing path short. `names` are the `count` modules along it; in a design read from DEF,
/// also standard cells. `criticality` is the weight of each step, where a net usually has 1. The steps become
/// nets without names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_add_timing_path(
    plan: *mut pef_floorplan,
    names: *const *const c_char,
    count: usize,
    criticality: f64,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        change(plan, |plan| {
            check_count(count, MAX_PINS, "names")?;
            let names = array(names, count, "names")?.iter().map(|&name| text(name, "names"));
            plan.add_timing_path(&names.collect::<Result<Vec<_>>>()?, criticality)
        })
    }
}
