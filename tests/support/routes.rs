//! A check of routes that shares nothing with pef's. It takes rectangles that are not turned, and buses of
//! two blocks.

use pef::{Floorplan, Shape};

use super::legality::edges;

/// A straight piece of a route: along `axis` over `span`, at `level` on the other axis.
struct Step {
    axis: usize,
    span: [f64; 2],
    level: f64,
    width: f64,
}

struct Judge<'a> {
    plan: &'a Floorplan,
    /// Left, bottom, right and top.
    boxes: Vec<[f64; 4]>,
    rounding: f64,
    /// By block and side: the stretches that pins take.
    pins: Vec<[Vec<[f64; 2]>; 4]>,
    /// By block: the area of the routes in it.
    passed: Vec<f64>,
}

impl Judge<'_> {
    /// Gives a route its stretch around a point of a block's outline.
    fn meet(&mut self, block: usize, point: [f64; 2], width: f64) -> Result<(), String> {
        let (own, module) = (self.boxes[block], &self.plan.modules()[block]);
        let stretch = |side: usize| [-0.5, 0.5].map(|half| point[1 - side % 2] + half * width);
        let holds = |&side: &usize| {
            let ([from, to], along) = (stretch(side), 1 - side % 2);
            (point[side % 2] - own[side]).abs() <= self.rounding
                && from >= own[along] - self.rounding
                && to <= own[along + 2] + self.rounding
                && module.pin_sides.bits() >> side & 1 == 1
        };
        let side = (0..4).find(holds).ok_or(format!("{} has no place for pins at {point:?}", module.name))?;
        let [from, to] = stretch(side);
        if self.pins[block][side].iter().any(|other| other[1].min(to) - other[0].max(from) > self.rounding) {
            return Err(format!("pins overlap on {} at {point:?}", module.name));
        }
        self.pins[block][side].push([from, to]);
        Ok(())
    }

    fn is_level_within(&self, step: &Step, own: [f64; 4]) -> bool {
        step.level > own[1 - step.axis] + self.rounding && step.level < own[3 - step.axis] - self.rounding
    }

    fn pass(&mut self, step: &Step, ends: [usize; 2]) -> Result<(), String> {
        for (block, own) in self.boxes.clone().into_iter().enumerate() {
            let walls = [own[step.axis], own[step.axis + 2]];
            let length = step.span[1].min(walls[1]) - step.span[0].max(walls[0]);
            if length <= self.rounding || !self.is_level_within(step, own) {
                continue;
            }
            if ends.contains(&block) || self.plan.modules()[block].feedthrough.is_none() {
                return Err(format!("a route runs through {}", self.plan.modules()[block].name));
            }
            self.passed[block] += length * step.width;
            let reached = step.span[0] - self.rounding..=step.span[1] + self.rounding;
            for wall in walls.into_iter().filter(|wall| reached.contains(wall)) {
                self.meet(block, [[wall, step.level], [step.level, wall]][step.axis], step.width)?;
            }
        }
        Ok(())
    }

    /// The cut across the floor at one place along `axis` falls into blocks and the gaps between them.
    fn check_cut(&self, steps: &[Step], axis: usize, at: f64) -> Result<(), String> {
        let outline = edges(&self.plan.outline());
        let cut = self.boxes.iter().filter(|own| own[axis] < at && at < own[axis + 2]);
        let mut walls = Vec::from_iter(cut.chain([&outline]).flat_map(|own| [own[1 - axis], own[3 - axis]]));
        walls.sort_by(f64::total_cmp);
        // Gaps and blocks take turns, and a route on a wall is in the gap.
        for (number, ends) in walls.windows(2).enumerate() {
            let margin = if number % 2 == 0 { self.rounding } else { -self.rounding };
            let crosses = |step: &&Step| {
                step.axis == axis
                    && (step.span[0]..step.span[1]).contains(&at)
                    && (ends[0] - margin..=ends[1] + margin).contains(&step.level)
            };
            let load: f64 = steps.iter().filter(crosses).map(|step| step.width).sum();
            if load > ends[1] - ends[0] + 4.0 * self.rounding {
                return Err(format!("{load} cross {ends:?} at {at} along the axis {axis}"));
            }
        }
        Ok(())
    }
}

/// The first fault of the routes.
pub fn check_routes(plan: &Floorplan) -> Result<(), String> {
    let pitch = plan.option("wires_per_micron").unwrap().parse::<f64>().unwrap().recip();
    let boxes = Vec::from_iter(plan.modules().iter().map(|module| edges(&module.placement.unwrap().rect)));
    let (count, rounding) = (boxes.len(), 1e-8 * plan.outline().width.max(plan.outline().height));
    let mut judge =
        Judge { plan, boxes, rounding, pins: vec![Default::default(); count], passed: vec![0.0; count] };
    let mut steps = Vec::new();
    let mut unrouted = Vec::from_iter(plan.nets().map(|net| i64::from(net.wires)));
    for route in plan.routes() {
        let ends = [plan.net(route.net).unwrap().pins[0].module.index(), route.to.index()];
        let points = Vec::from_iter(route.points.iter().map(|&point| <[f64; 2]>::from(point)));
        let width = f64::from(route.wires) * pitch;
        unrouted[route.net.index()] -= i64::from(route.wires);
        judge.meet(ends[0], points[0], width)?;
        judge.meet(ends[1], points[points.len() - 1], width)?;
        for pair in points.windows(2) {
            let axis = usize::from((pair[0][0] - pair[1][0]).abs() < (pair[0][1] - pair[1][1]).abs());
            if (pair[0][1 - axis] - pair[1][1 - axis]).abs() > rounding {
                return Err(format!("{pair:?} is slanted"));
            }
            let span = [pair[0][axis].min(pair[1][axis]), pair[0][axis].max(pair[1][axis])];
            steps.push(Step { axis, span, level: pair[0][1 - axis], width });
            judge.pass(&steps[steps.len() - 1], ends)?;
        }
    }
    if let Some(net) = unrouted.iter().position(|&wires| wires != 0) {
        return Err(format!("net {net} lacks {} wires", unrouted[net]));
    }
    for (module, passed) in plan.modules().iter().zip(&judge.passed) {
        if let (Shape::Soft { area, .. }, Some(share)) = (module.shape, module.feedthrough)
            && module.placement.unwrap().rect.area() < (area + share * passed) * (1.0 - 1e-6)
        {
            return Err(format!("{} has not grown by its feedthroughs", module.name));
        }
    }
    for axis in 0..2 {
        let of_steps = steps.iter().filter(|step| step.axis == axis).flat_map(|step| step.span);
        let mut stops =
            Vec::from_iter(of_steps.chain(judge.boxes.iter().flat_map(|own| [own[axis], own[axis + 2]])));
        stops.sort_by(f64::total_cmp);
        for slab in stops.windows(2).filter(|slab| slab[1] - slab[0] > 4.0 * rounding) {
            judge.check_cut(&steps, axis, (slab[0] + slab[1]) / 2.0)?;
        }
    }
    Ok(())
}
