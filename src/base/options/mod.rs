//! The options of a handle, by name.

mod info;
mod table;

pub(crate) use info::Input;
use info::parse_size;
pub use info::{OptionInfo, OptionKind};
pub use table::options;

use crate::base::error::{Result, fail};

/// The values of all options, in the order of the table and in canonical spelling.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Options(Vec<String>);

impl Default for Options {
    fn default() -> Self {
        Self(options().iter().map(|info| info.default.into()).collect())
    }
}

fn position(name: &str) -> Result<usize> {
    let Some(index) = options().iter().position(|info| info.name == name) else {
        let names: Vec<&str> = options().iter().map(|info| info.name).collect();
        fail!(NotFound, "there is no option '{name}'; the options are {}", names.join(", "))
    };
    Ok(index)
}

impl Options {
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let index = position(name)?;
        let info = &options()[index];
        let Some(canonical) = info.canonical(value) else {
            fail!(InvalidArgument, "option '{name}' cannot be '{value}': it takes {}", info.values());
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

    /// Whether both make the same problem of a design.
    pub fn shape_alike(&self, other: &Self) -> bool {
        let pairs = options().iter().zip(self.0.iter().zip(&other.0));
        pairs.filter(|(info, _)| info.shapes_problem).all(|(_, (own, theirs))| own == theirs)
    }

    /// The options that are set, yet act only on reading another kind of design.
    pub fn idle_on_reading(&self, input: Input) -> impl Iterator<Item = &'static str> {
        let is_idle = move |info: &&OptionInfo| {
            let is_for_others = !info.only_on_reading.is_empty() && !info.only_on_reading.contains(&input);
            is_for_others && self.text(info.name) != info.default
        };
        options().iter().filter(is_idle).map(|info| info.name)
    }
}
