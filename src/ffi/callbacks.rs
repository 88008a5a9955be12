//! Progress and log callbacks.

use std::ffi::{CStr, c_char, c_void};
use std::ops::ControlFlow;

use super::arguments::{c_string, name_of};
use super::handle::{enter, pef_floorplan};
use super::progress::{pef_log_callback, pef_progress, pef_progress_callback};
use super::status::pef_status;
use crate::base::guest::in_host_environment;
use crate::{LogLevel, Monitor, Progress, Stage};

/// Modules spread out, and may still overlap.
pub const PEF_STAGE_GLOBAL: u32 = 0;
/// The overlap is removed.
pub const PEF_STAGE_LEGALIZE: u32 = 1;
/// The legal floorplan is improved.
pub const PEF_STAGE_REFINE: u32 = 2;

const STAGE_NAMES: &[&CStr] = &[c"global", c"legalize", c"refine"];

/// Something is wrong but harmless, or was not done as asked.
pub const PEF_LOG_WARNING: u32 = 0;
/// What a call did.
pub const PEF_LOG_INFO: u32 = 1;

/// Passes what a call reports on to the handle's callbacks.
pub(super) struct Relay<'a>(pub &'a pef_floorplan);

impl Monitor for Relay<'_> {
    fn progress(&mut self, &Progress { stage, fraction, wirelength, overlap }: &Progress) -> ControlFlow<()> {
        let stage = match stage {
            Stage::Global => PEF_STAGE_GLOBAL,
            Stage::Legalize => PEF_STAGE_LEGALIZE,
            Stage::Refine => PEF_STAGE_REFINE,
        };
        let struct_size = size_of::<pef_progress>() as u32;
        let progress = pef_progress { struct_size, stage, fraction, wirelength, overlap };
        match self.0.callbacks().progress {
            // SAFETY: the caller vouches for its callback and its data; `progress` outlives the call.
            (Some(callback), data) if in_host_environment(|| unsafe { callback(&progress, data) }) != 0 => {
                ControlFlow::Break(())
            }
            _ => ControlFlow::Continue(()),
        }
    }

    fn log(&mut self, level: LogLevel, message: &str) {
        let level = match level {
            LogLevel::Warning => PEF_LOG_WARNING,
            LogLevel::Info => PEF_LOG_INFO,
        };
        if let (Some(callback), data) = self.0.callbacks().log {
            // SAFETY: the caller vouches for its callback and its data; the text outlives the call.
            in_host_environment(|| unsafe { callback(level, c_string(message).as_ptr(), data) });
        }
    }

    fn is_cancelled(&mut self) -> bool {
        self.0.is_cancelled()
    }
}

/// Sets the function that follows runs on `plan`; null removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_set_progress_callback(
    plan: *mut pef_floorplan,
    callback: pef_progress_callback,
    user_data: *mut c_void,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        enter(plan, |handle| handle.claim().map(|claim| claim.callbacks().progress = (callback, user_data)))
    }
}

/// Sets the function that gets the messages of runs and of reading files; null removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_set_log_callback(
    plan: *mut pef_floorplan,
    callback: pef_log_callback,
    user_data: *mut c_void,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { enter(plan, |handle| handle.claim().map(|claim| claim.callbacks().log = (callback, user_data))) }
}

/// The name of a stage, such as "global", or "unknown". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn pef_stage_name(stage: u32) -> *const c_char {
    name_of(STAGE_NAMES, stage)
}
