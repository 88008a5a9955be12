//! Snaps the modules of a design, in the user's units.

use super::extent::{Extent, Item, Jam, footprint};
use super::{conditions::Bound, conditions::Snapped, conditions::Units, lattice::Lattice};
use crate::base::control::Control;
use crate::base::error::{Error, ErrorKind, Result, fail};
use crate::model::{Design, Halo, ModuleId, Placement, Rect, Rules, Shape, Sites};
use crate::solver::constraints::{Constraints, Member};
use crate::solver::geometry::{Bounds, per_axis};
use crate::solver::tolerance::OVERLAP;

/// How often soft modules give way to rounding, and the most that one loses of its area each time.
const SQUEEZES: usize = 20;
const AREA_LOSS: f64 = 2e-11;
/// Of both sides. It covers the rounding of the solver's sizes. All losses together stay under a billionth.
const FIRST_SQUEEZE: f64 = OVERLAP;
/// Whole sites have no error but the last bits of a product.
const SQUEEZE_ON_SITES: f64 = 1e-13;

fn item(rect: &Rect, halo: Halo, region: &Bounds) -> Item<'static> {
    let (corner, size, halos) =
        ([rect.x, rect.y], [rect.width, rect.height], [[halo.left, halo.right], [halo.bottom, halo.top]]);
    per_axis(|k| Extent {
        corner: corner[k],
        size: size[k],
        halo: halos[k],
        limits: [region.low[k], region.high[k]],
        lattices: None,
    })
}

/// The blockages, and the rectangles of the fixed modules.
fn obstacles(rules: Rules) -> Vec<Bounds> {
    let design = rules.design;
    let outline = Bounds::of(&design.outline());
    let mut all = Vec::new();
    for (module, id) in design.modules().iter().zip((0..).map(ModuleId)) {
        let Some(at) = module.placement.filter(|_| module.fixed && !module.is_pad()) else { continue };
        let hull = footprint(&item(&at.rect, module.halo.oriented(at.orientation), &outline));
        match &rules.parts(id, at.orientation)[..] {
            [] => all.push(hull),
            parts => all.extend(parts.iter().map(|part| hull.inset(part))),
        }
    }
    all.extend(design.blockages().iter().map(Bounds::of));
    all.iter().map(|bounds| bounds.intersection(&outline)).filter(|inside| inside.area() > 0.0).collect()
}

fn module_item(design: &Design, index: usize, placements: &[Placement]) -> Item<'static> {
    let outline = Bounds::of(&design.outline());
    let (module, Placement { rect, orientation }) = (&design.modules()[index], placements[index]);
    let region = module.fence.map_or(outline, |fence| Bounds::of(&fence).intersection(&outline));
    item(&rect, module.halo.oriented(orientation), &region)
}

/// The failure of a run that a jam of the `movable` modules ends.
pub(crate) fn jam_error(design: &Design, movable: &[usize], Jam { axis, rows }: &Jam) -> Error {
    let (names, line) =
        (design.list_names(rows[0].0.iter().rev().map(|&item| movable[item])), ["row", "column"][*axis]);
    let advice = "add a little room, or use sizes that doubles hold exactly";
    let fault = match rows[0].1 {
        0.0 => format!("the constraints of {names} leave no room for"),
        excess => format!("the {line} of {names} is longer than its room by {excess:e},"),
    };
    let message = format!("no legal floorplan was found: {fault} a rounding error: {advice}");
    Error::new(ErrorKind::NoLegalResult, message)
}

/// Puts the corners of the `movable` modules on the sites.
pub(crate) fn snap_to_sites(
    rules: Rules,
    sites: &Sites,
    constraints: &Constraints,
    movable: &[usize],
    placements: &mut [Placement],
    control: &Control,
) -> Result<()> {
    let design = rules.design;
    let (whole, outline) = (Lattice::multiples(1), Bounds::of(&design.outline()));
    let item = |index: usize| {
        let item = module_item(design, index, placements);
        per_axis(|k| {
            let extent = item[k];
            let (corner, limits) = (sites.count(k, extent.corner), sites.within(k, extent.limits));
            let [start, end] = sites.covering(k, [extent.start(extent.corner), extent.end(extent.corner)]);
            let [before, rest] = match design.modules()[index].fixed {
                true => [corner - start, end - corner],
                false => sites.span(k, extent.size, extent.halo),
            };
            Extent { corner, size: rest, halo: [before, 0.0], limits, lattices: Some([&whole; 2]) }
        })
    };
    let covering =
        |bounds: Bounds| Bounds::of_spans(per_axis(|k| sites.covering(k, [bounds.low[k], bounds.high[k]])));
    let outline = Bounds::of_spans(per_axis(|k| sites.within(k, [outline.low[k], outline.high[k]])));
    let units = Units {
        grid: Some([1.0; 2]),
        origin: [0.0; 2],
        outline,
        channel: [0.0; 2],
        scale: sites.size.map(f64::recip),
    };
    let body = |index: usize| per_axis(|k| placements[index].rect.size()[k] / sites.size[k]);
    let bound = Bound {
        constraints,
        movable,
        item: &item,
        body: &body,
        orientation: &|index| placements[index].orientation,
        parts: &|index| rules.parts(ModuleId(index as u32), placements[index].orientation),
        has_spare: &|_, _| false,
        units,
    };
    match bound.snap(&obstacles(rules).into_iter().map(covering).collect::<Vec<_>>(), control)? {
        Ok(Snapped { items, .. }) => {
            for (&index, item) in movable.iter().zip(items) {
                [placements[index].rect.x, placements[index].rect.y] =
                    per_axis(|k| sites.coordinate(k, item[k].corner));
            }
            Ok(())
        }
        Err(Jam { rows, .. }) => {
            let names = design.list_names(rows[0].0.iter().map(|&item| movable[item]));
            fail!(NoLegalResult, "no legal floorplan was found: {names} fit only off the sites")
        }
    }
}

/// The aspects that a soft module may have as it is placed.
fn aspects(shape: Shape, placement: &Placement) -> Option<[f64; 2]> {
    let Shape::Soft { min_aspect, max_aspect, .. } = shape else { return None };
    Some(if placement.orientation.is_turned() {
        [1.0 / max_aspect, 1.0 / min_aspect]
    } else {
        [min_aspect, max_aspect]
    })
}

/// Whether a module is soft, and has the area and the aspect to lose or gain `play` on either side.
fn has_spare(shape: Shape, placement: &Placement, play: f64) -> bool {
    let Rect { width, height, .. } = placement.rect;
    let factor = 1.0 + 2.0 * play / width.min(height);
    let is_between = |[least, most]: [f64; 2]| (least * factor..most / factor).contains(&(width / height));
    width * height > shape.area() * factor && aspects(shape, placement).is_some_and(is_between)
}

/// Gives soft modules that are to have one size the very size of another, where only rounding tells them
/// apart.
fn share_sizes(design: &Design, constraints: &Constraints, placements: &mut [Placement]) {
    let rounding = OVERLAP * design.outline().width.max(design.outline().height);
    let is_soft = |member: &&&Member| {
        member.block().is_some() && matches!(design.modules()[member.module].shape, Shape::Soft { .. })
    };
    for set in constraints.equal_sets() {
        let leader = set.iter().min_by_key(is_soft).expect("a set has members");
        let Rect { width, height, .. } = placements[leader.module].rect;
        for member in set.iter().filter(is_soft) {
            let rect = &mut placements[member.module].rect;
            if (rect.width - width).abs().max((rect.height - height).abs()) < rounding {
                *rect = Rect { width, height, ..*rect };
            }
        }
    }
}

/// Moves the `movable` modules by their rounding errors, until every rule holds for the doubles as they are.
/// If some have no room for that, it changes nothing, and returns them by their places in `movable`.
pub(crate) fn make_exact(
    rules: Rules,
    constraints: &Constraints,
    movable: &[usize],
    placements: &mut [Placement],
    control: &Control,
) -> Result<Option<Jam>> {
    let Rules { design, sites, .. } = rules;
    let obstacles = obstacles(rules);
    let mut trial = placements.to_vec();
    share_sizes(design, constraints, &mut trial);
    let shape = |index: usize| design.modules()[index].shape;
    let is_soft = |&index: &usize| matches!(shape(index), Shape::Soft { .. });
    let units = Units {
        grid: None,
        origin: [0.0; 2],
        outline: Bounds::of(&design.outline()),
        channel: [0.0; 2],
        scale: [1.0; 2],
    };
    let first_squeeze = if sites.is_some() { SQUEEZE_ON_SITES } else { FIRST_SQUEEZE };
    let mut round = 0;
    let items = loop {
        let bound = Bound {
            constraints,
            movable,
            item: &|index| module_item(design, index, &trial),
            body: &|index| trial[index].rect.size(),
            orientation: &|index| trial[index].orientation,
            parts: &|index| rules.parts(ModuleId(index as u32), trial[index].orientation),
            has_spare: &|index, play| has_spare(shape(index), &trial[index], play),
            units,
        };
        let jam = match bound.snap(&obstacles, control)? {
            Ok(snapped) => break snapped.items,
            Err(jam) => jam,
        };
        let (row, excess) = &jam.rows[0];
        let can_narrow = |&index: &usize| {
            let size = trial[index].rect.size();
            let room =
                |[least, most]: [f64; 2]| [size[0] / size[1] / least, most * size[1] / size[0]][jam.axis];
            let has_room = |aspects| round == 0 || room(aspects) > 1.0 + 3.0 * excess / size[jam.axis];
            aspects(shape(index), &trial[index]).is_some_and(has_room)
        };
        let soft: Vec<usize> = row.iter().map(|&item| movable[item]).filter(can_narrow).collect();
        let length: f64 = soft.iter().map(|&index| trial[index].rect.size()[jam.axis]).sum();
        // The first squeeze is for all, as rows that fill their room to the last bit seldom come alone.
        let (squeezed, mut factors) = match round {
            _ if soft.is_empty() || round == SQUEEZES => return Ok(Some(jam)),
            _ if round > 0 && *excess == 0.0 => return Ok(Some(jam)),
            0 => (movable.iter().copied().filter(is_soft).collect(), [1.0 - first_squeeze; 2]),
            _ => {
                let along = 1.0 - 1.01 * excess / length - AREA_LOSS;
                (soft, [along, 1.0 / along - AREA_LOSS])
            }
        };
        factors.rotate_left(jam.axis);
        for index in squeezed {
            trial[index].rect.width *= factors[0];
            trial[index].rect.height *= factors[1];
        }
        round += 1;
    };
    for (&index, [x, y]) in movable.iter().zip(items) {
        placements[index] = Placement { rect: Rect::new(x.corner, y.corner, x.size, y.size), ..trial[index] };
    }
    Ok(None)
}

/// Modules that abut on a grid, or as another tool has rounded them, can overlap as doubles. This parts them
/// by those last bits, and returns whether there was room for that. No time limit stops it.
pub(crate) fn remove_rounding(rules: Rules, placements: &mut [Placement], control: &Control) -> Result<bool> {
    let moves = |&index: &usize| !rules.design.modules()[index].fixed && placements[index].rect.width > 0.0;
    let movable: Vec<usize> = rules.solids().map(ModuleId::index).filter(moves).collect();
    let none = &Constraints::none(Bounds::EMPTY);
    Ok(make_exact(rules, none, &movable, placements, &control.without_deadline())?.is_none())
}
