//! Pads and nets.

use pef::{Floorplan, Module, ModuleId, Pin, Rect};

use super::mix::Nets;
use super::planter::{Block, Planter};

const NETS_PER_BLOCK: usize = 3;
/// A local net joins blocks that are at most this far apart in the order of planting.
const LOCAL_REACH: usize = 8;

impl Planter<'_> {
    /// Adds pads on the outline's edges. A floating one may be anywhere on its edge.
    pub fn add_pads(&mut self, plan: &mut Floorplan) {
        let Rect { x, y, width, height } = plan.outline();
        let edges = [
            Rect::new(x, y, 0.0, height),
            Rect::new(x, y, width, 0.0),
            Rect::new(x + width, y, 0.0, height),
            Rect::new(x, y + height, width, 0.0),
        ];
        for index in 0..self.mix.fixed_pads + self.mix.floating_pads {
            let edge = self.dice.pick(&edges);
            let share = self.dice.between(0.0, 1.0);
            let mut pad =
                Module::pad(format!("pad{index}"), edge.x + share * edge.width, edge.y + share * edge.height);
            pad.stretches.extend((index >= self.mix.fixed_pads).then_some(edge));
            plan.add_module(pad).unwrap();
        }
    }

    fn nearest_block(&self, pad: &Module) -> ModuleId {
        let Rect { x, y, .. } = pad.placement.unwrap().rect;
        let distance = |block: &Block| {
            let (block_x, block_y) = block.module.placement.unwrap().rect.center();
            (block_x - x).abs() + (block_y - y).abs()
        };
        self.blocks.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap().id
    }

    pub fn add_nets(&mut self, plan: &mut Floorplan) {
        let count = self.blocks.len();
        let reach = match self.mix.nets {
            Nets::None => return,
            Nets::Random => count,
            Nets::Local => LOCAL_REACH.min(count),
        };
        // As a share of the module's size, from its centre.
        let pin_offset = self.dice.pick(&[0.0, 0.5]);
        for _ in 0..NETS_PER_BLOCK * count {
            let first = self.dice.below(count - reach + 1);
            let mut pins = Vec::new();
            for _ in 0..self.dice.pick(&[2, 2, 2, 3, 5]) {
                let [dx, dy] = [(); 2].map(|()| self.dice.between(-pin_offset, pin_offset));
                pins.push(Pin::new(self.blocks[first + self.dice.below(reach)].id, dx, dy));
            }
            plan.add_net("", self.dice.pick(&[1.0, 1.0, 4.0]), &pins).unwrap();
        }
        for pad in count..plan.modules().len() {
            let block = match self.mix.nets {
                Nets::Local => self.nearest_block(&plan.modules()[pad]),
                _ => self.blocks[self.dice.below(count)].id,
            };
            plan.add_net("", 1.0, &[ModuleId(pad as u32), block].map(Pin::at_center)).unwrap();
        }
    }
}
