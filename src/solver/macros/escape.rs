//! The room before a macro's pins. Wires leave a side at a right angle, and most must then run along it, on
//! the tracks of the channel there.

use std::collections::BTreeMap;

use crate::model::{Chip, Design, Pin};
use crate::solver::terms::USABLE;

/// A side with connected pins keeps this many tracks free, so that their wires can turn.
const TURNING_TRACKS: i64 = 5;
/// A pin is on a side if it is this far from the centre, in sizes.
const ON_SIDE: f64 = 0.45;
/// The share of the usable tracks over a macro that its own wires can take. Straps and other nets have the
/// rest.
const OWN_SHARE: f64 = 0.5;

/// One side of an unrotated macro, in database units.
#[derive(Clone, Copy, Default)]
pub(super) struct Escape {
    /// What any wire needs; zero if the side has none.
    pub to_turn: i64,
    /// What all its wires need side by side.
    pub for_wires: i64,
}

/// A module, and its left, bottom, right or top.
type Side = (usize, usize);

/// The side that a pin is on, and how far along it; in microns.
fn side_of(pin: &Pin, design: &Design) -> Option<(Side, f64)> {
    let offsets = [-pin.dx, -pin.dy, pin.dx, pin.dy];
    let side =
        (0..4).filter(|&side| offsets[side] > ON_SIDE).max_by(|&a, &b| offsets[a].total_cmp(&offsets[b]))?;
    let (width, height) = design.modules()[pin.module.index()].shape.default_size();
    Some(((pin.module.index(), side), [pin.dy * height, pin.dx * width][side % 2]))
}

/// The most wires of a bus that run side by side between two sides, if those face each other as well as they
/// can. Each wire has its place along the one, and along the other.
fn crossings(wires: &[[f64; 2]], pitch: f64) -> usize {
    let most = |mirroring: f64| {
        let mut shifts: Vec<f64> = wires.iter().map(|[own, other]| own - mirroring * other).collect();
        let shift = *shifts.select_nth_unstable_by(wires.len() / 2, f64::total_cmp).1;
        let spans = wires.iter().map(|&[own, other]| [own, mirroring * other + shift]);
        let jogs = spans.filter(|[from, to]| (from - to).abs() > pitch);
        let mut ends: Vec<(f64, i32)> = jogs.flat_map(|[a, b]| [(a.min(b), 1), (a.max(b), -1)]).collect();
        ends.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let open = ends.iter().scan(0, |open, (_, change)| {
            *open += change;
            Some(*open)
        });
        open.max().unwrap_or(0) as usize
    };
    most(1.0).min(most(-1.0))
}

/// The wires that run along each side that has any, at its fullest.
fn demands(design: &Design, chip: &Chip, pitch: f64) -> BTreeMap<Side, f64> {
    let mut demands: BTreeMap<Side, f64> = BTreeMap::new();
    let mut buses: BTreeMap<[Side; 2], Vec<[f64; 2]>> = BTreeMap::new();
    for net in design.nets() {
        let on_macros = net.pins.iter().filter(|pin| chip.master(pin.module.index()).is_some());
        let mut ends: Vec<(Side, f64)> = on_macros.filter_map(|pin| side_of(pin, design)).collect();
        ends.sort_by_key(|&(side, _)| side);
        ends.dedup_by_key(|&mut (side, _)| side);
        match ends[..] {
            [(own, here), (other, there)] if net.pins.len() == 2 && own.0 != other.0 => {
                buses.entry([own, other]).or_default().push([here, there])
            }
            // A channel has two ends to leave by.
            _ => ends.iter().for_each(|&(side, _)| *demands.entry(side).or_default() += 0.5),
        }
    }
    for (sides, wires) in buses {
        let half = crossings(&wires, pitch) as f64 / 2.0;
        sides.into_iter().for_each(|side| *demands.entry(side).or_default() += half);
    }
    demands
}

/// For each of the chip's macros.
pub(super) fn escapes(design: &Design, chip: &Chip) -> Vec<[Escape; 4]> {
    let steps = chip.layers.iter().flat_map(|layer| &layer.tracks).map(|&(_, step)| step);
    let pitch = steps.min().unwrap_or(chip.row_height / 10);
    let mut escapes = vec![[Escape::default(); 4]; chip.macros.len()];
    for ((index, side), wires) in demands(design, chip, chip.microns(pitch)) {
        let master = &chip.masters[chip.macros[index] as usize];
        let for_wires = chip.tracks.zip(master.blocked).map_or(0, |(tracks, blocked)| {
            let usable = tracks.map(|tracks| tracks * f64::from(USABLE));
            // Tracks of one direction are counted across the other.
            let over = |k: usize| usable[k] * f64::from(1.0 - blocked[k]) * chip.microns(master.size[1 - k]);
            let along = 1 - side % 2;
            chip.at_least((wires - OWN_SHARE * over(0).min(over(1))).max(0.0) / usable[along])
        });
        escapes[index][side] = Escape { to_turn: TURNING_TRACKS * pitch, for_wires };
    }
    escapes
}
