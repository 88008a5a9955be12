//! Statuses and messages.

use std::ffi::{CStr, c_char};

use super::arguments::name_of;
use crate::ErrorKind;

/// `PEF_OK`, or one of `PEF_ERROR_*`. Later versions may add errors.
pub type pef_status = i32;

/// Success.
pub const PEF_OK: pef_status = 0;
/// A pointer is null, or a value is out of range, not finite or contradicts another.
pub const PEF_ERROR_INVALID_ARGUMENT: pef_status = 1;
/// The call needs something done first, such as a placement or the end of the call under way.
pub const PEF_ERROR_WRONG_ORDER: pef_status = 2;
/// No module, net, option or statistic has that name.
pub const PEF_ERROR_NOT_FOUND: pef_status = 3;
/// A file is malformed or ambiguous.
pub const PEF_ERROR_PARSE: pef_status = 4;
/// A file cannot be read or written.
pub const PEF_ERROR_IO: pef_status = 5;
/// The input is past one of the stated limits.
pub const PEF_ERROR_LIMIT: pef_status = 6;
/// It is proved that no legal floorplan exists.
pub const PEF_ERROR_INFEASIBLE: pef_status = 7;
/// No legal floorplan was found, though one may exist.
pub const PEF_ERROR_NO_LEGAL_RESULT: pef_status = 8;
/// The caller cancelled the call.
pub const PEF_ERROR_CANCELLED: pef_status = 9;
/// The time limit passed before there was a legal floorplan.
pub const PEF_ERROR_TIME_LIMIT: pef_status = 10;
/// A fault in pef. Please report it, with the message and the design in the format "saved".
pub const PEF_ERROR_INTERNAL: pef_status = 11;

const NAMES: &[&CStr] = &[
    c"ok",
    c"invalid_argument",
    c"wrong_order",
    c"not_found",
    c"parse",
    c"io",
    c"limit",
    c"infeasible",
    c"no_legal_result",
    c"cancelled",
    c"time_limit",
    c"internal",
];

pub(super) fn status_of(kind: ErrorKind) -> pef_status {
    match kind {
        ErrorKind::InvalidArgument => PEF_ERROR_INVALID_ARGUMENT,
        ErrorKind::WrongOrder => PEF_ERROR_WRONG_ORDER,
        ErrorKind::NotFound => PEF_ERROR_NOT_FOUND,
        ErrorKind::Parse => PEF_ERROR_PARSE,
        ErrorKind::Io => PEF_ERROR_IO,
        ErrorKind::Limit => PEF_ERROR_LIMIT,
        ErrorKind::Infeasible => PEF_ERROR_INFEASIBLE,
        ErrorKind::NoLegalResult => PEF_ERROR_NO_LEGAL_RESULT,
        ErrorKind::Cancelled => PEF_ERROR_CANCELLED,
        ErrorKind::TimeLimit => PEF_ERROR_TIME_LIMIT,
        ErrorKind::Internal => PEF_ERROR_INTERNAL,
    }
}

/// The name of a status, such as "not_found", or "unknown". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn pef_status_name(status: pef_status) -> *const c_char {
    name_of(NAMES, status)
}
