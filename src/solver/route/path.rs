//! A route as the router keeps it, and what all routes take of the floor.

use super::floor::Floor;
use super::loads::{EXACT, Load, Span};
use super::sides::{Face, LegEnd};

/// What a route runs in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Region {
    Cell(u32),
    Solid(u32),
}

/// A straight run inside one region.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub region: Region,
    pub axis: usize,
    pub span: Span,
}

#[derive(Clone, Default)]
pub(super) struct Path {
    pub points: Vec<[f64; 2]>,
    pub runs: Vec<Run>,
    /// Each with its middle, and the end of the leg that it is for.
    pub pins: Vec<(Face, Option<LegEnd>, f64)>,
    /// For each wire, in lengths of wire, and the part of that which is for overflow.
    pub cost: f64,
    pub toll: f64,
}

/// What routes take of the strips, and of the solids that they pass.
pub(super) struct Usage<'a> {
    floor: &'a Floor,
    /// The strips, and then each solid along x and along y.
    pub loads: Vec<Load>,
    /// By solid: the area of the routes in it.
    pub areas: Vec<f64>,
}

impl Path {
    pub fn length(&self) -> f64 {
        self.runs.iter().map(|run| run.span[1] - run.span[0]).sum()
    }
}

impl<'a> Usage<'a> {
    pub fn new(floor: &'a Floor) -> Self {
        let loads = vec![Load::default(); floor.strips.len() + 2 * floor.solids.len()];
        Self { floor, loads, areas: vec![0.0; floor.solids.len()] }
    }

    /// The load that a run adds to, and the width that is there for it.
    #[inline]
    pub fn lane(&self, region: Region, axis: usize) -> (usize, f64) {
        match region {
            Region::Cell(cell) => {
                let strip = self.floor.cells[cell as usize].strips[axis] as usize;
                (strip, self.floor.strips[strip].breadth)
            }
            Region::Solid(solid) => {
                let breadth = self.floor.solids[solid as usize].bounds.size()[1 - axis];
                (self.floor.strips.len() + 2 * solid as usize + axis, breadth)
            }
        }
    }

    /// By how much a run of this width would exceed its room, or does if the width is zero.
    #[inline]
    pub fn excess(&self, Run { region, axis, span }: Run, width: f64) -> f64 {
        let (lane, breadth) = self.lane(region, axis);
        let load = &self.loads[lane];
        if load.peak() + width <= breadth + EXACT {
            return 0.0;
        }
        Some(load.peak_in(span) + width - breadth).filter(|&excess| excess > EXACT).unwrap_or(0.0)
    }

    /// A negative width takes the path out again.
    pub fn add(&mut self, path: &Path, width: f64) {
        for run in &path.runs {
            let (lane, _) = self.lane(run.region, run.axis);
            self.loads[lane].add(run.span, width);
            if let Region::Solid(solid) = run.region {
                self.areas[solid as usize] += width * (run.span[1] - run.span[0]);
            }
        }
    }
}
