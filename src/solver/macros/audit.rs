//! Warnings of what a later step of the flow will stumble over, though the placement is legal.

use super::{ports, room::Room, rows::Rows};
use crate::model::{DbuRect, Master, Placement};
use crate::solver::geometry::{Bounds, BoxTree};

/// A density this much above the one that was asked for is only rounding.
const DENSITY_PLAY: f64 = 0.005;

/// A macro at its place.
struct Placed<'a> {
    index: usize,
    name: &'a str,
    is_fixed: bool,
    master: &'a Master,
    placement: Placement,
    body: DbuRect,
}

impl Placed<'_> {
    /// A rectangle of the unrotated master, as placed.
    fn place(&self, rect: &DbuRect) -> DbuRect {
        rect.placed(self.master.size, self.body.low, self.placement.orientation)
    }

    fn with_margins(&self, margins: [i64; 4]) -> DbuRect {
        self.place(&DbuRect::at([0; 2], self.master.size).with_margins(margins))
    }
}

/// Rectangles, to find those that overlap another.
struct Index {
    rects: Vec<DbuRect>,
    tree: BoxTree,
}

impl Index {
    fn new(rects: impl IntoIterator<Item = DbuRect>) -> Self {
        let rects: Vec<DbuRect> = rects.into_iter().collect();
        Self { tree: BoxTree::new(rects.iter().map(Bounds::from)), rects }
    }

    fn meeting(&self, rect: DbuRect) -> impl Iterator<Item = usize> {
        self.tree.meeting(&Bounds::from(&rect)).into_iter().filter(move |&at| self.rects[at].meets(&rect))
    }
}

/// One warning for all `findings`, with the first of them.
fn warning(mut findings: impl Iterator<Item = String>, consequence: &str) -> Option<String> {
    let first = findings.next()?;
    Some(match findings.count() {
        0 => format!("{first}, {consequence}"),
        more => format!("{first} (and {more} more), {consequence}"),
    })
}

pub(crate) struct Audit<'a> {
    room: &'a Room<'a>,
    macros: Vec<Placed<'a>>,
    rows: Rows<'a>,
}

impl<'a> Audit<'a> {
    pub fn new(room: &'a Room<'a>, placements: &[Placement]) -> Self {
        let Room { frame, chip, .. } = *room;
        let placed = chip.solids(frame.design).filter_map(|(index, module)| {
            let placement = placements[index];
            let master = chip.master(index)?;
            let body = chip.covering(&placement.rect);
            Some(Placed { index, name: &module.name, is_fixed: module.fixed, master, placement, body })
        });
        Self { room, macros: placed.collect(), rows: Rows::new(room, placements) }
    }

    pub fn density_needed(&self) -> f64 {
        self.rows.density_needed()
    }

    fn movable(&self) -> impl Iterator<Item = &Placed<'a>> {
        self.macros.iter().filter(|each| !each.is_fixed)
    }

    pub fn warnings(&self) -> Vec<String> {
        let [wires, blockages] = self.clashes();
        let all = [wires, blockages, self.spacing(), self.channels(), self.cells(), self.regions()];
        all.into_iter().flatten().collect()
    }

    /// With existing wires, and with routing blockages.
    fn clashes(&self) -> [Option<String>; 2] {
        let all = self
            .room
            .chip
            .wiring
            .iter()
            .flat_map(|wiring| wiring.rects.iter().map(move |&rect| (wiring, rect)));
        let (wirings, rects): (Vec<_>, Vec<_>) = all.unzip();
        let index = Index::new(rects);
        let clash = |each: &Placed, is_net: bool| {
            let near = index.meeting(each.with_margins(each.master.spacing));
            near.filter(|&at| wirings[at].names.is_empty() != is_net).find(|&at| {
                let metal = each.master.metal.iter().filter(|metal| wirings[at].clashes_with(metal));
                metal.flat_map(|metal| &metal.rects).any(|rect| each.place(rect).meets(&index.rects[at]))
            })
        };
        let on_wire = |each: &Placed| {
            let wiring = wirings[clash(each, true)?];
            Some(format!("'{}' lies on a wire of '{}' on {}", each.name, wiring.names[0], wiring.layer))
        };
        let under_blockage = |each: &Placed| {
            let layer = &wirings[clash(each, false)?].layer;
            Some(format!("pins of '{}' lie under a routing blockage on {layer}", each.name))
        };
        [
            warning(self.movable().filter_map(on_wire), "which is a short unless such wires are laid again"),
            warning(self.movable().filter_map(under_blockage), "so no wire can reach them"),
        ]
    }

    /// The first other macro whose rectangle in `index` meets `rect`. Bodies that overlap are the checker's.
    fn neighbor(&self, own: &Placed, rect: DbuRect, index: &Index) -> Option<&Placed<'a>> {
        index.meeting(rect).map(|at| &self.macros[at]).find(|other| !other.body.meets(&own.body))
    }

    fn spacing(&self) -> Option<String> {
        let spaced = |each: &Placed| each.with_margins(each.master.spacing);
        let index = Index::new(self.macros.iter().map(spaced));
        let finding = |own: &Placed| {
            let other = self.neighbor(own, spaced(own), &index)?;
            Some(format!("'{}' is nearer to '{}' than the spacing of their metal", own.name, other.name))
        };
        warning(
            self.movable().filter_map(finding),
            "which breaks the layers' rules unless they are made to abut",
        )
    }

    fn channels(&self) -> Option<String> {
        let index = Index::new(self.macros.iter().map(|each| each.body));
        let finding = |own: &Placed| {
            let mut sides = self.room.escapes[own.index].iter().enumerate();
            sides.find_map(|(side, escape)| {
                let mut margins = [0; 4];
                margins[side] = Some(escape.for_wires).filter(|&room| room > escape.to_turn)?;
                let other = self.neighbor(own, own.with_margins(margins), &index)?.name;
                let needed = self.room.chip.microns(escape.for_wires);
                Some(format!(
                    "the wires of '{}' need {needed:.1} um before its pins, where '{other}' is",
                    own.name
                ))
            })
        };
        warning(self.movable().filter_map(finding), "so that channel may not route")
    }

    fn cells(&self) -> Option<String> {
        let asked = self.room.chip.cell_density;
        let needed = Some(self.density_needed()).filter(|&needed| needed > asked + DENSITY_PLAY)?;
        let finding = format!("the cells need a density of {needed:.2} in the rows that the macros leave");
        Some(match needed > 1.0 {
            true => {
                format!("{finding}, so they do not fit: try a larger core, or a smaller halo and row_cut")
            }
            false => format!("{finding}, and cell_density is {asked}"),
        })
    }

    fn regions(&self) -> Option<String> {
        let chip = self.room.chip;
        let least = chip.cell_density.max(self.density_needed()).min(1.0) + DENSITY_PLAY;
        let mut densities: Vec<_> =
            chip.regions.iter().map(|each| (self.rows.density_in(each), &each.name)).collect();
        densities.retain(|&(density, _)| density > least);
        densities.sort_by(|a, b| b.0.total_cmp(&a.0));
        let consequence = match densities.first()?.0 > 1.0 {
            true => "so they do not fit".into(),
            false => format!("and cell_density is {}", chip.cell_density),
        };
        let finding = |(density, name): (f64, &String)| {
            format!("the cells of the region '{name}' need a density of {:.2} in its rows", density.min(99.0))
        };
        warning(densities.into_iter().map(finding), &consequence)
    }

    /// What a run would have kept to, or have warned of, in a placement that none has made.
    pub fn lacking_clearances(&self) -> Vec<String> {
        let Room { frame, chip, channels, .. } = self.room;
        let entering = |rects: Vec<DbuRect>, what: &'static str| {
            let index = Index::new(rects);
            let enters = move |each: &&Placed| index.meeting(each.body).next().is_some();
            self.movable().filter(enters).map(move |each| format!("'{}' {what}", each.name))
        };
        let before_ports = ports::keepouts(chip, frame.design, ports::clearance(chip, frame.options));
        let mut macros: Vec<&Placed> = self.macros.iter().collect();
        macros.sort_by_key(|each| each.is_fixed);
        let bodies: Vec<DbuRect> = macros.iter().map(|each| each.body).collect();
        let stubs = channels.stubs(&bodies, self.movable().count(), &chip.within(&frame.outline));
        let stubs = stubs.into_iter().map(|stub| {
            let name = |at: usize| format!("'{}'", macros[at].name);
            let [before, after] = stub.sides.map(|side| side.map_or("the core's edge".into(), name));
            format!("the rows between {before} and {after} have no room for a strap")
        });
        let all = [
            warning(entering(before_ports, "stands before a port"), "within port_clearance"),
            warning(
                entering(chip.avoided.clone(), "is off the rows or on a soft blockage"),
                "where a run would not put it",
            ),
            warning(stubs, "so the power grid may fail"),
        ];
        all.into_iter().flatten().collect()
    }
}
