//! Options that shape a design as it is read from a file.

use super::OptionKind::{Choice, Real, Size};
use super::{AUTO, OptionInfo};

pub(super) const OPTIONS: &[OptionInfo] = &[
    OptionInfo {
        name: "whitespace",
        kind: Real { min: 0.0, max: 1000.0 },
        default: AUTO,
        help: "On reading: the outline's area is the modules' area times 1 + this; auto takes the design's own outline.",
    },
    OptionInfo {
        name: "aspect",
        kind: Real { min: 0.001, max: 1000.0 },
        default: AUTO,
        help: "On reading: the outline's width / height.",
    },
    OptionInfo {
        name: "outline",
        kind: Size,
        default: AUTO,
        help: "On reading: the outline's size, in place of whitespace and aspect.",
    },
    OptionInfo {
        name: "pads",
        kind: Choice(&["keep", "scale"]),
        default: "keep",
        help: "On reading: keep the pads where the file has them, or scale them to the outline.",
    },
    OptionInfo {
        name: "soften",
        kind: Real { min: 1.0, max: 1000.0 },
        default: AUTO,
        help: "On reading: make every movable module soft, with width / height from 1 / this to this; auto keeps the file's shapes.",
    },
];
