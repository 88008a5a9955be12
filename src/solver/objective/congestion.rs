//! How unevenly the wires load the routing layers. Half-perimeter length is blind to wires that pile up in
//! one place or cross macros, and those are the ones that a router has to lead around.

use super::netlist::Objective;
use crate::solver::geometry::{Bounds, Node, Pose};
use crate::solver::kernel::{density::Density, grid::Grid, simd::max};

/// The share of the tracks that a macro takes for itself: memories block the lower, densest layers.
const BLOCKED_BY_MACRO: f32 = 0.6;
/// A net of more pins counts as its bounding box, as its tree would take quadratic time.
const MAX_TREE_PINS: usize = 32;

type Point = [f32; 2];

pub(crate) struct Congestion {
    grid: Grid,
    /// With the obstacles, and without.
    solids: Density,
    wires: Density,
    /// The box of each two-pin connection, and the density of its horizontal and of its vertical wire.
    boxes: Vec<Node>,
    loads: [Vec<f32>; 2],
    cover: Vec<f32>,
    demand: Vec<f32>,
}

/// Prim's method, with Manhattan lengths. Each point comes with a slot for its nearest in the tree.
fn spanning_tree(points: &mut Vec<(Point, Point)>, mut edge: impl FnMut(Point, Point)) {
    let distance = |a: Point, b: Point| (a[0] - b[0]).abs() + (a[1] - b[1]).abs();
    let Some((mut last, _)) = points.pop() else { return };
    points.iter_mut().for_each(|(_, nearest)| *nearest = last);
    while !points.is_empty() {
        let mut best = (f32::MAX, 0);
        for (index, (point, nearest)) in points.iter_mut().enumerate() {
            if distance(*point, last) < distance(*point, *nearest) {
                *nearest = last;
            }
            if distance(*point, *nearest) < best.0 {
                best = (distance(*point, *nearest), index);
            }
        }
        let (point, nearest) = points.swap_remove(best.1);
        edge(point, nearest);
        last = point;
    }
}

impl Congestion {
    pub fn new(obstacles: &[Bounds], grid: Grid) -> Self {
        Self {
            grid,
            solids: Density::new(grid, obstacles, 1.0),
            wires: Density::new(grid, &[], 1.0),
            boxes: Vec::new(),
            loads: Default::default(),
            cover: vec![0.0; grid.len()],
            demand: vec![0.0; grid.len()],
        }
    }

    /// Spreads a wire evenly over the box between its ends.
    fn connect(&mut self, a: Point, b: Point, weight: f32) {
        let spans = [0, 1].map(|k| (a[k] - b[k]).abs());
        let [width, height] = [0, 1].map(|k| max(spans[k], self.grid.bin_size[k]));
        self.boxes.push([(a[0] + b[0]) / 2.0, (a[1] + b[1]) / 2.0, width, height]);
        (0..2).for_each(|k| self.loads[k].push(weight * spans[k] / (width * height)));
    }

    /// The sum over bins and directions of the squared ratio of wires to free tracks, in arbitrary units.
    /// The first `macros` blocks take tracks.
    pub fn load(&mut self, nets: &Objective, layout: &[Pose], macros: usize) -> f64 {
        let mut points = Vec::new();
        let single = |point: [f64; 2]| point.map(|value| value as f32);
        self.boxes.clear();
        self.loads.iter_mut().for_each(Vec::clear);
        for net in 0..nets.len() {
            let (pins, weight) = (nets.pins(net), nets.weights[net] as f32);
            if pins.len() > MAX_TREE_PINS {
                let span = nets.span(net, layout, |_| false);
                self.connect(single(span.low), single(span.high), weight);
                continue;
            }
            let movable = pins.iter().map(|pin| layout[pin.block as usize].pin(pin.offset));
            points.extend(movable.chain(nets.fixed_pins(net, layout)).map(|point| (single(point), [0.0; 2])));
            spanning_tree(&mut points, |a, b| self.connect(a, b, weight));
        }
        let macros: Vec<Node> = layout[..macros].iter().map(Pose::node).collect();
        self.solids.compute(&macros, &mut self.cover);
        let mut sum = 0.0;
        for loads in &self.loads {
            self.wires.compute_weighted(&self.boxes, loads, &mut self.demand);
            let share = |(demand, cover): (&f32, &f32)| demand / (1.0 - BLOCKED_BY_MACRO * cover.min(1.0));
            sum += self.demand.iter().zip(&self.cover).map(|bin| f64::from(share(bin)).powi(2)).sum::<f64>();
        }
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::super::netlist::{BlockPin, ObjectiveBuilder};
    use super::*;

    #[test]
    fn a_wire_loads_the_layers_more_where_it_crosses_a_macro() {
        let mut nets = ObjectiveBuilder::new(3);
        nets.add(1.0, Bounds::EMPTY, &mut [1, 2].map(BlockPin::at_center).to_vec());
        let (nets, mut congestion) = (nets.finish(), Congestion::new(&[], Grid::new([1.0; 2], 64)));
        let pose = |center| Pose { center, size: [0.4; 2], orientation: Default::default() };
        let [beside, across] =
            [0.75, 0.25].map(|y| congestion.load(&nets, &[[0.5, y], [0.1, 0.25], [0.9, 0.25]].map(pose), 1));
        // Half of the wire has 0.4 of the tracks.
        assert!((across / beside - (0.5 + 0.5 / (0.4 * 0.4))).abs() < 0.15, "{}", across / beside);
    }

    #[test]
    fn the_tree_joins_each_point_to_its_nearest() {
        let mut points =
            [[0.0, 0.0], [9.0, 1.0], [1.0, 0.0], [1.0, 2.0], [9.0, 0.0]].map(|p| (p, p)).to_vec();
        let mut lengths = Vec::new();
        spanning_tree(&mut points, |a, b| lengths.push((a[0] - b[0]).abs() + (a[1] - b[1]).abs()));
        lengths.sort_by(f32::total_cmp);
        assert_eq!(lengths, [1.0, 1.0, 2.0, 8.0]);
    }
}
