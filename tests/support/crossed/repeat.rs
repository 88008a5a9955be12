//! Fills a room with copies of one layout.

use pef::{ConstraintKind, Orientation, Orientations, Placement};

use super::grid::Cells;
use super::planter::{Planter, Style};
use super::rooms::Group;

/// The orientation of a mirror image. `flips` is by axis.
fn flipped(orientation: Orientation, flips: [bool; 2]) -> Orientation {
    let [x_sign, y_sign] = flips.map(|flips| if flips { -1.0 } else { 1.0 });
    let (x, y) = orientation.apply(1.0, 2.0);
    Orientation::ALL.into_iter().find(|each| each.apply(1.0, 2.0) == (x_sign * x, y_sign * y)).unwrap()
}

impl Planter<'_> {
    /// Plants in `slot` the image of a block of `first_slot`.
    fn image(&mut self, original: usize, first_slot: Cells, slot: Cells, flips: [bool; 2]) -> usize {
        let block = &self.blocks[original];
        let mut footprint = block.footprint;
        let mut style = block.style;
        for (axis, is_flipped) in flips.into_iter().enumerate() {
            footprint.low[axis] += slot.low[axis] - first_slot.low[axis];
            if is_flipped {
                footprint.low[axis] = slot.low[axis] + slot.high(axis) - footprint.high(axis);
                std::mem::swap(&mut style.before[axis], &mut style.after[axis]);
            }
        }
        let mut module = block.module.clone();
        let orientation = flipped(module.placement.unwrap().orientation, flips);
        module.placement = Some(Placement { rect: self.body(footprint, style), orientation });
        module.fixed = false;
        module.fence = None;
        self.add(module, footprint, style)
    }

    pub fn copies(&mut self, room: Cells, scale: f64, group: Group) {
        let along = self.floor.longer_axis(room);
        let length = room.size[along] / group.sets as i64;
        let slot = |number: usize| room.slice(along, number as i64 * length, length);
        let may_mirror = self.dice.chance(0.5);
        let mut originals = Vec::new();
        for tile in self.tiles(slot(0), group.members / group.sets) {
            let footprint = self.shrunk(tile, scale);
            let style = self.style(footprint.size);
            let original = self.plant(footprint, Style { is_short: style.is_short && !may_mirror, ..style });
            if may_mirror {
                self.blocks[original].module.orientations |= Orientations::MIRRORINGS;
            }
            originals.push(original);
        }
        let mut sets = vec![originals.clone()];
        for number in 1..group.sets {
            let flips = [(); 2].map(|()| may_mirror && self.dice.chance(0.5));
            sets.push(originals.iter().map(|&each| self.image(each, slot(0), slot(number), flips)).collect());
        }
        self.bind_sets(ConstraintKind::Copies { may_mirror }, &sets);
    }
}
