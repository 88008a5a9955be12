//! How unevenly the wires load the routing layers. Half-perimeter length is blind to wires that pile up in
//! one place or cross macros, and those are the ones that a router has to lead around.

use std::sync::Arc;

use crate::model::{Chip, Module};
use crate::solver::geometry::{Bounds, Node, Pose};
use crate::solver::kernel::{density::Density, grid::Grid, simd::max};
use crate::solver::objective::{Objective, Pads};
use crate::solver::problem::{Block, Frame, MakeTerm, Problem, Role};
use crate::solver::term::Term;

/// On a finer grid the pressure of the cells would lag behind them, and they would swing.
const MAX_BINS: usize = 64;
/// The share of the tracks that a macro takes if its master does not say: memories block the lower layers.
const USUAL_BLOCKED: [f32; 2] = [0.6; 2];
/// However much a macro obstructs, wires find this share of the tracks by leading around it.
const LEAST_OPEN: f32 = 0.15;
/// A router overflows where the mean demand in a bin passes this share of the tracks: straps, vias and local
/// wires take the rest.
pub(crate) const USABLE: f32 = 0.6;
/// A wire that overflows counts as this many that do not. The sum levels off at a share of all wires: where
/// very many overflow, the logic itself is dense, and no macro can help that.
const DETOUR: f64 = 4.0;
const MOST_DETOUR: f64 = 0.25;
/// 1% less load on the routing layers is worth this many percent of wirelength.
const LOAD_POWER: f64 = 0.3;
/// A net of more pins counts as its bounding box, as its tree would take quadratic time.
const MAX_TREE_PINS: usize = 32;

type Point = [f32; 2];

/// By direction: horizontal, then vertical.
struct Tracks {
    /// The weight of the nets that a unit of length has room for, if that is known.
    supply: Option<[f32; 2]>,
    /// For each module: the area of the tracks that it takes, as if it took all there.
    by_modules: Vec<[f32; 2]>,
    /// The share that obstacles take.
    by_obstacles: [f32; 2],
    /// The routing blockages, with the share that each takes.
    closed: [Vec<(Bounds, f32)>; 2],
    /// The length of edge that a floating port takes, for each unit of its net's weight.
    pad_pitch: f64,
}

impl Tracks {
    fn new(frame: &Frame, chip: &Chip) -> Self {
        let unit = frame.user_length(1.0);
        let blocked =
            |index: usize| chip.master(index).and_then(|master| master.blocked).unwrap_or(USUAL_BLOCKED);
        let taken = |(index, module): (usize, &Module)| {
            blocked(index).map(|share| share * (module.shape.area() / unit / unit) as f32)
        };
        let fixed: Vec<usize> =
            chip.solids(frame.design).filter(|(_, each)| each.fixed).map(|(index, _)| index).collect();
        let mean = |k: usize| fixed.iter().map(|&index| blocked(index)[k]).sum::<f32>() / fixed.len() as f32;
        Self {
            supply: chip
                .tracks
                .map(|tracks| tracks.map(|per_micron| (per_micron * unit / frame.weights.unit) as f32)),
            by_modules: frame.design.modules().iter().enumerate().map(taken).collect(),
            by_obstacles: if fixed.is_empty() { USUAL_BLOCKED } else { [0, 1].map(mean) },
            closed: [0, 1].map(|k| {
                chip.closed_tracks.iter().map(|(rect, shares)| (frame.chip_bounds(rect), shares[k])).collect()
            }),
            pad_pitch: frame.pad_pitch(),
        }
    }
}

/// Only a chip has routing layers.
pub(super) fn maker(frame: &Frame) -> Option<MakeTerm> {
    let tracks = Tracks::new(frame, frame.chip?);
    Some(Arc::new(move |problem| Some(Box::new(Congestion::new(problem, &tracks, cell_grid(problem))))))
}

/// How a layout loads the routing layers.
pub(crate) struct Load {
    /// The most wires that a bin has for each of its free tracks, and its middle. Zero if the tracks are
    /// unknown.
    pub worst: f64,
    pub worst_place: [f64; 2],
    /// On the cost: a power of the mean square of that ratio, and more for the wires that overflow.
    pub factor: f64,
    pub overflow_factor: f64,
}

pub(crate) fn routing_load(frame: &Frame, chip: &Chip, problem: &Problem, layout: &[Pose]) -> Load {
    Congestion::new(problem, &Tracks::new(frame, chip), cell_grid(problem)).load(&problem.objective, layout)
}

/// Bins about as large as a cluster, at a cost in proportion to the problem.
pub(crate) fn cell_grid(problem: &Problem) -> Grid {
    let across = ((0.8 / problem.cluster_side()) as usize).min(24 + 3 * problem.blocks.len().isqrt() / 2);
    Grid::new(problem.outline.size(), across.clamp(16, MAX_BINS))
}

struct Congestion {
    macros: Vec<usize>,
    pad_pitch: f64,
    grid: Grid,
    supply: Option<[f32; 2]>,
    /// By direction: the tracks that the obstacles take, and the share of each macro.
    solids: [(Density, Vec<f32>); 2],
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
    fn new(problem: &Problem, tracks: &Tracks, grid: Grid) -> Self {
        let macros: Vec<usize> =
            (0..problem.blocks.len()).filter(|&at| problem.blocks[at].role == Role::Macro).collect();
        let shares = |k: usize| {
            let share = |block: &Block| tracks.by_modules[block.module][k] / block.area as f32;
            macros.iter().map(|&at| share(&problem.blocks[at])).collect()
        };
        Self {
            solids: [0, 1].map(|k| {
                let fixed = Density::new(grid, &problem.obstacles, tracks.by_obstacles[k]);
                (fixed.shaded(&tracks.closed[k]), shares(k))
            }),
            macros,
            pad_pitch: tracks.pad_pitch,
            grid,
            supply: tracks.supply,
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

    fn load(&mut self, nets: &Objective, layout: &[Pose]) -> Load {
        let pads = Pads::new(nets, layout, self.pad_pitch);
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
            points.extend(movable.chain(pads.fixed_pins(nets, net)).map(|point| (single(point), [0.0; 2])));
            spanning_tree(&mut points, |a, b| self.connect(a, b, weight));
        }
        let macros: Vec<Node> = self.macros.iter().map(|&at| layout[at].node()).collect();
        let [mut load, mut wires] = [f64::MIN_POSITIVE; 2];
        let mut overflow = 0.0;
        let mut worst = (0.0, 0);
        for (k, (solids, shares)) in self.solids.iter_mut().enumerate() {
            solids.compute_weighted(&macros, shares, &mut self.cover);
            self.wires.compute_weighted(&self.boxes, &self.loads[k], &mut self.demand);
            let supply = self.supply.map_or(1.0, |supply| supply[k]);
            let usable = self.supply.map_or(f32::MAX, |supply| USABLE * supply[k]);
            for (bin, (&demand, cover)) in self.demand.iter().zip(&self.cover).enumerate() {
                let open = max(1.0 - cover, LEAST_OPEN);
                let ratio = demand / (supply * open);
                worst = if ratio > worst.0 { (ratio, bin) } else { worst };
                load += f64::from(ratio).powi(2);
                wires += f64::from(demand.abs());
                overflow += f64::from(max(demand - usable * open, 0.0));
            }
        }
        let Grid { bins, bin_size } = self.grid;
        let bin = [worst.1 % bins[0], worst.1 / bins[0]];
        Load {
            worst: self.supply.map_or(0.0, |_| worst.0.into()),
            worst_place: [0, 1].map(|k| (bin[k] as f64 + 0.5) * f64::from(bin_size[k])),
            factor: (load / (2 * self.grid.len()) as f64).powf(LOAD_POWER),
            overflow_factor: 1.0 + MOST_DETOUR * overflow / (overflow + wires * MOST_DETOUR / DETOUR),
        }
    }
}

impl Term for Congestion {
    fn share(&mut self, nets: &Objective, layout: &[Pose]) -> f64 {
        let Load { factor, overflow_factor, .. } = self.load(nets, layout);
        (factor * overflow_factor).ln()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::objective::{BlockPin, ObjectiveBuilder};

    /// The factors of a wire beside a macro, and across it.
    fn factors(supply: Option<[f32; 2]>, blocked: [f32; 2]) -> [f64; 2] {
        let mut nets = ObjectiveBuilder::new(3);
        nets.add(1.0, Bounds::EMPTY, &mut [1, 2].map(BlockPin::at_center).to_vec());
        let by_modules = vec![blocked.map(|share| 0.16 * share)];
        let tracks =
            Tracks { supply, by_modules, by_obstacles: [0.0; 2], closed: Default::default(), pad_pitch: 0.0 };
        let outline = Bounds { low: [0.0; 2], high: [1.0; 2] };
        let blocks = [Role::Macro, Role::Cluster, Role::Cluster]
            .map(|role| Block { role, ..Block::hard(0, [0.4; 2], outline) });
        let problem = Problem::new(outline, blocks.into(), nets.finish());
        let mut congestion = Congestion::new(&problem, &tracks, Grid::new([1.0; 2], 64));
        let pose = |center| Pose { center, size: [0.4; 2], orientation: Default::default() };
        [0.75, 0.25].map(|y| {
            congestion.share(&problem.objective, &[[0.5, y], [0.1, 0.25], [0.9, 0.25]].map(pose)).exp()
        })
    }

    #[test]
    fn a_wire_loads_the_layers_more_where_a_macro_takes_its_tracks() {
        let [beside, across] = factors(None, [0.6, 0.0]);
        // Half of the wire has 0.4 of the tracks.
        let ratio = (across / beside).powf(1.0 / LOAD_POWER);
        assert!((ratio - (0.5 + 0.5 / (0.4 * 0.4))).abs() < 0.15, "{ratio}");
        let [beside, across] = factors(None, [0.0, 0.6]);
        assert!((across / beside - 1.0).abs() < 1e-3);
    }

    #[test]
    fn only_wires_past_the_supply_overflow() {
        let [unknown, ample, none] = [None, Some(1e3), Some(1e-6)].map(|supply: Option<f32>| {
            let scale = f64::from(supply.unwrap_or(1.0)).powf(2.0 * LOAD_POWER);
            factors(supply.map(|supply| [supply; 2]), [0.0; 2])[0] * scale
        });
        assert!((ample / unknown - 1.0).abs() < 1e-6);
        let all_overflow = 1.0 + MOST_DETOUR / (1.0 + MOST_DETOUR / DETOUR);
        assert!((none / unknown - all_overflow).abs() < 1e-2);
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
