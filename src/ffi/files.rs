//! Reading and writing files.

use std::ffi::c_char;
use std::path::Path;

use super::arguments::{self, optional_text};
use super::callbacks::Relay;
use super::handle::{catch, change, enter, pef_floorplan, read};
use super::status::pef_status;
use crate::base::error::{Result, fail};
use crate::model::Baseline;
use crate::{Floorplan, Format, LogLevel, Monitor};

const STACK_BYTES: usize = 16 << 20;

/// Compression alone needs more stack than some hosts give their threads.
fn on_own_stack(work: impl FnOnce() -> Result<()> + Send) -> Result<()> {
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().name("pef-files".into()).stack_size(STACK_BYTES);
        match builder.spawn_scoped(scope, || catch(work)) {
            Ok(thread) => thread.join().expect("panics are caught on the thread"),
            Err(cause) => fail!(Limit, "cannot start a thread: {cause}"),
        }
    })
}

/// Holds a reader's messages back until the handle is whole again, so that the callback may read it.
struct Backlog<'a> {
    handle: &'a pef_floorplan,
    messages: Vec<(LogLevel, String)>,
}

impl Monitor for Backlog<'_> {
    fn log(&mut self, level: LogLevel, message: &str) {
        self.messages.push((level, message.into()));
    }

    fn is_cancelled(&mut self) -> bool {
        self.handle.is_cancelled()
    }
}

type Reader = fn(&mut Floorplan, &Path, &mut dyn Monitor) -> Result<()>;

unsafe fn read_file(plan: *mut pef_floorplan, path: *const c_char, reader: Reader) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        enter(plan, |handle| {
            let (path, claim) = (arguments::path(path)?, handle.claim()?);
            let mut backlog = Backlog { handle, messages: Vec::new() };
            let result = claim.change(|plan| on_own_stack(|| reader(plan, path, &mut backlog)));
            for (level, message) in backlog.messages {
                Relay(handle).log(level, &message);
            }
            result
        })
    }
}

/// Reads a LEF file, for the DEF designs read after it. Read the technology first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_read_lef(plan: *mut pef_floorplan, path: *const c_char) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { read_file(plan, path, |plan, path, monitor| plan.read_lef(path, monitor)) }
}

/// Replaces the design by the one in a Bookshelf, DEF or saved file, whose name tells its format.
/// Set the options that apply on reading first. Warnings go to the log callback as the call ends.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_read_design(plan: *mut pef_floorplan, path: *const c_char) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { read_file(plan, path, |plan, path, monitor| plan.read_design(path, monitor)) }
}

/// Adds nets, all or none, from a spreadsheet with a list or a matrix of connections.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_read_connections(plan: *mut pef_floorplan, path: *const c_char) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { read_file(plan, path, |plan, path, monitor| plan.read_connections(path, monitor)) }
}

/// Takes the positions of the design's modules from a `.pl`, CSV or DEF file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_read_placement(plan: *mut pef_floorplan, path: *const c_char) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { read_file(plan, path, |plan, path, monitor| plan.read_placement(path, monitor)) }
}

/// Adds the constraints of a file, all or none. `pef_add_constraints` describes its lines.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_read_constraints(plan: *mut pef_floorplan, path: *const c_char) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { read_file(plan, path, |plan, path, _| plan.read_constraints(path)) }
}

/// Has the "html" report show what has moved from the placement that `other` has now, and what that
/// gained. `other` may be `plan` itself, and null ends the comparison. Modules are matched by name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_set_baseline(
    plan: *mut pef_floorplan,
    other: *const pef_floorplan,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        enter(plan, |handle| {
            let baseline = other.as_ref().map(|other| Baseline::of(&other.contents().plan.design));
            handle.claim()?.change(|plan| plan.adopt_baseline(baseline))
        })
    }
}

fn parse_format(name: &str) -> Result<Option<Format>> {
    let format = Format::from_name(name);
    if format.is_none() && !name.is_empty() {
        let names: Vec<&str> = Format::ALL.iter().map(|format| format.name()).collect();
        fail!(InvalidArgument, "there is no format '{name}'; the formats are {}", names.join(", "));
    }
    Ok(format)
}

/// Writes a file atomically. `format` is "pl", "bookshelf", "csv", "def", "openroad", "librelane", "svg",
/// "html", "report", "saved" (the design, its options and its placement, to replay), or for a plan of blocks
/// "lef", "guides" or "regions". If it is null or empty, the file's name tells it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_write(
    plan: *const pef_floorplan,
    path: *const c_char,
    format: *const c_char,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        read(plan, |plan| {
            let (path, format) = (arguments::path(path)?, parse_format(optional_text(format, "format")?)?);
            on_own_stack(|| plan.write(path, format))
        })
    }
}

/// Makes runs keep to the sites, rows and tracks of the LEF files that were read, or without any to a grid of
/// 0.01, so that LEF and DEF can hold a plan of blocks as it is. Without this, writing those moves the blocks
/// onto that grid first, which a tight plan may not survive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_keep_to_technology(plan: *mut pef_floorplan) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { change(plan, Floorplan::keep_to_technology) }
}
