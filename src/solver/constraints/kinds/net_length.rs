//! The half-perimeter of each net is at most so long. A link shares that out to the two axes.

use super::super::scene::{BodyLine, Scene};
use super::super::{kind::Kind, links::Links, member::Member};
use crate::model::{Constraint, Design, ModuleId, Rect};
use crate::solver::geometry::per_axis;

#[derive(Debug)]
pub(super) struct NetLength {
    most: f64,
    nets: Vec<Net>,
}

#[derive(Debug)]
struct Net {
    /// Each with its member, and its offset in fractions of the unrotated size.
    pins: Vec<(usize, [f64; 2])>,
    /// The stretches of each floating pad, from the outline's corner.
    floats: Vec<Vec<Rect>>,
}

impl NetLength {
    /// Adds the modules of the nets to `cast`.
    pub fn new(most: f64, stated: &Constraint, design: &Design, cast: &mut Vec<(ModuleId, u32)>) -> Self {
        let stretches = |id: ModuleId| &design.modules()[id.index()].stretches;
        cast.extend(design.bound_by(stated).filter(|&id| stretches(id).is_empty()).map(|id| (id, 0)));
        cast.sort_unstable();
        cast.dedup();
        let outline = design.outline();
        let shifted = |at: &Rect| Rect { x: at.x - outline.x, y: at.y - outline.y, ..*at };
        let lowered = |net: crate::model::Net| {
            let mut lowered = Net { pins: Vec::new(), floats: Vec::new() };
            for pin in net.pins {
                match cast.binary_search(&(pin.module, 0)) {
                    Ok(member) => lowered.pins.push((member, [pin.dx, pin.dy])),
                    Err(_) => lowered.floats.push(stretches(pin.module).iter().map(shifted).collect()),
                }
            }
            lowered
        };
        Self { most, nets: stated.nets.iter().filter_map(|&id| design.net(id).ok()).map(lowered).collect() }
    }
}

impl Net {
    /// The lines of each pin.
    fn points(&self, members: &[Member], scene: &Scene) -> Vec<[BodyLine; 2]> {
        let of_pin = |&(at, [dx, dy]): &(usize, [f64; 2])| {
            let offset: [f64; 2] = members[at].orientation(scene.layout).apply(dx, dy).into();
            per_axis(|k| scene.line(&members[at], k, 0.5 + offset[k]))
        };
        let mut points: Vec<[BodyLine; 2]> = self.pins.iter().map(of_pin).collect();
        let Some(first) = points.first() else { return points };
        let [x, y] = per_axis(|k| (first[k].at.at(scene.layout) - scene.outline.low[k]) / scene.scale[k]);
        for stretches in &self.floats {
            let nearest = stretches.iter().map(|stretch| stretch.nearest((x, y)));
            let best = nearest.min_by_key(|point| ((point.0 - x).abs() + (point.1 - y).abs()).to_bits());
            let held = |point: [f64; 2]| {
                per_axis(|k| BodyLine::held(scene.outline.low[k] + point[k] * scene.scale[k]))
            };
            points.extend(best.map(|point| held(point.into())));
        }
        points
    }
}

impl Kind for NetLength {
    fn link(&self, members: &[Member], scene: &Scene, links: &mut Links) {
        let rounding: f64 = (0..2).map(|k| 2.0 * scene.coming_grid[k] / scene.scale[k]).sum();
        let most = (self.most - rounding).max(self.most / 2.0);
        for net in
            self.nets.iter().filter(|net| net.pins.len() + net.floats.len() > 1 && !net.pins.is_empty())
        {
            let points = net.points(members, scene);
            let sorted = per_axis(|k| {
                let mut lines: Vec<BodyLine> = points.iter().map(|point| point[k]).collect();
                lines.sort_by(|a, b| a.at.at(scene.layout).total_cmp(&b.at.at(scene.layout)));
                lines
            });
            let last = points.len() - 1;
            let spans = per_axis(|k| scene.span(sorted[k][0], sorted[k][last], k));
            let lengths = spans.map(|span| span.length(scene.layout, 1.0).max(0.0));
            let total = lengths[0] + lengths[1];
            let allowed = lengths.map(|length| match total > most {
                true => length * most / total,
                false => length + (most - total) / 2.0,
            });
            let along = |k: usize| {
                let lines = &sorted[k];
                let inner =
                    lines[1..last].iter().flat_map(move |&line| [[lines[0], line], [line, lines[last]]]);
                let inner = inner.map(move |[from, to]| scene.span(from, to, k));
                [spans[k], spans[k].reversed()]
                    .into_iter()
                    .chain(inner)
                    .map(move |span| span.at_most(allowed[k]))
            };
            links.add((0..2).flat_map(along));
        }
    }

    fn is_order_free(&self) -> bool {
        false
    }

    fn sees_orientations(&self) -> bool {
        self.nets.iter().flat_map(|net| &net.pins).any(|&(_, offset)| offset != [0.0; 2])
    }
}
