//! Choosing among the results of a run.

use std::ffi::c_char;

use super::arguments::{store, text};
use super::handle::{change, pef_floorplan, read};
use super::status::pef_status;

/// Gets how many legal floorplans the last run has kept: at most the option "candidates". Changing the
/// design drops them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_count_candidates(plan: *const pef_floorplan, count: *mut usize) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { read(plan, |plan| store(count, plan.candidate_count(), "count")) }
}

/// Gets a figure about a candidate, such as "wirelength". They count from 0, the best first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_candidate_statistic(
    plan: *const pef_floorplan,
    candidate: usize,
    name: *const c_char,
    value: *mut f64,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        read(plan, |plan| store(value, plan.candidate_statistic(candidate, text(name, "name")?)?, "value"))
    }
}

/// Makes a candidate the placement, with its outline and its statistics. A run leaves candidate 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_choose_candidate(plan: *mut pef_floorplan, candidate: usize) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { change(plan, |plan| plan.choose_candidate(candidate)) }
}
