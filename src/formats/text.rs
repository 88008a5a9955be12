//! The one place that turns a file into text.

use std::path::Path;

use crate::error::{Error, ErrorKind, Result};

/// A file's text, unpacked and decoded, with its line ends as they are (LF, CRLF or CR).
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Text {
    pub text: String,
    pub encoding: Encoding,
}

/// How the text was stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Encoding {
    Utf8,
}

impl Encoding {
    /// Stores text the same way again: unchanged text gives the file's own unpacked bytes.
    pub fn encode(self, text: String) -> Vec<u8> {
        text.into_bytes()
    }
}

pub(crate) fn read(path: &Path) -> Result<Text> {
    let io =
        |cause: std::io::Error| Error::new(ErrorKind::Io, format!("cannot read {}: {cause}", path.display()));
    let bytes = std::fs::read(path).map_err(io)?;
    let text = if bytes.starts_with(&[0x1f, 0x8b]) {
        std::io::read_to_string(flate2::read::MultiGzDecoder::new(&bytes[..])).map_err(io)?
    } else {
        String::from_utf8_lossy(&bytes).into_owned()
    };
    Ok(Text { text, encoding: Encoding::Utf8 })
}
