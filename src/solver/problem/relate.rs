//! Lowers the constraints between modules to relations, and gives soft blocks the areas that those need.

use super::block::{Block, BlockShape};
use super::frame::Frame;
use crate::check::AREA_EXCESS;
use crate::model::{Constraint, ModuleId, Orientation, Shape};
use crate::solver::geometry::{Bounds, Pose, per_axis};
use crate::solver::relations::{Member, Party, Relation, Relations};

/// A soft block in a relation has this share of area and aspect to spare, so that snapping can move its edges
/// one by one.
const SPARE: f64 = 1e-6;

fn member(id: ModuleId, frame: &Frame, blocks: &[Block]) -> Member {
    let module = &frame.design.modules()[id.index()];
    let Some(block) = frame.blocks[id.index()].map(|block| block as usize) else {
        let at = module.placement.expect("a fixed module has a placement");
        let (taken, low): (Bounds, _) =
            (frame.covering(&module.halo.around(&at)), frame.bounds(&at.rect).low);
        // Its body has the sides that a movable twin would have, which its rounded corners do not give.
        let body = [at.rect.width, at.rect.height].map(|side| frame.side(side));
        let margins = per_axis(|k| [low[k] - taken.low[k], taken.high[k] - low[k] - body[k]]);
        let pose = Pose { center: taken.center(), size: taken.size(), orientation: at.orientation };
        return Member { module: id, party: Party::Fixed(pose), margins: [margins; 8] };
    };
    let margins = Orientation::ALL.map(|orientation| {
        let Shape::Hard { width, height } = module.shape else { return [[0.0; 2]; 2] };
        let (body, inset) =
            (<[f64; 2]>::from(orientation.size(width, height)), frame.inset(module, orientation));
        let size = blocks[block].pose([0.0; 2], 0.0, orientation).size;
        per_axis(|k| {
            let before = inset[k] / frame.user_length(1.0);
            [before, size[k] - before - frame.side(body[k])]
        })
    });
    Member { module: id, party: Party::Block(block), margins }
}

/// `blocks` have their shapes.
pub(super) fn relation(constraint: &Constraint, frame: &Frame, blocks: &[Block]) -> Relation {
    Relation {
        kind: constraint.kind,
        members: constraint.modules.iter().map(|&id| member(id, frame, blocks)).collect(),
        price: constraint.weight.map_or(f64::INFINITY, |percent| percent / 100.0),
    }
}

/// The soft block with another area, and its aspects narrowed by the share `spare`.
fn regrown(block: &Block, area: f64, spare: f64) -> Block {
    let BlockShape::Soft { min_width, max_width } = block.shape else { return *block };
    let (factor, spare) = ((area / block.area).sqrt(), spare.min((max_width / min_width - 1.0) / 4.0));
    let shape = BlockShape::Soft {
        min_width: min_width * factor * (1.0 + spare),
        max_width: max_width * factor / (1.0 + spare),
    };
    Block { area, shape, ..*block }
}

pub(super) fn finish(all: Vec<Relation>, frame: &Frame, blocks: &mut [Block]) -> Relations {
    let least_joint = frame.sites.map_or([0.0; 2], |sites| sites.size.map(|side| frame.side(side)));
    let (relations, plain) = (Relations { all: all.into(), least_joint }, blocks.to_vec());
    for block in relations.all.iter().flat_map(Relation::blocks) {
        blocks[block] = regrown(&plain[block], plain[block].area * (1.0 + SPARE), SPARE);
    }
    for set in relations.equal_sets() {
        // Each member's area, and whether that is all that it can have.
        let areas = set.iter().map(|member| match member.party {
            Party::Block(block) if plain[block].can_yield() => (false, plain[block].area * (1.0 + SPARE)),
            Party::Block(block) => (true, member.body(&plain[block].plain_pose([0.0; 2])).iter().product()),
            Party::Fixed(pose) => (true, member.body(&pose).iter().product()),
        });
        let areas: Vec<(bool, f64)> = areas.collect();
        for block in set.iter().filter_map(|member| member.block()) {
            let own = plain[block].area;
            let allowed =
                areas.iter().filter(|(_, area)| (1.0 - 5e-10..=1.0 + AREA_EXCESS).contains(&(area / own)));
            if let Some(&(is_rigid, area)) =
                allowed.max_by_key(|(is_rigid, area)| (*is_rigid, area.to_bits()))
            {
                blocks[block] = regrown(&plain[block], area, if is_rigid { 0.0 } else { SPARE });
            }
        }
    }
    relations
}
