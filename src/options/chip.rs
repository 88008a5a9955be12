//! Options for LEF/DEF designs.

use super::OptionInfo;
use super::OptionKind::Real;

pub(super) const OPTIONS: &[OptionInfo] = &[OptionInfo {
    name: "halo",
    kind: Real { min: 0.0, max: 1e6 },
    default: "0",
    help: "On reading DEF: microns kept free around each macro that has no HALO of its own.",
}];
