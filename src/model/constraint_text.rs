//! The kinds of constraint as text, which is the same in every interface and in saved designs.

use std::fmt;
use std::str::FromStr;

use super::constraint::{Axis, ConstraintKind, Length};
use super::sides::{Edges, Line};
use crate::base::error::{Error, Result, fail};

const KINDS: &str = "the kinds are edge with some of left, bottom, right and top; edge with one of those and \
    'from A to B'; abut; same_shape; align with left, bottom, right, top, center_x or center_y; mirror with \
    vertical or horizontal; array, with or without a number of columns and the word ordered; distance with \
    at_least or at_most and a length; length and spacing, each with a length; least_size with a width and a \
    height; group; and copies, with or without the word shifted";

fn line(word: &str) -> Option<Line> {
    Line::ALL.into_iter().find(|line| line.name() == word)
}

fn edge(word: &str) -> Option<Edges> {
    Edges::from_bits(1 << line(word)? as u32)
}

fn length(word: &str) -> Option<Length> {
    word.parse().ok().map(Length)
}

/// Zero without a word.
fn columns(words: &[&str]) -> Option<u32> {
    match words {
        [] => Some(0),
        [word] => word.parse().ok().filter(|&count| count > 0),
        _ => None,
    }
}

fn parse(words: &[&str]) -> Option<ConstraintKind> {
    use ConstraintKind::*;
    Some(match *words {
        ["edge", word, "from", from, "to", to] => {
            Stretch { edge: line(word)?, from: length(from)?, to: length(to)? }
        }
        ["edge", ref words @ ..] if !words.is_empty() => {
            Edge(words.iter().copied().map(edge).collect::<Option<_>>()?)
        }
        ["abut"] => Abut,
        ["same_shape"] => SameShape,
        ["align", word] => Align(line(word)?),
        ["mirror", "vertical"] => Mirror(Axis::Vertical),
        ["mirror", "horizontal"] => Mirror(Axis::Horizontal),
        ["array", ref words @ .., "ordered"] => OrderedArray { columns: columns(words)? },
        ["array", ref words @ ..] => Array { columns: columns(words)? },
        ["distance", "at_least", word] => LeastDistance(length(word)?),
        ["distance", "at_most", word] => MostDistance(length(word)?),
        ["length", word] => NetLength(length(word)?),
        ["spacing", word] => Spacing(length(word)?),
        ["least_size", width, height] => LeastSize { width: length(width)?, height: length(height)? },
        ["group"] => Group,
        ["copies"] => Copies { may_mirror: true },
        ["copies", "shifted"] => Copies { may_mirror: false },
        _ => return None,
    })
}

impl Edges {
    /// From some of left, bottom, right and top, or from the word none.
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let lower = text.to_ascii_lowercase();
        let words =
            lower.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !["", "none"].contains(word));
        let Some(edges) = words.map(edge).collect() else {
            fail!(InvalidArgument, "'{text:.80}' is not some of left, bottom, right and top")
        };
        Ok(edges)
    }

    pub(crate) fn names(self) -> String {
        if self.is_empty() {
            "none".into()
        } else {
            self.lines().map(Line::name).collect::<Vec<_>>().join(" ")
        }
    }
}

impl FromStr for ConstraintKind {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let lower = text.to_ascii_lowercase();
        let Some(kind) = parse(&lower.split_whitespace().collect::<Vec<_>>()) else {
            fail!(InvalidArgument, "'{:.80}' is no kind of constraint: {KINDS}", text.trim())
        };
        Ok(kind)
    }
}

impl fmt::Display for ConstraintKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Edge(edges) => write!(f, "edge {}", edges.names()),
            Self::Abut => f.write_str("abut"),
            Self::SameShape => f.write_str("same_shape"),
            Self::Align(line) => write!(f, "align {}", line.name()),
            Self::Mirror(Axis::Vertical) => f.write_str("mirror vertical"),
            Self::Mirror(Axis::Horizontal) => f.write_str("mirror horizontal"),
            Self::Array { columns: 0 } => f.write_str("array"),
            Self::Array { columns } => write!(f, "array {columns}"),
            Self::OrderedArray { columns } => write!(f, "{} ordered", Self::Array { columns }),
            Self::LeastDistance(length) => write!(f, "distance at_least {}", length.0),
            Self::MostDistance(length) => write!(f, "distance at_most {}", length.0),
            Self::NetLength(length) => write!(f, "length {}", length.0),
            Self::Spacing(length) => write!(f, "spacing {}", length.0),
            Self::LeastSize { width, height } => write!(f, "least_size {} {}", width.0, height.0),
            Self::Stretch { edge, from, to } => write!(f, "edge {} from {} to {}", edge.name(), from.0, to.0),
            Self::Group => f.write_str("group"),
            Self::Copies { may_mirror: true } => f.write_str("copies"),
            Self::Copies { may_mirror: false } => f.write_str("copies shifted"),
        }
    }
}
