//! The cheapest way for a route of one width, by A* from gate to gate.
//!
//! A gate is a side of a cell. A label has the range of places in its gate that all cost the same, so that a
//! route stays free to line up with pins that it meets later.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::floor::{Floor, Next, opposite, span, unshrunk};
use super::loads::{EXACT, Span, common, nearest};
use super::path::{Path, Region, Run, Usage};
use super::sides::{LegEnd, Sides};
use crate::model::Line;
use crate::solver::geometry::{Bounds, per_axis};

/// Costs that differ by less are the same, so that rounding errors choose no route.
const SAME_COST: f64 = 1e-7;
/// The labels that one gate may have.
const MOST_LABELS: u8 = 4;
/// Routes that pass a module leave its own this many times their width of its sides.
const SIDE_ROOM: f64 = 3.0;
const NONE: u32 = u32::MAX;

/// What a length of one wire costs beyond itself.
pub(super) struct Prices<'a> {
    pub in_channel: f64,
    /// By solid; `None` if it is closed.
    pub in_solid: &'a [Option<f64>],
    /// For overflow: by the length, and once for each time that it begins.
    pub overflow: [f64; 2],
    /// Whether overflow is out of the question.
    pub is_strict: bool,
    /// By strip: the factor on that.
    pub stiffness: &'a [f64],
    /// By solid: the area that routes may take before they overflow it.
    pub rooms: &'a [f64],
}

/// Where a route starts or ends.
#[derive(Clone, Copy)]
pub(super) enum Terminal {
    Host { host: usize, end: LegEnd, hull: Bounds },
    Point { cell: u32, point: [f64; 2] },
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// Coming in by this side.
    Entering(Region, Line),
    /// At the terminal point in a cell.
    Within(u32),
}

#[derive(Clone, Copy)]
struct Label {
    place: Place,
    range: Span,
    cost: f64,
    toll: f64,
    overflows: bool,
    /// Whether its range suits the pins of the solid straight ahead.
    is_aimed: bool,
    is_goal: bool,
    before: u32,
    /// The previous one in its gate.
    rival: u32,
    rank: u8,
}

/// Kept from one search to the next.
#[derive(Default)]
pub(super) struct Scratch {
    labels: Vec<Label>,
    queue: BinaryHeap<Reverse<(u64, u32)>>,
    /// By gate: its latest label.
    latest: Vec<u32>,
    touched: Vec<usize>,
    ranges: Vec<Span>,
}

pub(super) struct Search<'a> {
    pub floor: &'a Floor,
    pub sides: &'a Sides<'a>,
    pub usage: &'a Usage<'a>,
    pub prices: &'a Prices<'a>,
    pub terminals: [Terminal; 2],
    pub width: f64,
    pub scratch: &'a mut Scratch,
}

fn point(axis: usize, on_axis: f64, across: f64) -> [f64; 2] {
    per_axis(|k| if k == axis { on_axis } else { across })
}

impl Search<'_> {
    fn bounds(&self, region: Region) -> &Bounds {
        match region {
            Region::Cell(cell) => &self.floor.cells[cell as usize].bounds,
            Region::Solid(solid) => &self.floor.solids[solid as usize].bounds,
        }
    }

    fn edge(&self, region: Region, side: Line) -> f64 {
        span(self.bounds(region), side.axis())[side as usize / 2]
    }

    /// The end of the leg that a solid is at, if any.
    fn end_at(&self, solid: u32, terminal: usize) -> Option<LegEnd> {
        match self.terminals[terminal] {
            Terminal::Host { host, end, .. } if self.floor.solids[solid as usize].host == host => Some(end),
            _ => None,
        }
    }

    fn may_enter(&self, solid: u32) -> bool {
        let is_open = || {
            self.prices.in_solid[solid as usize].is_some()
                && self.sides.spare(self.floor.solids[solid as usize].host) >= SIDE_ROOM * self.width
        };
        self.end_at(solid, 1).is_some() || (self.end_at(solid, 0).is_none() && is_open())
    }

    /// Where the middle of the route may cross a side of a solid, to or from a cell.
    fn crossings(&self, solid: u32, side: Line, cell: u32) -> impl Iterator<Item = Span> {
        let half = self.width / 2.0;
        let inset = move |[low, high]: Span| [low + half, high - half];
        let gate = self.floor.gate(cell, 1 - side.axis(), self.width);
        let end = self.end_at(solid, 0).or(self.end_at(solid, 1));
        let usable = self.sides.usable(4 * solid as usize + side as usize, end, self.width);
        usable.filter_map(move |free| common(inset(free), gate?))
    }

    /// The runs from one point of a region to another. They leave along the axis `first`, and arrive along
    /// `last`.
    fn runs(
        &self,
        region: Region,
        [from, to]: [[f64; 2]; 2],
        [first, last]: [usize; 2],
    ) -> ([[f64; 2]; 2], [Run; 3]) {
        let middle = if first == last { (from[first] + to[first]) / 2.0 } else { to[first] };
        let bends = [point(first, middle, from[1 - first]), point(first, middle, to[1 - first])];
        let run = |axis: usize, a: f64, b: f64| Run { region, axis, span: [a.min(b), a.max(b)] };
        let ends = if first == last && from[1 - first] == to[1 - first] { to[first] } else { middle };
        (
            bends,
            [
                run(first, from[first], ends),
                run(1 - first, from[1 - first], to[1 - first]),
                run(first, ends, to[first]),
            ],
        )
    }

    /// The label that goes on from another by some runs.
    fn extended(&self, before: u32, runs: &[Run; 3]) -> Label {
        let mut label = Label { before, is_goal: false, ..self.scratch.labels[before as usize] };
        for run in runs.iter().filter(|run| run.span[1] - run.span[0] > EXACT) {
            let length = run.span[1] - run.span[0];
            let mut share = (self.usage.excess(*run, self.width) / self.width).min(1.0);
            let (price, stiffness) = match run.region {
                Region::Cell(_) => {
                    (self.prices.in_channel, self.prices.stiffness[self.usage.lane(run.region, run.axis).0])
                }
                Region::Solid(solid) => {
                    let solid = solid as usize;
                    let taken = self.usage.areas[solid] + self.width * length;
                    share = if taken > self.prices.rooms[solid] { 1.0 } else { share };
                    (self.prices.in_solid[solid].unwrap_or(0.0), 1.0)
                }
            };
            let [by_length, at_first] = self.prices.overflow;
            // Even a little overflow needs a wall to move.
            let weight = if share > 0.0 { stiffness * (1.0 + share) / 2.0 } else { 0.0 };
            let toll = weight * (by_length * length + if label.overflows { 0.0 } else { at_first });
            label.cost += length * (1.0 + price) + toll;
            label.toll += toll;
            label.overflows = share > 0.0;
        }
        label
    }

    fn push(&mut self, mut label: Label) {
        if self.prices.is_strict && label.toll > 0.0 {
            return;
        }
        let (gate, here) = match label.place {
            Place::Entering(region, side) => {
                let number = match region {
                    Region::Cell(cell) => cell as usize,
                    Region::Solid(solid) => self.floor.cells.len() + solid as usize,
                };
                let level = [self.edge(region, side); 2];
                (
                    Some(4 * number + side as usize),
                    per_axis(|k| if k == side.axis() { level } else { label.range }),
                )
            }
            Place::Within(_) => (None, [[0.0; 2]; 2]),
        };
        let goal = match self.terminals[1] {
            Terminal::Host { hull, .. } => hull,
            Terminal::Point { point, .. } => Bounds::around(point, [0.0; 2]),
        };
        let Scratch { labels, queue, latest, touched, .. } = &mut *self.scratch;
        let mut least = label.cost;
        if let Some(gate) = gate.filter(|_| !label.is_goal) {
            let mut rivals = std::iter::successors(labels.get(latest[gate] as usize), |rival| {
                labels.get(rival.rival as usize)
            });
            let is_better = |rival: &Label| {
                let way = (rival.range[0] - label.range[0]).max(label.range[1] - rival.range[1]).max(0.0);
                rival.cost + way <= label.cost + SAME_COST && (way <= EXACT || !label.is_aimed)
                    || (rival.rank >= MOST_LABELS && rival.cost <= label.cost + SAME_COST)
            };
            if rivals.any(is_better) {
                return;
            }
            label.rival = std::mem::replace(&mut latest[gate], labels.len() as u32);
            // A solid has one gate for a whole side, and room for more.
            let step = u8::from(matches!(label.place, Place::Entering(Region::Cell(_), _)));
            label.rank = labels.get(label.rival as usize).map_or(0, |rival| rival.rank).saturating_add(step);
            touched.push(gate);
            least += (0..2).map(|k| nearest(here[k], span(&goal, k)).0).sum::<f64>();
        }
        // Of equals the latest goes first, which is the furthest on its way.
        queue.push(Reverse(((least / SAME_COST).round() as u64, !(labels.len() as u32))));
        labels.push(label);
    }

    /// The region of a label, the point that it leaves from for a place in the next gate, and its axis.
    fn departure(&self, label: &Label, toward: [f64; 2]) -> (Region, [f64; 2], Option<usize>) {
        match (label.place, self.terminals[0]) {
            (Place::Entering(region, side), _) => {
                let k = side.axis();
                (
                    region,
                    point(k, self.edge(region, side), toward[1 - k].clamp(label.range[0], label.range[1])),
                    Some(k),
                )
            }
            (Place::Within(cell), Terminal::Point { point, .. }) => (Region::Cell(cell), point, None),
            (Place::Within(_), _) => unreachable!("only a point is within a cell"),
        }
    }

    /// Goes on from a label through a side of its region, within `allowed`, and into the next region.
    fn leave(&mut self, from: u32, side: Line, allowed: Span, next: Region, is_aimed: bool) {
        let label = self.scratch.labels[from as usize];
        let k = side.axis();
        let (region, start, axis) = self.departure(&label, [0.0; 2]);
        let range = nearest(if axis == Some(k) { label.range } else { [start[1 - k]; 2] }, allowed).1;
        let to = point(k, self.edge(region, side), range[0]);
        let (_, start, _) = self.departure(&label, to);
        let extended = self.extended(from, &self.runs(region, [start, to], [axis.unwrap_or(1 - k), k]).1);
        let is_goal = matches!(next, Region::Solid(solid) if self.end_at(solid, 1).is_some());
        self.push(Label {
            place: Place::Entering(next, opposite(side)),
            range,
            is_aimed,
            is_goal,
            ..extended
        });
    }

    /// The ranges in which a route can leave a solid for a cell. Those that suit the solid ahead are marked.
    fn exits(&self, solid: u32, side: Line, cell: u32, mut visit: impl FnMut(Span, bool)) {
        let strip = &self.floor.strips[self.floor.cells[cell as usize].strips[1 - side.axis()] as usize];
        let ahead = strip.walls[side as usize / 2].filter(|&ahead| self.may_enter(ahead));
        for range in self.crossings(solid, side, cell) {
            visit(range, false);
            for theirs in ahead.into_iter().flat_map(|ahead| self.crossings(ahead, opposite(side), cell)) {
                common(range, theirs)
                    .filter(|&both| both != range)
                    .into_iter()
                    .for_each(|both| visit(both, true));
            }
        }
    }

    fn all_exits(&self, solid: u32) -> Vec<(Line, u32, Span, bool)> {
        let mut all = Vec::new();
        for side in Line::SIDES {
            for &cell in &self.floor.solids[solid as usize].cells[side as usize] {
                self.exits(solid, side, cell, |range, is_aimed| all.push((side, cell, range, is_aimed)));
            }
        }
        all
    }

    fn expand(&mut self, from: u32) {
        let label = self.scratch.labels[from as usize];
        let entry = if let Place::Entering(_, side) = label.place { Some(side) } else { None };
        let cell = match self.departure(&label, [0.0; 2]).0 {
            Region::Cell(cell) => cell,
            Region::Solid(solid) => {
                for (side, cell, range, is_aimed) in
                    self.all_exits(solid).into_iter().filter(|exit| Some(exit.0) != entry)
                {
                    self.leave(from, side, range, Region::Cell(cell), is_aimed);
                }
                return;
            }
        };
        if let Terminal::Point { cell: goal, point } = self.terminals[1]
            && goal == cell
        {
            let (region, start, axis) = self.departure(&label, point);
            let first = axis.unwrap_or(0);
            let extended = self.extended(from, &self.runs(region, [start, point], [first, 1 - first]).1);
            self.push(Label { place: Place::Within(cell), is_goal: true, ..extended });
        }
        let own = &self.floor.cells[cell as usize];
        for side in Line::SIDES.into_iter().filter(|&side| Some(side) != entry) {
            let is_aimed = label.is_aimed && entry == Some(opposite(side));
            match own.next[side as usize] {
                Next::Cell(next) => {
                    self.leave(from, side, span(&own.bounds, 1 - side.axis()), Region::Cell(next), is_aimed)
                }
                Next::Solid(solid) if self.may_enter(solid) => {
                    let mut ranges = std::mem::take(&mut self.scratch.ranges);
                    ranges.extend(self.crossings(solid, opposite(side), cell));
                    ranges
                        .drain(..)
                        .for_each(|range| self.leave(from, side, range, Region::Solid(solid), false));
                    self.scratch.ranges = ranges;
                }
                _ => {}
            }
        }
    }

    fn start(&mut self) {
        let Scratch { labels, queue, latest, touched, .. } = &mut *self.scratch;
        labels.clear();
        queue.clear();
        touched.drain(..).for_each(|gate| latest[gate] = NONE);
        latest.resize(4 * (self.floor.cells.len() + self.floor.solids.len()), NONE);
        let first = |place: Place, range: Span, is_aimed: bool| Label {
            place,
            range,
            cost: 0.0,
            toll: 0.0,
            overflows: false,
            is_aimed,
            is_goal: false,
            before: NONE,
            rival: NONE,
            rank: 0,
        };
        match self.terminals[0] {
            Terminal::Point { cell, .. } => self.push(first(Place::Within(cell), [0.0; 2], false)),
            Terminal::Host { host, .. } => {
                for solid in self.sides.solids(host) {
                    for (side, cell, range, is_aimed) in self.all_exits(solid as u32) {
                        self.push(first(
                            Place::Entering(Region::Cell(cell), opposite(side)),
                            range,
                            is_aimed,
                        ));
                    }
                }
            }
        }
    }

    /// Follows the labels back from the goal.
    fn path(&self, goal: &Label) -> Path {
        let mut path = Path { cost: goal.cost, toll: goal.toll, ..Path::default() };
        let (mut to, mut last) = match (goal.place, self.terminals[1]) {
            (Place::Within(_), Terminal::Point { point, .. }) => (point, None),
            _ => {
                let (_, at, axis) = self.departure(goal, [f64::MIN; 2]);
                (at, axis)
            }
        };
        let mut label = goal;
        loop {
            if let Place::Entering(region, side) = label.place {
                // A pin is where a cell and a solid meet, and on that solid's very edge.
                let met = match region {
                    Region::Solid(solid) => Some((solid, side)),
                    Region::Cell(cell) => match self.floor.cells[cell as usize].next[side as usize] {
                        Next::Solid(solid) => Some((solid, opposite(side))),
                        _ => None,
                    },
                };
                if let Some((solid, side)) = met {
                    let end = self.end_at(solid, 0).or(self.end_at(solid, 1));
                    path.pins.push((4 * solid as usize + side as usize, end, to[1 - side.axis()]));
                    to[side.axis()] = self.edge(Region::Solid(solid), side);
                }
            }
            path.points.push(to);
            let Some(before) = self.scratch.labels.get(label.before as usize) else { break };
            let (region, from, first) = self.departure(before, to);
            let axes = match (first, last) {
                (Some(first), last) => [first, last.unwrap_or(1 - first)],
                (None, last) => [1 - last.unwrap_or(1), last.unwrap_or(1)],
            };
            let (bends, runs) = self.runs(region, [from, to], axes);
            path.points.extend([bends[1], bends[0]]);
            path.runs.extend(runs.into_iter().filter(|run| run.span[1] - run.span[0] > EXACT));
            (label, to, last) = (before, from, first);
        }
        path.points.reverse();
        path.points.iter_mut().for_each(|point| *point = point.map(unshrunk));
        path
    }

    pub fn run(mut self) -> Option<Path> {
        self.start();
        while let Some(Reverse((_, number))) = self.scratch.queue.pop() {
            let label = self.scratch.labels[!number as usize];
            if label.is_goal {
                return Some(self.path(&label));
            }
            self.expand(!number);
        }
        None
    }
}
