//! Routes all legs one after the other, and then again those that overflow.

use super::floor::{Floor, Solid, Strip, span};
use super::loads::{EXACT, nearest};
use super::path::{Path, Region, Usage};
use super::search::{Prices, Scratch, Search, Terminal};
use super::sides::Sides;
use crate::base::error::Result;
use crate::model::{Edges, Line};
use crate::solver::context::Context;
use crate::solver::geometry::{Bounds, Pose, per_axis};
use crate::solver::problem::{Buses, Host, Needs, Wall};

/// The share of a channel's area that it is charged for. The rest would be whitespace anyway.
const CHANNEL_SHARE: f64 = 0.6;
/// What overflow costs at first: by its length, and in mean sides for each time. It is what widening will
/// cost.
const OVERFLOW: [f64; 2] = [0.5, 0.4];
/// The factor on that in a channel that cannot be widened.
const RIGID: f64 = 30.0;
/// Passes over the routes that overflow, and how many may find no other way before the rest is left.
const MENDS: usize = 2;
const MOST_FAILURES: usize = 4;
/// A route that is wider than this many mean sides splits if the half gains this share of its width.
const WIDE: f64 = 0.04;
const SPLIT_GAIN: f64 = 0.6;
/// For a cheaper way, wires split into no more routes than this, and none narrower than this many mean sides.
const MOST_STRANDS: u32 = 8;
const NARROW: f64 = 0.005;
/// How much a module grows whose sides are too full, as a share of its area.
const CROWDED: f64 = 0.15;

/// Some wires of a leg, and their middle line.
pub(crate) struct Strand {
    pub leg: usize,
    pub wires: u32,
    pub points: Vec<[f64; 2]>,
}

pub(crate) struct Routing {
    pub strands: Vec<Strand>,
    /// Weighted, as the objective is.
    pub length: f64,
    /// The area that is lacking; zero if all routes are legal.
    pub overflow: f64,
    pub needs: Needs,
}

struct Laid {
    leg: usize,
    wires: u32,
    path: Path,
}

struct Router<'a> {
    buses: &'a Buses,
    floor: &'a Floor,
    bodies: &'a [Pose],
    outline: &'a Bounds,
    side: f64,
    sides: Sides<'a>,
    usage: Usage<'a>,
    /// By solid: the price of passing, and the area of routes that it has room for now and if it may grow.
    in_solid: Vec<Option<f64>>,
    rooms: [Vec<f64>; 2],
    stiffness: Vec<f64>,
    scratch: Scratch,
    laid: Vec<Laid>,
    /// By leg: the wires that have found no way.
    stranded: Vec<u32>,
}

fn can_grow(host: &Host) -> bool {
    host.member.block().is_some()
}

/// Whether constraints hold the two walls of a strip together.
fn is_rigid(walls: [Option<&Host>; 2], across: usize) -> bool {
    match walls {
        _ if walls.iter().flatten().all(|host| host.member.block().is_none()) => true,
        [Some(low), Some(high)] => {
            std::ptr::eq(low, high) || low.joints.iter().any(|joint| high.joints.contains(joint))
        }
        [None, Some(host)] => host.walls.contains(Edges::of(Line::SIDES[across])),
        [Some(host), None] => host.walls.contains(Edges::of(Line::SIDES[across + 2])),
        [None, None] => true,
    }
}

/// The points without those on the way between their neighbours.
fn corners(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut corners: Vec<[f64; 2]> = Vec::new();
    for &point in points {
        while let [.., before, last] = corners[..]
            && (0..2).any(|k| before[k] == last[k] && last[k] == point[k])
        {
            corners.pop();
        }
        if corners.last() != Some(&point) {
            corners.push(point);
        }
    }
    corners
}

impl Router<'_> {
    fn terminal(&self, leg: usize, at: usize) -> Terminal {
        let host = self.buses.legs[leg].ends[at].host;
        if !self.buses.hosts[host].is_pad() {
            return Terminal::Host { host, end: (leg, at), hull: self.bodies[host].bounds() };
        }
        let wanted =
            per_axis(|k| self.bodies[host].center[k].clamp(self.outline.low[k], self.outline.high[k]));
        let near = |bounds: &Bounds| per_axis(|k| nearest([wanted[k]; 2], span(bounds, k)));
        let way = |cell: &usize| {
            near(&self.floor.cells[*cell].bounds).iter().map(|each| each.0).sum::<f64>().to_bits()
        };
        let cell = (0..self.floor.cells.len()).min_by_key(way).unwrap_or(0);
        let bounds = &self.floor.cells[cell].bounds;
        Terminal::Point {
            cell: cell as u32,
            point: per_axis(|k| wanted[k].clamp(bounds.low[k], bounds.high[k])),
        }
    }

    fn width(&self, wires: u32) -> f64 {
        f64::from(wires) * self.buses.pitch
    }

    fn search(&mut self, terminals: [Terminal; 2], wires: u32, is_strict: bool) -> Option<Path> {
        let prices = &Prices {
            in_channel: CHANNEL_SHARE * self.buses.area_price,
            in_solid: &self.in_solid,
            overflow: [OVERFLOW[0], OVERFLOW[1] * self.side],
            is_strict,
            stiffness: &self.stiffness,
            rooms: &self.rooms[usize::from(!is_strict)],
        };
        let width = self.width(wires);
        let Self { floor, sides, usage, scratch, .. } = self;
        Search { floor, sides, usage, prices, terminals, width, scratch }.run()
    }

    /// Fails if the path meets one side twice in the same place.
    fn lay(&mut self, laid: Laid) -> bool {
        let half = self.width(laid.wires) / 2.0;
        let pins = &laid.path.pins;
        let taken = pins
            .iter()
            .take_while(|&&(face, end, at)| self.sides.take(face, end, [at - half, at + half]))
            .count();
        if taken < pins.len() {
            pins[..taken]
                .iter()
                .for_each(|&(face, end, at)| self.sides.give_back(face, end, [at - half, at + half]));
            return false;
        }
        self.usage.add(&laid.path, 2.0 * half);
        self.laid.push(laid);
        true
    }

    fn lift(&mut self, Laid { wires, path, .. }: &Laid) {
        let half = self.width(*wires) / 2.0;
        path.pins.iter().for_each(|&(face, end, at)| self.sides.give_back(face, end, [at - half, at + half]));
        self.usage.add(path, -2.0 * half);
    }

    /// The path of as many of `wires` as should go together. They are fewer than `fewest` only for want of
    /// any way.
    fn strand(
        &mut self,
        terminals: [Terminal; 2],
        mut wires: u32,
        fewest: u32,
        is_strict: bool,
    ) -> Option<(u32, Path)> {
        let mut best: Option<(u32, Path)> = None;
        loop {
            let path = self.search(terminals, wires, is_strict);
            let is_better = |path: &Path| {
                best.as_ref().is_none_or(|(count, wider)| {
                    path.toll == 0.0 && path.cost < wider.cost - SPLIT_GAIN * self.width(*count)
                })
            };
            let has_gained = path.filter(is_better).map(|path| best = Some((wires, path))).is_some();
            let may_gain = best.as_ref().is_none_or(|(_, path)| {
                let is_wide =
                    self.width(wires) > WIDE * self.side && path.cost > SPLIT_GAIN * self.width(wires);
                wires / 2 >= fewest && (path.toll > 0.0 || (is_wide && has_gained))
            });
            if wires == 1 || !may_gain || (is_strict && wires / 2 < fewest) {
                return best;
            }
            wires = wires.div_ceil(2);
        }
    }

    /// Returns the wires that are left. With `is_strict` none of the others overflow.
    fn route(&mut self, leg: usize, mut wires: u32, is_strict: bool) -> u32 {
        let terminals = [0, 1].map(|at| self.terminal(leg, at));
        let fewest = (wires / MOST_STRANDS).max((NARROW * self.side / self.buses.pitch) as u32).max(1);
        let mut most = wires;
        while wires > 0 {
            let widest = self.sides.widest((leg, 0)).min(self.sides.widest((leg, 1)));
            let fitting =
                Some(wires.min(most).min((widest / self.buses.pitch) as u32)).filter(|&count| count > 0);
            let strand = fitting.and_then(|count| self.strand(terminals, count, fewest, is_strict));
            let Some((count, path)) = strand else { break };
            match self.lay(Laid { leg, wires: count, path }) {
                true => wires -= count,
                false => most = count / 2,
            }
        }
        wires
    }

    fn overflows(&self, path: &Path) -> bool {
        path.runs.iter().any(|run| {
            let lacks_area =
                matches!(run.region, Region::Solid(solid) if self.lacking_area(solid as usize) > 0.0);
            lacks_area || self.usage.excess(*run, 0.0) > 0.0
        })
    }

    fn lacking_area(&self, solid: usize) -> f64 {
        (self.usage.areas[solid] - self.rooms[0][solid] - EXACT * EXACT.sqrt()).max(0.0)
    }

    /// Those that overflow try other ways, the latest first. A way that overflows too is not taken. Returns
    /// whether there is hope for the rest.
    fn mend(&mut self, context: &Context) -> Result<bool> {
        let mut failures = 0;
        for at in (0..self.laid.len()).rev() {
            if failures == MOST_FAILURES {
                return Ok(false);
            } else if !self.overflows(&self.laid[at].path) {
                continue;
            }
            context.check()?;
            let old = self.laid.remove(at);
            self.lift(&old);
            let count = self.laid.len();
            if self.route(old.leg, old.wires, true) > 0 {
                let tried = self.laid.split_off(count);
                tried.iter().for_each(|laid| self.lift(laid));
                let (leg, wires) = (old.leg, old.wires);
                self.stranded[leg] += if self.lay(old) { 0 } else { wires };
                failures += 1;
            }
        }
        Ok(true)
    }

    fn needs(&self) -> Needs {
        let Self { buses, floor, usage, .. } = self;
        let mut needs = Needs { areas: vec![0.0; buses.hosts.len()], ..Needs::default() };
        for (solid, area) in
            floor.solids.iter().zip(&usage.areas).filter(|(_, area)| **area > EXACT * EXACT.sqrt())
        {
            needs.areas[solid.host] += buses.hosts[solid.host].feedthrough.unwrap_or(0.0) * area;
        }
        for (leg, _) in buses.legs.iter().zip(&self.stranded).filter(|(_, wires)| **wires > 0) {
            let fuller = leg
                .ends
                .iter()
                .map(|end| end.host)
                .min_by(|&a, &b| self.sides.spare(a).total_cmp(&self.sides.spare(b)));
            let host = fuller.unwrap_or_default();
            needs.areas[host] = (1.0 + CROWDED) * self.bodies[host].bounds().area() - buses.hosts[host].area;
        }
        for (number, strip) in floor.strips.iter().enumerate() {
            let wall = |wall: Option<u32>| -> Wall {
                wall.map(|solid| (floor.solids[solid as usize].host, floor.solids[solid as usize].part))
            };
            let load = usage.loads[number].peak();
            if load > 0.0 && self.stiffness[number] == 1.0 {
                let width = needs.channels.entry((1 - strip.axis, strip.walls.map(wall))).or_default();
                *width = width.max(load);
            }
        }
        needs
    }

    fn overflow(&self) -> f64 {
        let run = |laid: &Laid| -> f64 {
            let excess = |run: &_| self.usage.excess(*run, 0.0).min(self.width(laid.wires));
            laid.path
                .runs
                .iter()
                .map(|run| excess(run) * (run.span[1] - run.span[0]).max(WIDE * self.side))
                .sum()
        };
        let stranded: f64 = self.stranded.iter().map(|&wires| self.width(wires) * RIGID * self.side).sum();
        let areas: f64 = (0..self.floor.solids.len()).map(|solid| self.lacking_area(solid)).sum();
        self.laid.iter().map(run).sum::<f64>() + stranded + areas
    }
}

/// `bodies` has one for each host, and they do not overlap.
pub(crate) fn route(buses: &Buses, bodies: &[Pose], outline: &Bounds, context: &Context) -> Result<Routing> {
    let mut rectangles = Vec::new();
    for (number, (host, body)) in
        buses.hosts.iter().zip(bodies).enumerate().filter(|(_, (host, _))| !host.is_pad())
    {
        let part = |insets| body.bounds().inset(insets);
        let parts = host.shapes[body.orientation as usize].iter().map(part);
        rectangles.extend(parts.enumerate().map(|(part, bounds)| (number, part, bounds)));
    }
    let floor = &Floor::new(outline, &rectangles);
    let hosts = || floor.solids.iter().map(|solid| (&buses.hosts[solid.host], solid));
    let room = |may_grow: bool| {
        let room = |(host, solid): (&Host, &Solid)| match host.feedthrough {
            Some(share) if share > 0.0 && !(may_grow && can_grow(host)) => {
                (solid.bounds.area() - host.area).max(0.0) / share
            }
            _ => f64::MAX,
        };
        hosts().map(room).collect()
    };
    let stiffness = |strip: &Strip| {
        let walls = strip.walls.map(|wall| wall.map(|solid| &buses.hosts[floor.solids[solid as usize].host]));
        if is_rigid(walls, 1 - strip.axis) { RIGID } else { 1.0 }
    };
    let side =
        rectangles.iter().map(|each| each.2.area().sqrt()).sum::<f64>() / rectangles.len().max(1) as f64;
    let mut router = Router {
        buses,
        floor,
        bodies,
        outline,
        side,
        sides: Sides::new(buses, floor, bodies, outline),
        usage: Usage::new(floor),
        in_solid: hosts().map(|(host, _)| host.feedthrough.map(|share| share * buses.area_price)).collect(),
        rooms: [false, true].map(room),
        stiffness: floor.strips.iter().map(stiffness).collect(),
        scratch: Scratch::default(),
        laid: Vec::new(),
        stranded: vec![0; buses.legs.len()],
    };
    // Short and wide legs have the fewest good ways.
    let urgency = |&number: &usize| {
        let leg = &buses.legs[number];
        let [a, b] = leg.ends.each_ref().map(|end| bodies[end.host].bounds());
        let way: f64 = (0..2).map(|k| (-a.depth(&b, k)).max(0.0)).sum();
        (((way + WIDE * side) / buses.width(leg).sqrt()) as f32).to_bits() >> 8
    };
    let mut order: Vec<usize> = (0..buses.legs.len()).collect();
    order.sort_by_cached_key(urgency);
    for leg in order {
        context.check()?;
        router.stranded[leg] = router.route(leg, buses.legs[leg].wires, false);
    }
    let mut needs = router.needs();
    for _ in 0..MENDS {
        if !router.mend(context)? {
            break;
        }
    }
    let overflow = router.overflow();
    if overflow == 0.0 {
        needs = router.needs();
    }
    let weight = |laid: &Laid| {
        buses.legs[laid.leg].weight * f64::from(laid.wires) / f64::from(buses.legs[laid.leg].wires)
    };
    let length = router.laid.iter().map(|laid| weight(laid) * laid.path.length()).sum();
    router.laid.sort_by_key(|laid| laid.leg);
    let strand = |Laid { leg, wires, path }: Laid| Strand { leg, wires, points: corners(&path.points) };
    Ok(Routing { strands: router.laid.into_iter().map(strand).collect(), length, overflow, needs })
}
