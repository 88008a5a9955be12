//! Options that shape a design as it is read from a file.

use super::OptionKind::{Choice, Real, Size};
use super::{AUTO, OptionInfo, Options};

pub(super) const OPTIONS: &[OptionInfo] = &[
    OptionInfo {
        name: "whitespace",
        kind: Real { min: 0.0, max: 1000.0 },
        default: AUTO,
        help: "On reading Bookshelf: the outline's area is the modules' area times 1 + this; auto takes the design's own outline, or else 0.15.",
    },
    OptionInfo {
        name: "aspect",
        kind: Real { min: 0.001, max: 1000.0 },
        default: AUTO,
        help: "On reading Bookshelf: the outline's width / height; auto is that of the design's own outline, or else 1.",
    },
    OptionInfo {
        name: "outline",
        kind: Size,
        default: AUTO,
        help: "On reading Bookshelf: the outline's size, in place of whitespace and aspect.",
    },
    OptionInfo {
        name: "pads",
        kind: Choice(&["keep", "scale"]),
        default: "keep",
        help: "On reading Bookshelf: keep the pads where the file has them, or scale them to the outline.",
    },
    OptionInfo {
        name: "soften",
        kind: Real { min: 1.0, max: 1000.0 },
        default: AUTO,
        help: "On reading Bookshelf: make every movable module soft, with width / height from 1 / this to this; auto keeps the file's shapes.",
    },
];

impl Options {
    /// The options that are set, yet act only on reading a format other than `format` (as their help
    /// names it).
    pub fn idle_on_reading(&self, format: &str) -> impl Iterator<Item = &'static str> {
        let is_idle = move |info: &&OptionInfo| {
            let acts_on = info.help.strip_prefix("On reading ");
            acts_on.is_some_and(|acts_on| !acts_on.starts_with(format))
                && self.text(info.name) != info.default
        };
        super::options().iter().filter(is_idle).map(|info| info.name)
    }
}
