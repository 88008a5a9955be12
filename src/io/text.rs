//! The one place that turns a file into text.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::MAX_FILE_BYTES;

const BYTE_ORDER_MARK: char = '\u{feff}';
const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];
const CHUNK_BYTES: usize = 1 << 20;
/// Byte `b` that is not UTF-8 becomes the private-use character `STRAY_BYTES + b`.
const STRAY_BYTES: u32 = 0x10_ff00;

/// A file's text, unpacked and decoded, with its line ends as they are (LF, CRLF or CR).
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Text {
    pub text: String,
    pub encoding: Encoding,
}

impl Text {
    /// The text of a file that will not be written back, with any stray bytes taken as Latin-1.
    pub fn into_plain(self) -> String {
        match self.encoding {
            Encoding::Mixed { .. } => {
                self.text.chars().map(|c| stray_byte(c).map_or(c, char::from)).collect()
            }
            _ => self.text,
        }
    }
}

/// How the text was stored; `marked` is with a byte-order mark. Saved designs hold these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Encoding {
    Utf8,
    Utf8Marked,
    /// UTF-8 with stray bytes, as when a comment was typed in another editor.
    Mixed {
        marked: bool,
    },
    Latin1,
    Utf16 {
        big_endian: bool,
        marked: bool,
    },
}

impl Encoding {
    /// Stores text the same way again: unchanged text gives the file's own unpacked bytes.
    pub fn encode(self, mut text: String) -> Vec<u8> {
        if let Self::Utf8Marked | Self::Mixed { marked: true } | Self::Utf16 { marked: true, .. } = self {
            text.insert(0, BYTE_ORDER_MARK);
        }
        match self {
            Self::Utf8 | Self::Utf8Marked => text.into_bytes(),
            Self::Mixed { .. } => narrow(&text, stray_byte),
            Self::Latin1 => narrow(&text, |letter| u8::try_from(letter).ok()),
            Self::Utf16 { big_endian, .. } => text
                .encode_utf16()
                .flat_map(if big_endian { u16::to_be_bytes } else { u16::to_le_bytes })
                .collect(),
        }
    }
}

fn stray_byte(letter: char) -> Option<u8> {
    u32::from(letter).checked_sub(STRAY_BYTES).map(|byte| byte as u8)
}

/// UTF-8, but for the characters that `single` gives one byte.
fn narrow(text: &str, single: impl Fn(char) -> Option<u8>) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    for letter in text.chars() {
        match single(letter) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend_from_slice(letter.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
    bytes
}

pub(crate) fn read(path: &Path) -> Result<Text> {
    unpack(path).and_then(decode).map_err(|cause| {
        let kind = match cause.kind() {
            io::ErrorKind::FileTooLarge | io::ErrorKind::OutOfMemory => ErrorKind::Limit,
            io::ErrorKind::InvalidData => ErrorKind::Parse,
            _ => ErrorKind::Io,
        };
        Error::new(kind, format!("cannot read {}: {cause}", path.display()))
    })
}

fn malformed(cause: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause.into())
}

fn too_large() -> io::Error {
    io::Error::new(io::ErrorKind::FileTooLarge, "it holds 2 GiB or more, which is the limit")
}

fn unpack(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    if size > MAX_FILE_BYTES as u64 {
        return Err(too_large());
    }
    let mut file = BufReader::new(file);
    if !file.fill_buf()?.starts_with(&GZIP_MAGIC) {
        return read_bounded(file, size as usize);
    }
    read_bounded(flate2::bufread::MultiGzDecoder::new(file), 0).map_err(|cause| match cause.kind() {
        io::ErrorKind::UnexpectedEof | io::ErrorKind::InvalidInput => {
            malformed(format!("its gzip data is damaged or cut off ({cause})"))
        }
        _ => cause,
    })
}

/// Reads to the end, and fails rather than aborts when memory runs out.
fn read_bounded(mut source: impl Read, expected: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected + CHUNK_BYTES)?;
    loop {
        bytes.try_reserve(CHUNK_BYTES)?;
        let start = bytes.len();
        if source.by_ref().take(CHUNK_BYTES as u64).read_to_end(&mut bytes)? == 0 {
            bytes.shrink_to_fit();
            return Ok(bytes);
        }
        if bytes.len() > MAX_FILE_BYTES {
            return Err(too_large());
        }
        // No text has three zero bytes in a row, in UTF-8 or in UTF-16. UTF-32 and most binaries do.
        if bytes[start..].windows(3).take(4096).any(|window| window == [0; 3]) {
            return Err(malformed("it is not text in UTF-8, UTF-16 or Latin-1"));
        }
    }
}

fn decode(bytes: Vec<u8>) -> io::Result<Text> {
    let Text { mut text, mut encoding } = match bytes[..] {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => decode_utf16(&bytes, false)?,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => decode_utf16(&bytes, true)?,
        _ => match String::from_utf8(bytes) {
            Ok(text) => Text { text, encoding: Encoding::Utf8 },
            Err(error) => decode_legacy(error.as_bytes())?,
        },
    };
    if text.starts_with(BYTE_ORDER_MARK) {
        text.remove(0);
        match &mut encoding {
            Encoding::Mixed { marked } | Encoding::Utf16 { marked, .. } => *marked = true,
            _ => encoding = Encoding::Utf8Marked,
        }
    }
    Ok(Text { text, encoding })
}

fn text_with_room(bytes: usize) -> io::Result<String> {
    let mut text = String::new();
    text.try_reserve_exact(bytes)?;
    Ok(text)
}

fn decode_utf16(bytes: &[u8], big_endian: bool) -> io::Result<Text> {
    let (pairs, []) = bytes.as_chunks::<2>() else {
        return Err(malformed("it starts as UTF-16 but is cut off in the middle of a character"));
    };
    let units = pairs.iter().copied().map(if big_endian { u16::from_be_bytes } else { u16::from_le_bytes });
    let mut text = text_with_room(pairs.len())?;
    for letter in char::decode_utf16(units) {
        text.try_reserve(4)?;
        text.push(letter.map_err(|cause| malformed(format!("it starts as UTF-16 but is not ({cause})")))?);
    }
    Ok(Text { text, encoding: Encoding::Utf16 { big_endian, marked: false } })
}

/// Text that is not all UTF-8. The parts that are keep their meaning, so that names match across files.
fn decode_legacy(bytes: &[u8]) -> io::Result<Text> {
    let wide =
        || bytes.utf8_chunks().filter(|chunk| !chunk.valid().is_ascii()).flat_map(|c| c.valid().chars());
    let mut text = text_with_room(bytes.len() + 3 * bytes.iter().filter(|byte| !byte.is_ascii()).count())?;
    if wide().next().is_none() || wide().any(|letter| stray_byte(letter).is_some()) {
        text.extend(bytes.iter().copied().map(char::from));
        return Ok(Text { text, encoding: Encoding::Latin1 });
    }
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().filter_map(|&byte| char::from_u32(STRAY_BYTES + u32::from(byte))));
    }
    Ok(Text { text, encoding: Encoding::Mixed { marked: false } })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn each_encoding_gives_the_same_text() {
        let stored: [&[u8]; 7] = [
            b"a\xc3\xa9\r\n",
            b"\xef\xbb\xbfa\xc3\xa9\r\n",
            b"a\xe9\r\n",
            b"\xff\xfea\0\xe9\0\r\0\n\0",
            b"\xfe\xff\0a\0\xe9\0\r\0\n",
            b"a\0\xe9\0\r\0\n\0",
            b"\0a\0\xe9\0\r\0\n",
        ];
        for bytes in stored {
            assert_eq!(decode(bytes.to_vec()).unwrap().text, "aé\r\n", "{bytes:?}");
        }
    }

    #[test]
    fn a_latin_1_comment_leaves_utf_8_names_alone() {
        assert!(decode(b"# caf\xe9\nm\xc3\xa9moire".to_vec()).unwrap().text.ends_with("\nmémoire"));
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn text_keeps_its_bytes(pieces in prop::collection::vec(prop::sample::select(PIECES), 0..8)) {
            let bytes = pieces.concat();
            if let Ok(Text { text, encoding }) = decode(bytes.clone()) {
                prop_assert_eq!(encoding.encode(text), bytes);
            }
        }
    }

    const PIECES: &[&[u8]] = &[
        b"a",
        b"\0",
        b"\r\n",
        b"\xe9",
        b"\xc3\xa9",
        b"\xef\xbb\xbf",
        b"\xff\xfe",
        b"\xfe\xff",
        b"\xd8\x3d\xde\x00",
        "\u{10ffe9}".as_bytes(),
    ];
}
