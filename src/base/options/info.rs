//! What an option is, and the one spelling of its values.

use crate::base::limits::MAX_LINE_BYTES;

/// The values an option takes. Every interface passes values as text.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum OptionKind {
    /// `true` or `false`; also `1`, `0`, `on`, `off`, `yes` and `no`.
    Bool,
    /// A whole number within bounds.
    Integer {
        /// The least value.
        min: i64,
        /// The greatest value.
        max: i64,
    },
    /// A number within bounds.
    Real {
        /// The least value.
        min: f64,
        /// The greatest value.
        max: f64,
    },
    /// One of a list of words.
    Choice(&'static [&'static str]),
    /// A positive width and height, as `WxH`.
    Size,
    /// Names with blanks between them.
    Names,
}

/// One row of the option table.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OptionInfo {
    /// The name, in lower case with underscores.
    pub name: &'static str,
    /// The values it takes. An option whose default is `auto` also takes `auto`.
    pub kind: OptionKind,
    /// The value it starts with.
    pub default: &'static str,
    /// What it does, in a sentence or two.
    pub help: &'static str,
    /// For an option that acts only while a design is read: the kinds of design.
    pub(super) only_on_reading: &'static [Input],
    /// Whether another value makes another problem of a design.
    pub(super) shapes_problem: bool,
}

/// The kinds of design files.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Input {
    Bookshelf,
    Csv,
    Def,
    Saved,
}

pub(super) const AUTO: &str = "auto";

pub(super) fn parse_size(text: &str) -> Option<(f64, f64)> {
    let (width, height) = text.split_once(['x', 'X'])?;
    let side = |text: &str| text.trim().parse().ok().filter(|side: &f64| side.is_finite() && *side > 0.0);
    side(width).zip(side(height))
}

impl OptionInfo {
    /// The values it takes, in words.
    pub fn values(&self) -> String {
        let values = match self.kind {
            OptionKind::Bool => "true or false".into(),
            OptionKind::Integer { min, max } => format!("a whole number from {min} to {max}"),
            OptionKind::Real { min, max } => format!("a number from {min} to {max}"),
            OptionKind::Choice(words) => format!("one of {}", words.join(", ")),
            OptionKind::Size => "WIDTHxHEIGHT".into(),
            OptionKind::Names => "names with blanks between them".into(),
        };
        if self.default == AUTO { format!("{values}, or auto") } else { values }
    }

    /// The one spelling of a valid value.
    pub(super) fn canonical(&self, value: &str) -> Option<String> {
        let words = value.split_whitespace().collect::<Vec<_>>().join(" ");
        let value = value.trim().to_ascii_lowercase();
        match self.kind {
            _ if value == AUTO && self.default == AUTO => Some(value),
            OptionKind::Bool => match value.as_str() {
                "true" | "1" | "on" | "yes" => Some("true".into()),
                "false" | "0" | "off" | "no" => Some("false".into()),
                _ => None,
            },
            OptionKind::Integer { min, max } => {
                value.parse().ok().filter(|v| (min..=max).contains(v)).map(|v: i64| v.to_string())
            }
            OptionKind::Real { min, max } => {
                value.parse().ok().filter(|v| (min..=max).contains(v)).map(|v: f64| v.to_string())
            }
            OptionKind::Choice(words) => words.contains(&value.as_str()).then_some(value),
            OptionKind::Names => Some(words)
                .filter(|words| (1..=MAX_LINE_BYTES).contains(&words.len()) && !words.contains('\0')),
            OptionKind::Size => parse_size(&value).map(|(width, height)| format!("{width}x{height}")),
        }
    }
}
