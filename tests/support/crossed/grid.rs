//! The cells that a floorplan is planted in, and what they are in the design's units.

use pef::Rect;

use crate::support::dice::Dice;

/// A chip's site, in microns. Its height is that of a row.
pub const CHIP_SITE: [f64; 2] = [0.19, 1.4];
/// Ten sites, in microns.
pub const STRAP_PITCH: f64 = 1.9;
/// The side of a mean block in the longer side of a cell. The smallest blocks still have a few cells.
const CELLS_ALONG_BLOCK: f64 = 40.0;

/// What the corners of a chip's macros must be on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ChipGrid {
    Tracks,
    Rows,
    Sites,
    Straps,
    RowsAndStraps,
}

impl ChipGrid {
    pub fn has_rows(self) -> bool {
        matches!(self, Self::Rows | Self::RowsAndStraps)
    }

    pub fn has_straps(self) -> bool {
        matches!(self, Self::Straps | Self::RowsAndStraps)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grid {
    /// No sites, and lengths of any magnitude that use most bits of a double.
    Doubles,
    /// No sites.
    WholeNumbers,
    WholeSites([u32; 2]),
    DecimalSites([f64; 2]),
    Chip(ChipGrid),
}

impl Grid {
    pub fn is_chip(self) -> bool {
        matches!(self, Self::Chip(_))
    }

    /// The value of the option `site`.
    pub fn site(self) -> Option<[f64; 2]> {
        match self {
            Self::WholeSites(site) => Some(site.map(f64::from)),
            Self::DecimalSites(site) => Some(site),
            Self::Chip(ChipGrid::Sites) => Some(CHIP_SITE),
            _ => None,
        }
    }
}

/// A rectangle of whole cells, counted from the outline's lower-left corner.
#[derive(Clone, Copy)]
pub struct Cells {
    pub low: [i64; 2],
    pub size: [i64; 2],
}

impl Cells {
    pub fn high(&self, axis: usize) -> i64 {
        self.low[axis] + self.size[axis]
    }

    pub fn area(&self) -> f64 {
        self.size[0] as f64 * self.size[1] as f64
    }

    /// The part that starts `offset` cells along `axis`, and is `length` long.
    pub fn slice(mut self, axis: usize, offset: i64, length: i64) -> Self {
        self.low[axis] += offset;
        self.size[axis] = length;
        self
    }

    /// The first part has `share` of the length along `axis`.
    pub fn split(self, axis: usize, share: f64) -> [Self; 2] {
        let length = (share * self.size[axis] as f64).round() as i64;
        [self.slice(axis, 0, length), self.slice(axis, length, self.size[axis] - length)]
    }
}

/// An outline and its cells.
#[derive(Clone, Copy)]
pub struct Floor {
    origin: [f64; 2],
    pub cell: [f64; 2],
    pub outline: Cells,
}

impl Floor {
    /// The aspect is within the default bounds of the smallest outline.
    pub fn new(grid: Grid, blocks: usize, dice: &mut Dice) -> Self {
        let cell = match grid {
            // A power of two keeps all sums exact.
            Grid::Doubles => [2f64.powi(dice.below(20) as i32 - 46); 2],
            Grid::Chip(chip) if chip.has_straps() => [STRAP_PITCH, CHIP_SITE[1]],
            Grid::Chip(_) => CHIP_SITE,
            _ => grid.site().unwrap_or([1.0; 2]),
        };
        let side = match grid {
            Grid::Doubles => cell[0] * 2f64.powi(43),
            _ => cell[0].max(cell[1]) * CELLS_ALONG_BLOCK * (blocks as f64).sqrt(),
        };
        let stretch = dice.between(0.75, 1.33);
        let size = [side * stretch / cell[0], side / stretch / cell[1]].map(|count| count as i64);
        let origin = match grid {
            Grid::Chip(_) => [10.07, 11.2],
            Grid::DecimalSites(_) => [(); 2].map(|()| dice.between(-9999.0, 9999.0).round() / 100.0),
            _ if dice.chance(0.5) => [0.0; 2],
            _ => [0, 1].map(|axis| (size[axis] as f64 * dice.between(-1.0, 1.0)).round() * cell[axis]),
        };
        Self { origin, cell, outline: Cells { low: [0; 2], size } }
    }

    pub fn length(&self, axis: usize, cells: i64) -> f64 {
        cells as f64 * self.cell[axis]
    }

    pub fn rect(&self, cells: Cells) -> Rect {
        let [x, y] = [0, 1].map(|axis| self.origin[axis] + self.length(axis, cells.low[axis]));
        let [width, height] = [0, 1].map(|axis| self.length(axis, cells.size[axis]));
        Rect::new(x, y, width, height)
    }

    pub fn longer_axis(&self, cells: Cells) -> usize {
        usize::from(self.length(1, cells.size[1]) > self.length(0, cells.size[0]))
    }
}
