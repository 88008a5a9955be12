//! The lines and words of a Bookshelf file.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use crate::base::error::{Error, ErrorKind, Result, fail};
use crate::base::limits::MAX_LINE_BYTES;
use crate::io::text;

const FILE_KINDS: [&str; 6] = ["blocks", "nodes", "nets", "pl", "scl", "wts"];

pub(super) struct Source {
    path: PathBuf,
    text: String,
}

impl Source {
    pub fn read(path: &Path) -> Result<Self> {
        let mut text = text::read(path)?.into_plain();
        // Text pasted from a web page has no-break spaces, and files that were joined have inner marks.
        let is_wide_space = |letter: char| !letter.is_ascii() && is_blank(letter);
        if !text.is_ascii() && text.contains(is_wide_space) {
            text = text.replace(is_wide_space, " ");
        }
        Ok(Self { path: path.into(), text })
    }

    /// Visits each line that is not blank, a comment or the format line.
    pub fn each_row<'a>(&'a self, mut visit: impl FnMut(Row<'a>) -> Result<()>) -> Result<()> {
        let (mut rest, mut line, mut first) = (self.text.as_str(), 0, true);
        while !rest.is_empty() {
            let end = rest.bytes().position(|byte| byte == b'\n' || byte == b'\r').unwrap_or(rest.len());
            line += 1;
            let row = Row {
                place: Place { path: &self.path, line },
                rest: rest[..end].trim_start_matches(is_blank),
                in_pair: false,
            };
            if end > MAX_LINE_BYTES {
                return Err(row.place.past_limit(MAX_LINE_BYTES, "bytes in a line"));
            }
            rest = &rest[end..];
            rest = rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or_default();
            if row.rest.is_empty() || row.rest.starts_with('#') {
                continue;
            }
            if !(std::mem::take(&mut first) && row.is_format_line()) {
                visit(row)?;
            }
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.text.chars().all(is_blank)
    }

    pub fn start(&self) -> Place<'_> {
        Place { path: &self.path, line: 1 }
    }

    /// A fault of the file as a whole.
    pub fn error(&self, cause: impl Display) -> Error {
        Error::new(ErrorKind::Parse, format!("{}: {cause}", self.path.display()))
    }
}

/// A line of a file.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    path: &'a Path,
    line: usize,
}

impl Display for Place<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}", self.path.display(), self.line)
    }
}

impl Place<'_> {
    fn describe(&self, cause: impl Display) -> String {
        format!("{self}: {cause}")
    }

    pub fn error(&self, cause: impl Display) -> Error {
        Error::new(ErrorKind::Parse, self.describe(cause))
    }

    pub fn past_limit(&self, limit: usize, what: &str) -> Error {
        Error::new(ErrorKind::Limit, self.describe(format_args!("this is past the limit of {limit} {what}")))
    }

    pub fn locate(&self, error: Error) -> Error {
        error.in_file(|cause| self.describe(cause))
    }
}

/// What is left of a line.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub place: Place<'a>,
    rest: &'a str,
    /// Between the brackets of `(x, y)`.
    in_pair: bool,
}

/// Whether a character parts words.
pub(super) fn is_blank(letter: char) -> bool {
    letter <= ' ' || letter.is_whitespace() || letter == '\u{feff}'
}

fn whole(number: f64) -> Option<u64> {
    (number >= 0.0 && number.fract() == 0.0).then_some(number as u64)
}

impl<'a> Row<'a> {
    /// The word from `start` up to a blank or a byte that `stops` it, unless a comment starts there.
    fn take(&mut self, start: usize, stops: impl Fn(u8) -> bool) -> Option<&'a str> {
        let rest = Some(&self.rest[start..]).filter(|rest| !rest.is_empty() && !rest.starts_with('#'))?;
        let end = rest.bytes().position(|byte| byte <= b' ' || stops(byte)).unwrap_or(rest.len());
        self.rest = &rest[end..];
        Some(&rest[..end])
    }

    /// The next word, which may hold any punctuation. Empty at the end of the line.
    pub fn name(&mut self) -> &'a str {
        let start = self.rest.bytes().take_while(|&byte| byte <= b' ').count();
        self.take(start, |_| false).unwrap_or_default()
    }

    /// The next keyword or number, past the punctuation before it. Outside a pair a comma stays in the
    /// word, so that a decimal comma is refused rather than read as two numbers.
    pub fn word(&mut self) -> Option<&'a str> {
        let mut start = 0;
        for byte in self.rest.bytes() {
            match byte {
                b'(' | b')' => self.in_pair = byte == b'(',
                ..=b' ' | b':' | b',' | b'=' => {}
                _ => break,
            }
            start += 1;
        }
        let in_pair = self.in_pair;
        let word = self.take(start, |byte| {
            matches!(byte, b':' | b'(' | b')' | b'=' | b'#') || (in_pair && byte == b',')
        });
        word.map(|word| word.strip_suffix(',').unwrap_or(word))
    }

    /// Passes over `prefix`, blanks and all, if the next name starts with it.
    pub fn accept_prefix(&mut self, prefix: &str) -> bool {
        self.rest.trim_start().strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    pub fn peek(&self) -> Option<&'a str> {
        { *self }.word()
    }

    /// Whether the next word is a number, finite or not.
    pub fn at_number(&self) -> bool {
        self.peek().is_some_and(|word| word.parse::<f64>().is_ok())
    }

    /// Passes over the next word if it is `keyword`, in any case.
    pub fn accept(&mut self, keyword: &str) -> bool {
        self.peek().is_some_and(|word| word.eq_ignore_ascii_case(keyword)) && self.word().is_some()
    }

    /// Passes over `keyword :`. The colon tells it from a module of that name.
    pub fn heading(&mut self, keyword: &str) -> bool {
        let Some((start, rest)) = self.rest.split_at_checked(keyword.len()) else { return false };
        let found = start.eq_ignore_ascii_case(keyword) && rest.trim_start().starts_with(':');
        if found {
            self.rest = rest;
        }
        found
    }

    /// Passes over the first word if a colon follows it, whatever it is.
    pub fn skip_label(&mut self) {
        if let Some((label, rest)) = self.rest.split_once(':')
            && label.trim_end().bytes().all(|byte| byte.is_ascii_alphanumeric())
        {
            self.rest = rest;
        }
    }

    /// The error for `found`, where `what` should be.
    pub fn expected(&self, what: impl Display, found: Option<&str>) -> Error {
        match found {
            Some(word) => self.place.error(format_args!("expected {what}, found '{word:.80}'")),
            None => self.place.error(format_args!("expected {what}, found the end of the line")),
        }
    }

    pub fn parse(&self, word: Option<&str>, what: &str) -> Result<f64> {
        let number = word.and_then(|word| word.parse().ok()).filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| self.expected(format_args!("a finite number for {what}"), word))
    }

    pub fn number(&mut self, what: &str) -> Result<f64> {
        let word = self.word();
        self.parse(word, what)
    }

    pub fn count(&mut self, what: &str) -> Result<u64> {
        let word = self.word();
        let count = word.and_then(|word| word.parse().ok().or_else(|| whole(word.parse().ok()?)));
        count.ok_or_else(|| self.expected(format_args!("a whole number for {what}"), word))
    }

    pub fn end(mut self) -> Result<()> {
        self.word().map_or(Ok(()), |word| Err(self.expected("the end of the line", Some(word))))
    }

    /// `UCLA nets 1.0` and the like. Real files often name the wrong kind, so any will do.
    fn is_format_line(mut self) -> bool {
        self.name();
        let kind = self.name();
        FILE_KINDS.iter().any(|known| known.eq_ignore_ascii_case(kind))
    }
}

/// The name, if it would read back as itself. Bookshelf has no quoting.
pub(super) fn writable(name: &str) -> Result<&str> {
    let splits = name.contains(|letter: char| is_blank(letter) || letter.is_control());
    if splits || name.starts_with('#') || is_heading(name) {
        fail!(
            InvalidArgument,
            "Bookshelf cannot hold the name {name:?}: a name is one word, and not a comment or a heading"
        );
    }
    Ok(name)
}

/// Whether a line that starts with this name would be taken for `NetDegree:` or the like.
fn is_heading(name: &str) -> bool {
    name.split_once(':').is_some_and(|(start, _)| {
        let start = start.to_ascii_lowercase();
        start.starts_with("num") || start == "netdegree" || start == "outline"
    })
}
