//! What the routes of a placed design amount to: pins on the modules, and loads on the cuts between them.

use std::collections::{BTreeMap, btree_map::Entry};

use super::geometry::{Placement, Rect};
use super::module::ModuleId;
use super::pins::Stretch;
use super::route::Route;
use super::rule::Rules;
use super::sides::Line;

/// A straight piece of a route.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub route: usize,
    /// It runs along this axis over `span`, at `level` on the other.
    pub axis: usize,
    pub span: [f64; 2],
    pub level: f64,
}

/// The stretch that a route takes of a module's outline.
#[derive(Clone, Copy)]
pub(crate) struct BusPin {
    pub route: usize,
    pub module: ModuleId,
    pub stretch: Stretch,
}

/// A channel or a module, over a length in which the same routes run along it.
pub(crate) struct Cut {
    /// The axis along which they run.
    pub axis: usize,
    pub rect: Rect,
    /// What is at its two sides; `None` is the outline. A module has itself there.
    pub walls: [Option<ModuleId>; 2],
    pub is_module: bool,
    pub routes: Vec<usize>,
    /// Their widths together.
    pub load: f64,
}

pub(crate) struct Wired<'a> {
    pub rules: Rules<'a>,
    pub placements: &'a [Placement],
    pub routes: &'a [Route],
    pub pitch: f64,
    /// Lengths that differ by no more are equal.
    pub slack: f64,
}

fn spans(rect: &Rect) -> [[f64; 2]; 2] {
    [[rect.x, rect.right()], [rect.y, rect.top()]]
}

impl Cut {
    pub fn capacity(&self) -> f64 {
        self.rect.size()[1 - self.axis]
    }
}

impl Wired<'_> {
    pub fn width(&self, route: usize) -> f64 {
        f64::from(self.routes[route].wires) * self.pitch
    }

    /// The modules at its first and its last point.
    pub fn ends(&self, route: usize) -> [ModuleId; 2] {
        let Route { net, to, .. } = self.routes[route];
        [self.rules.design.net(net).map_or(to, |net| net.pins[0].module), to]
    }

    /// A slanted step counts along its longer side.
    pub fn steps(&self, route: usize) -> impl Iterator<Item = Step> {
        self.routes[route].points.windows(2).filter(|ends| ends[0] != ends[1]).map(move |ends| {
            let [from, to] = [ends[0], ends[1]].map(<[f64; 2]>::from);
            let axis = usize::from((to[1] - from[1]).abs() > (to[0] - from[0]).abs());
            Step {
                route,
                axis,
                span: [from[axis].min(to[axis]), from[axis].max(to[axis])],
                level: from[1 - axis],
            }
        })
    }

    /// The rectangles of all modules.
    pub fn solids(&self) -> Vec<(ModuleId, Rect)> {
        let of = |id: ModuleId| {
            self.rules.bodies(id, &self.placements[id.index()]).into_iter().map(move |rect| (id, rect))
        };
        self.rules.solids().flat_map(of).collect()
    }

    /// The stretch of a route's width around a point of a module's outline, if one of `sides` holds it whole.
    pub fn pin_at(
        &self,
        route: usize,
        module: ModuleId,
        sides: &[Stretch],
        point: (f64, f64),
    ) -> Option<BusPin> {
        let half = self.width(route) / 2.0;
        sides.iter().find_map(|side| {
            let [across, along] = if side.side.axis() == 0 { [point.0, point.1] } else { [point.1, point.0] };
            let is_on = (across - side.level).abs() <= self.slack
                && along - half >= side.span[0] - self.slack
                && along + half <= side.span[1] + self.slack;
            is_on.then_some(BusPin {
                route,
                module,
                stretch: Stretch { span: [along - half, along + half], ..*side },
            })
        })
    }

    /// How far a step runs inside a rectangle.
    pub fn inside(&self, step: &Step, rect: &Rect) -> Option<f64> {
        let [[from, to], [low, high]] = [step.axis, 1 - step.axis].map(|k| spans(rect)[k]);
        let length = step.span[1].min(to) - step.span[0].max(from);
        (step.level > low + self.slack && step.level < high - self.slack && length > self.slack)
            .then_some(length)
    }

    /// What soft modules need for the routes through them.
    pub fn feedthrough_area(&self) -> f64 {
        let share = |id: ModuleId| self.rules.design.modules()[id.index()].feedthrough;
        let open: Vec<(f64, Rect)> =
            self.solids().into_iter().filter_map(|(id, rect)| Some((share(id)?, rect))).collect();
        let area = |step: Step| -> f64 {
            open.iter()
                .filter_map(|(share, rect)| Some(share * self.inside(&step, rect)? * self.width(step.route)))
                .sum()
        };
        (0..self.routes.len()).flat_map(|route| self.steps(route)).map(area).fold(0.0, |sum, area| sum + area)
    }

    /// The sides of a rectangle that a step inside it crosses, with the points where it does.
    pub fn crossings(&self, step: &Step, rect: &Rect) -> impl Iterator<Item = (Line, (f64, f64))> {
        let sides = [step.axis, step.axis + 2].map(|side| Line::SIDES[side]);
        let reached = step.span[0] - self.slack..=step.span[1] + self.slack;
        let Step { axis, level, .. } = *step;
        let crossed = sides.into_iter().zip(spans(rect)[axis]).filter(move |(_, at)| reached.contains(at));
        crossed.map(move |(side, at)| (side, if axis == 0 { (at, level) } else { (level, at) }))
    }

    /// The cuts between each two walls as one, with all its routes and the greatest load.
    pub fn channels(&self) -> Vec<Cut> {
        let mut channels: BTreeMap<_, Cut> = BTreeMap::new();
        self.each_cut(|cut| {
            let span = spans(&cut.rect)[1 - cut.axis].map(f64::to_bits);
            match channels.entry((cut.axis, cut.walls, span)) {
                _ if cut.is_module => {}
                Entry::Vacant(entry) => _ = entry.insert(cut),
                Entry::Occupied(mut entry) => {
                    let all = entry.get_mut();
                    all.rect = all.rect.union(cut.rect);
                    all.load = all.load.max(cut.load);
                    all.routes.extend(cut.routes);
                    all.routes.sort_unstable();
                    all.routes.dedup();
                }
            }
        });
        channels.into_values().collect()
    }

    /// Calls `visit` with each cut that routes run along.
    pub fn each_cut(&self, mut visit: impl FnMut(Cut)) {
        let solids = self.solids();
        let outline = spans(&self.rules.design.outline());
        for axis in 0..2 {
            let all = (0..self.routes.len()).flat_map(|route| self.steps(route));
            let mut steps: Vec<Step> = all.filter(|step| step.axis == axis).collect();
            steps.sort_by(|a, b| b.span[0].total_cmp(&a.span[0]));
            let edges = solids.iter().flat_map(|(_, rect)| spans(rect)[axis]);
            let mut stops: Vec<f64> = edges.chain(steps.iter().flat_map(|step| step.span)).collect();
            stops.sort_by(f64::total_cmp);
            let mut waiting: Vec<&(ModuleId, Rect)> = solids.iter().collect();
            waiting.sort_by(|a, b| spans(&b.1)[axis][0].total_cmp(&spans(&a.1)[axis][0]));
            let mut open_steps: Vec<Step> = Vec::new();
            let mut open_solids: Vec<(ModuleId, [[f64; 2]; 2])> = Vec::new();
            for slab in stops.windows(2).filter(|slab| slab[1] - slab[0] > 4.0 * self.slack) {
                let at = (slab[0] + slab[1]) / 2.0;
                while let Some(step) = steps.pop_if(|step| step.span[0] < at) {
                    open_steps.insert(open_steps.partition_point(|other| other.level < step.level), step);
                }
                while let Some(&(id, rect)) = waiting.pop_if(|(_, rect)| spans(rect)[axis][0] < at) {
                    let place = open_solids
                        .partition_point(|(_, other)| other[1 - axis][0] < spans(&rect)[1 - axis][0]);
                    open_solids.insert(place, (id, spans(&rect)));
                }
                open_steps.retain(|step| step.span[1] > at);
                open_solids.retain(|(_, solid)| solid[axis][1] > at);
                let mut cut = |[low, high]: [f64; 2], walls: [Option<ModuleId>; 2], is_module: bool| {
                    let margin = if is_module { -self.slack } else { self.slack };
                    let first = open_steps.partition_point(|step| step.level < low - margin);
                    let within = open_steps[first..].iter().take_while(|step| step.level <= high + margin);
                    let routes: Vec<usize> = within.map(|step| step.route).collect();
                    if !routes.is_empty() {
                        let [along, across] = [slab[1] - slab[0], (high - low).max(0.0)];
                        let rect =
                            [Rect::new(slab[0], low, along, across), Rect::new(low, slab[0], across, along)]
                                [axis];
                        let load = routes.iter().map(|&route| self.width(route)).sum();
                        visit(Cut { axis, rect, walls, is_module, routes, load });
                    }
                };
                let (mut from, mut below) = (outline[1 - axis][0], None);
                for &(id, solid) in &open_solids {
                    let [low, high] = solid[1 - axis];
                    if low >= from - self.slack {
                        cut([from, low], [below, Some(id)], false);
                    }
                    cut([low, high], [Some(id); 2], true);
                    if high > from {
                        (from, below) = (high, Some(id));
                    }
                }
                cut([from, outline[1 - axis][1]], [below, None], false);
            }
        }
    }
}
