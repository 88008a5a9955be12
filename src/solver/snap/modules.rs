//! Snaps the modules of a design, in the user's units.

use super::extent::{Extent, Item, Jam, footprint};
use super::{corners::snap, lattice::Lattice, tied::Ties, ties::Tier, ties::Units};
use crate::base::control::Control;
use crate::base::error::{Error, ErrorKind, Result, fail};
use crate::model::{Design, Halo, Placement, Rect, Rules, Shape, Sites};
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

/// The blockages, and the fixed modules that `is_plain` takes for rectangles.
fn obstacles(design: &Design, is_plain: impl Fn(usize) -> bool) -> impl Iterator<Item = Bounds> {
    let fixed = design
        .modules()
        .iter()
        .enumerate()
        .filter(move |&(index, module)| module.fixed && !module.is_pad() && is_plain(index));
    let fixed = fixed
        .filter_map(|(_, module)| module.placement.map(|at| (at.rect, module.halo.oriented(at.orientation))));
    let all = fixed.chain(design.blockages().iter().map(|&rect| (rect, Halo::default())));
    let outline = Bounds::of(&design.outline());
    all.map(move |(rect, halo)| footprint(&item(&rect, halo, &outline)).intersection(&outline))
        .filter(|inside| inside.area() > 0.0)
}

fn module_item(design: &Design, index: usize, placements: &[Placement]) -> Item<'static> {
    let outline = Bounds::of(&design.outline());
    let (module, Placement { rect, orientation }) = (&design.modules()[index], placements[index]);
    let region = module.fence.map_or(outline, |fence| Bounds::of(&fence).intersection(&outline));
    item(&rect, module.halo.oriented(orientation), &region)
}

/// Snaps the tier's modules: with tight ties if it can, and otherwise with lenient ones.
pub(crate) fn snap_with_ties<'a>(
    tier: Tier<'a, '_>,
    obstacles: &[Bounds],
    control: &Control,
) -> Result<std::result::Result<Vec<Item<'a>>, Jam>> {
    let (items, ties): (Vec<Item>, Ties) =
        (tier.movable.iter().copied().map(tier.item).collect(), tier.ties());
    match snap(&items, obstacles, &ties, control)? {
        Err(_) if !ties.is_empty() => {
            snap(&items, obstacles, &Tier { is_lenient: true, ..tier }.ties(), control)
        }
        result => Ok(result),
    }
}

/// The failure of a run that a jam of the `movable` modules ends.
pub(crate) fn jam_error(design: &Design, movable: &[usize], Jam { axis, rows }: &Jam) -> Error {
    let (names, line) =
        (design.list_names(rows[0].0.iter().rev().map(|&item| movable[item])), ["row", "column"][*axis]);
    let advice = "add that much room, or use sizes that doubles hold exactly";
    let message = format!(
        "no legal floorplan was found: the {line} of {names} is longer than its room by {:e}, \
         a rounding error: {advice}",
        rows[0].1
    );
    Error::new(ErrorKind::NoLegalResult, message)
}

/// Puts the corners of the `movable` modules on the sites.
pub(crate) fn snap_to_sites(
    design: &Design,
    sites: &Sites,
    movable: &[usize],
    placements: &mut [Placement],
    control: &Control,
) -> Result<()> {
    let (whole, outline) = (Lattice::multiples(1), Bounds::of(&design.outline()));
    let item = |index: usize| {
        let item = module_item(design, index, placements);
        per_axis(|k| {
            let extent = item[k];
            let (corner, limits) = (sites.position(k, extent.corner), sites.within(k, extent.limits));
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
    let units = Units { length: sites.size, step: Some(1.0), outline };
    let tier = Tier { design, placements, movable, item: &item, units, is_lenient: false };
    match snap_with_ties(tier, &obstacles(design, |_| true).map(covering).collect::<Vec<_>>(), control)? {
        Ok(items) => {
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

/// Moves the `movable` modules by their rounding errors, until every rule holds for the doubles as they are.
/// If some have no room for that, it changes nothing, and returns them by their places in `movable`.
pub(crate) fn make_exact(
    Rules { design, chip, sites }: Rules,
    movable: &[usize],
    placements: &mut [Placement],
    control: &Control,
) -> Result<Option<Jam>> {
    let is_plain = |index: usize| {
        chip.and_then(|chip| chip.master(index)).is_none_or(|master| master.outline.is_empty())
    };
    let (obstacles, mut trial): (Vec<Bounds>, _) =
        (obstacles(design, is_plain).collect(), placements.to_vec());
    let is_soft = |&index: &usize| matches!(design.modules()[index].shape, Shape::Soft { .. });
    let mut round = 0;
    let units = Units { length: [1.0; 2], step: None, outline: Bounds::of(&design.outline()) };
    let items = loop {
        let item = |index: usize| module_item(design, index, &trial);
        let tier = Tier { design, placements: &trial, movable, item: &item, units, is_lenient: false };
        // On a grid the constraints hold in whole units, and these last bits do not matter to them.
        let snapped = match chip.is_some() || sites.is_some() {
            true => snap(
                &movable.iter().copied().map(item).collect::<Vec<_>>(),
                &obstacles,
                &Ties::default(),
                control,
            ),
            false => snap_with_ties(tier, &obstacles, control),
        };
        let jam = match snapped? {
            Ok(items) => break items,
            Err(jam) => jam,
        };
        let (row, excess) = &jam.rows[0];
        let can_narrow = |&index: &usize| match (design.modules()[index].shape, trial[index]) {
            (Shape::Soft { min_aspect, max_aspect, .. }, Placement { rect, orientation }) => {
                let (least, most) = if orientation.is_turned() {
                    (1.0 / max_aspect, 1.0 / min_aspect)
                } else {
                    (min_aspect, max_aspect)
                };
                let (aspect, length) = (rect.width / rect.height, [rect.width, rect.height][jam.axis]);
                round == 0 || [aspect / least, most / aspect][jam.axis] > 1.0 + 3.0 * excess / length
            }
            _ => false,
        };
        let soft: Vec<usize> = row.iter().map(|&item| movable[item]).filter(can_narrow).collect();
        let length: f64 =
            soft.iter().map(|&index| [trial[index].rect.width, trial[index].rect.height][jam.axis]).sum();
        // The first squeeze is for all, as rows that fill their room to the last bit seldom come alone.
        let (squeezed, mut factors) = match round {
            _ if soft.is_empty() || round == SQUEEZES => return Ok(Some(jam)),
            _ if round > 0 && *excess == 0.0 => return Ok(Some(jam)),
            0 => (movable.iter().copied().filter(is_soft).collect(), [1.0 - FIRST_SQUEEZE; 2]),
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
