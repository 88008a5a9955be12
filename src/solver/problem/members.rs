//! Lowers the constraints, and gives soft blocks the areas that those need.

use super::block::{Block, BlockShape};
use super::frame::Frame;
use crate::check::AREA_EXCESS;
use crate::model::{self, Module, ModuleId, Orientation, Shape};
use crate::solver::constraints::{Constraint, Constraints, Lowered, Member, Place, kind_of};
use crate::solver::geometry::{Bounds, per_axis};
use crate::solver::tolerance::SNAP;

/// A soft block in a constraint has this share of area and aspect to spare, so that snapping can move its
/// edges one by one.
const SPARE: f64 = 1e-6;

fn fixed_member(index: usize, module: &Module, frame: &Frame) -> Member {
    let at = module.placement.expect("a fixed module has a placement");
    let taken = frame.covering(&module.halo.around(&at));
    let corner = match frame.sites {
        Some(sites) => per_axis(|k| sites.count(k, [at.rect.x, at.rect.y][k]) * frame.side(sites.size[k])),
        None => frame.bounds(&at.rect).low,
    };
    // Its body has the sides that a movable twin would have, which its rounded corners do not give.
    let body = [at.rect.width, at.rect.height].map(|side| frame.side(side));
    let margins = per_axis(|k| [corner[k] - taken.low[k], taken.high[k] - corner[k] - body[k]]);
    Member::new(index, Place::Held(taken), [margins; 8], at.orientation.into())
}

pub(super) fn member(index: usize, frame: &Frame, blocks: &[Block]) -> Member {
    let module = &frame.design.modules()[index];
    let Some(block) = frame.blocks[index].map(|block| block as usize) else {
        return fixed_member(index, module, frame);
    };
    let margins = Orientation::ALL.map(|orientation| {
        let Shape::Hard { width, height } = module.shape else { return [[0.0; 2]; 2] };
        let body: [f64; 2] = orientation.size(width, height).into();
        let size = blocks[block].pose([0.0; 2], 0.0, orientation).size;
        per_axis(|k| {
            let before = frame.inset(module, orientation)[k] / frame.user_length(1.0);
            [before, size[k] - before - frame.side(body[k])]
        })
    });
    Member::new(index, Place::Block(block), margins, blocks[block].orientations)
}

/// A member for each rectangle of a polygon, or else the whole.
pub(super) fn by_parts(whole: Member, frame: &Frame) -> Vec<Member> {
    let Some(polygon) = frame.polygon(whole.module) else { return vec![whole] };
    let held = whole.block().is_none().then(|| whole.orientation(&[]));
    let part = |number: usize| {
        let insets = Orientation::ALL.map(|orientation| polygon.parts(held.unwrap_or(orientation))[number]);
        Member { part: Some(number as u32), insets, ..whole }
    };
    (0..polygon.parts(Orientation::N).len()).map(part).collect()
}

/// The soft block with another area, and its aspects narrowed by the share `spare`.
pub(super) fn regrown(block: &Block, area: f64, spare: f64) -> Block {
    let BlockShape::Soft { min_width, max_width } = block.shape else { return *block };
    let (factor, spare) = ((area / block.area).sqrt(), spare.min((max_width / min_width - 1.0) / 4.0));
    let shape = BlockShape::Soft {
        min_width: min_width * factor * (1.0 + spare),
        max_width: max_width * factor / (1.0 + spare),
    };
    Block { area, shape, ..*block }
}

/// The area that a member can have.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Area {
    /// It is soft, and may grow a little.
    Least(f64),
    Given(f64),
}

/// Gives the soft blocks of a set the area of a hard member, or else of the largest, where that is near.
fn share_area(set: &[&Member], plain: &[Block], blocks: &mut [Block]) {
    let area = |member: &&Member| match member.block().map(|block| &plain[block]) {
        Some(block) if block.can_yield() => Area::Least(block.area * (1.0 + SPARE)),
        Some(block) => Area::Given(member.body(&block.plain_pose([0.0; 2])).iter().product()),
        None => Area::Given(member.body(&member.pose(&[])).iter().product()),
    };
    let mut areas: Vec<Area> = set.iter().map(area).collect();
    areas.sort_by(|a, b| b.partial_cmp(a).expect("areas are numbers"));
    areas.dedup();
    for block in set.iter().filter_map(|member| member.block()) {
        let is_near =
            |area: f64| (1.0 - 2.0 * SNAP..=1.0 + AREA_EXCESS).contains(&(area / plain[block].area));
        let grown = areas.iter().find_map(|&area| match area {
            Area::Given(area) => is_near(area).then(|| regrown(&plain[block], area, 0.0)),
            Area::Least(area) => is_near(area).then(|| regrown(&plain[block], area, SPARE)),
        });
        blocks[block] = grown.unwrap_or(blocks[block]);
    }
}

/// `blocks` have their shapes.
pub(super) fn constraints(frame: &Frame, blocks: &mut [Block], outline: Bounds) -> Constraints {
    let lowered = |(number, stated): (usize, &model::Constraint)| {
        let Lowered { kind, cast, by_parts: has_parts } = kind_of(stated, frame.rules());
        let whole = |(id, set): (ModuleId, u32)| Member { set, ..member(id.index(), frame, blocks) };
        let members = match has_parts {
            true => cast.into_iter().flat_map(|each| by_parts(whole(each), frame)).collect(),
            false => cast.into_iter().map(whole).collect(),
        };
        Constraint { number, kind, members, price: stated.weight.map(|percent| percent / 100.0) }
    };
    let site = frame.sites.map(|sites| sites.size.map(|side| frame.side(side)));
    let constraints = Constraints::new(
        frame.constraints().map(lowered).collect(),
        outline,
        site,
        frame.user_length(1.0).recip(),
    );
    let plain = blocks.to_vec();
    for block in constraints.all.iter().flat_map(Constraint::blocks) {
        blocks[block] = regrown(&plain[block], plain[block].area * (1.0 + SPARE), SPARE);
    }
    constraints.equal_sets().iter().for_each(|set| share_area(set, &plain, blocks));
    constraints
}
