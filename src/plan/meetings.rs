//! Where routes enter and leave modules, and the pieces of them that are on the top level.

use std::collections::BTreeMap;

use crate::check::bus_pins;
use crate::model::{BusPin, ModuleId, Rect, Stretch, Wired, rim};

/// Where a route meets a module, or the outline if `module` is `None`.
#[derive(Clone, Copy)]
pub(super) struct Meeting {
    pub route: usize,
    pub module: Option<ModuleId>,
    pub stretch: Stretch,
    /// How far along the route it is.
    way: f64,
}

/// How far along a line the point on it is that is nearest to another.
fn way_to(points: &[(f64, f64)], (x, y): (f64, f64)) -> f64 {
    let (mut way, mut best) = (0.0, (f64::MAX, 0.0));
    for ends in points.windows(2) {
        let [a, b] = [ends[0], ends[1]].map(|(x, y)| Rect::new(x, y, 0.0, 0.0));
        let (near_x, near_y) = a.union(b).nearest((x, y));
        let distance = (near_x - x).abs() + (near_y - y).abs();
        if distance < best.0 {
            best = (distance, way + (near_x - a.x).abs() + (near_y - a.y).abs());
        }
        way += (b.x - a.x).abs() + (b.y - a.y).abs();
    }
    best.1
}

fn middle(stretch: &Stretch) -> (f64, f64) {
    stretch.point((stretch.span[0] + stretch.span[1]) / 2.0)
}

/// For each route, from its start to its end. They come in pairs, between which it is on the top level.
pub(super) fn meetings(wired: &Wired) -> Vec<Vec<Meeting>> {
    let [ends, passes] = bus_pins(wired);
    let mut all = vec![Vec::new(); wired.routes.len()];
    for BusPin { route, module, stretch } in passes {
        let way = way_to(&wired.routes[route].points, middle(&stretch));
        all[route].push(Meeting { route, module: Some(module), stretch, way });
    }
    let mut end_pins: BTreeMap<(usize, ModuleId), Stretch> =
        ends.iter().map(|pin| ((pin.route, pin.module), pin.stretch)).collect();
    let edges = rim(&[wired.rules.design.outline()], 0.0);
    for (route, meetings) in all.iter_mut().enumerate() {
        // Where two modules abut, the route leaves the one that it is in before it enters the other.
        meetings.sort_by(|a, b| a.way.total_cmp(&b.way));
        for at in (1..meetings.len()).step_by(2) {
            let is_own = |&other: &usize| meetings[other].module == meetings[at - 1].module;
            (at..meetings.len()).find(is_own).into_iter().for_each(|exit| meetings.swap(at, exit));
        }
        let points = &wired.routes[route].points;
        let [first, last] = [(0, points[0]), (1, points[points.len() - 1])].map(|(end, (x, y))| {
            let module = wired.ends(route)[end];
            let on_outline = || {
                let edge =
                    edges.iter().min_by_key(|edge| ([x, y][edge.side.axis()] - edge.level).abs().to_bits());
                let edge = edge.expect("the outline has edges");
                let (along, half) = ([y, x][edge.side.axis()], wired.width(route) / 2.0);
                Stretch { span: [along - half, along + half], ..*edge }
            };
            let own = end_pins.remove(&(route, module));
            Meeting {
                route,
                module: own.map(|_| module),
                stretch: own.unwrap_or_else(on_outline),
                way: [0.0, f64::MAX][end],
            }
        });
        meetings.insert(0, first);
        meetings.push(last);
    }
    all
}

/// The part of a route between two of its meetings.
pub(super) fn piece(points: &[(f64, f64)], [from, to]: [&Meeting; 2]) -> Vec<(f64, f64)> {
    let inner = points.iter().copied().filter(|&point| (from.way..=to.way).contains(&way_to(points, point)));
    [middle(&from.stretch)].into_iter().chain(inner).chain([middle(&to.stretch)]).collect()
}
