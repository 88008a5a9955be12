//! The types of the callbacks.

use std::ffi::{c_char, c_void};

/// How far a run has come.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct pef_progress {
    /// `sizeof(pef_progress)` in the library that is running.
    pub struct_size: u32,
    /// One of `PEF_STAGE_*`. Later versions may add stages.
    pub stage: u32,
    /// An estimate of how much of the stage is done, from 0 to 1.
    pub fraction: f64,
    /// The current wirelength; 0 until there is one.
    pub wirelength: f64,
    /// The current overlap, as a fraction of the movable area.
    pub overlap: f64,
}

/// Called as a run advances, and at least every 0.1 s. It returns 0 to go on, and anything else to cancel the
/// run.
pub type pef_progress_callback =
    Option<unsafe extern "C" fn(progress: *const pef_progress, user_data: *mut c_void) -> i32>;

/// Called with each message. `level` is one of `PEF_LOG_*`. The message has no final newline, and
/// lasts until the callback returns.
pub type pef_log_callback =
    Option<unsafe extern "C" fn(level: u32, message: *const c_char, user_data: *mut c_void)>;

/// Each with its user data.
#[derive(Clone, Copy, Default)]
pub(super) struct Callbacks {
    pub progress: (pef_progress_callback, *mut c_void),
    pub log: (pef_log_callback, *mut c_void),
}

// SAFETY: the user data is only ever handed back, on the thread of the call that the user made.
unsafe impl Send for Callbacks {}
