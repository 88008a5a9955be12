//! The stretches of the modules' sides that are free, or kept for one end of a leg.

use super::floor::{Floor, span};
use super::loads::{EXACT, Span, Spans};
use crate::model::{Line, Placement, Rect, Stretch, rim};
use crate::solver::geometry::{Bounds, Pose};
use crate::solver::problem::Buses;

/// A side of a solid: four times its number, plus the side.
pub(super) type Face = usize;

/// A leg, and 0 or 1 for its end.
pub(super) type LegEnd = (usize, usize);

/// What one end of a leg has to itself, as its pins are given or shared with copies.
#[derive(Clone, Default)]
struct Port {
    kept: Vec<(Face, Spans)>,
    /// The width that it may still take from the free stretches.
    unclaimed: f64,
}

pub(super) struct Sides<'a> {
    buses: &'a Buses,
    floor: &'a Floor,
    bodies: &'a [Pose],
    /// By host: its first solid. The others follow.
    first_solids: Vec<usize>,
    free: Vec<Spans>,
    /// By leg and end.
    ports: Vec<[Option<Port>; 2]>,
    /// By host: the length that is free, less the width of its wires that have no pins yet.
    spare: Vec<f64>,
}

fn rect(bounds: &Bounds) -> Rect {
    let [width, height] = bounds.size();
    Rect::new(bounds.low[0], bounds.low[1], width, height)
}

fn placement(body: &Pose) -> Placement {
    Placement { rect: rect(&body.bounds()), orientation: body.orientation }
}

impl<'a> Sides<'a> {
    pub fn new(buses: &'a Buses, floor: &'a Floor, bodies: &'a [Pose], outline: &Bounds) -> Self {
        let first_solids =
            (0..=bodies.len()).map(|host| floor.solids.partition_point(|solid| solid.host < host)).collect();
        let free = vec![Spans::default(); 4 * floor.solids.len()];
        let ports = vec![[None, None]; buses.legs.len()];
        let mut sides =
            Self { buses, floor, bodies, first_solids, free, ports, spare: vec![0.0; bodies.len()] };
        for (number, host) in buses.hosts.iter().enumerate() {
            let parts: Vec<Rect> =
                sides.solids(number).map(|solid| rect(&floor.solids[solid].bounds)).collect();
            for stretch in rim(&parts, 4.0 * EXACT)
                .into_iter()
                .filter(|each| host.takes_pins(each.side, &bodies[number]))
            {
                // A fixed module may cross the outline.
                let k = stretch.side.axis();
                if (outline.low[k] - 4.0 * EXACT..=outline.high[k] + 4.0 * EXACT).contains(&stretch.level) {
                    let face = sides.face(number, &stretch);
                    sides.free[face].insert(stretch.span);
                    sides.spare[number] += stretch.span[1] - stretch.span[0];
                }
            }
        }
        for (number, leg) in buses.legs.iter().enumerate() {
            for (at, end) in leg.ends.iter().enumerate() {
                sides.spare[end.host] -= buses.width(leg);
                if end.given.is_some() || !end.shared.is_empty() {
                    sides.ports[number][at] = Some(Port { kept: Vec::new(), unclaimed: buses.width(leg) });
                }
            }
        }
        for (number, leg) in buses.legs.iter().enumerate() {
            for (at, end) in leg.ends.iter().enumerate() {
                if let Some(given) = end.given.filter(|_| sides.may_claim((number, at), buses.width(leg))) {
                    let stretch = given.carried(&Placement::default(), &placement(&bodies[end.host]));
                    sides.claim((number, at), &stretch);
                }
            }
        }
        sides
    }

    pub fn solids(&self, host: usize) -> std::ops::Range<usize> {
        self.first_solids[host]..self.first_solids[host + 1]
    }

    fn face(&self, host: usize, stretch: &Stretch) -> Face {
        4 * (self.first_solids[host] + stretch.part) + stretch.side as usize
    }

    fn stretch(&self, face: Face, along: Span) -> Stretch {
        let (solid, side) = (&self.floor.solids[face / 4], Line::SIDES[face % 4]);
        Stretch { part: solid.part, side, level: span(&solid.bounds, side.axis())[face % 4 / 2], span: along }
    }

    fn may_claim(&self, (leg, at): LegEnd, width: f64) -> bool {
        self.ports[leg][at].as_ref().is_none_or(|port| port.unclaimed >= width - self.buses.pitch / 2.0)
    }

    /// The length of a host's sides that routes which only pass may take.
    pub fn spare(&self, host: usize) -> f64 {
        self.spare[host]
    }

    fn kept(&self, (leg, at): LegEnd) -> impl Iterator<Item = &(Face, Spans)> {
        self.ports[leg][at].iter().flat_map(|port| &port.kept)
    }

    /// The stretches of a face that a route of this width may use, at one end of its leg or else in passing.
    pub fn usable(&self, face: Face, end: Option<LegEnd>, width: f64) -> impl Iterator<Item = Span> {
        let kept = end.into_iter().flat_map(|end| self.kept(end)).filter(move |kept| kept.0 == face);
        let free = end.is_none_or(|end| self.may_claim(end, width)).then(|| self.free[face].iter());
        let fits = move |span: &Span| span[1] - span[0] >= width - EXACT;
        // A kept stretch has no room to spare, and a route in its middle would leave parts of a pitch.
        let ends = move |[low, high]: Span| {
            let count = if high - low > width + EXACT { 2 } else { 1 };
            [[low, low + width], [high - width, high]].into_iter().take(count)
        };
        let kept = kept.flat_map(|kept| kept.1.iter()).filter(fits).flat_map(ends);
        kept.chain(free.into_iter().flatten().filter(fits))
    }

    /// The widest route that one end of a leg has a stretch for.
    pub fn widest(&self, end @ (leg, at): LegEnd) -> f64 {
        let host = self.buses.legs[leg].ends[at].host;
        if self.buses.hosts[host].is_pad() {
            return f64::MAX;
        }
        let length = |span: Span| span[1] - span[0] + EXACT;
        let free =
            self.solids(host).flat_map(|solid| &self.free[4 * solid..4 * solid + 4]).flat_map(Spans::iter);
        let unclaimed = self.ports[leg][at].as_ref().map_or(f64::MAX, |port| port.unclaimed + EXACT);
        let kept = self.kept(end).flat_map(|kept| kept.1.iter());
        kept.map(length).fold(free.map(length).fold(0.0, f64::max).min(unclaimed), f64::max)
    }

    fn keep(&mut self, (leg, at): LegEnd, face: Face, along: Span) {
        let Some(Port { kept, .. }) = &mut self.ports[leg][at] else { return };
        let place = kept.iter().position(|kept| kept.0 == face).unwrap_or(kept.len());
        kept.resize(kept.len().max(place + 1), (face, Spans::default()));
        kept[place].1.insert(along);
    }

    /// Takes a stretch out of the free ones on a host and all its copies, and keeps it for the ends that
    /// share it.
    fn claim(&mut self, end @ (leg, at): LegEnd, stretch: &Stretch) {
        let buses = self.buses;
        let own = &buses.legs[leg].ends[at];
        let on =
            |host: usize| stretch.carried(&placement(&self.bodies[own.host]), &placement(&self.bodies[host]));
        let copies = buses.hosts[own.host].copies.iter().copied().filter(|&copy| copy != own.host);
        let stretches: Vec<(usize, Stretch)> =
            copies.map(|copy| (copy, on(copy))).chain([(own.host, *stretch)]).collect();
        for (host, stretch) in
            stretches.into_iter().filter(|(host, stretch)| stretch.part < buses.hosts[*host].parts.len())
        {
            let face = self.face(host, &stretch);
            self.free[face].remove(stretch.span);
            let sharing = own.shared.iter().copied().find(|&(leg, at)| buses.legs[leg].ends[at].host == host);
            if let Some(end @ (leg, at)) = sharing.or((host == own.host).then_some(end)) {
                self.keep(end, face, stretch.span);
                self.ports[leg][at]
                    .iter_mut()
                    .for_each(|port| port.unclaimed -= stretch.span[1] - stretch.span[0]);
            }
        }
    }

    /// Gives a route a stretch, at one end of its leg or else in passing. Returns whether it was free.
    pub fn take(&mut self, face: Face, end: Option<LegEnd>, along: Span) -> bool {
        let is_kept = end.is_some_and(|end| self.kept(end).any(|kept| kept.0 == face && kept.1.holds(along)));
        if !is_kept && !self.free[face].holds(along) {
            return false;
        }
        match end.filter(|&(leg, at)| self.ports[leg][at].is_some()) {
            Some(end @ (leg, at)) => {
                if !is_kept {
                    self.claim(end, &self.stretch(face, along));
                }
                let kept = self.ports[leg][at].iter_mut().flat_map(|port| &mut port.kept);
                kept.filter(|kept| kept.0 == face).for_each(|kept| kept.1.remove(along));
            }
            None => self.free[face].remove(along),
        }
        if end.is_none() {
            self.spare[self.floor.solids[face / 4].host] -= along[1] - along[0];
        }
        true
    }

    /// Undoes `take`. What a port has claimed stays its own.
    pub fn give_back(&mut self, face: Face, end: Option<LegEnd>, along: Span) {
        match end.filter(|&(leg, at)| self.ports[leg][at].is_some()) {
            Some(end) => self.keep(end, face, along),
            None => self.free[face].insert(along),
        }
        if end.is_none() {
            self.spare[self.floor.solids[face / 4].host] += along[1] - along[0];
        }
    }
}
