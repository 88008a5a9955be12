//! Where the corner of a macro may be: on all of the grids that the chip and the options impose.

use std::collections::HashMap;

use super::tracks::on_tracks;
use crate::base::error::{Result, fail};
use crate::model::{Alignment, Chip, DbuRect, Master, Orientation, Orientations, Usage};
use crate::solver::snap::Lattice;
use crate::solver::{geometry::per_axis, problem::Frame};

/// A lattice along one axis, with what asks for it.
#[derive(Clone)]
struct Grid {
    name: &'static str,
    lattice: Lattice,
}

/// By axis: the best places for a corner, and those that will do.
pub(super) type Places = [[Lattice; 2]; 2];

pub(super) struct Grids {
    /// The option `site`, in database units.
    pub site: Option<[i64; 2]>,
    /// By axis, those of the options.
    imposed: [Vec<Grid>; 2],
    /// What those have in common.
    pub common: [Lattice; 2],
    /// By master, if it has any, and orientation. One whose shapes would be off the grids is left out.
    places: HashMap<(Option<u32>, Orientation), Places>,
    /// By master, if there is a pitch of straps: the orientations in which those are over its supply pins.
    under_straps: Vec<Orientations>,
}

fn site(frame: &Frame, chip: &Chip) -> Result<Option<[i64; 2]>> {
    let Some((width, height)) = frame.options.size("site") else { return Ok(None) };
    if !(chip.is_multiple(width, 1) && chip.is_multiple(height, 1)) {
        fail!(
            Infeasible,
            "the option site ({width}x{height}) is not in whole database units, of which a micron has {}",
            chip.units
        );
    }
    Ok(Some([width, height].map(|side| chip.nearest(side).max(1))))
}

/// Whether straps of this pitch that are over the supply pins of a master as drawn are over them in another
/// orientation too, with its left edge where it was.
fn meets_straps(master: &Master, orientation: Orientation, pitch: i64) -> bool {
    let mut supplies = master.metal.iter().filter(|metal| matches!(metal.usage, Usage::Supply(_)));
    supplies.all(|metal| {
        let placed: Vec<DbuRect> =
            metal.rects.iter().map(|rect| rect.placed(master.size, [0; 2], orientation)).collect();
        // A strap meets a shape that is as wide as its pitch anywhere.
        let mut narrow = metal.rects.iter().filter(|rect| rect.size()[0] < pitch.min(master.size[0] / 2));
        narrow.all(|drawn| {
            let holds_strap = |rect: &DbuRect| {
                let play = rect.size()[0] - drawn.size()[0];
                play >= 0 && (drawn.low[0] - rect.low[0]).rem_euclid(pitch) <= play
            };
            placed.iter().any(holds_strap)
        })
    })
}

/// What all `grids` have in common within `span`.
fn intersection(grids: &[Grid], span: [i64; 2]) -> Result<Lattice> {
    let meet = |a: &Lattice, b: &Lattice| a.intersection(b).filter(|both| both.ceil(span[0]) <= span[1]);
    let mut common = Lattice::multiples(1);
    for (at, grid) in grids.iter().enumerate() {
        let Some(next) = meet(&common, &grid.lattice) else {
            let clashing = grids[..at].iter().find(|other| meet(&other.lattice, &grid.lattice).is_none());
            let all = || grids[..at].iter().map(|other| other.name).collect::<Vec<_>>().join(" with ");
            match clashing.map_or_else(all, |other| other.name.into()) {
                others if others.is_empty() => {
                    fail!(Infeasible, "{} leaves no position in the core", grid.name)
                }
                others => {
                    fail!(Infeasible, "{others} and {} have no position in common in the core", grid.name)
                }
            }
        };
        common = next;
    }
    Ok(common)
}

impl Grids {
    /// Fails if a macro is on the grids in none of its orientations.
    pub fn new(frame: &Frame, chip: &Chip) -> Result<Self> {
        let core = chip.covering(&frame.outline);
        let site = site(frame, chip)?;
        let alignments = frame.rules().alignments;
        let imposed: [Vec<Grid>; 2] = per_axis(|k| {
            let sites =
                site.map(|site| Alignment { name: "the option site", first: core.low[k], step: site[k] });
            let grid =
                |Alignment { name, first, step }| Grid { name, lattice: Lattice::through(first, step) };
            sites.into_iter().chain(alignments[k]).map(grid).collect()
        });
        let [across, upward] = per_axis(|k| intersection(&imposed[k], [core.low[k], core.high[k]]));
        let mut grids = Self {
            site,
            imposed,
            common: [across?, upward?],
            places: HashMap::new(),
            under_straps: Vec::new(),
        };
        if let Some(straps) = alignments[0] {
            let served = |master| {
                Orientation::ALL.into_iter().filter(move |&each| meets_straps(master, each, straps.step))
            };
            grids.under_straps =
                chip.masters.iter().map(|master| served(master).map(Orientations::from).collect()).collect();
        }
        let corner_step = frame.options.value("corner_grid");
        let corners = Grid { name: "the option corner_grid", lattice: Lattice::multiples(corner_step) };
        for (index, module) in chip.solids(frame.design).filter(|(_, module)| !module.fixed) {
            let mut refusal = None;
            for orientation in module.orientations.members() {
                let key = (chip.macros.get(index).copied(), orientation);
                if grids.places.contains_key(&key) {
                    continue;
                }
                match per_axis(|k| grids.along(k, chip, &core, chip.master(index), orientation, &corners)) {
                    [Ok(across), Ok(upward)] => _ = grids.places.insert(key, [across, upward]),
                    [Err(error), _] | [_, Err(error)] => refusal = Some(error),
                }
            }
            if let Some(error) =
                refusal.filter(|_| !module.orientations.intersects(grids.orientations(chip, index)))
            {
                return Err(error);
            }
        }
        Ok(grids)
    }

    fn along(
        &self,
        axis: usize,
        chip: &Chip,
        core: &DbuRect,
        master: Option<&Master>,
        orientation: Orientation,
        corners: &Grid,
    ) -> Result<[Lattice; 2]> {
        // A master's shapes are on the manufacturing grid if its own corner is.
        let shapes = master.map(|master| Lattice::through(-master.origin(orientation)[axis], chip.grid));
        let own = shapes.clone().map(|lattice| Grid { name: "the manufacturing grid", lattice });
        let all: Vec<Grid> = self.imposed[axis].iter().chain([corners]).cloned().chain(own).collect();
        let allowed = intersection(&all, [core.low[axis], core.high[axis]])?;
        let tracks = master.zip(shapes).filter(|_| self.imposed[axis].is_empty());
        let tracks = tracks.and_then(|(master, shapes)| on_tracks(chip, master, orientation, axis, &shapes));
        // Where no track has an allowed place, the best is the nearest to one.
        let best =
            tracks.and_then(|tracks| tracks.intersection(&allowed).or_else(|| tracks.moved_onto(&allowed)));
        Ok([best.unwrap_or_else(|| allowed.clone()), allowed])
    }

    pub fn places(&self, chip: &Chip, index: usize, orientation: Orientation) -> Option<&Places> {
        self.places.get(&(chip.macros.get(index).copied(), orientation))
    }

    pub fn orientations(&self, chip: &Chip, index: usize) -> Orientations {
        let is_known = |&orientation: &Orientation| self.places(chip, index, orientation).is_some();
        Orientation::ALL.into_iter().filter(is_known).map(Orientations::from).collect()
    }

    /// Of the `allowed` orientations of a macro, those that keep its supply pins under the straps, if any
    /// does.
    pub fn under_straps(&self, chip: &Chip, index: usize, allowed: Orientations) -> Orientations {
        let served = chip.macros.get(index).and_then(|&master| self.under_straps.get(master as usize));
        served.map(|&served| served & allowed).filter(|both| !both.is_empty()).unwrap_or(allowed)
    }

    /// For messages.
    pub fn names(&self) -> String {
        let mut names: Vec<&str> = self.imposed.iter().flatten().map(|grid| grid.name).collect();
        names.sort_unstable();
        names.dedup();
        if names.is_empty() {
            "the manufacturing grid".into()
        } else {
            format!("the grid of {}", names.join(" and "))
        }
    }
}
