//! Where the corner of a macro may be: on all of the grids that the chip and the options impose.

use std::collections::HashMap;

use super::tracks::on_tracks;
use crate::base::error::{Result, fail};
use crate::model::{Chip, DbuRect, Master, Orientation, Orientations};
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
    /// By axis, those of the options.
    imposed: [Vec<Grid>; 2],
    /// What those have in common.
    pub common: [Lattice; 2],
    /// By master, if it has any, and orientation. One whose shapes would be off the grids is left out.
    places: HashMap<(Option<u32>, Orientation), Places>,
}

fn imposed(frame: &Frame, chip: &Chip, core: &DbuRect) -> Result<[Vec<Grid>; 2]> {
    let options = frame.options;
    let from_core = |name, k: usize, offset: i64, step: i64| Grid {
        name,
        lattice: Lattice::through(core.low[k] + offset, step.max(1)),
    };
    let mut grids: [Vec<Grid>; 2] = Default::default();
    if let Some((width, height)) = options.size("site") {
        if !(chip.is_multiple(width, 1) && chip.is_multiple(height, 1)) {
            fail!(
                Infeasible,
                "the option site ({width}x{height}) is not in whole database units, of which a micron has {}",
                chip.units
            );
        }
        grids = per_axis(|k| vec![from_core("the option site", k, 0, chip.nearest([width, height][k]))]);
    }
    let offset = chip.nearest(options.value("strap_offset"));
    let straps = |pitch: f64| from_core("the option strap_pitch", 0, offset, chip.nearest(pitch));
    grids[0].extend(options.auto("strap_pitch").map(straps));
    let has_rows = options.value("align_rows") && chip.row_height > 0;
    grids[1].extend(has_rows.then(|| from_core("the option align_rows", 1, 0, chip.row_height)));
    Ok(grids)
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
        let imposed = imposed(frame, chip, &core)?;
        let [across, upward] = per_axis(|k| intersection(&imposed[k], [core.low[k], core.high[k]]));
        let mut grids = Self { imposed, common: [across?, upward?], places: HashMap::new() };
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
