//! What a file holds, by its name.

use std::path::Path;

pub(super) fn is_packed(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

/// The path without a final `.gz`.
pub(crate) fn unpacked(path: &Path) -> std::path::PathBuf {
    if is_packed(path) { path.with_extension("") } else { path.into() }
}

/// The extension that tells a file's format, in lower case.
pub(super) fn extension(path: &Path) -> String {
    unpacked(path).extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A Bookshelf placement (`.pl`).
    Pl,
    /// A Bookshelf design: the `.aux` file and its siblings.
    Bookshelf,
    /// The DEF that was read, with its macros placed; or the top level of a plan of blocks, with a floorplan
    /// for each soft block in the folder `NAME_blocks` beside it (`.def`, `.def.gz`).
    Def,
    /// OpenROAD commands that place the macros, or make a plan's blocks regions (`.tcl`).
    OpenRoad,
    /// LibreLane's `MACROS` setting, in JSON.
    LibreLane,
    /// A picture (`.svg`).
    Svg,
    /// Figures and violations, in JSON.
    Report,
    /// The design, its options and its placement, to replay (`.json`).
    Saved,
    /// A page to explore the floorplan and its run in a browser (`.html`).
    Html,
    /// A spreadsheet with a row for each module (`.csv`, `.tsv`).
    Csv,
    /// An abstract of each block of a plan (`.lef`).
    Lef,
    /// A plan's routes as guides for a router (`.guide`).
    Guides,
    /// A plan's blocks as the regions of a flat flow, in DEF.
    Regions,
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
        Self::Html,
        Self::Csv,
        Self::Lef,
        Self::Guides,
        Self::Regions,
    ];

    /// The name that C, Tcl and the command line use.
    pub fn name(self) -> &'static str {
        [
            "pl",
            "bookshelf",
            "def",
            "openroad",
            "librelane",
            "svg",
            "report",
            "saved",
            "html",
            "csv",
            "lef",
            "guides",
            "regions",
        ][self as usize]
    }

    /// Whether it holds a plan of blocks only on the grid of a technology.
    pub fn is_on_grid(self) -> bool {
        matches!(self, Self::Def | Self::Lef | Self::Guides | Self::Regions | Self::OpenRoad)
    }

    /// The format of that name.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|format| format.name() == name)
    }

    /// The format that a file's name tells, with or without a final `.gz`.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        match extension(path.as_ref()).as_str() {
            "pl" => Some(Self::Pl),
            "aux" | "blocks" | "nodes" | "hardblocks" | "block" => Some(Self::Bookshelf),
            "def" => Some(Self::Def),
            "lef" => Some(Self::Lef),
            "guide" | "guides" => Some(Self::Guides),
            "tcl" => Some(Self::OpenRoad),
            "svg" => Some(Self::Svg),
            "html" | "htm" => Some(Self::Html),
            "csv" | "tsv" => Some(Self::Csv),
            "json" => Some(Self::Saved),
            _ => None,
        }
    }
}
