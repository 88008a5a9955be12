//! A floorplan while it is being planted, and how a footprint becomes a module.

use pef::{Constraint, ConstraintKind, Halo, Module, ModuleId, Orientation, Orientations, Placement, Rect};

use super::grid::{Cells, Floor};
use super::mix::Mix;
use crate::support::dice::Dice;

/// On sites, a halo and a hard module fall short of whole cells by these shares of one. Both halos and the
/// body together lack less than a cell, so the footprint is the same in whatever order they are rounded up.
const HALO_SHORTFALL: f64 = 0.25;
const BODY_SHORTFALL: f64 = 0.375;
/// In microns: what a macro lacks of whole cells. It is on the manufacturing grid.
const MACRO_SHORTFALL: f64 = 0.07;

/// What modules share so that equal footprints give equal bodies.
#[derive(Clone, Copy)]
pub struct Style {
    pub is_soft: bool,
    pub is_turnable: bool,
    /// The cells of halo before and after the body, along x and y as it is planted.
    pub before: [i64; 2],
    pub after: [i64; 2],
    /// The body is not a whole number of cells.
    pub is_short: bool,
}

pub struct Block {
    pub id: ModuleId,
    pub module: Module,
    pub footprint: Cells,
    pub style: Style,
    pub is_bound: bool,
}

pub struct Planter<'a> {
    pub mix: &'a Mix,
    pub dice: Dice,
    pub floor: Floor,
    /// In the order of planting, so that neighbours in the list are near each other.
    pub blocks: Vec<Block>,
    pub blockages: Vec<Rect>,
    pub constraints: Vec<Constraint>,
    /// The cells that footprints and blockages take.
    pub taken: f64,
    /// Shuffled, so that the order of the modules tells nothing of the floorplan.
    unused_ids: Vec<ModuleId>,
}

impl<'a> Planter<'a> {
    pub fn new(mix: &'a Mix) -> Self {
        let mut dice = Dice::new(mix.seed);
        let floor = Floor::new(mix.grid, mix.blocks, &mut dice);
        let mut unused_ids: Vec<ModuleId> = (0..mix.blocks as u32).map(ModuleId).collect();
        dice.shuffle(&mut unused_ids);
        Self {
            mix,
            dice,
            floor,
            blocks: Vec::new(),
            blockages: Vec::new(),
            constraints: Vec::new(),
            taken: 0.0,
            unused_ids,
        }
    }

    /// A style for footprints of `size` cells or more.
    pub fn style(&mut self, size: [i64; 2]) -> Style {
        let is_soft = self.dice.chance(self.mix.soft);
        let widest = if !is_soft && self.dice.chance(self.mix.halo) { 0.15 } else { 0.0 };
        let mut margins = || size.map(|side| (side as f64 * self.dice.between(0.0, widest)).round() as i64);
        let before = margins();
        let unequal = margins();
        let has_grid = self.mix.grid.is_chip() || self.mix.grid.site().is_some();
        Style {
            is_soft,
            is_turnable: self.dice.chance(self.mix.turnable),
            before,
            after: if self.dice.chance(0.5) { before } else { unequal },
            is_short: has_grid && !is_soft && self.dice.chance(0.5),
        }
    }

    /// The length of a halo of `cells`.
    fn margin(&self, axis: usize, cells: i64) -> f64 {
        let is_short = cells > 0 && self.mix.grid.site().is_some() && !self.mix.grid.is_chip();
        (cells as f64 - if is_short { HALO_SHORTFALL } else { 0.0 }) * self.floor.cell[axis]
    }

    pub fn body(&self, footprint: Cells, style: Style) -> Rect {
        let low = [0, 1].map(|axis| footprint.low[axis] + style.before[axis]);
        let size = [0, 1].map(|axis| footprint.size[axis] - style.before[axis] - style.after[axis]);
        let mut body = self.floor.rect(Cells { low, size });
        if style.is_short {
            let shortfall =
                |cell: f64| if self.mix.grid.is_chip() { MACRO_SHORTFALL } else { BODY_SHORTFALL * cell };
            body.width -= shortfall(self.floor.cell[0]);
            body.height -= shortfall(self.floor.cell[1]);
        }
        body
    }

    fn fence(&mut self, footprint: Cells) -> Rect {
        let mut fence = footprint;
        for axis in 0..2 {
            let side = self.floor.outline.size[axis] as f64;
            let [before, after] = [(); 2].map(|()| (side * self.dice.between(0.02, 0.3)) as i64);
            fence = fence.slice(axis, -before, before + footprint.size[axis] + after);
        }
        self.floor.rect(fence)
    }

    /// Adds a module that fills `footprint`, and returns its place in `blocks`.
    pub fn plant(&mut self, footprint: Cells, style: Style) -> usize {
        let rect = self.body(footprint, style);
        let is_fixed = self.dice.chance(self.mix.fixed);
        let is_turned = style.is_turnable && self.dice.chance(0.5);
        // The planted axes of the module's own x and y. The orientation FW exchanges them.
        let own_axes = if is_turned { [1, 0] } else { [0, 1] };
        let [width, height] = own_axes.map(|axis| [rect.width, rect.height][axis]);
        let mut module = if style.is_soft && !is_fixed {
            let [narrower, wider] = [(); 2].map(|()| self.dice.between(1.1, 3.0));
            Module::soft("", width * height, width / height / narrower, width / height * wider)
        } else {
            Module::hard("", width, height)
        };
        let [left, bottom] = own_axes.map(|axis| self.margin(axis, style.before[axis]));
        let [right, top] = own_axes.map(|axis| self.margin(axis, style.after[axis]));
        module.halo = Halo { left, bottom, right, top };
        module.fixed = is_fixed;
        module.orientations = match style.is_turnable {
            true => Orientations::all(),
            false => self.dice.pick(&[Orientations::N, Orientations::MIRRORINGS]),
        };
        let orientation = if is_turned { Orientation::FW } else { Orientation::N };
        module.placement = Some(Placement { rect, orientation });
        module.fence = (!is_fixed && self.dice.chance(self.mix.fence)).then(|| self.fence(footprint));
        self.add(module, footprint, style)
    }

    /// Names a module that is placed, and returns its place in `blocks`.
    pub fn add(&mut self, mut module: Module, footprint: Cells, style: Style) -> usize {
        let id = self.unused_ids.pop().expect("the rooms hold as many modules as the mix");
        module.name = format!("block{}", id.0);
        self.taken += footprint.area();
        self.blocks.push(Block { id, module, footprint, style, is_bound: false });
        self.blocks.len() - 1
    }

    /// States a constraint that holds, on places in `blocks`.
    pub fn bind(&mut self, kind: ConstraintKind, members: &[usize]) {
        self.bind_sets(kind, &[members]);
    }

    pub fn bind_sets(&mut self, kind: ConstraintKind, sets: &[impl AsRef<[usize]>]) {
        let ids = |set: &[usize]| Vec::from_iter(set.iter().map(|&member| self.blocks[member].id));
        self.state(Constraint::on_sets(kind, sets.iter().map(|set| ids(set.as_ref()))));
        for &member in sets.iter().flat_map(AsRef::as_ref) {
            self.blocks[member].is_bound = true;
        }
    }

    /// Adds a constraint as required or as preferred.
    pub fn state(&mut self, mut constraint: Constraint) {
        constraint.weight = self.dice.chance(self.mix.preferred).then(|| self.dice.pick(&[0.5, 2.0, 10.0]));
        self.constraints.push(constraint);
    }
}
