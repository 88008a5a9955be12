//! The one error type.

use std::fmt;

/// The result of a call that can fail. A failed call changes nothing.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a call failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A value is out of range, not finite or contradicts another.
    InvalidArgument,
    /// The call needs something done first, such as a placement.
    WrongOrder,
    /// No module, net, option or statistic has that name.
    NotFound,
    /// A file is malformed or ambiguous.
    Parse,
    /// A file cannot be read or written.
    Io,
    /// The input is past one of the stated limits.
    Limit,
    /// It is proved that no legal floorplan exists.
    Infeasible,
    /// No legal floorplan was found, though one may exist.
    NoLegalResult,
    /// The caller cancelled the run.
    Cancelled,
    /// The time limit passed before there was a legal floorplan.
    TimeLimit,
    /// A fault in pef.
    Internal,
}

/// A failure, with a message that names the cause and the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }

    /// The refusal as a fault of a file, at the place that `locate` puts before the message.
    pub(crate) fn in_file(&self, locate: impl FnOnce(&str) -> String) -> Self {
        let kind = if self.kind == ErrorKind::Limit { ErrorKind::Limit } else { ErrorKind::Parse };
        Self::new(kind, locate(&self.message))
    }

    /// The class of the failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The cause, with names and numbers.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Returns an error of the given kind from the enclosing function.
macro_rules! fail {
    ($kind:ident, $($message:tt)+) => {{
        use $crate::base::error::{Error, ErrorKind};
        return Err(Error::new(ErrorKind::$kind, format!($($message)+)));
    }};
}
pub(crate) use fail;
