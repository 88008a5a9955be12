//! The space between the modules, cut up for routing.
//!
//! A strip is a rectangle that reaches from wall to wall, so that its breadth limits the routes along it. The
//! strips of each axis cover the free space, and a cell is where two of them cross.

use super::loads::{EXACT, Span, common};
use crate::model::Line;
use crate::solver::geometry::{Bounds, per_axis, touching_pairs};

/// Edges that are this near are on one line.
const ONE_LINE: f64 = 1e-9;
/// Lines are multiples of this. Modules shrink by far less, which opens a channel between those that touch.
const QUANTUM: f64 = 1.0 / (1u64 << 40) as f64;
const THIN: f64 = QUANTUM / 16.0;

/// A coordinate without that shrinking.
pub(super) fn unshrunk(at: f64) -> f64 {
    (at / QUANTUM).round() * QUANTUM
}

/// What is beside a cell.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Next {
    Cell(u32),
    Solid(u32),
    Outline,
}

pub(super) struct Strip {
    pub bounds: Bounds,
    /// The axis that routes run along.
    pub axis: usize,
    /// The solids at its low and its high side; `None` is the outline.
    pub walls: [Option<u32>; 2],
    pub breadth: f64,
}

pub(super) struct Cell {
    pub bounds: Bounds,
    /// By axis, for routes along it.
    pub strips: [u32; 2],
    /// By side.
    pub next: [Next; 4],
}

/// A rectangle of a module.
pub(super) struct Solid {
    pub host: usize,
    pub part: usize,
    /// As it is, not shrunk.
    pub bounds: Bounds,
    /// By side: the cells along it.
    pub cells: [Vec<u32>; 4],
}

pub(super) struct Floor {
    pub solids: Vec<Solid>,
    pub strips: Vec<Strip>,
    pub cells: Vec<Cell>,
}

pub(super) fn span(bounds: &Bounds, axis: usize) -> Span {
    [bounds.low[axis], bounds.high[axis]]
}

pub(super) fn opposite(side: Line) -> Line {
    Line::SIDES[(side as usize + 2) % 4]
}

/// The boxes cut to the outline, with near edges put on one line. The outline is the last.
fn aligned(outline: &Bounds, boxes: impl Iterator<Item = Bounds>) -> Vec<Bounds> {
    let mut boxes: Vec<Bounds> = boxes.map(|bounds| bounds.intersection(outline)).chain([*outline]).collect();
    for k in 0..2 {
        let mut edges: Vec<&mut f64> =
            boxes.iter_mut().flat_map(|each| [&mut each.low[k], &mut each.high[k]]).collect();
        edges.sort_by(|a, b| a.total_cmp(b));
        for line in edges.chunk_by_mut(|a, b| **b - **a <= ONE_LINE) {
            let middle = unshrunk((*line[0] + *line[line.len() - 1]) / 2.0);
            line.iter_mut().for_each(|edge| **edge = middle);
        }
    }
    boxes
}

/// Sweeps along `axis`. Boxes may overlap.
fn add_strips(strips: &mut Vec<Strip>, outline: &Bounds, boxes: &[Bounds], axis: usize) {
    let across = 1 - axis;
    let mut waiting: Vec<usize> = (0..boxes.len()).filter(|&at| !boxes[at].is_empty()).collect();
    waiting.sort_by(|&a, &b| boxes[b].low[axis].total_cmp(&boxes[a].low[axis]));
    let mut stops: Vec<f64> =
        waiting.iter().map(|&at| &boxes[at]).chain([outline]).flat_map(|each| span(each, axis)).collect();
    stops.sort_by(f64::total_cmp);
    stops.dedup();
    let mut active: Vec<usize> = Vec::new();
    let (mut open, mut still_open): (Vec<usize>, Vec<usize>) = Default::default();
    for slab in stops.windows(2) {
        active.retain(|&at| boxes[at].high[axis] > slab[0]);
        while let Some(at) = waiting.pop_if(|at| boxes[*at].low[axis] <= slab[0]) {
            active.insert(
                active.partition_point(|&other| boxes[other].low[across] < boxes[at].low[across]),
                at,
            );
        }
        let mut before = open.iter().copied().peekable();
        let (mut from, mut below) = (outline.low[across], None);
        let walls = active.iter().map(|&at| (span(&boxes[at], across), Some(at as u32)));
        for ([low, high], above) in walls.chain([([outline.high[across]; 2], None)]) {
            if low > from {
                while before.next_if(|&at| strips[at].bounds.low[across] < from).is_some() {}
                let strip = before.next_if(|&at| strips[at].walls == [below, above]).unwrap_or_else(|| {
                    let spans = per_axis(|k| if k == axis { [slab[0]; 2] } else { [from, low] });
                    let breadth = unshrunk(low) - unshrunk(from);
                    strips.push(Strip {
                        bounds: Bounds::of_spans(spans),
                        axis,
                        walls: [below, above],
                        breadth,
                    });
                    strips.len() - 1
                });
                strips[strip].bounds.high[axis] = slab[1];
                still_open.push(strip);
            }
            if high > from {
                (from, below) = (high, above);
            }
        }
        open = std::mem::take(&mut still_open);
    }
}

impl Floor {
    /// Each rectangle comes with its host and its place among the host's.
    pub fn new(outline: &Bounds, rectangles: &[(usize, usize, Bounds)]) -> Self {
        let mut boxes = aligned(outline, rectangles.iter().map(|each| each.2));
        let outline = &boxes.pop().expect("the outline is the last");
        boxes.iter_mut().for_each(|bounds| *bounds = bounds.grown(-THIN));
        let mut strips = Vec::new();
        add_strips(&mut strips, outline, &boxes, 0);
        let first_count = strips.len();
        add_strips(&mut strips, outline, &boxes, 1);

        let inner: Vec<Bounds> = strips.iter().map(|strip| strip.bounds.grown(-THIN / 4.0)).collect();
        let cell = |pair: [u32; 2]| {
            let bounds = strips[pair[0] as usize].bounds.intersection(&strips[pair[1] as usize].bounds);
            Cell { bounds, strips: pair, next: [Next::Outline; 4] }
        };
        let mut cells: Vec<Cell> = touching_pairs(&inner, first_count).into_iter().map(cell).collect();
        let solid = |&(host, part, bounds): &(usize, usize, Bounds)| Solid {
            host,
            part,
            bounds,
            cells: Default::default(),
        };
        let mut solids: Vec<Solid> = rectangles.iter().map(solid).collect();
        // The cells of a strip lie in a line from one of its walls to the other.
        for axis in 0..2 {
            let across = 1 - axis;
            let mut order: Vec<(u32, u64, u32)> = (0..cells.len() as u32)
                .map(|at| {
                    (
                        cells[at as usize].strips[axis],
                        (cells[at as usize].bounds.low[across] - outline.low[across]).to_bits(),
                        at,
                    )
                })
                .collect();
            order.sort_unstable();
            for line in order.chunk_by(|a, b| a.0 == b.0) {
                for pair in line.windows(2) {
                    cells[pair[0].2 as usize].next[across + 2] = Next::Cell(pair[1].2);
                    cells[pair[1].2 as usize].next[across] = Next::Cell(pair[0].2);
                }
                for (end, (.., cell)) in [line[0], line[line.len() - 1]].into_iter().enumerate() {
                    let Some(wall) = strips[line[0].0 as usize].walls[end] else { continue };
                    cells[cell as usize].next[across + 2 * end] = Next::Solid(wall);
                    solids[wall as usize].cells[across + 2 * (1 - end)].push(cell);
                }
            }
        }
        Self { solids, strips, cells }
    }

    /// Where in a cell the middle of a route may meet a side that lies along the axis `along`. All its wires
    /// must face one wall, or all have the room to turn: a neighbour would cover the pins of the others.
    pub fn gate(&self, cell: u32, along: usize, width: f64) -> Option<Span> {
        let cell = &self.cells[cell as usize];
        let own = span(&cell.bounds, along);
        let inset = |[low, high]: Span| [low + width / 2.0, high - width / 2.0];
        let channel = |cell: &Cell| &self.strips[cell.strips[along] as usize];
        let is_narrow = |cell: &Cell| channel(cell).breadth < width - EXACT;
        if is_narrow(cell) {
            return common(inset(span(&channel(cell).bounds, along)), own);
        }
        let open = [0, 1].map(|end| {
            let mut last = cell;
            while let Next::Cell(next) = last.next[along + 2 * end]
                && (span(&last.bounds, along)[end] - own[end]).abs() < width
                && !is_narrow(&self.cells[next as usize])
            {
                last = &self.cells[next as usize];
            }
            span(&last.bounds, along)[end]
        });
        // A mouth that is too narrow overflows, and is then widened.
        if open[1] - open[0] >= width - EXACT { common(inset(open), own) } else { Some(own) }
    }
}
