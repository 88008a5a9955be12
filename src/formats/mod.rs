//! Files.

pub(crate) mod text;

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A Bookshelf placement (`.pl`).
    Pl,
    /// A Bookshelf design: the `.aux` file and its siblings.
    Bookshelf,
    /// The DEF that was read, with its macros placed (`.def`, `.def.gz`).
    Def,
    /// OpenROAD `place_macro` commands (`.tcl`).
    OpenRoad,
    /// LibreLane's `MACROS` setting, in JSON.
    LibreLane,
    /// A picture (`.svg`).
    Svg,
    /// Figures and violations, in JSON.
    Report,
    /// The design, its options and its placement, to replay (`.json`).
    Saved,
}

impl Format {
    /// All formats.
    pub const ALL: &'static [Self] = &[
        Self::Pl,
        Self::Bookshelf,
        Self::Def,
        Self::OpenRoad,
        Self::LibreLane,
        Self::Svg,
        Self::Report,
        Self::Saved,
    ];

    /// The name that C, Tcl and the command line use.
    pub fn name(self) -> &'static str {
        ["pl", "bookshelf", "def", "openroad", "librelane", "svg", "report", "saved"][self as usize]
    }

    /// The format of that name.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|format| format.name() == name)
    }
}
