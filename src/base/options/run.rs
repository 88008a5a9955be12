//! Options of a run.

use super::OptionKind::{Bool, Choice, Integer, Real};
use super::{AUTO, OptionInfo};
use crate::base::limits::MAX_GRID_SIZE;

pub(super) const OPTIONS: &[OptionInfo] = &[
    OptionInfo {
        name: "effort",
        kind: Choice(&["low", "default", "high"]),
        default: "default",
        help: "How much time to spend on shorter wires.",
    },
    OptionInfo {
        name: "preset",
        kind: Choice(&["default", "paper"]),
        default: "default",
        help: "The method: the best pef has, or PeF as published, with no additions.",
    },
    OptionInfo {
        name: "seed",
        kind: Integer { min: 0, max: i64::MAX },
        default: "1",
        help: "The seed of all random choices. The same input and seed give the same result.",
    },
    OptionInfo {
        name: "threads",
        kind: Integer { min: 1, max: 256 },
        default: AUTO,
        help: "Threads to run on; auto is one per core, up to 8. The result does not depend on it.",
    },
    OptionInfo {
        name: "time_limit",
        kind: Real { min: 0.0, max: 1e9 },
        default: "0",
        help: "Seconds after which a run returns its best legal result, or fails if it has none; 0 is no limit. A run cut short is not repeatable.",
    },
    OptionInfo {
        name: "wirelength_model",
        kind: Choice(&["lse", "wa"]),
        default: "lse",
        help: "The smooth wirelength of global floorplanning: log-sum-exp or weighted-average.",
    },
    OptionInfo {
        name: "derivatives",
        kind: Choice(&["fast", "exact"]),
        default: "fast",
        help: "Derivatives of the potential energy: from the bins, or from the cosine series (the paper's PDBA, much slower).",
    },
    OptionInfo {
        name: "grid_size",
        kind: Integer { min: 4, max: MAX_GRID_SIZE as i64 },
        default: AUTO,
        help: "Density bins along the outline's longer side; auto follows the sizes of the modules.",
    },
    OptionInfo {
        name: "reorient",
        kind: Bool,
        default: "true",
        help: "Turn and mirror modules, as far as each allows, to shorten wires.",
    },
    OptionInfo {
        name: "fillers",
        kind: Bool,
        default: "true",
        help: "Fill the whitespace with charges in global floorplanning, so that connected modules stay together.",
    },
    OptionInfo {
        name: "contact",
        kind: Bool,
        default: "true",
        help: "Before legalizing, let modules push one another apart and reshape, against the pull of their wires.",
    },
    OptionInfo {
        name: "anneal",
        kind: Bool,
        default: "true",
        help: "In refinement, search for a better arrangement by swapping, moving, turning and reshaping modules.",
    },
    OptionInfo {
        name: "slide",
        kind: Bool,
        default: "true",
        help: "In refinement, slide modules to the best positions for their order, by minimum-cost flow.",
    },
];
