//! The one option table, which drives the Rust, C, C++ and Tcl interfaces, the command line and the docs.

mod chip;
mod input;
mod run;

use once_cell::sync::Lazy;

use crate::base::error::{Result, fail};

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
}

const AUTO: &str = "auto";

static TABLE: Lazy<Vec<OptionInfo>> = Lazy::new(|| [run::OPTIONS, input::OPTIONS, chip::OPTIONS].concat());

/// All options.
pub fn options() -> &'static [OptionInfo] {
    &TABLE
}

fn parse_size(text: &str) -> Option<(f64, f64)> {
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
        };
        if self.default == AUTO { format!("{values}, or auto") } else { values }
    }

    /// The one spelling of a valid value.
    fn canonical(&self, value: &str) -> Option<String> {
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
            OptionKind::Size => parse_size(&value).map(|(width, height)| format!("{width}x{height}")),
        }
    }
}

/// The values of all options, in the order of the table and in canonical spelling.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Options(Vec<String>);

impl Default for Options {
    fn default() -> Self {
        Self(TABLE.iter().map(|info| info.default.into()).collect())
    }
}

fn position(name: &str) -> Result<usize> {
    match TABLE.iter().position(|info| info.name == name) {
        Some(index) => Ok(index),
        None => {
            let names: Vec<&str> = TABLE.iter().map(|info| info.name).collect();
            fail!(NotFound, "there is no option '{name}'; the options are {}", names.join(", "))
        }
    }
}

impl Options {
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let index = position(name)?;
        let Some(canonical) = TABLE[index].canonical(value) else {
            fail!(InvalidArgument, "option '{name}' cannot be '{value}': it takes {}", TABLE[index].values());
        };
        self.0[index] = canonical;
        Ok(())
    }

    pub fn get(&self, name: &str) -> Result<&str> {
        Ok(&self.0[position(name)?])
    }

    /// The value of an option that the table is known to hold.
    pub fn text(&self, name: &str) -> &str {
        self.get(name).expect("the option is in the table")
    }

    /// A number or a boolean; `None` for `auto`.
    pub fn auto<T: std::str::FromStr>(&self, name: &str) -> Option<T> {
        self.text(name).parse().ok()
    }

    /// A number or a boolean that cannot be `auto`.
    pub fn value<T: std::str::FromStr>(&self, name: &str) -> T {
        self.auto(name).expect("the option has this type")
    }

    /// A size; `None` for `auto`.
    pub fn size(&self, name: &str) -> Option<(f64, f64)> {
        parse_size(self.text(name))
    }
}
