//! The words of a LEF or DEF file, and messages that name their line.

use std::collections::HashMap;
use std::fmt::Display;
use std::ops::Deref;
use std::path::Path;

use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::MAX_NAME_BYTES;

/// A file's name and text. Words are slices of the text, so each knows its own place.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub path: &'a Path,
    pub text: &'a str,
}

impl Source<'_> {
    /// Where a slice of the text starts, in bytes.
    pub fn offset(&self, word: &str) -> usize {
        word.as_ptr().addr() - self.text.as_ptr().addr()
    }

    /// The message with the file and the line of `word` before it.
    pub fn locate(&self, word: &str, message: impl Display) -> String {
        let bytes = self.text.as_bytes();
        let ends_line =
            |&at: &usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
        let line = 1 + (0..self.offset(word)).filter(ends_line).count();
        format!("{}:{line}: {message}", self.path.display())
    }

    pub fn error(&self, word: &str, message: impl Display) -> Error {
        Error::new(ErrorKind::Parse, self.locate(word, message))
    }

    /// One warning for all `words`, at the first.
    pub fn warning(&self, words: &[&str], what: &str) -> Option<String> {
        let first = words.first()?;
        let more = if words.len() > 1 { format!(" and {} more", words.len() - 1) } else { String::new() };
        Some(self.locate(first, format_args!("{what}: '{first}'{more}")))
    }

    /// The error for an `excess`, such as "there are more than 10 rows".
    pub fn past_limit(&self, word: &str, excess: impl Display) -> Error {
        Error::new(ErrorKind::Limit, self.locate(word, format_args!("{excess}, which is the limit")))
    }
}

/// A word in upper case, to match against. One too long to be a keyword is cut.
pub(super) struct Keyword {
    bytes: [u8; 32],
    length: usize,
}

impl Deref for Keyword {
    type Target = str;

    fn deref(&self) -> &str {
        std::str::from_utf8(&self.bytes[..self.length]).unwrap_or_default()
    }
}

/// So that a small file cannot expand to a huge one.
const MAX_ALIAS_WORDS: usize = 100;
/// Finding a line takes a pass over the text, so a file gets only so many warnings.
const MAX_WARNINGS: usize = 20;

pub(super) struct Lexer<'a> {
    pub source: Source<'a>,
    /// The word taken last.
    pub last: &'a str,
    /// What is being read, for the message about a file that is cut off.
    pub inside: &'static str,
    pub warnings: Vec<String>,
    ahead: Option<&'a str>,
    /// The words of each alias, and those that are still to come of the one in hand, last first.
    aliases: HashMap<&'a str, Vec<&'a str>>,
    expansion: Vec<&'a str>,
    /// The bytes after the text that gave `last`, and after that which gave `ahead`.
    ends: [usize; 2],
}

/// A place to read on from once more.
pub(super) struct Mark<'a> {
    last: &'a str,
    ahead: Option<&'a str>,
    expansion: Vec<&'a str>,
    ends: [usize; 2],
}

impl<'a> Lexer<'a> {
    pub fn new(source: Source<'a>) -> Self {
        let last = &source.text[..0];
        let (aliases, expansion) = Default::default();
        let mut lexer = Self {
            source,
            last,
            inside: "a statement",
            warnings: Vec::new(),
            ahead: None,
            aliases,
            expansion,
            ends: [0; 2],
        };
        lexer.ahead = lexer.next_word();
        lexer
    }

    /// The first word from byte `at` on. A quoted string is one word, with its quotes.
    fn scan(&self, mut at: usize) -> Option<&'a str> {
        let bytes = self.source.text.as_bytes();
        loop {
            match *bytes.get(at)? {
                b'#' => at += bytes[at..].iter().position(|&byte| byte == b'\n' || byte == b'\r')?,
                byte if byte <= b' ' => at += 1,
                _ => break,
            }
        }
        let (start, first) = (at, bytes[at]);
        at += 1;
        if first == b'"' {
            while at < bytes.len() && bytes[at] != b'"' {
                at += 1 + usize::from(bytes[at] == b'\\');
            }
            at = bytes.len().min(at + 1);
        } else {
            at += bytes[at..].iter().take_while(|&&byte| byte > b' ').count();
            // The standard wants a space before a semicolon, which files typed by hand leave out.
            at -= usize::from(at > start + 1 && bytes[at - 1] == b';');
        }
        Some(&self.source.text[start..at])
    }

    fn next_written_word(&mut self) -> Option<&'a str> {
        self.scan(self.ends[1]).inspect(|word| self.ends[1] = self.source.offset(word) + word.len())
    }

    /// The next word, with `&ALIAS name = words &ENDALIAS` taken in, and such names replaced.
    fn next_word(&mut self) -> Option<&'a str> {
        loop {
            if let Some(word) = self.expansion.pop() {
                return Some(word);
            }
            match self.next_written_word()? {
                word if !word.starts_with('&') => return Some(word),
                word if word.eq_ignore_ascii_case("&ALIAS") => {
                    let name = self.next_written_word()?;
                    let words = std::iter::from_fn(|| self.next_written_word()).skip(1);
                    let mut words: Vec<&str> = words
                        .take_while(|word| !word.eq_ignore_ascii_case("&ENDALIAS"))
                        .take(MAX_ALIAS_WORDS)
                        .collect();
                    words.reverse();
                    self.aliases.insert(name, words);
                }
                word => match self.aliases.get(word) {
                    Some(words) => self.expansion.clone_from(words),
                    None => return Some(word),
                },
            }
        }
    }

    pub fn mark(&self) -> Mark<'a> {
        Mark { last: self.last, ahead: self.ahead, expansion: self.expansion.clone(), ends: self.ends }
    }

    pub fn rewind(&mut self, mark: Mark<'a>) {
        Mark { last: self.last, ahead: self.ahead, expansion: self.expansion, ends: self.ends } = mark;
    }

    /// The byte after the word taken last.
    pub fn end(&self) -> usize {
        self.ends[0]
    }

    pub fn peek(&self) -> Option<&'a str> {
        self.ahead
    }

    pub fn word(&mut self) -> Result<&'a str> {
        let Some(word) = self.ahead else {
            return Err(self.error(format_args!("the file ends inside {}: it is cut off", self.inside)));
        };
        (self.last, self.ends[0]) = (word, self.ends[1]);
        self.ahead = self.next_word();
        Ok(word)
    }

    pub fn keyword(&mut self) -> Result<Keyword> {
        let word = self.word()?.as_bytes();
        let mut keyword = Keyword { bytes: [0; 32], length: word.len().min(32) };
        keyword.bytes[..keyword.length].copy_from_slice(&word[..keyword.length]);
        keyword.bytes.make_ascii_uppercase();
        Ok(keyword)
    }

    pub fn name(&mut self) -> Result<&'a str> {
        match self.word()? {
            ";" => Err(self.expected("a name")),
            name if name.len() > MAX_NAME_BYTES => {
                let message = format_args!("a name has {} bytes; the limit is {MAX_NAME_BYTES}", name.len());
                Err(Error::new(ErrorKind::Limit, self.source.locate(name, message)))
            }
            name => Ok(name),
        }
    }

    /// The name of a component, net or pin, which may start with a quote or end with a semicolon.
    pub fn identifier(&mut self) -> Result<&'a str> {
        if let Some(start) = self
            .ahead
            .map(|word| (self.source.offset(word), word.len()))
            .filter(|(start, length)| start + length == self.ends[1])
            .map(|word| word.0)
        {
            self.ends[1] = start + self.source.text[start..].bytes().take_while(|&byte| byte > b' ').count();
            self.ahead = Some(&self.source.text[start..self.ends[1]]);
        }
        self.name()
    }

    pub fn is_at(&self, keyword: &str) -> bool {
        self.ahead.is_some_and(|word| word.eq_ignore_ascii_case(keyword))
    }

    /// Takes the next word if it is `keyword`.
    pub fn accept(&mut self, keyword: &str) -> bool {
        self.is_at(keyword) && self.word().is_ok()
    }

    /// Takes the next word if it is a number.
    pub fn accept_number(&mut self) -> Option<f64> {
        let value = self.ahead?.parse().ok().filter(|value: &f64| value.abs() <= f64::from(i32::MAX))?;
        self.word().ok().map(|_| value)
    }

    pub fn expect(&mut self, keyword: &str) -> Result<()> {
        if self.word()?.eq_ignore_ascii_case(keyword) {
            Ok(())
        } else {
            Err(self.expected(&format!("'{keyword}'")))
        }
    }

    /// A number that fits the 32-bit integers of the two formats.
    pub fn number(&mut self) -> Result<f64> {
        match self.word()?.parse::<f64>() {
            Ok(value) if value.abs() <= f64::from(i32::MAX) => Ok(value),
            _ => Err(self.expected("a number of at most 2147483647")),
        }
    }

    /// Some tools write fractions of a database unit.
    pub fn integer(&mut self) -> Result<i64> {
        let value = self.number()?;
        if value.fract() != 0.0 {
            self.warn(self.last, format_args!("{value} is no whole number, and is rounded"));
        }
        Ok(value.round() as i64)
    }

    /// The value of `BUSBITCHARS`, to the end of the statement.
    pub fn bus_characters(&mut self) -> Result<[char; 2]> {
        let characters: Vec<char> = self.word()?.trim_matches('"').chars().take(3).collect();
        let pair = characters.try_into().map_err(|_| self.expected("two characters in quotes"))?;
        self.expect(";")?;
        Ok(pair)
    }

    /// Passes over the rest of a statement, unless its semicolon was the word taken last.
    pub fn finish_statement(&mut self) -> Result<()> {
        while self.last != ";" {
            self.word()?;
        }
        Ok(())
    }

    /// Passes over free text, in which quotes and `#` mean nothing, up to and with a semicolon.
    pub fn skip_free_text(&mut self) -> Result<()> {
        let rest = &self.source.text[self.end()..];
        let at = rest.find(';');
        (self.ahead, self.ends[1]) =
            (at.map(|at| &rest[at..=at]), at.map_or(self.end(), |at| self.end() + at + 1));
        self.expansion.clear();
        self.word().map(drop)
    }

    /// Passes over everything up to and with `keyword`.
    pub fn skip_past(&mut self, keyword: &str) -> Result<()> {
        while !self.word()?.eq_ignore_ascii_case(keyword) {}
        Ok(())
    }

    /// Passes over a statement whose first word, just taken, is not one of the standard's.
    pub fn skip_unknown(&mut self) -> Result<()> {
        let word = self.last;
        self.warn(word, format_args!("passed over the unknown statement '{word:.40}'"));
        self.finish_statement()
    }

    pub fn warn(&mut self, word: &str, message: impl Display) {
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(self.source.locate(word, message));
        }
    }

    /// Turns an error into a warning, with what follows from it.
    pub fn forgive(&mut self, flaw: &Error, consequence: impl Display) {
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(format!("{flaw}; {consequence}"));
        }
    }

    /// An error at the word taken last.
    pub fn error(&self, message: impl Display) -> Error {
        self.source.error(self.last, message)
    }

    pub fn expected(&self, what: &str) -> Error {
        let cut = if self.ahead.is_none() { ", where the file ends: it may be cut off" } else { "" };
        self.error(format_args!("expected {what}, not '{:.40}'{cut}", self.last))
    }
}

/// A name without its escaping backslashes.
pub(crate) fn unescape(name: &str) -> String {
    let mut rest = name.chars();
    std::iter::from_fn(|| rest.next().map(|c| if c == '\\' { rest.next().unwrap_or(c) } else { c })).collect()
}

/// A name with plain brackets, which keeps its other escapes.
pub(crate) fn unescape_brackets(name: &str) -> String {
    name.replace("\\[", "[").replace("\\]", "]")
}

/// The spelling under which a pin of a DEF file meets the same pin of a LEF file, though each file has
/// its own escapes and bus bit characters.
pub(crate) fn pin_key(name: &str, [open, close]: [char; 2]) -> String {
    unescape(name).replace(open, "[").replace(close, "]")
}
