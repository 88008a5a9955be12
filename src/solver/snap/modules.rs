//! Snaps the modules of a design, in the user's units.

use super::corners::{Extent, Item, Jam, footprint, snap};
use super::lattice::Lattice;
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

fn items(design: &Design, movable: &[usize], placements: &[Placement]) -> Vec<Item<'static>> {
    let outline = Bounds::of(&design.outline());
    let of_module = |&index: &usize| {
        let (module, Placement { rect, orientation }) = (&design.modules()[index], placements[index]);
        let region = module.fence.map_or(outline, |fence| Bounds::of(&fence).intersection(&outline));
        item(&rect, module.halo.oriented(orientation), &region)
    };
    movable.iter().map(of_module).collect()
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
    let (whole, mut items) = (Lattice::multiples(1), items(design, movable, placements));
    for (axis, extent) in items.iter_mut().flat_map(|item| item.iter_mut().enumerate()) {
        let [before, rest] = sites.span(axis, extent.size, extent.halo);
        let (corner, limits) = (sites.position(axis, extent.corner), sites.within(axis, extent.limits));
        *extent = Extent { corner, size: rest, halo: [before, 0.0], limits, lattices: Some([&whole; 2]) };
    }
    let covering =
        |bounds: Bounds| Bounds::of_spans(per_axis(|k| sites.covering(k, [bounds.low[k], bounds.high[k]])));
    match snap(&items, &obstacles(design, |_| true).map(covering).collect::<Vec<_>>(), control)? {
        Ok(corners) => {
            for (&index, corner) in movable.iter().zip(corners) {
                [placements[index].rect.x, placements[index].rect.y] =
                    per_axis(|k| sites.coordinate(k, corner[k]));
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
    Rules { design, chip, .. }: Rules,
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
    let corners = loop {
        let jam = match snap(&items(design, movable, &trial), &obstacles, control)? {
            Ok(corners) => break corners,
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
    for (&index, [x, y]) in movable.iter().zip(corners) {
        placements[index] = Placement { rect: Rect { x, y, ..trial[index].rect }, ..trial[index] };
    }
    Ok(None)
}
