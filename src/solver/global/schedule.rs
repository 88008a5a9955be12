//! How the penalty, the smoothing and the grid change as the overlap falls, and when to stop.

use std::ops::ControlFlow;

use crate::base::limits::MAX_GRID_SIZE;
use crate::solver::parameters::{Effort, Parameters};
use crate::solver::problem::Problem;

/// The paper's limit on iterations.
const MAX_ITERATIONS: usize = 1200;
/// The paper stops at "about 1%". Its legalizer then fails on most GSRC runs, and on none at this share of
/// the modules' area.
const PAPER_OVERLAP: f64 = 0.002;
/// Where the contact stage takes over.
const TARGET_OVERLAP: f64 = 0.05;
/// The wirelength's smoothing without overlap, in mean sides, and its factor at full overlap.
const LEAST_GAMMA: f64 = 0.15;
const GAMMA_RANGE: f64 = 40.0;
/// The paper's reference change of wirelength per iteration, made a share of the wirelength.
const EXPECTED_CHANGE: f64 = 0.03;
/// Fewer blocks than this gain nothing from a slowly growing penalty.
const FEW_BLOCKS: usize = 16;
/// The overlap has stalled once the penalty has grown this many times without lowering it.
const STALL_GROWTH: f64 = 8.0;
/// Above this overlap the blocks are still a pile, which may sit for long before it spreads.
const PILE_OVERLAP: f64 = 0.3;
/// A grid hides overlap inside its bins. The last coarse grid is left at the first of these overlaps, and
/// each one before it that much earlier.
const RESOLVED_OVERLAP: [f64; 2] = [0.12, 0.18];
/// Once the overlap has been under the first, a rise by the second is divergence.
const DIVERGENCE: [f64; 2] = [0.2, 0.25];
/// A start without overlap still needs this many iterations to shorten its wires.
const LEAST_ITERATIONS: usize = 30;

#[derive(Clone)]
pub(super) struct Schedule {
    pub penalty: f64,
    pub gamma: f64,
    pub bins_across: usize,
    pub least_overlap: f64,
    paper: bool,
    finest: usize,
    side: f64,
    /// The penalty's factor per iteration.
    growth: f64,
    target_overlap: f64,
    iterations: usize,
    last_length: f64,
    /// The overlap and the penalty when the overlap last fell by a tenth.
    milestone: (f64, f64),
}

/// Bins along the longer side that resolve the mean block, at a cost in proportion to the design.
pub(super) fn finest_grid(problem: &Problem, resolution: f64) -> usize {
    let wanted = resolution / problem.mean_side();
    // At most 40 bins a block, and in any case 128 x 128.
    let affordable = (40.0 * (problem.blocks.len() + 400) as f64 / problem.outline.area()).sqrt();
    (wanted.min(affordable) as usize).clamp(16, MAX_GRID_SIZE)
}

impl Schedule {
    pub fn new(problem: &Problem, parameters: &Parameters) -> Self {
        let finest =
            parameters.global.grid_size.unwrap_or_else(|| finest_grid(problem, parameters.global.resolution));
        let pace = if problem.blocks.len() < FEW_BLOCKS { &Parameters::of(Effort::Low) } else { parameters };
        let mut schedule = Self {
            penalty: 0.0,
            gamma: 0.0,
            // Four times coarser at first, but with enough bins to spread a pile.
            bins_across: if parameters.paper { finest } else { (finest / 4).max(32).min(finest) },
            least_overlap: f64::INFINITY,
            paper: parameters.paper,
            finest,
            side: problem.mean_side(),
            growth: pace.global.growth,
            target_overlap: if parameters.paper { PAPER_OVERLAP } else { TARGET_OVERLAP },
            iterations: 0,
            last_length: f64::NAN,
            milestone: (f64::INFINITY, 0.0),
        };
        schedule.smooth_for(1.0);
        schedule
    }

    fn smooth_for(&mut self, overlap: f64) {
        self.gamma = LEAST_GAMMA * self.side * GAMMA_RANGE.powf(overlap.min(1.0));
    }

    fn is_fine(&self) -> bool {
        self.bins_across == self.finest
    }

    pub fn fraction(&self) -> f64 {
        1.0 - (self.least_overlap - self.target_overlap) / (1.0 - self.target_overlap)
    }

    pub fn has_diverged(&self, length: f64, overlap: f64) -> bool {
        let has_risen = self.least_overlap < DIVERGENCE[0] && overlap > self.least_overlap + DIVERGENCE[1];
        has_risen || !(length.is_finite() && overlap.is_finite())
    }

    /// After a return to a snapshot.
    pub fn slow_down(&mut self, recoveries: usize) {
        self.growth = self.growth.powf(0.5f64.powi(recoveries as i32));
    }

    /// Takes in one iteration's result.
    pub fn advance(&mut self, length: f64, overlap: f64) -> ControlFlow<()> {
        self.iterations += 1;
        self.least_overlap = self.least_overlap.min(overlap);
        self.smooth_for(overlap);
        self.penalty *= if self.paper {
            // The paper's rule, with its bounds.
            let change = (length - self.last_length) / (EXPECTED_CHANGE * length);
            if change.is_finite() { 1.1f64.powf(1.0 - change).clamp(0.75, 1.1) } else { 1.1 }
        } else {
            self.growth
        };
        self.last_length = length;
        if overlap < 0.9 * self.milestone.0 {
            self.milestone = (overlap, self.penalty);
        }
        let patience =
            if overlap < PILE_OVERLAP && !self.paper { STALL_GROWTH } else { STALL_GROWTH.powi(4) };
        let stalled = self.penalty > patience * self.milestone.1;
        let resolved =
            RESOLVED_OVERLAP[0] + RESOLVED_OVERLAP[1] * (self.finest / self.bins_across / 2) as f64;
        if !self.is_fine() && (stalled || overlap < resolved) {
            self.bins_across =
                if self.bins_across * 3 > self.finest { self.finest } else { self.bins_across * 2 };
            (self.least_overlap, self.milestone) = (f64::INFINITY, (f64::INFINITY, self.penalty));
            return ControlFlow::Continue(());
        }
        let limit = if self.paper { MAX_ITERATIONS } else { 2 * MAX_ITERATIONS };
        let spread = overlap <= self.target_overlap && self.iterations >= LEAST_ITERATIONS;
        if spread || stalled || self.iterations >= limit {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}
