//! Snaps the modules of a design, in the user's units.

use super::corners::{Extent, Item, Jam, footprint, snap};
use super::lattice::Lattice;
use crate::base::control::Control;
use crate::base::error::{Result, fail};
use crate::model::{Design, Halo, Placement, Rect, Shape, Sites};
use crate::solver::geometry::{Bounds, per_axis};

/// How often soft modules give way to rounding, and the most that one loses of its area each time.
const SQUEEZES: usize = 20;
const AREA_LOSS: f64 = 2e-11;
/// Of both sides. It covers the rounding of the solver's sizes. All losses together stay under a billionth.
const FIRST_SQUEEZE: f64 = 2e-10;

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

fn obstacles(design: &Design) -> impl Iterator<Item = Bounds> {
    let fixed = design.modules().iter().filter(|module| module.fixed && !module.is_pad());
    let fixed =
        fixed.filter_map(|module| module.placement.map(|at| (at.rect, module.halo.oriented(at.orientation))));
    let all = fixed.chain(design.blockages().iter().map(|&rect| (rect, Halo::default())));
    let outline = Bounds::of(&design.outline());
    all.map(move |(rect, halo)| footprint(&item(&rect, halo, &outline)).intersection(&outline))
        .filter(|inside| inside.area() > 0.0)
}

fn items(design: &Design, movable: &[usize], placements: &[Placement]) -> Vec<Item<'static>> {
    let outline = Bounds::of(&design.outline());
    let of_module = |&index: &usize| {
        let (module, Placement { rect, orientation }) = (&design.modules()[index], placements[index]);
        let region = module.fence.map_or(outline, |fence| Bounds::of(&fence).intersection(&outline));
        item(&rect, module.halo.oriented(orientation), &region)
    };
    movable.iter().map(of_module).collect()
}

fn refuse(design: &Design, movable: &[usize], jam: &Jam, what: &str) -> Result<()> {
    let names = design.list_names(jam.items.iter().rev().map(|&item| movable[item]));
    let (line, excess) = (["row", "column"][jam.axis], jam.excess);
    fail!(
        NoLegalResult,
        "no legal floorplan was found: the {line} of {names} is longer than its room by {excess:e}{what}"
    )
}

/// Puts the corners of the `movable` modules on the sites.
pub(crate) fn snap_to_sites(
    design: &Design,
    sites: &Sites,
    movable: &[usize],
    placements: &mut [Placement],
    control: &Control,
) -> Result<()> {
    let (whole, mut items) = (Lattice::multiples(1), items(design, movable, placements));
    for (axis, extent) in items.iter_mut().flat_map(|item| item.iter_mut().enumerate()) {
        let [before, rest] = sites.span(axis, extent.size, extent.halo);
        let (corner, limits) = (sites.position(axis, extent.corner), sites.within(axis, extent.limits));
        *extent = Extent { corner, size: rest, halo: [before, 0.0], limits, lattices: Some([&whole; 2]) };
    }
    let covering =
        |bounds: Bounds| Bounds::of_spans(per_axis(|k| sites.covering(k, [bounds.low[k], bounds.high[k]])));
    match snap(&items, &obstacles(design).map(covering).collect::<Vec<_>>(), control)? {
        Ok(corners) => {
            for (&index, corner) in movable.iter().zip(corners) {
                [placements[index].rect.x, placements[index].rect.y] =
                    per_axis(|k| sites.coordinate(k, corner[k]));
            }
            Ok(())
        }
        Err(jam) => refuse(design, movable, &jam, " sites"),
    }
}

/// Moves the `movable` modules by their rounding errors, until every rule holds for the doubles as they are.
pub(crate) fn make_exact(
    design: &Design,
    movable: &[usize],
    placements: &mut [Placement],
    control: &Control,
) -> Result<()> {
    let (obstacles, mut trial): (Vec<Bounds>, _) = (obstacles(design).collect(), placements.to_vec());
    for round in 1.. {
        let jam = match snap(&items(design, movable, &trial), &obstacles, control)? {
            Ok(corners) => {
                for (&index, [x, y]) in movable.iter().zip(corners) {
                    placements[index] =
                        Placement { rect: Rect { x, y, ..trial[index].rect }, ..trial[index] };
                }
                break;
            }
            Err(jam) => jam,
        };
        let is_soft = |&index: &usize| matches!(design.modules()[index].shape, Shape::Soft { .. });
        let soft: Vec<usize> = jam.items.iter().map(|&item| movable[item]).filter(is_soft).collect();
        if soft.is_empty() || round > SQUEEZES {
            return refuse(
                design,
                movable,
                &jam,
                ", a rounding error: add that much room, or use sizes that doubles hold exactly",
            );
        }
        // The first squeeze is for all, as rows that fill their room to the last bit seldom come alone.
        for &index in movable.iter().filter(|index| round == 1 && is_soft(index)) {
            trial[index].rect.width *= 1.0 - FIRST_SQUEEZE;
            trial[index].rect.height *= 1.0 - FIRST_SQUEEZE;
        }
        let length: f64 =
            soft.iter().map(|&index| [trial[index].rect.width, trial[index].rect.height][jam.axis]).sum();
        let share = 1.01 * jam.excess / length + AREA_LOSS;
        for &index in soft.iter().filter(|_| round > 1) {
            let (mut factors, rect) = ([1.0 / (1.0 - share) - AREA_LOSS; 2], &mut trial[index].rect);
            factors[jam.axis] = 1.0 - share;
            (rect.width, rect.height) = (rect.width * factors[0], rect.height * factors[1]);
        }
    }
    Ok(())
}
