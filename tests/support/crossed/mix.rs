//! What a design has. Draw a mix from a seed, or change the fields of one.

use super::call::{Call, Edit};
use super::grid::{ChipGrid, Grid};
use crate::support::dice::Dice;

const FEWEST_BLOCKS: usize = 5;
const MOST_MACROS: usize = 150;
const LEAST_WHITESPACE: f64 = 0.1;
/// The chance of the least whitespace. Some small designs cannot fill their rooms, which leaves about half.
const TIGHT: f64 = 0.62;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Edge,
    Abut,
    SameShape,
    Align,
    Mirror,
    Array,
    OrderedArray,
    Group,
    Copies,
    Stretch,
    LeastDistance,
    MostDistance,
    NetLength,
    Spacing,
    LeastSize,
}

impl Kind {
    /// Those that place modules in lines and patterns.
    pub const SIX: [Self; 6] =
        [Self::Edge, Self::Abut, Self::SameShape, Self::Align, Self::Mirror, Self::Array];
    /// The rules of a planner.
    pub const PLANNING: [Self; 9] = [
        Self::OrderedArray,
        Self::Group,
        Self::Copies,
        Self::Stretch,
        Self::LeastDistance,
        Self::MostDistance,
        Self::NetLength,
        Self::Spacing,
        Self::LeastSize,
    ];

    /// Whether its modules are planted for it. Any other kind takes modules that happen to keep it.
    pub fn has_room(self) -> bool {
        use Kind::*;
        matches!(self, Abut | SameShape | Align | Mirror | Array | OrderedArray | Group | Copies)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Nets {
    None,
    /// They give the solution no help.
    Random,
    /// Between modules that are planted near each other.
    Local,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outline {
    Given,
    Smallest,
    SmallestWithPadsFollowing,
}

#[derive(Clone, Debug)]
pub struct Mix {
    pub seed: u64,
    /// The modules that are not pads.
    pub blocks: usize,
    /// The least that the outline has, as a share of the area of footprints, blockages and cells.
    pub whitespace: f64,
    pub grid: Grid,
    /// The kinds of constraints, which take turns. Each gets one if there are blocks enough.
    pub kinds: Vec<Kind>,
    /// Further constraints are added until they bind about this share of the blocks.
    pub bound_share: f64,
    pub largest_group: usize,
    /// The chance that a constraint is preferred.
    pub preferred: f64,
    /// The chance that a constraint is followed by one that binds some of its modules again.
    pub bound_twice: f64,
    /// The chances that a module, or a group of equal ones, has each property.
    pub soft: f64,
    pub turnable: f64,
    pub halo: f64,
    pub fence: f64,
    pub fixed: f64,
    /// The chance that two modules without a group are a polygon and one in its notch.
    pub polygons: f64,
    pub blockages: usize,
    pub fixed_pads: usize,
    pub floating_pads: usize,
    pub nets: Nets,
    pub outline: Outline,
    pub call: Call,
}

fn any_grid(dice: &mut Dice) -> Grid {
    if dice.chance(0.15) {
        let grids =
            [ChipGrid::Tracks, ChipGrid::Rows, ChipGrid::Sites, ChipGrid::Straps, ChipGrid::RowsAndStraps];
        return Grid::Chip(dice.pick(&grids));
    }
    match dice.below(10) {
        0..4 => Grid::Doubles,
        4..6 => Grid::WholeNumbers,
        6..8 => Grid::WholeSites(dice.pick(&[[1, 1], [2, 3], [1, 8]])),
        _ => Grid::DecimalSites(dice.pick(&[[0.19, 1.4], [0.46, 2.72], [0.1, 0.1]])),
    }
}

fn any_call(dice: &mut Dice) -> Call {
    match dice.below(10) {
        0..6 => Call::Run,
        6 => Call::GlobalThenLegalize,
        7 => Call::LegalizeDisplaced,
        _ => Call::Incremental(dice.pick(&[Edit::Unplace, Edit::Release, Edit::Displace])),
    }
}

impl Mix {
    /// Any mix, with 5 to `most_blocks` blocks evenly on a logarithmic scale. Half have the least whitespace.
    pub fn drawn(seed: u64, most_blocks: usize) -> Self {
        // Planting has the dice of the seed itself.
        let dice = &mut Dice::new(!seed);
        let grid = any_grid(dice);
        let most_blocks = if grid.is_chip() { most_blocks.min(MOST_MACROS) } else { most_blocks };
        let blocks = dice.magnitude(FEWEST_BLOCKS as f64, most_blocks as f64).round() as usize;
        let mut kinds = [&Kind::SIX[..], &Kind::PLANNING].concat();
        dice.shuffle(&mut kinds);
        kinds.truncate(dice.pick(&[0, 1, 1, 1, 2, 3, 4, 6, 6, 15]));
        let outlines = [Outline::Smallest, Outline::SmallestWithPadsFollowing];
        Self {
            seed,
            blocks,
            whitespace: if dice.chance(TIGHT) {
                LEAST_WHITESPACE
            } else {
                dice.between(LEAST_WHITESPACE, 1.0)
            },
            grid,
            kinds,
            bound_share: dice.pick(&[0.0, 0.0, 0.05, 0.2, 0.4, 0.65]),
            largest_group: dice.pick(&[3, 6, 12]),
            preferred: dice.pick(&[0.0, 0.0, 0.3, 1.0]),
            bound_twice: dice.pick(&[0.0, 0.0, 0.3]),
            soft: if grid.is_chip() { 0.0 } else { dice.pick(&[0.0, 0.3, 0.7, 1.0]) },
            turnable: dice.pick(&[0.0, 0.5, 1.0]),
            halo: dice.pick(&[0.0, 0.0, 0.3, 1.0]),
            fence: dice.pick(&[0.0, 0.0, 0.05, 0.2]),
            fixed: dice.pick(&[0.0, 0.0, 0.05, 0.15]),
            blockages: dice.pick(&[0, 0, 1, 1 + blocks / 10]),
            fixed_pads: dice.pick(&[0, 4, 20]),
            floating_pads: dice.pick(&[0, 0, 6]),
            nets: dice.pick(&[Nets::None, Nets::Random, Nets::Random, Nets::Local, Nets::Local]),
            outline: if !grid.is_chip() && dice.chance(0.2) { dice.pick(&outlines) } else { Outline::Given },
            call: any_call(dice),
            polygons: dice.pick(&[0.0, 0.0, 0.1, 0.4]),
        }
    }

    /// Hard modules with local nets and a few pads, and no other feature.
    pub fn plain(blocks: usize, whitespace: f64, seed: u64) -> Self {
        Self {
            seed,
            blocks,
            whitespace,
            grid: Grid::Doubles,
            kinds: Vec::new(),
            bound_share: 0.0,
            largest_group: 4,
            preferred: 0.0,
            bound_twice: 0.0,
            soft: 0.0,
            turnable: 0.0,
            halo: 0.0,
            fence: 0.0,
            fixed: 0.0,
            polygons: 0.0,
            blockages: 0,
            fixed_pads: 20,
            floating_pads: 0,
            nets: Nets::Local,
            outline: Outline::Given,
            call: Call::Run,
        }
    }

    /// Required constraints of all six kinds, given 24 blocks or more. The floorplan is exact in doubles.
    pub fn six_kinds(blocks: usize, whitespace: f64, seed: u64) -> Self {
        let dice = &mut Dice::new(!seed);
        Self {
            grid: dice.pick(&[Grid::Doubles, Grid::Doubles, Grid::WholeNumbers, Grid::WholeSites([1, 1])]),
            kinds: Kind::SIX.to_vec(),
            bound_share: dice.pick(&[0.3, 0.5, 0.7]),
            soft: dice.pick(&[0.0, 0.3, 0.7, 1.0]),
            turnable: dice.pick(&[0.0, 0.5]),
            halo: dice.pick(&[0.0, 0.3]),
            fence: dice.pick(&[0.0, 0.0, 0.05]),
            fixed: dice.pick(&[0.0, 0.0, 0.05]),
            fixed_pads: 0,
            nets: dice.pick(&[Nets::None, Nets::Random, Nets::Random, Nets::Random]),
            ..Self::plain(blocks, whitespace, seed)
        }
    }
}
