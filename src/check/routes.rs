//! Verifies the routes of the buses, their pins, and that all have room.

use std::collections::{BTreeMap, BTreeSet};

use super::tolerance::{TOLERANCE, slack};
use super::violation::{Violation, ViolationKind};
use crate::base::figure::shown;
use crate::model::{BusPin, Cut, LegEnd, ModuleId, NetId, Pin, Placement, Rect, Route, Rules, Shape};
use crate::model::{Stretch, Wired};

/// The buses that a message names.
const NAMED: usize = 6;

struct Checker<'a> {
    wired: &'a Wired<'a>,
    /// The pins at the ends of the routes, and those where they pass through modules.
    ends: Vec<BusPin>,
    passes: Vec<BusPin>,
    found: Vec<Violation>,
}

/// `None` unless buses are routed.
pub(crate) fn wired<'a>(
    rules: Rules<'a>,
    placements: &'a [Placement],
    routes: &'a [Route],
) -> Option<Wired<'a>> {
    Some(Wired { rules, placements, routes, pitch: rules.wire_pitch?, slack: slack(&rules) })
}

/// What is wrong with the routes. The causes come first: what is too full, and then what is left out.
pub(crate) fn route_violations(wired: &Wired) -> Vec<Violation> {
    let mut checker = Checker::traced(wired);
    checker.check_cuts();
    checker.check_sides();
    checker.check_wires();
    checker.check_copies();
    checker.found
}

/// The pins of the routes that are right: those at their ends, and those where they pass.
pub(crate) fn bus_pins(wired: &Wired) -> [Vec<BusPin>; 2] {
    let Checker { ends, passes, .. } = Checker::traced(wired);
    [ends, passes]
}

impl<'a> Checker<'a> {
    fn traced(wired: &'a Wired<'a>) -> Self {
        let mut checker = Self { wired, ends: Vec::new(), passes: Vec::new(), found: Vec::new() };
        let solids = wired.solids();
        let mut taken = vec![0.0; wired.placements.len()];
        for route in 0..wired.routes.len() {
            checker.check_ends(route, &solids);
            checker.check_steps(route, &solids, &mut taken);
        }
        checker.check_areas(&taken);
        checker
    }

    fn name(&self, id: ModuleId) -> &'a str {
        &self.wired.rules.design.modules()[id.index()].name
    }

    fn report(&mut self, kind: ViolationKind, module: ModuleId, other: Option<ModuleId>, message: String) {
        self.found.push(Violation::new(kind, module, other.filter(|&other| other != module), message));
    }

    /// `fault` follows the words "a route of" and its bus.
    fn blame(&mut self, kind: ViolationKind, route: usize, fault: std::fmt::Arguments) {
        let [from, to] = self.wired.ends(route);
        let bus = self.wired.rules.design.describe_net(self.wired.routes[route].net);
        self.report(kind, from, Some(to), format!("a route of {bus} {fault}"));
    }

    fn buses(&self, routes: impl IntoIterator<Item = usize>) -> String {
        let nets: BTreeSet<NetId> = routes.into_iter().map(|route| self.wired.routes[route].net).collect();
        let design = self.wired.rules.design;
        let mut names: Vec<String> = nets.iter().take(NAMED).map(|&net| design.describe_net(net)).collect();
        names.extend((nets.len() > NAMED).then(|| format!("{} more", nets.len() - NAMED)));
        names.join("; ")
    }

    fn check_ends(&mut self, route: usize, solids: &[(ModuleId, Rect)]) {
        let Wired { rules, placements, routes, pitch, slack } = *self.wired;
        let Route { net, points, .. } = &routes[route];
        let Ok(net) = rules.design.net(*net) else { return };
        for (id, point) in self.wired.ends(route).into_iter().zip([points[0], points[points.len() - 1]]) {
            let at = &placements[id.index()];
            let is_right = if rules.design.modules()[id.index()].is_pad() {
                // A pad that a module covers is reached from that module's outline.
                let spot = |(x, y)| Rect::new(x, y, 0.0, 0.0);
                let pad = spot(rules.design.outline().nearest((at.rect.x, at.rect.y)));
                let covers = |rect: &Rect| pad.beyond(rect).iter().all(|&by| by < -slack);
                let cover = solids.iter().map(|(_, rect)| rect).find(|rect| covers(rect));
                cover.unwrap_or(&pad).distance(&spot(point)) <= 2.0 * slack
            } else {
                let pin: Option<&Pin> = net.pins.iter().find(|pin| pin.module == id);
                let given = pin.and_then(|pin| rules.given_stretch(pin, at, f64::from(net.wires) * pitch));
                let sides = given.map_or_else(|| rules.pin_rim(id, at), |stretch| vec![stretch]);
                self.wired.pin_at(route, id, &sides, point).map(|pin| self.ends.push(pin)).is_some()
            };
            if !is_right {
                let (name, [x, y]) = (self.name(id), [point.0, point.1].map(shown));
                let fault = format_args!("ends at ({x}, {y}), which is no place for its pins on '{name}'");
                self.blame(ViolationKind::WrongPin, route, fault);
            }
        }
    }

    /// Adds to `taken` the area that the route has in each module.
    fn check_steps(&mut self, route: usize, solids: &[(ModuleId, Rect)], taken: &mut [f64]) {
        let Wired { rules, placements, routes, slack, .. } = *self.wired;
        let points = &routes[route].points;
        let is_slanted =
            |ends: &[(f64, f64)]| (ends[0].0 - ends[1].0).abs().min((ends[0].1 - ends[1].1).abs()) > slack;
        if points.windows(2).any(is_slanted) {
            return self.blame(ViolationKind::WrongRoute, route, format_args!("has a slanted step"));
        }
        let outline = rules.design.outline();
        if points
            .iter()
            .any(|&(x, y)| Rect::new(x, y, 0.0, 0.0).beyond(&outline).iter().any(|&by| by > slack))
        {
            self.blame(ViolationKind::WrongRoute, route, format_args!("leaves the outline"));
        }
        for step in self.wired.steps(route) {
            for &(id, ref rect) in solids {
                let Some(length) = self.wired.inside(&step, rect) else { continue };
                let (module, name) = (&rules.design.modules()[id.index()], self.name(id));
                if module.feedthrough.is_none()
                    || module.polygon.is_some()
                    || self.wired.ends(route).contains(&id)
                {
                    return self.blame(
                        ViolationKind::WrongRoute,
                        route,
                        format_args!("runs through '{name}'"),
                    );
                }
                taken[id.index()] += length * self.wired.width(route);
                let sides = rules.pin_rim(id, &placements[id.index()]);
                for (side, point) in self.wired.crossings(&step, rect) {
                    match self.wired.pin_at(route, id, &sides, point) {
                        Some(pin) => self.passes.push(pin),
                        None => {
                            let fault = format_args!(
                                "has no place for its pins on the {} side of '{name}'",
                                side.name()
                            );
                            self.blame(ViolationKind::WrongPin, route, fault)
                        }
                    }
                }
            }
        }
    }

    fn check_areas(&mut self, taken: &[f64]) {
        let Wired { rules, placements, .. } = *self.wired;
        for id in rules.solids().filter(|id| taken[id.index()] > 0.0) {
            let module = &rules.design.modules()[id.index()];
            let (Shape::Soft { area, .. }, Some(share)) = (module.shape, module.feedthrough) else {
                continue;
            };
            let [needed, own] = [area + share * taken[id.index()], placements[id.index()].rect.area()];
            if share > 0.0 && own < needed * (1.0 - TOLERANCE) {
                let buses =
                    self.buses(self.passes.iter().filter(|pin| pin.module == id).map(|pin| pin.route));
                let [own, needed] = [own, needed].map(shown);
                let message = format!("'{}' has the area {own}, and needs {needed} for {buses}", module.name);
                self.report(ViolationKind::TooFull, id, None, message);
            }
        }
    }

    /// The fullest cut of each channel or module.
    fn check_cuts(&mut self) {
        let mut worst: BTreeMap<_, Cut> = BTreeMap::new();
        let excess = |cut: &Cut| cut.load - cut.capacity();
        self.wired.each_cut(|cut| {
            let key = (cut.walls, cut.axis);
            if excess(&cut) > 2.0 * self.wired.slack
                && worst.get(&key).is_none_or(|old| excess(old) < excess(&cut))
            {
                worst.insert(key, cut);
            }
        });
        let mut worst: Vec<Cut> = worst.into_values().collect();
        worst.sort_by(|a, b| excess(b).total_cmp(&excess(a)));
        for cut in worst {
            let [low, high] =
                cut.walls.map(|wall| wall.map_or("the outline".into(), |id| format!("'{}'", self.name(id))));
            let place = if cut.is_module { low } else { format!("the channel between {low} and {high}") };
            let (x, y) = cut.rect.center();
            let [x, y, room, load] = [x, y, cut.capacity(), cut.load].map(shown);
            let buses = self.buses(cut.routes.iter().copied());
            let message = format!("{place} is {room} wide at ({x}, {y}), and needs {load} for {buses}");
            let module = cut.walls[0].or(cut.walls[1]).unwrap_or(self.wired.ends(cut.routes[0])[0]);
            self.report(ViolationKind::TooFull, module, cut.walls[1], message);
        }
    }

    /// No two pins share a stretch.
    fn check_sides(&mut self) {
        let mut pins: Vec<BusPin> = self.ends.iter().chain(&self.passes).copied().collect();
        let side = |pin: &BusPin| (pin.module, pin.stretch.part, pin.stretch.side as usize);
        pins.sort_by(|a, b| side(a).cmp(&side(b)).then(a.stretch.span[0].total_cmp(&b.stretch.span[0])));
        for row in pins.chunk_by(|a, b| side(a) == side(b)) {
            let clashes = row
                .windows(2)
                .filter(|pair| pair[0].stretch.span[1] > pair[1].stretch.span[0] + self.wired.slack);
            let routes: Vec<usize> = clashes.flatten().map(|pin| pin.route).collect();
            if !routes.is_empty() {
                let (side, name) = (row[0].stretch.side.name(), self.name(row[0].module));
                let message = format!("pins overlap on the {side} side of '{name}': {}", self.buses(routes));
                self.report(ViolationKind::TooFull, row[0].module, None, message);
            }
        }
    }

    /// How full the sides of a module are.
    fn fullness(&self, id: ModuleId) -> Option<String> {
        let Wired { rules, placements, .. } = *self.wired;
        let length = |stretch: &Stretch| stretch.span[1] - stretch.span[0];
        let pins = || self.ends.iter().chain(&self.passes).filter(|pin| pin.module == id);
        pins().next()?;
        let room: f64 = rules.pin_rim(id, &placements[id.index()]).iter().map(length).sum();
        let [taken, room] = [pins().map(|pin| length(&pin.stretch)).sum(), room].map(shown);
        let sides = rules.design.modules()[id.index()].pin_sides.names();
        let buses = self.buses(pins().map(|pin| pin.route));
        Some(format!(
            ". Of {room} on the sides of '{}' ({sides}), {taken} are taken by {buses}",
            self.name(id)
        ))
    }

    /// Each leg has as many wires in its routes as its bus has.
    fn check_wires(&mut self) {
        let design = self.wired.rules.design;
        let mut routed: BTreeMap<(NetId, ModuleId), u64> = BTreeMap::new();
        self.wired
            .routes
            .iter()
            .for_each(|route| *routed.entry((route.net, route.to)).or_default() += u64::from(route.wires));
        for (net, id) in design.nets().zip((0..).map(NetId)) {
            for [from, to] in net.legs().map(|ends| ends.map(|end| end.module)) {
                let count = routed.get(&(id, to)).copied().unwrap_or(0);
                if count != u64::from(net.wires) {
                    let sides: String = [from, to].into_iter().filter_map(|end| self.fullness(end)).collect();
                    let (bus, name) = (design.describe_net(id), self.name(to));
                    let message =
                        format!("{bus} has routes for {count} of its {} wires to '{name}'{sides}", net.wires);
                    self.report(ViolationKind::Unrouted, from, Some(to), message);
                }
            }
        }
    }

    /// The stretches of one end of a leg as they would be on a module that is placed so, joined where they
    /// meet.
    fn stretches(&self, (net, to, on): LegEnd, like: ModuleId) -> Vec<Stretch> {
        let Wired { placements, routes, slack, .. } = *self.wired;
        let is_own =
            |pin: &&BusPin| pin.module == on && (routes[pin.route].net, routes[pin.route].to) == (net, to);
        let carried = |pin: &BusPin| pin.stretch.carried(&placements[on.index()], &placements[like.index()]);
        let mut all: Vec<Stretch> = self.ends.iter().filter(is_own).map(carried).collect();
        all.sort_by(|a, b| {
            (a.part, a.side as usize).cmp(&(b.part, b.side as usize)).then(a.span[0].total_cmp(&b.span[0]))
        });
        all.dedup_by(|next, kept| {
            let meets = (next.part, next.side) == (kept.part, kept.side)
                && next.span[0] <= kept.span[1] + 2.0 * slack;
            kept.span[1] = if meets { next.span[1] } else { kept.span[1] };
            meets
        });
        all
    }

    fn check_copies(&mut self) {
        let masters = self.wired.rules.masters();
        let passed: BTreeSet<ModuleId> = self.passes.iter().map(|pin| pin.module).collect();
        for id in passed.into_iter().filter(|id| masters.contains_key(id)) {
            let message = format!("'{}' is a copy, so no bus may pass through it", self.name(id));
            self.report(ViolationKind::WrongRoute, id, None, message);
        }
        let slack = 4.0 * self.wired.slack;
        let is_like = |(a, b): (&Stretch, &Stretch)| {
            (a.part, a.side) == (b.part, b.side)
                && (0..2).all(|end| (a.span[end] - b.span[end]).abs() <= slack)
        };
        for ends in self.wired.rules.shared_ends() {
            let first = ends[0].2;
            let due = self.stretches(ends[0], first);
            for &end @ (net, _, on) in &ends[1..] {
                let own = self.stretches(end, first);
                if own.len() != due.len() || !own.iter().zip(&due).all(is_like) {
                    let (bus, [name, original]) =
                        (self.wired.rules.design.describe_net(net), [on, first].map(|id| self.name(id)));
                    let message =
                        format!("the pins of {bus} on '{name}' are not where its copy '{original}' has them");
                    self.report(ViolationKind::WrongPin, on, Some(first), message);
                }
            }
        }
    }
}
