//! The `pef` command as a function of the Python wheel's library. It is no part of the C interface.

mod arguments;
mod command;
mod summary;
mod terminal;

use std::ffi::{CStr, OsStr, c_char};
use std::os::unix::ffi::OsStrExt;

/// The exit status of a program that panics.
const PANICKED: u8 = 101;

/// Runs the command, and returns its exit status.
///
/// # Safety
///
/// `words` points to `count` C strings, of which the first is the program's name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_wheel_command(words: *const *const c_char, count: usize) -> u8 {
    // SAFETY: that is the caller's promise.
    let word = |at: usize| unsafe { CStr::from_ptr(*words.add(at)) };
    let words: Vec<_> = (0..count).map(|at| OsStr::from_bytes(word(at).to_bytes()).to_owned()).collect();
    std::panic::catch_unwind(|| command::main(words)).unwrap_or(PANICKED)
}
