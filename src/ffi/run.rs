//! Running the floorplanner, and reading its result.

use super::arguments::{store, store_all};
use super::callbacks::Relay;
use super::geometry::pef_placement;
use super::handle::{enter, pef_floorplan, read};
use super::status::pef_status;
use crate::base::error::fail;
use crate::solver::run::Call;

unsafe fn run(plan: *mut pef_floorplan, call: Call) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        enter(plan, |handle| {
            let claim = handle.claim()?;
            let outcome = handle.contents().plan.compute(call, &mut Relay(handle))?;
            claim.change(|plan| {
                if handle.is_cancelled() {
                    fail!(Cancelled, "the run was cancelled");
                }
                Ok(plan.commit(outcome))
            })?
        })
    }
}

/// Floorplans from scratch: `pef_run_global`, then `pef_legalize`. Success means that the result is legal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_run(plan: *mut pef_floorplan) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { run(plan, Call::Run) }
}

/// Global floorplanning alone: every module gets a position, with a little overlap left.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_run_global(plan: *mut pef_floorplan) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { run(plan, Call::Global) }
}

/// Makes the placement legal. After `pef_run_global`, edits included, it also shortens the wires. On any
/// other placement it moves modules as little as it can, and every module must have a position.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_legalize(plan: *mut pef_floorplan) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { run(plan, Call::Legalize) }
}

/// Runs again after a change. New and released modules go where their wires are short, and the others
/// stay nearly where they are. Success means that the result is legal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_run_incremental(plan: *mut pef_floorplan) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { run(plan, Call::Incremental) }
}

/// Gives the placement its statistics, legal or not, and warns of what later steps will stumble over. No
/// module moves, but the clusters of a DEF design settle around its macros, and its floating ports follow
/// them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_evaluate(plan: *mut pef_floorplan) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { run(plan, Call::Evaluate) }
}

/// Makes the run under way on `plan` stop soon and fail with `PEF_ERROR_CANCELLED`. Call it from a
/// callback, another thread or a signal handler. With no run under way, or a null `plan`, it does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_cancel(plan: *mut pef_floorplan) {
    // SAFETY: the pointers are the caller's, under the contract.
    if let Some(handle) = unsafe { plan.as_ref() } {
        handle.cancel();
    }
}

/// Gets the placements of all modules and pads, indexed by id. It fails with `PEF_ERROR_WRONG_ORDER`
/// while a module has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_positions(
    plan: *const pef_floorplan,
    positions: *mut pef_placement,
    capacity: usize,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        read(plan, |plan| {
            store_all(positions, capacity, plan.design.placements()?.into_iter().map(Into::into), "positions")
        })
    }
}

/// Gets the weighted half-perimeter wirelength. Every module must have a position.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_wirelength(plan: *const pef_floorplan, wirelength: *mut f64) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { read(plan, |plan| store(wirelength, plan.wirelength()?, "wirelength")) }
}
