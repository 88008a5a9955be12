//! Sizes past which input is refused. A failed allocation aborts the host, so nothing is unbounded.

/// Modules of all kinds, pads included.
pub(crate) const MAX_MODULES: usize = 4_000_000;
pub(crate) const MAX_NETS: usize = 40_000_000;
pub(crate) const MAX_PINS: usize = 100_000_000;
pub(crate) const MAX_BLOCKAGES: usize = 1_000_000;
pub(crate) const MAX_CONSTRAINTS: usize = 20_000;
/// The modules of one constraint, and of all together. The search keeps a table of their pairs.
pub(crate) const MAX_MEMBERS: usize = 1024;
pub(crate) const MAX_BOUND_MODULES: usize = 4096;
/// Of one floating pad.
pub(crate) const MAX_STRETCHES: usize = 256;
/// Bins along one side of the density grid.
pub(crate) const MAX_GRID_SIZE: usize = 2048;
pub(crate) const MAX_NAME_BYTES: usize = 4096;
/// Lengths, coordinates and weights; their squares and sums stay far from overflow.
pub(crate) const MAX_MAGNITUDE: f64 = 1e30;
/// One input file, once unpacked.
pub(crate) const MAX_FILE_BYTES: usize = i32::MAX as usize;
/// One line of a Bookshelf file.
pub(crate) const MAX_LINE_BYTES: usize = 1 << 20;
/// Of one rectilinear Bookshelf block.
pub(crate) const MAX_CORNERS: usize = 10_000;
/// Components of a DEF design, and the macros, regions and corners of one polygon in it.
pub(crate) const MAX_COMPONENTS: usize = 20_000_000;
pub(crate) const MAX_MACROS: usize = 20_000;
pub(crate) const MAX_REGIONS: usize = 10_000;
pub(crate) const MAX_POLYGON_CORNERS: usize = 2_000;
/// The rectangles of a DEF design's wires that macros keep off. More are left out, with a warning.
pub(crate) const MAX_WIRES: usize = 1_000_000;
/// The results of one run.
pub(crate) const MAX_CANDIDATES: usize = 256;
/// Of one module.
pub(crate) const MAX_TAGS: usize = 256;
/// Of a spreadsheet. A matrix of connections has one for each block.
pub(crate) const MAX_COLUMNS: usize = 20_000;
/// Of one hard module.
pub(crate) const MAX_MODULE_CORNERS: usize = 256;
/// Of one net.
pub(crate) const MAX_BUS_WIRES: u32 = 1_000_000_000;
/// Of a design, and the corners of one.
pub(crate) const MAX_ROUTES: usize = 1_000_000;
pub(crate) const MAX_ROUTE_POINTS: usize = 10_000;
/// The area that a module grows by, for a unit of area of the buses through it.
pub(crate) const MAX_FEEDTHROUGH: f64 = 100.0;
