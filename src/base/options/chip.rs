//! Options for LEF/DEF designs.

use super::OptionKind::{Bool, Integer, Real};
use super::{AUTO, OptionInfo};

pub(super) const OPTIONS: &[OptionInfo] = &[
    OptionInfo {
        name: "halo",
        kind: Real { min: 0.0, max: 1e6 },
        default: "0",
        help: "On reading DEF: microns kept free around each macro that has no HALO of its own.",
    },
    OptionInfo {
        name: "min_channel",
        kind: Real { min: 0.0, max: 1e6 },
        default: "0",
        help: "On reading DEF: the least distance in microns from a macro to another, and to the core's edge.",
    },
    OptionInfo {
        name: "quarter_turns",
        kind: Bool,
        default: "false",
        help: "On reading DEF: let macros whose SYMMETRY has R90 turn by a right angle.",
    },
    OptionInfo {
        name: "cell_density",
        kind: Real { min: 0.05, max: 1.0 },
        default: "0.7",
        help: "On reading DEF: the share of their space that the standard cells will fill. A run packs them tighter if it must.",
    },
    OptionInfo {
        name: "clusters",
        kind: Integer { min: 1, max: 100_000 },
        default: AUTO,
        help: "On reading DEF: about how many soft modules stand for the standard cells; auto follows the numbers of cells and macros.",
    },
    OptionInfo {
        name: "port_clearance",
        kind: Real { min: 0.0, max: 1e6 },
        default: AUTO,
        help: "For DEF: microns between a macro and a port at the core's edge, where there is room; auto is ten rows.",
    },
];
