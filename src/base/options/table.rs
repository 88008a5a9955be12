//! The one option table, which drives the Rust, C, C++ and Tcl interfaces, the command line and the docs.

use super::info::OptionKind::{Bool, Choice, Integer, Names, Real, Size};
use super::info::{AUTO, Input, OptionInfo, OptionKind};
use crate::base::limits::{MAX_CANDIDATES, MAX_FEEDTHROUGH, MAX_GRID_SIZE};

/// All options.
pub fn options() -> &'static [OptionInfo] {
    TABLE
}

const fn option(name: &'static str, kind: OptionKind, default: &'static str) -> OptionInfo {
    OptionInfo { name, kind, default, help: "", only_on_reading: &[], shapes_problem: false }
}

const fn shaping_option(name: &'static str, kind: OptionKind, default: &'static str) -> OptionInfo {
    OptionInfo { shapes_problem: true, ..option(name, kind, default) }
}

const fn reading_option(name: &'static str, kind: OptionKind, default: &'static str) -> OptionInfo {
    OptionInfo { only_on_reading: &[Input::Bookshelf, Input::Csv, Input::Def], ..option(name, kind, default) }
}

const fn blocks_option(name: &'static str, kind: OptionKind, default: &'static str) -> OptionInfo {
    OptionInfo { only_on_reading: &[Input::Bookshelf, Input::Csv], ..option(name, kind, default) }
}

const fn def_option(name: &'static str, kind: OptionKind, default: &'static str) -> OptionInfo {
    OptionInfo { only_on_reading: &[Input::Def], ..option(name, kind, default) }
}

impl OptionInfo {
    const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }
}

const TABLE: &[OptionInfo] = &[
    option("effort", Choice(&["low", "default", "high"]), "default")
        .help("How much time to spend on shorter wires."),
    option("preset", Choice(&["default", "paper"]), "default")
        .help("The method: the best pef has, or PeF as published, with no additions."),
    option("seed", Integer { min: 0, max: i64::MAX }, "1")
        .help("The seed of all random choices. The same input and seed give the same result."),
    option("candidates", Integer { min: 1, max: MAX_CANDIDATES as i64 }, "1").help(
        "How many really different floorplans a run keeps, to choose from. Each takes the time of one or two \
         runs.",
    ),
    option("threads", Integer { min: 1, max: 256 }, AUTO)
        .help("Threads to run on; auto is one per core, up to 8. The result does not depend on it."),
    option("time_limit", Real { min: 0.0, max: 1e9 }, "0").help(
        "Seconds after which a run returns its best legal result, or fails if it has none; 0 is no limit. \
         A run cut short is not repeatable.",
    ),
    shaping_option("site", Size, AUTO).help(
        "Corners, and the sides of soft modules, are whole multiples of this width and height, counted from \
         the outline's lower-left corner. auto is no such rule, but for a plan that comes from a netlist \
         or goes out as DEF.",
    ),
    shaping_option("smallest_outline", Bool, "false").help(
        "A run from scratch chooses the outline's width and height. Its lower-left corner stays, and it \
         holds the fixed modules. For DEF it is the smallest core whose rows hold the cells at cell_density.",
    ),
    shaping_option("area_weight", Real { min: 0.0, max: 1.0 }, "0.5").help(
        "For smallest_outline: how much the area counts against the wirelength. At 0.5 a percent of one is \
         worth a percent of the other, and at 1 area alone counts.",
    ),
    shaping_option("outline_min_aspect", Real { min: 0.001, max: 1000.0 }, "0.5")
        .help("For smallest_outline: the least width / height."),
    shaping_option("outline_max_aspect", Real { min: 0.001, max: 1000.0 }, "2")
        .help("For smallest_outline: the greatest width / height."),
    shaping_option("pads_follow", Bool, "false")
        .help("For smallest_outline: pads move with the outline's edges, in proportion, rather than stay."),
    shaping_option("wire_area", Real { min: 0.0, max: 1e30 }, AUTO).help(
        "For smallest_outline: the area that a unit of weighted wirelength is worth. The cost is then their \
         sum, in place of area_weight.",
    ),
    shaping_option("fill", Real { min: 1.0, max: 1000.0 }, "1").help(
        "Soft modules grow into the whitespace by up to this factor on their areas, and close the narrowest \
         gaps first.",
    ),
    shaping_option("wires_per_micron", Real { min: 1e-9, max: 1e9 }, AUTO).help(
        "How many wires of a bus fit side by side in a unit of length. With it, a run gives every bus pins \
         and routes; auto is no routing.",
    ),
    option("pin_layers", Names, AUTO).help(
        "For buses that go out as LEF and DEF: the routing layers of their pins; auto is the fewest above \
         the first that have tracks enough.",
    ),
    option("keep_failed", Bool, "false").help(
        "When a run finds no legal floorplan, it still fails, but leaves its least bad placement to look at.",
    ),
    option("record", Bool, "false").help(
        "A run keeps pictures of its stages, for the slider and the curves of the html format. The result \
         does not depend on it.",
    ),
    option("wirelength_model", Choice(&["lse", "wa"]), "lse")
        .help("The smooth wirelength of global floorplanning: log-sum-exp or weighted-average."),
    option("derivatives", Choice(&["fast", "exact"]), "fast").help(
        "Derivatives of the potential energy: from the bins, or from the cosine series (the paper's PDBA, \
         much slower).",
    ),
    option("grid_size", Integer { min: 4, max: MAX_GRID_SIZE as i64 }, AUTO)
        .help("Density bins along the outline's longer side; auto follows the sizes of the modules."),
    option("reorient", Bool, "true")
        .help("Turn and mirror modules, as far as each allows, to shorten wires."),
    option("fillers", Bool, "true").help(
        "Fill the whitespace with charges in global floorplanning, so that connected modules stay \
         together.",
    ),
    option("contact", Bool, "true").help(
        "Before legalizing, let modules push one another apart and reshape, against the pull of their \
         wires.",
    ),
    option("anneal", Bool, "true").help(
        "In refinement, search for a better arrangement by swapping, moving, turning and reshaping \
         modules.",
    ),
    option("slide", Bool, "true")
        .help("In refinement, slide modules to the best positions for their order, by minimum-cost flow."),
    blocks_option("whitespace", Real { min: 0.0, max: 1000.0 }, AUTO).help(
        "On reading Bookshelf or CSV: the outline's area is the modules' area times 1 + this; auto takes the \
         design's own outline, or else 0.15.",
    ),
    blocks_option("aspect", Real { min: 0.001, max: 1000.0 }, AUTO).help(
        "On reading Bookshelf or CSV: the outline's width / height; auto is that of the design's own \
         outline, or else as near to 1 as the largest modules allow.",
    ),
    blocks_option("outline", Size, AUTO)
        .help("On reading Bookshelf or CSV: the outline's size, in place of whitespace and aspect."),
    blocks_option("pads", Choice(&["keep", "scale"]), "keep").help(
        "On reading Bookshelf or CSV: keep the pads where the file has them, or scale them to the \
         outline.",
    ),
    blocks_option("soften", Real { min: 1.0, max: 1000.0 }, AUTO).help(
        "On reading Bookshelf or CSV: make every movable module soft, with width / height from 1 / this \
         to this; auto keeps the file's shapes.",
    ),
    reading_option("free_fixed", Bool, "false").help(
        "On reading Bookshelf, CSV or DEF: the fixed blocks inside the outline and the FIXED macros in \
         the core count as placed, so that they are checked and may move.",
    ),
    def_option("blocks", Names, AUTO).help(
        "On reading DEF: plan these instances of the hierarchy as blocks, or with a number all at that \
         depth; auto places the macros instead.",
    ),
    def_option("block_utilization", Real { min: 0.05, max: 1.0 }, "0.6")
        .help("On reading DEF: the share of such a block that its standard cells fill, beside its macros."),
    reading_option("feedthrough", Real { min: 0.0, max: MAX_FEEDTHROUGH }, AUTO).help(
        "On reading Bookshelf, CSV or blocks from DEF: buses may pass through soft modules, which grow by \
         this share of the area that they take; auto is that they may not.",
    ),
    def_option("halo", Real { min: 0.0, max: 1e6 }, "0")
        .help("On reading DEF: microns kept free around each macro that has no HALO of its own."),
    def_option("halo_y", Real { min: 0.0, max: 1e6 }, AUTO)
        .help("On reading DEF: the halo below and above a macro; auto is the same as halo."),
    def_option("halo_sides", Choice(&["all", "pins"]), "all").help(
        "On reading DEF: the sides that get halo and halo_y. With pins, a side without signal pins gets the \
         least spacing of the macros' layers.",
    ),
    def_option("halo_is_least", Bool, "false")
        .help("On reading DEF: on each side of a macro, take the larger of its own HALO and the options'."),
    def_option("ignore_taps", Bool, "false").help(
        "On reading DEF: let macros cover fixed tap and end-cap cells, which must then be inserted again.",
    ),
    def_option("min_channel", Real { min: 0.0, max: 1e6 }, "0").help(
        "On reading DEF: the least distance in microns from a macro to another, and to the core's edge.",
    ),
    OptionInfo { only_on_reading: &[Input::Csv, Input::Def], ..option("quarter_turns", Bool, "false") }
        .help("On reading CSV or DEF: let blocks, and macros whose SYMMETRY has R90, turn by a right angle."),
    def_option("cell_density", Real { min: 0.05, max: 1.0 }, "0.7").help(
        "On reading DEF: the share of their space that the standard cells will fill. A run packs them \
         tighter if it must.",
    ),
    def_option("clusters", Integer { min: 1, max: 100_000 }, AUTO).help(
        "On reading DEF: about how many soft modules stand for the standard cells; auto follows the \
         numbers of cells and macros.",
    ),
    option("write_halos", Bool, "true").help(
        "For DEF: the def format gives each macro its halo as a soft HALO, and the openroad format as soft \
         blockages.",
    ),
    option("forgive_snapping", Bool, "false").help(
        "For DEF: a halo that is short by at most a track's pitch is no violation, as other placers shift \
         macros onto tracks after packing them. A run still keeps whole halos.",
    ),
    option("port_clearance", Real { min: 0.0, max: 1e6 }, AUTO).help(
        "For DEF: microns between a macro and a port at the core's edge, where there is room; auto is ten \
         rows.",
    ),
    option("row_cut", Real { min: 0.0, max: 1e6 }, "2")
        .help("For DEF: microns around a macro in which the flow will cut the rows away."),
    option("strap_channel", Real { min: 0.0, max: 1e6 }, AUTO).help(
        "For DEF: the least width and height in microns of the rows that are left in a channel, so that a \
         power strap fits; auto is three times a row's height, and 0 is no such rule.",
    ),
    option("strap_pitch", Real { min: 1e-3, max: 1e6 }, AUTO).help(
        "For DEF: the left edges of macros are multiples of this many microns from the core's, plus \
         strap_offset; auto is no such rule.",
    ),
    option("strap_offset", Real { min: -1e6, max: 1e6 }, "0").help("For DEF: see strap_pitch."),
    option("corner_grid", Integer { min: 1, max: 1_000_000 }, "1").help(
        "For DEF: lower-left corners are multiples of this many database units, for a flow that rounds them; \
         LibreLane rounds to 5.",
    ),
    option("align_rows", Bool, "false")
        .help("For DEF: the bottom edges of macros are those of rows, rather than put pins on tracks."),
    option("tidiness", Real { min: 0.0, max: 100.0 }, "1").help(
        "For DEF: how much flush rows of macros and a plain space for the cells count against short wires; 0 \
         is not at all.",
    ),
];
